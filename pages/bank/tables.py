"""The tabs of /bank that are mostly tables."""

from dash.development.base_component import Component

from components import answers
from components.figures.base import over_time
from components.grids import grid
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.question import PERIOD


def counterparties(view: View, answer: Answer[None]) -> list[Component]:
    charts = []
    for name, words in answer.pictures.items():
        lines = words.rows.rename(columns=dict(view.short_names))
        figure = over_time(lines, words.axis, [view[PERIOD]])
        charts.append(answers.picture(answer, name, figure, width=6, height=280))
    grids = [grid(answer, name, visible=6) for name in ("claims", "creditors")]
    return [*grids, answers.caveats(answer), *charts]


def contagion(view: View, answer: Answer[None]) -> list[Component]:
    grids = [grid(answer, name, visible=6) for name in ("victims", "threats")]
    return [*grids, answers.caveats(answer)]


def peers(view: View, answer: Answer[None]) -> list[Component]:
    return [grid(answer, "measures", visible=21), answers.caveats(answer), grid(answer, "peers")]
