"""How far the results move when the claims and λ are drawn afresh."""

from dash.development.base_component import Component

from components import colours, controls
from components.answers import bar_figure, caveats, picture
from components.figures.shapes import ranges
from components.grids import grid
from components.view import View
from netcore.analyses.answer import Answer
from netcore.contagion.shock import TRIGGER
from netcore.policy.uncertainty import ERROR, REDRAW, Doubt


def side(view: View) -> list[Component]:
    shown = list(Doubt.declared())
    if view[REDRAW] != "estimated":
        shown.remove(ERROR)
    return [controls.node_select(view, TRIGGER, "Each in turn"), *controls.each(view, *shown)]


def draw(view: View, answer: Answer[None]) -> list[Component]:
    words = answer.pictures["ranges"]
    rows = words.rows
    damage = ranges(rows["name"].tolist(), rows["low"], rows["median"], rows["high"], words.axis)
    shades = [colours.MAIN, colours.NEUTRAL]
    often = bar_figure(answer.pictures["frequency"], shades=shades, digits=".1f", stacked=True)
    return [
        caveats(answer),
        picture(answer, "ranges", damage, width=6, height=400),
        picture(answer, "frequency", often, width=6, height=400),
        grid(answer, "uncertainty"),
    ]
