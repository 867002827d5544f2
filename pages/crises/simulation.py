"""Failures in simulated networks, as links become more likely."""

from dash.development.base_component import Component

from components import controls
from components.answers import caveats, picture
from components.figures.base import Figure, band, figure, line, rule
from components.grids import grid
from components.view import View
from netcore.analyses.answer import Answer, Picture
from netcore.analyses.crises.simulation import (
    LINK_PROBABILITY,
    PAPER_DRAWS,
    QUICK_DRAWS,
    SECOND_LEVEL,
    THIRD_LEVEL,
)
from netcore.crises.system import CENTRE_ODDS, CENTRES, INTERBANK, NET_WORTH, NODES, SHAPE, SHOCK
from netcore.parameters import SEED

_LINK_AXIS = {
    "title": "Link probability",
    "type": "log",
    "tickvals": [0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1],
}


def side(view: View) -> list[Component]:
    as_in_the_paper = controls.button(
        f"Run the paper's {PAPER_DRAWS:,} draws",
        {QUICK_DRAWS.name: PAPER_DRAWS},
        pressed=view[QUICK_DRAWS] == PAPER_DRAWS,
    )
    centres = () if view[SHAPE] == "random" else (CENTRES, CENTRE_ODDS)
    return [
        *controls.each(view, SHAPE, *centres, NODES, NET_WORTH),
        controls.number(view, SECOND_LEVEL),
        controls.number(view, THIRD_LEVEL),
        *controls.each(view, INTERBANK, SHOCK),
        controls.number(view, QUICK_DRAWS),
        controls.buttons(as_in_the_paper),
        *controls.each(view, LINK_PROBABILITY, SEED),
    ]


def draw(view: View, answer: Answer[float]) -> list[Component]:
    frequency = _frequency(answer.pictures["frequency"], answer.detail)
    own_risk = _own_risk(answer.pictures["centrality"])
    return [
        picture(answer, "frequency", frequency, width=7, height=420),
        picture(answer, "centrality", own_risk, width=5, height=420),
        caveats(answer),
        grid(answer, "simulation"),
    ]


def _frequency(words: Picture, density: float) -> Figure:
    traces = []
    for i, (level, rows) in enumerate(words.rows.groupby("net_worth", sort=False)):
        shares = rows.droplevel("net_worth")
        spread = band("Least to most", shares.index, shares["min_failures"], shares["max_failures"])
        traces.append(spread | {"showlegend": i == 0})
        traces.append(
            line(f"Net worth {100 * level:g}%", shares.index, shares["median_failures"], i)
        )
    y_axis = {"title": words.axis, "rangemode": "tozero"}
    return figure(traces, _LINK_AXIS, y_axis, shapes=[rule(x=density)])


def _own_risk(words: Picture) -> Figure:
    lines = [
        line(measure.capitalize(), tenths["centrality"], tenths["fails_pct"], i)
        for i, (measure, tenths) in enumerate(words.rows.groupby("measure", sort=False))
    ]
    return figure(lines, "Its centrality", {"title": words.axis, "rangemode": "tozero"})
