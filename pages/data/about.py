"""The chosen dataset: where it came from, its quality report, and its exports."""

from collections.abc import Sequence
from typing import Any

from dash import html

from components import controls
from components.grids import table
from components.notices import without_flags
from components.panels import facts, page_link, panel
from components.view import View, compute
from netcore.dataset import Finding
from netcore.io.export import FORMATS
from netcore.io.exposures.quality import coverage
from netcore.words import count

_COVERAGE = {
    "period": "Period",
    "nodes": "Nodes",
    "lenders": "Lenders",
    "links": "Links",
    "estimated_links": "Of which estimated",
    "total_claims": "All claims",
    "with_capital": "Nodes with capital",
}


def lead(view: View) -> str:
    dataset = view.dataset
    return (
        f"{dataset.title}: {count(len(dataset.exposures), 'exposure')} in "
        f"{count(len(dataset.periods), 'period')}, from {dataset.quality} figures."
    )


def quality_report(findings: Sequence[Finding]) -> Any:
    rows = [
        html.P([f"{finding.message} ", html.B(without_flags(finding.action))])
        for finding in findings
    ]
    return panel(
        "Quality report",
        *(rows or [html.P("Nothing was found that needed a decision.")]),
        name="quality",
    )


def draw(view: View) -> list[Any]:
    dataset = view.dataset
    exports = [
        controls.button(
            label, does="download", using={"route": "download/dataset", "format": suffix}
        )
        for suffix, label in FORMATS.items()
    ]
    return [
        panel(
            "Where it comes from",
            html.P(dataset.description),
            facts([("Name", dataset.name), *dataset.provenance.rows()], look="words"),
            width=8,
            name="about",
        ),
        panel(
            "Use it",
            controls.buttons(
                page_link(view, "Run a cascade", "/cascade"),
                page_link(view, "See the network", "/network"),
            ),
            html.H3("Export"),
            controls.buttons(*exports),
            html.H3("Your own data"),
            controls.buttons(controls.button("Import files", {"tab": "import"}, look="primary")),
            width=4,
        ),
        quality_report(dataset.findings),
        table(
            view,
            "coverage",
            "Coverage by period",
            compute(coverage, dataset).iloc[::-1],
            _COVERAGE,
            read="A change in the number of lenders can look like a change of structure.",
            provenance=dataset.provenance,
        ),
    ]
