"""The chosen dataset: where it came from, its quality report, and its exports."""

from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from components import controls
from components.grids import grid
from components.notices import without_flags
from components.panels import facts, page_link, panel
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.data.about import NOTHING_FOUND
from netcore.dataset import Dataset, Finding
from netcore.io.export import FORMATS


def quality_report(findings: Sequence[Finding]) -> Component:
    rows = [
        html.P([f"{finding.message} ", html.B(without_flags(finding.action))])
        for finding in findings
    ]
    return panel(
        "Quality report",
        *(rows or [html.P(NOTHING_FOUND)]),
        name="quality",
    )


def draw(view: View, answer: Answer[Dataset]) -> list[Component]:
    dataset = answer.detail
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
        grid(answer, "coverage"),
    ]
