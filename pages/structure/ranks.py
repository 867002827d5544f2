"""Each node's rank by centrality, against its rank in the cascade."""

import numpy as np
from dash.development.base_component import Component

from components import colours, controls
from components.answers import caveats, picture
from components.contagion.controls import shock_controls
from components.figures.base import figure, line, points
from components.figures.shapes import named
from components.grids import grid
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.structure.measures import MEASURE
from netcore.analyses.structure.ranks import CASCADE_AXIS, RANKED

_MOST_NAMED = 8
_FIRST_ON_TOP = {"autorange": "reversed", "zeroline": False}


def side(view: View) -> list[Component]:
    return [controls.select(view, MEASURE, RANKED), *shock_controls(view)]


def draw(view: View, answer: Answer[None]) -> list[Component]:
    words = answer.pictures["ranks"]
    shown = words.rows
    apart = shown[shown["gap"] > 0].nlargest(_MOST_NAMED, "gap")
    last = float(np.max(shown[["centrality", "cascade"]].to_numpy(), initial=1))
    dotted = {"color": colours.NEUTRAL, "dash": "dot"}
    traces = [
        line("Same rank", [1, last], [1, last], mode="lines", line=dotted, showlegend=False),
        points("Nodes", shown["centrality"], shown["cascade"], shown["name"]),
        named(
            apart["centrality"], apart["cascade"], apart.index.map(view.short_names), (-last, -last)
        ),
    ]
    cloud = figure(
        traces, {"title": words.axis, **_FIRST_ON_TOP}, {"title": CASCADE_AXIS, **_FIRST_ON_TOP}
    )
    return [
        picture(answer, "ranks", cloud, height=400),
        caveats(answer),
        grid(answer, "rank-table"),
    ]
