"""How many factors, and what is only noise."""

from dash.development.base_component import Component

from components import colours
from components.answers import picture
from components.figures.base import band, figure, line, points, rule
from components.grids import grid
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.markets.factors import Marks
from pages.markets.parts import caveats


def draw(view: View, answer: Answer[Marks]) -> list[Component]:
    return [
        caveats(view, answer),
        _by_factors(answer, "cd"),
        _by_factors(answer, "criterion"),
        _spectrum(answer, "eigenvalues"),
        _spectrum(answer, "noise"),
        grid(answer, "factors"),
    ]


def _by_factors(answer: Answer[Marks], name: str) -> Component:
    words = answer.pictures[name]
    values = words.rows.squeeze(axis=1)
    used = answer.detail.factors
    curve = figure(
        [line(values.name, values.index, values)],
        {"title": values.index.name, "dtick": 1, "zeroline": False},
        words.axis,
        shapes=[] if used is None else [rule(x=used, label="Used")],
    )
    return picture(answer, name, curve, width=6, height=270)


def _spectrum(answer: Answer[Marks], name: str) -> Component:
    values = answer.pictures[name].rows.squeeze(axis=1)
    floor = 0.8 * min(values.min(), 1)
    edge = answer.detail.band_edges[name]
    noise = band("Noise band", [0, len(values) + 1], [floor, floor], [edge, edge])
    dots = points(values.name, values.index, values, colour=colours.MAIN, size=6)
    spectrum = figure([noise, dots], values.index.name, {"type": "log"})
    return picture(answer, name, spectrum, width=6, height=300)
