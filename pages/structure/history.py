"""Any measure, period by period."""

from dash.development.base_component import Component

from components import controls
from components.answers import caveats, picture
from components.figures.base import over_time
from components.grids import grid
from components.notices import undefined
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.structure.centralities import FOLLOW
from netcore.analyses.structure.history import OVERALL
from netcore.analyses.structure.measures import MEASURE


def side(view: View) -> list[Component]:
    if len(view.dataset.periods) < 2:
        return []
    return [
        controls.select(view, MEASURE),
        controls.node_select(view, FOLLOW, "The highest"),
        controls.select(view, OVERALL),
    ]


def draw(view: View, answer: Answer[None]) -> list[Component]:
    charts = []
    for name, width in (("nodes-over-time", 7), ("network-over-time", 5)):
        words = answer.pictures[name]
        charts.append(picture(answer, name, over_time(words.rows, words.axis), width=width))
    four = answer.pictures["centralities"]
    if four.rows.empty:
        charts.append(undefined(four.title, four.note, 6))
    else:
        charts.append(picture(answer, "centralities", over_time(four.rows, four.axis), width=6))
    charts.append(grid(answer, "centralities", width=6))
    return [*charts, caveats(answer), grid(answer, "history")]
