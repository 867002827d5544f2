"""Each of a bank's figures over time, beside its peers'."""

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from components import answers, colours
from components.figures.base import Figure, figure, line, rule, time_axis
from components.grids import grid
from components.panels import caption
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.bank.choice import chosen
from netcore.analyses.bank.history import MEDIAN, SPREAD
from netcore.analyses.bank.measures import MEASURES
from netcore.analyses.question import PERIOD

_HOVER = "%{customdata}: %{y:,.3~r}"


def draw(view: View, answer: Answer[str]) -> list[Component]:
    name = view.short_names[chosen(view).id]
    keys = [(colours.MAIN, name), (colours.SERIES[1], MEDIAN), (colours.BAND, SPREAD)]
    charts = [
        answers.picture(
            answer,
            measure,
            _chart(words.rows, name, view[PERIOD], MEASURES[measure].is_rank),
            width=4,
            height=150,
            keys=keys,
        )
        for measure, words in answer.pictures.items()
    ]
    key = html.Div(caption(answer.detail), className="toolbar")
    grids = [grid(answer, table, visible=21) for table in answer.tables]
    return [key, *charts, answers.caveats(answer), *grids]


def _chart(rows: pd.DataFrame, name: str, marked: str, is_rank: bool) -> Figure:
    periods = rows.index.tolist()
    at, x_axis = time_axis(periods)
    figures = rows.to_numpy()[np.isfinite(rows.to_numpy())]
    last = figures.max(initial=2)
    # Where some peers have no rank or no tipping point, their range runs to the end of the scale.
    high = rows["peers_high"].replace(np.inf, 1.05 * last if is_rank else 100)
    rows = rows.replace(np.inf, np.nan)
    spread = {
        "type": "bar",
        "name": SPREAD,
        "x": at,
        "base": rows["peers_low"].fillna(0).tolist(),
        "y": (high - rows["peers_low"]).tolist(),
        "marker": {"color": colours.BAND},
        "hoverinfo": "skip",
    }
    hover = {"customdata": periods, "hovertemplate": _HOVER, "mode": "lines+markers"}
    median = line(MEDIAN, at, rows["peers_median"], 1, line={"width": 1.5}, **hover)
    own = line(name, at, rows["value"], 0, **hover)
    y_axis: dict[str, object] = {"rangemode": "tozero", "nticks": 5}
    if is_rank:
        ticks = np.unique(np.linspace(1, last, 4).round()).tolist()
        y_axis = {"range": [1.05 * last, 1 - 0.08 * last], "tickvals": ticks, "zeroline": False}
    elif not figures.any():
        y_axis |= {"range": [-0.05, 1], "dtick": 1}
    elif figures.max() < 4 and (rows["value"].dropna() % 1 == 0).all():
        y_axis["dtick"] = 1
    ends = {"tickvals": [at[0], at[-1]], "ticktext": [periods[0], periods[-1]]}
    now = rule(x=at[periods.index(marked)])
    traces = [spread, median, own]
    return figure(traces, x_axis | ends, y_axis, showlegend=False, shapes=[now], bargap=0.35)
