"""Tipping points, and the failures that lie past them."""

from dash.development.base_component import Component

from components import colours
from components.answers import bar_figure, caveats, picture
from components.contagion.controls import trigger_control
from components.figures.base import Figure, figure, line, rule
from components.grids import grid
from components.view import View
from netcore.analyses.answer import Answer, Picture
from netcore.analyses.policy.runs import triggers_of
from netcore.contagion.shock import LAMBDA, RHO, TRIGGER

_MOST_WHOLE_TICKS = 6
_HALF_A_CELL_OVER = {"range": [-0.025, 1.025], "zeroline": False}


def side(view: View) -> list[Component]:
    return [trigger_control(view, triggers_of)]


def draw(view: View, answer: Answer[None]) -> list[Component]:
    nearest = bar_figure(answer.pictures["tipping"], digits=".3f", clickable=True)
    nearest["layout"]["shapes"] = [rule(x=view[LAMBDA])]
    nearest["layout"]["yaxis"]["ticktext"] = answer.pictures["tipping"].rows["name"].tolist()
    stairs = _staircase(view, answer.pictures["staircase"])
    parts = [
        picture(answer, "tipping", nearest, width=6, height=400, sets=TRIGGER),
        picture(answer, "staircase", stairs, width=6, height=400),
    ]
    maps = [name for name in ("map", "map-all") if name in answer.pictures]
    for name in maps:
        cells = _map(view, answer.pictures[name])
        parts.append(picture(answer, name, cells, width=12 // len(maps), height=340))
    return [*parts, caveats(answer), grid(answer, "tipping-table", sets=TRIGGER)]


def _staircase(view: View, words: Picture) -> Figure:
    stairs = [
        line(
            str(name),
            [*steps.index, LAMBDA.high],
            [*steps, steps.iloc[-1]],
            position,
            mode="lines",
            line={"shape": "hv"},
        )
        for position, (name, steps) in enumerate(words.rows.items())
    ]
    stairs[0] |= {"fill": "tozeroy", "fillcolor": colours.BAND}
    counts: dict[str, object] = {"title": words.axis, "rangemode": "tozero"}
    if words.rows.max(axis=None) < _MOST_WHOLE_TICKS:
        counts["dtick"] = 1
    return figure(stairs, LAMBDA.title, counts, shapes=[rule(x=view[LAMBDA])])


def _map(view: View, words: Picture) -> Figure:
    counts = words.rows
    cells = {
        "type": "heatmap",
        "x": counts.columns.tolist(),
        "y": counts.index.tolist(),
        "z": counts.to_numpy().tolist(),
        "zmin": 0,
        "zmax": max(counts.max(axis=None), 1),
        "colorscale": colours.scale(colours.BLUES),
        "colorbar": {
            "thickness": 12,
            "outlinewidth": 0,
            "title": {"text": words.axis, "side": "right"},
        },
        "hovertemplate": "λ %{x}, ρ %{y}: %{z:,} failures<extra></extra>",
    }
    cross = {
        "symbol": "x",
        "size": 13,
        "color": colours.ALERT,
        "line": {"color": colours.PAPER, "width": 1.5},
    }
    here = {
        "type": "scatter",
        "mode": "markers",
        "x": [view[LAMBDA]],
        "y": [view[RHO]],
        "marker": cross,
        "hoverinfo": "skip",
        "cliponaxis": False,
    }
    return figure(
        [cells, here],
        {"title": LAMBDA.title, **_HALF_A_CELL_OVER},
        {"title": RHO.title, **_HALF_A_CELL_OVER},
    )
