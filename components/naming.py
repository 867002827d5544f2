"""Names the banks in a page's pictures: by short name in sight, and in full on hover.

Every page passes through here, so that no picture calls a bank by another name than the rest do.
"""

import math
import re
from collections.abc import Iterator, Mapping
from typing import Any

import dash_cytoscape as cyto
from dash import dcc
from dash.development.base_component import Component

from components.figures.base import Figure, as_text
from components.view import View

_MOST_TICKS = 45
_BETWEEN_TWO = re.compile(r" \+ | → | on | and ")


def name_banks(view: View, panels: list[Component]) -> None:
    pictures = list(_pictures(panels))
    if not pictures:
        return
    labels = {**view.dataset.labels, **view.whole.labels}
    shorter = {
        as_text(labels[node], True): as_text(short, True)
        for node, short in view.short_names.items()
        if short != labels[node]
    }
    for picture in pictures:
        if isinstance(picture, cyto.Cytoscape):
            _name_nodes(picture.elements, labels)
        elif shorter:
            _shorten(picture.figure, shorter)


def _pictures(tree: object) -> Iterator[Any]:
    if isinstance(tree, cyto.Cytoscape | dcc.Graph):
        yield tree
    elif isinstance(tree, list | tuple):
        for child in tree:
            yield from _pictures(child)
    elif isinstance(tree, Component):
        yield from _pictures(getattr(tree, "children", None))


def _name_nodes(elements: list[dict[str, Any]], labels: Mapping[str, str]) -> None:
    """A node stands for its `members`, or else for the bank whose id is its key."""
    for element in elements:
        data = element["data"]
        members = [node for node in data.get("members", [data.get("key")]) if node in labels]
        if members:
            data["banks"] = [{"id": node, "name": labels[node]} for node in members]


def _shorten(figure: Figure, shorter: Mapping[str, str]) -> None:
    """Only on the axes and in the legend: a point's own name is what its hover shows."""
    for side in ("xaxis", "yaxis"):
        _shorten_axis(figure.get("layout", {}).get(side, {}), shorter)
    for trace in figure.get("data", []):
        name = trace.get("name")
        if name not in shorter:
            continue
        trace |= {"name": shorter[name], "meta": name}
        if "<extra>" not in trace.get("hovertemplate", "<extra>"):
            trace["hovertemplate"] += "<extra>%{meta}</extra>"


def _shorten_axis(axis: dict[str, Any], shorter: Mapping[str, str]) -> None:
    names = axis.get("categoryarray")
    if names is None:
        if "ticktext" in axis:
            axis["ticktext"] = [_short(text, shorter) for text in axis["ticktext"]]
        return
    short = [_short(name, shorter) for name in names]
    if short != names:
        ticks = range(0, len(names), math.ceil(len(names) / _MOST_TICKS))
        axis |= {"tickvals": list(ticks), "ticktext": [short[i] for i in ticks]}


def _short(text: str, shorter: Mapping[str, str]) -> str:
    """Of a bank or a pair of banks, whose own names may hold a "+"."""
    if text in shorter or not isinstance(text, str):
        return shorter.get(text, text)
    ways = [text]
    for between in _BETWEEN_TWO.finditer(text):
        pair = (text[: between.start()], text[between.end() :])
        ways.append(between[0].join(shorter.get(name, name) for name in pair))
    return min(ways, key=len)
