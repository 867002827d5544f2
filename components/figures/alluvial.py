"""Modules merging and splitting over time."""

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd

from components import colours
from components.figures.base import Figure, Trace, figure

_OTHERS = "\0others"
_GAP = 1.5  # between modules, in percent of prestige
_HALF_BAR = 0.09  # in periods
_MOST_TICKS = 12
_EASE = (1 - np.cos(np.linspace(0, np.pi, 9))) / 2


def alluvial(
    table: pd.DataFrame,
    streams: pd.DataFrame,
    palette: Mapping[str, str],
    names: Mapping[str, str],
    marked: Mapping[str, str],
) -> Figure:
    """A stack of modules for each period. Those whose anchor is not in `palette` go together."""
    periods = table["period"].unique().tolist()
    shades = {**palette, _OTHERS: colours.NEUTRAL}
    by_module = table.groupby(["period", _grouped(table["anchor"], palette)], observed=False)
    heights = by_module["prestige_pct"].sum().unstack().loc[periods]
    with_gaps = heights.mask(heights > 0, heights + _GAP)
    tops = with_gaps.cumsum(axis=1).shift(axis=1).fillna(0)

    flows = _flows(streams, palette, tops)
    traces = [_ribbons(flows[flows["source"] == anchor], shade) for anchor, shade in shades.items()]
    members = table.set_index(["period", "anchor"])["names"].str[:80]
    for anchor, shade in shades.items():
        hover = [f"{at}: {members.get((at, anchor), 'other modules')}" for at in periods]
        bar = {
            "type": "bar",
            "x": list(range(len(periods))),
            "y": heights[anchor].tolist(),
            "base": tops[anchor].tolist(),
            "width": 2 * _HALF_BAR,
            "name": names.get(anchor, "Others"),
            "marker": {"color": shade},
            "hovertext": hover,
            "hoverinfo": "text",
        }
        traces.append(bar)

    ticks = range(0, len(periods), math.ceil(len(periods) / _MOST_TICKS))
    x = {
        "tickvals": list(ticks),
        "ticktext": [periods[i] for i in ticks],
        "showgrid": False,
        "zeroline": False,
    }
    y = {"visible": False, "autorange": "reversed"}
    flag = {"y": 0, "yanchor": "bottom", "text": "▾", "showarrow": False}
    flags = [flag | {"x": periods.index(at), "hovertext": words} for at, words in marked.items()]
    return figure(traces, x, y, barmode="overlay", annotations=flags)


def _grouped(anchors: pd.Series, palette: Mapping[str, str]) -> pd.Categorical:
    return pd.Categorical(anchors.where(anchors.isin(list(palette)), _OTHERS), [*palette, _OTHERS])


def _flows(streams: pd.DataFrame, palette: Mapping[str, str], tops: pd.DataFrame) -> pd.DataFrame:
    """Each ribbon's width, and the height of its upper edge, where it leaves and arrives."""
    flows = streams.assign(
        source=_grouped(streams["anchor_from"], palette),
        target=_grouped(streams["anchor_to"], palette),
    )
    ribbons = flows.groupby(["step", "source", "target"], observed=True, as_index=False)
    flows = ribbons[["prestige_pct_from", "prestige_pct_to"]].sum()
    for module, end, periods_on in (("source", "from", 0), ("target", "to", 1)):
        width = flows[f"prestige_pct_{end}"]
        module_top = tops.to_numpy()[flows["step"] + periods_on, flows[module].cat.codes]
        stacked = width.groupby([flows["step"], flows[module]], observed=True).cumsum()
        flows[end] = module_top + stacked - width
    return flows


def _ribbons(flows: pd.DataFrame, colour: str) -> Trace:
    """One trace of many outlines, with a gap after each."""
    xs: list[float | None] = []
    ys: list[float | None] = []
    shapes = flows[["step", "from", "to", "prestige_pct_from", "prestige_pct_to"]]
    for step, start, end, start_width, end_width in shapes.to_numpy(dtype=float):
        across = step + np.linspace(_HALF_BAR, 1 - _HALF_BAR, len(_EASE))
        upper = start + (end - start) * _EASE
        lower = upper + start_width + (end_width - start_width) * _EASE
        xs += [*np.r_[across, across[::-1]].round(3).tolist(), None]
        ys += [*np.r_[upper, lower[::-1]].round(2).tolist(), None]
    return {
        "type": "scatter",
        "mode": "none",
        "x": xs,
        "y": ys,
        "fill": "toself",
        "fillcolor": colour,
        "opacity": 0.4,
        "hoverinfo": "skip",
    }
