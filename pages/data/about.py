"""The chosen dataset: where it came from, its quality report, and its exports."""

from dash import html
from dash.development.base_component import Component

from components import controls
from components.grids import grid
from components.panels import caption, facts, page_link, panel
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.data import filings, quarters
from netcore.dataset import Dataset
from netcore.io.export import FORMATS
from pages.data import dropping, findings, updating


def draw(view: View, answer: Answer[Dataset]) -> list[Component]:
    dataset = answer.detail
    filed = filings.TABLE in answer.tables
    exports = [
        controls.button(
            label, does="download", using={"route": "download/dataset", "format": suffix}
        )
        for suffix, label in FORMATS.items()
    ]
    ways_in = [controls.button("Import files", {"tab": "import"}, look="primary")]
    doubts = findings.doubts(dataset.findings)
    if view.is_editor and quarters.can_update(dataset):
        # Its last file may have held one quarter, and must not replace them all.
        doubts = findings.doubts(dataset.findings, lambda ways: [caption(quarters.TO_CORRECT)])
        here = {"tab": "update", "target": dataset.name}
        ways_in = [
            controls.button(quarters.LABEL, here, look="primary"),
            controls.button("Import files", {"tab": "import"}),
        ]
    return [
        *updating.onward(view),
        *doubts,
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
                *([page_link(view, "See what changed", "/")] if dataset.periods[1:] else []),
                page_link(view, "Run a cascade", "/cascade"),
                page_link(view, "See the network", "/network"),
                *([page_link(view, "Check the limits", "/network", tab="limits")] if filed else []),
            ),
            html.H3("Export"),
            controls.buttons(*exports),
            html.H3("Your own data"),
            controls.buttons(*ways_in),
            width=4,
        ),
        *([grid(answer, filings.TABLE)] if filed else []),
        *findings.notes(dataset.findings),
        grid(answer, "coverage"),
        *([dropping.catcher("import")] if view.is_editor else []),
    ]
