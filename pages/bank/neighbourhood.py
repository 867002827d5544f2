"""A bank between its creditors and its borrowers. Each has a row, so no two labels can meet."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from components import colours
from components.figures.base import Figure, Trace, figure
from netcore.analyses.bank.neighbourhood import BORROWERS, CREDITORS, MOST_A_SIDE, ROLES, SHARES
from netcore.briefing.fitting import wrapped
from netcore.short_names import width

_LOOKS = {
    "": ("circle", colours.MAIN),
    "follows": ("x", colours.ALERT),
    "threat": ("triangle-up", colours.ALERT),
    "anyway": ("square", colours.MUTED),
    "outside": ("circle", colours.NEUTRAL),
}
_KEYS = {"follows": "cross", "threat": "triangle", "anyway": "square", "outside": colours.NEUTRAL}
_STROKE: Trace = {"type": "scatter", "mode": "lines", "hoverinfo": "skip"}
_THINNEST = 1
_WIDEST = 11
_ALONG = np.linspace(0, 1, 13)
_TOP = (MOST_A_SIDE - 1) / 2
# The small letters that fit beside a node, in the usual type and in the smaller.
_ROOM = 24
_ROOM_IF_SMALL = 27


def draw(rows: pd.DataFrame, node: str, name: str, short: Mapping[str, str]) -> Figure:
    lines: list[Trace] = []
    nodes: list[Trace] = []
    labels: list[dict[str, Any]] = []
    for side, x in ((CREDITORS, -1), (BORROWERS, 1)):
        some = rows[rows["side"] == side]
        some = some.assign(y=(len(some) - 1) / 2 - np.arange(len(some)))
        heading = f"{side}, {SHARES[side]}" if some["share"].notna().any() else side
        labels.append(_label(heading, x * 2.25, _TOP + 0.85, "left" if x < 0 else "right"))
        for row in some.to_dict("records"):
            lines.append(_claim(row, x, row["amount"] / rows["amount"].max()))
            nodes.append(_counterparty(row, x))
            labels += _beside(short[row["id"]], row["remark"], x, row["y"])
    nodes.append(_node(node, name, 0, 0, {"size": 30, "color": colours.INK}))
    # Its name hangs below the lines, which leave it more room the further they fan out.
    drop = max(rows["side"].value_counts().to_numpy().max(initial=0) / 2 - 0.8, 0.9)
    stem = {"color": colours.MUTED, "width": 1, "dash": "dot"}
    lines.append(_STROKE | {"x": [0, 0], "y": [0, 0.3 - drop], "line": stem})
    for place, line in enumerate(_name_lines(short[node])):
        labels.append(_name(line, 0, -drop - 0.38 * place, "center"))
    hidden = {"visible": False, "fixedrange": True}
    return figure(
        [*lines, *nodes],
        hidden | {"range": [-2.25, 2.25]},
        hidden | {"range": [-_TOP - 0.5, _TOP + 1.1]},
        annotations=labels,
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
    )


def keys(rows: pd.DataFrame) -> list[tuple[str, str]]:
    return [(_KEYS[role], words) for role, words in ROLES.items() if (rows["role"] == role).any()]


def _claim(row: Mapping[Any, Any], x: int, weight: float) -> Trace:
    eased = _ALONG**2 * (3 - 2 * _ALONG)
    is_fatal = row["role"] in ("follows", "threat")
    style = {
        "color": colours.ALERT if is_fatal else colours.NEUTRAL,
        "width": round(_THINNEST + (_WIDEST - _THINNEST) * weight, 1),
        "shape": "spline",
    }
    return _STROKE | {
        "x": (x * _ALONG).round(3).tolist(),
        "y": (row["y"] * eased).round(3).tolist(),
        "line": style,
        "opacity": 0.6,
    }


def _counterparty(row: Mapping[Any, Any], x: int) -> Trace:
    symbol, colour = _LOOKS[row["role"]]
    hint = "\n".join(filter(None, [row["name"], row["remark"], ROLES.get(row["role"])]))
    return _node(row["id"], hint, x, row["y"], {"size": 16, "color": colour, "symbol": symbol})


def _node(node: str, hint: str, x: float, y: float, marker: dict[str, Any]) -> Trace:
    return {
        "type": "scatter",
        "mode": "markers",
        "x": [x],
        "y": [y],
        "ids": [node],
        "hovertext": [hint],
        "hoverinfo": "text",
        "marker": marker | {"line": {"color": colours.PAPER, "width": 1}},
    }


def _beside(name: str, remark: str, side: int, y: float) -> list[dict[str, Any]]:
    """A name that must be long to stay distinct is set smaller, on two lines if need be."""
    x = side * 1.09
    anchor = "right" if side < 0 else "left"
    size = 13 if _letters(name) <= _ROOM else 11
    lines = _name_lines(name)
    *heights, below = (0.17, -0.2) if len(lines) == 1 else (0.31, 0, -0.31)
    names = [_name(line, x, y + up, anchor, size) for line, up in zip(lines, heights, strict=True)]
    return [*names, _label(remark, x, y + below, anchor)]


def _name_lines(name: str) -> list[str]:
    """At most two. The middle gives way, since sister banks differ at the end."""
    lines = wrapped(name, _ROOM_IF_SMALL, _letters)
    return lines if len(lines) <= 2 else [f"{lines[0]}…", lines[-1]]


def _letters(text: str) -> float:
    return width(text) + 0.3 * sum(map(str.isupper, text))


def _name(text: str, x: float, y: float, anchor: str, size: int = 13) -> dict[str, Any]:
    font = {"size": size, "color": colours.INK, "weight": 600}
    return _label(text, x, y, anchor) | {"font": font}


def _label(text: str, x: float, y: float, anchor: str) -> dict[str, Any]:
    font = {"size": 12, "color": colours.MUTED}
    return {"text": text, "x": x, "y": y, "xanchor": anchor, "showarrow": False, "font": font}
