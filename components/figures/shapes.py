"""Figures that more than one page draws, beyond the plain kinds."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from components import colours
from components.figures.base import Figure, Trace, Values, categories, figure, log_ticks
from netcore.short_names import width

# As shares of a plot's width and height.
_LETTER = 0.013
_LINE = 0.045
_OVERHANG = 0.06
_SIDES = {
    "top center": (0, 1),
    "bottom center": (0, -1),
    "middle right": (1, 0),
    "middle left": (-1, 0),
    "top right": (1, 1),
    "top left": (-1, 1),
    "bottom right": (1, -1),
    "bottom left": (-1, -1),
}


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


def named(x: Values, y: Values, names: Values, span: tuple[float, float]) -> Trace:
    """Names above their points or, if an earlier name is there, on a side that is free.

    `span` is the width and the height of the plot, in the units of `x` and `y`. Both are negative
    where the axes are reversed.
    """
    boxes: list[tuple[float, float, float]] = []
    xs, ys, texts, sides = [], [], [], []
    left = min((across / (span[0] or 1) for across in x), default=0)
    for across, up, name in zip(x, y, names, strict=True):
        half = _LETTER * width(name) / 2
        at = across / (span[0] or 1)
        for side, (right, above) in _SIDES.items():
            middle = at + right * (half + _LETTER)
            height = up / (span[1] or 1) + above * _LINE
            # A name that ran off the side of the plot would be cut.
            is_inside = left - _OVERHANG < middle - half and middle + half < left + 1 + _OVERHANG
            is_free = all(
                abs(middle - other) >= half + its_half or abs(height - its_height) >= _LINE * 0.99
                for other, its_height, its_half in boxes
            )
            if is_inside and is_free:
                boxes.append((middle, height, half))
                xs.append(across)
                ys.append(up)
                texts.append(name)
                sides.append(side)
                break
    look = {
        "mode": "markers+text",
        "marker": {"size": 9, "opacity": 0},
        "textposition": sides,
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
