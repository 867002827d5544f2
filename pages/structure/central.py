"""Each node's measures, by themselves and against size."""

import numpy as np
import pandas as pd
from dash.development.base_component import Component

from components import colours, controls
from components.answers import bar_chart, caveats, picture
from components.figures.base import Figure, figure, line, points
from components.figures.shapes import named
from components.grids import grid
from components.notices import undefined
from components.view import View
from netcore.analyses.answer import Answer, Picture
from netcore.analyses.structure.central import COLUMNS
from netcore.analyses.structure.measures import MEASURE
from netcore.structure.measures import NODE_MEASURES
from netcore.structure.tables import ALPHA, BETA

_MOST_POINTS = 1000


def side(view: View) -> list[Component]:
    return [
        controls.select(view, MEASURE),
        controls.words(NODE_MEASURES[view[MEASURE]].meaning),
        controls.folded("Bonacich's measures", *controls.each(view, ALPHA, BETA)),
    ]


def draw(view: View, answer: Answer[None]) -> list[Component]:
    columns = controls.segments(view, COLUMNS, inline=True)
    return [*_charts(view, answer), grid(answer, "nodes", tools=[columns]), caveats(answer)]


def _charts(view: View, answer: Answer[None]) -> list[Component]:
    ranking = answer.pictures["ranking"]
    if ranking.rows.empty:
        return [undefined(ranking.title, ranking.says)]
    bars = bar_chart(answer, "ranking", width=5, height=400)
    size = answer.pictures["size"]
    if size.rows.empty:
        return [bars, undefined(size.title, size.says, width=7)]
    return [bars, picture(answer, "size", _against_size(view, size, ranking.axis), width=7)]


def _against_size(view: View, size: Picture, score_axis: str) -> Figure:
    rows = size.rows
    small = rows[rows["small_but_central"]]
    others = rows[~rows["small_but_central"]].nlargest(_MOST_POINTS, "size_pct")
    ends = rows.loc[[rows["size_pct"].idxmin(), rows["size_pct"].idxmax()]]
    marked = pd.concat([rows.nlargest(3, "score"), small.head(6), rows.nlargest(3, "size_pct")])
    marked = marked[~marked.index.duplicated()]
    spans = (np.ptp(rows["size_pct"]), np.ptp(rows["score"]))
    traces = [
        line(
            "Least squares",
            ends["size_pct"],
            ends["fitted"],
            mode="lines",
            line={"color": colours.NEUTRAL},
        ),
        points("Others", others["size_pct"], others["score"], others["name"]),
        points(
            "Small but central",
            small["size_pct"],
            small["score"],
            small["name"],
            colours.ALERT,
            symbol="diamond",
            size=10,
        ),
        named(marked["size_pct"], marked["score"], marked.index.map(view.short_names), spans),
    ]
    return figure(traces, size.axis, score_axis)
