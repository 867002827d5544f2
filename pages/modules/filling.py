"""The line above a map that says how far the search of the other periods has come."""

from dash import html
from dash.development.base_component import Component

from components.attributes import attributes
from netcore.analyses.modules.runs import Filling


def filling_in(filling: Filling | None, meanwhile: str) -> Component:
    """It keeps its place when empty, so that the pictures after it are not drawn afresh."""
    lines = []
    if filling:
        bar = html.Progress(
            value=str(filling.done),
            max=str(filling.periods),
            **attributes(aria_label="Periods searched"),
        )
        lines.append(html.P([bar, " ", filling.says(meanwhile)], className="notice filling"))
    return html.Div(lines, className="remarks")
