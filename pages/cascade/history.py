"""Hazard and induced failures, period by period."""

from dash.development.base_component import Component

from components import controls
from components.answers import caveats, picture
from components.figures.base import heatmap, over_time
from components.grids import grid
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.cascade.history import FOLLOW, MEASURES


def side(view: View) -> list[Component]:
    if len(view.dataset.periods) < 2:
        return []
    return [controls.node_select(view, FOLLOW, "The highest")]


def draw(view: View, answer: Answer[None]) -> list[Component]:
    charts = []
    for kind, drawn, height in (("lines", over_time, 380), ("map", heatmap, 460)):
        for measure in MEASURES:
            name = f"{measure}-{kind}"
            words = answer.pictures[name]
            figure = drawn(words.rows, words.axis)
            charts.append(picture(answer, name, figure, width=6, height=height))
    return [*charts, caveats(answer), grid(answer, "history")]
