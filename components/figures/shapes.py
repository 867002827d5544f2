"""Figures that more than one page draws, beyond the plain kinds."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from components import colours
from components.figures.base import Figure, Trace, categories, figure, log_ticks


def ranges(
    labels: Sequence[str], low: pd.Series, middle: pd.Series, high: pd.Series, title: str
) -> Figure:
    """A dot for each label, on a line from `low` to `high`."""
    spread = {
        "array": (high - middle).tolist(),
        "arrayminus": (middle - low).tolist(),
        "color": colours.NEUTRAL,
        "thickness": 5,
        "width": 0,
    }
    dots = {
        "type": "scatter",
        "mode": "markers",
        "x": middle.tolist(),
        "y": list(labels),
        "marker": {"color": colours.MAIN, "size": 9},
        "error_x": spread,
        "hovertemplate": "%{y}: %{x:,.3~r}<extra></extra>",
    }
    return figure(
        [dots],
        {"title": title, "rangemode": "tozero"},
        categories(labels, autorange="reversed", dtick=1),
    )


def named(x: pd.Series, y: pd.Series, names: pd.Series, span: tuple[float, float]) -> Trace:
    """Names above their points, less those that would overlap one earlier in the order.

    `span` is the width and the height of the plot, in the units of `x` and `y`.
    """
    letter_width = span[0] * 0.018
    line_height = span[1] * 0.06
    xs: list[float] = []
    ys: list[float] = []
    texts: list[str] = []

    def overlaps(across: float, up: float, name: str) -> bool:
        for other_across, other_up, other in zip(xs, ys, texts, strict=True):
            reach = letter_width * (len(name) + len(other)) / 2
            if abs(across - other_across) < reach and abs(up - other_up) < line_height:
                return True
        return False

    for across, up, name in zip(x, y, names, strict=True):
        if not overlaps(across, up, name):
            xs.append(across)
            ys.append(up)
            texts.append(name)
    look = {
        "mode": "markers+text",
        "marker": {"size": 9, "opacity": 0},
        "textposition": "top center",
        "cliponaxis": False,
        "hoverinfo": "skip",
    }
    return {
        "type": "scatter",
        "x": xs,
        "y": ys,
        "text": texts,
        "textfont": {"size": 11},
        **look,
    }


def dividers(groups: Sequence[object]) -> list[dict]:
    """Lines across a square heatmap wherever the group changes."""
    style = {"type": "line", "line": {"color": colours.MUTED, "width": 1}}
    edges = [i - 0.5 for i in range(1, len(groups)) if groups[i] != groups[i - 1]]
    far = len(groups) - 0.5
    return [
        style | ends
        for at in edges
        for ends in (
            {"x0": at, "x1": at, "y0": -0.5, "y1": far},
            {"y0": at, "y1": at, "x0": -0.5, "x1": far},
        )
    ]


def in_logs(chart: Figure, values: np.ndarray) -> Figure:
    """Colour a heatmap of amounts by their logarithm, and keep the amounts in its labels."""
    cells = chart["data"][0]
    if not (values > 0).any():
        return chart
    logs = np.log10(np.where(values > 0, values, np.nan))
    low = np.nanpercentile(logs, 3)  # a few tiny amounts must not use up the scale
    high = np.nanmax(logs)
    ticks = log_ticks(10 ** np.array([low, high]))
    cells |= {"customdata": values, "z": logs.round(3).tolist(), "zmin": low - 0.3, "zmax": high}
    cells["colorbar"] |= ticks | {"tickvals": np.log10(ticks["tickvals"]).tolist()}
    return chart
