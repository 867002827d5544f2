"""Why banks fail: assets destroyed, and failures by round and cause."""

from dash.development.base_component import Component

from components import colours
from components.answers import bar_figure, caveats, picture
from components.grids import grid
from components.view import View
from netcore.analyses.answer import Answer


def draw(view: View, answer: Answer[object]) -> list[Component]:
    shades = [colours.NEUTRAL, *colours.SERIES]
    drawn = bar_figure(answer.pictures["assets"], shades=shades, stacked=True)
    return [
        picture(answer, "assets", drawn, height=420),
        caveats(answer),
        grid(answer, "causes", width=6),
        grid(answer, "assets-table", width=6),
    ]
