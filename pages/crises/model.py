"""The probit, its curve, and where each country stands."""

from dash.development.base_component import Component

from components import colours, controls
from components.answers import caveats, picture
from components.figures.base import Figure, band, figure, line, points, rule
from components.grids import grid
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.crises.probit import SIDE_BY_SIDE, Drawn, variables_help
from netcore.analyses.crises.specifications import CURVE, POOLED, SPECIFICATION, TERMS, own_terms
from pages.crises import joined


def side(view: View) -> list[Component]:
    presets = []
    if not own_terms(view):
        presets = [
            controls.select(view, SPECIFICATION),
            controls.switch(view, SIDE_BY_SIDE),
            controls.segments(view, CURVE),
        ]
    return [
        *presets,
        controls.switch(view, POOLED),
        *joined.side(view),
        controls.text(view, TERMS),
        controls.folded("Variables", controls.words(variables_help(view))),
    ]


def draw(view: View, answer: Answer[Drawn]) -> list[Component]:
    compared = []
    if "specifications" in answer.tables:
        compared = [grid(answer, "specifications", visible=50)]
    return [
        *compared,
        picture(answer, "curve", _curve(answer), height=400),
        caveats(answer),
        grid(answer, "coefficients"),
        grid(answer, "standing"),
    ]


def _curve(answer: Answer[Drawn]) -> Figure:
    words = answer.pictures["curve"]
    curve = words.rows
    standing = answer.tables["standing"].rows
    traces = [
        band("95% band", curve.index, curve["low_pct"], curve["high_pct"]),
        line("Fitted", curve.index, curve["probability_pct"]),
        points(
            "Countries, latest year",
            standing["value"],
            standing["on_curve_pct"],
            standing["name"],
            colours.MUTED,
            size=6,
        ),
    ]
    turns = answer.tables["turning-points"].rows
    known = answer.detail.known_pct
    if len(known):
        traces.append(line("The known curve (synthetic)", known.index, known, 1))
    return figure(
        traces,
        joined.centrality_axis(answer.detail.values, words.axis),
        {"title": "Probability (%)", "rangemode": "tozero"},
        shapes=[rule(x=at) for at in turns.index[turns["significant"]]],
    )
