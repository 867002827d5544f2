"""The funding-cost constant, fitted to a pasted table."""

from dash.development.base_component import Component

from components import controls
from components.answers import picture
from components.figures.base import figure, line, points
from components.notices import message
from components.panels import panel
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.stress.cost import EXAMPLE, RATIO_AXIS, SPREADS, Fitted
from netcore.contagion.sheet_parameters import MINIMUM, NORMAL_CAP


def side(view: View) -> list[Component]:
    return controls.each(view, MINIMUM, NORMAL_CAP)


def draw(view: View, answer: Answer[Fitted | None]) -> list[Component]:
    box = controls.pasted(view, SPREADS, EXAMPLE)
    words = answer.pictures["spreads"]
    fitted = answer.detail
    if fitted is None:
        return [panel("Your table", box, width=4), message(words.title, words.says, look="w8")]
    parts = [box]
    if way := fitted.use:
        values = {**way.values, "tab": "spread"}
        use = controls.button(way.label, values, look="primary", disabled=fitted.is_example)
        parts.append(controls.buttons(use))
    rows = words.rows
    traces = [
        points("Banks", rows["ratio_pct"], rows["spread_pct"]),
        line("Fitted", rows["ratio_pct"], rows["fitted_pct"], 1, mode="lines"),
    ]
    return [
        panel("Your table", *parts, width=4),
        picture(answer, "spreads", figure(traces, RATIO_AXIS, words.axis), width=8),
    ]
