"""Modules merging and splitting over time."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from components import colours
from components.figures.base import Figure, Trace, figure

_OTHERS, _GAP, _HALF = "\0others", 1.5, 0.09
_EASE = (1 - np.cos(np.linspace(0, np.pi, 9))) / 2


def alluvial(
    table: pd.DataFrame,
    streams: pd.DataFrame,
    palette: Mapping[str, str],
    names: Mapping[str, str],
    marked: Mapping[str, str],
) -> Figure:
    """A stack of modules for each period. Those whose anchor is not in `palette` go together."""
    periods, order = table["period"].unique().tolist(), [*palette, _OTHERS]

    def grouped(anchors: pd.Series) -> pd.Categorical:
        return pd.Categorical(anchors.where(anchors.isin(list(palette)), _OTHERS), order)

    heights = (
        table.groupby(["period", grouped(table["anchor"])], observed=False)["prestige_pct"]
        .sum()
        .unstack()
        .loc[periods]
    )
    tops = (heights + _GAP * (heights > 0)).cumsum(axis=1).shift(axis=1).fillna(0)
    flows = streams.assign(a=grouped(streams["anchor_from"]), b=grouped(streams["anchor_to"]))
    flows = flows.groupby(["step", "a", "b"], observed=True, as_index=False)[
        ["prestige_pct_from", "prestige_pct_to"]
    ].sum()
    for end, side, later in (("a", "from", 0), ("b", "to", 1)):
        width = flows[f"prestige_pct_{side}"]
        flows[side] = (
            tops.to_numpy()[flows["step"] + later, flows[end].cat.codes]
            + width.groupby([flows["step"], flows[end]], observed=True).cumsum()
            - width
        )
    shades, traces = {**palette, _OTHERS: colours.NEUTRAL}, []
    for anchor in order:
        traces.append(_ribbons(flows[flows["a"] == anchor], shades[anchor]))
    members = table.set_index(["period", "anchor"])["names"].str[:80]
    for anchor in order:
        hover = [
            f"{period}: {members.get((period, anchor), 'other modules')}" for period in periods
        ]
        bar = {
            "type": "bar",
            "x": list(range(len(periods))),
            "y": heights[anchor].tolist(),
            "base": tops[anchor].tolist(),
            "width": 2 * _HALF,
        }
        traces.append(
            bar
            | {
                "name": names.get(anchor, "Others"),
                "marker": {"color": shades[anchor]},
                "hovertext": hover,
                "hoverinfo": "text",
            }
        )
    shown = range(0, len(periods), -(-len(periods) // 12))
    x = {
        "tickvals": list(shown),
        "ticktext": [periods[i] for i in shown],
        "showgrid": False,
        "zeroline": False,
    }
    flags = [
        {
            "x": periods.index(p),
            "y": 0,
            "yanchor": "bottom",
            "text": "▾",
            "hovertext": words,
            "showarrow": False,
        }
        for p, words in marked.items()
    ]
    return figure(
        traces, x, {"visible": False, "autorange": "reversed"}, barmode="overlay", annotations=flags
    )


def _ribbons(flows: pd.DataFrame, colour: str) -> Trace:
    xs: list[float | None] = []
    ys: list[float | None] = []
    for step, start, end, wide, narrow in flows[
        ["step", "from", "to", "prestige_pct_from", "prestige_pct_to"]
    ].to_numpy(dtype=float):
        across = step + np.linspace(_HALF, 1 - _HALF, len(_EASE))
        upper = start + (end - start) * _EASE
        xs += [*np.r_[across, across[::-1]].round(3).tolist(), None]
        ys += [
            *np.r_[upper, (upper + wide + (narrow - wide) * _EASE)[::-1]].round(2).tolist(),
            None,
        ]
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
