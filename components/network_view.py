"""Networks in Cytoscape, with one fixed stylesheet: all that changes is in the elements' data."""

from collections.abc import Mapping, Sequence
from typing import Any

import dash_cytoscape as cyto
import numpy as np
from dash import html
from dash.development.base_component import Component

from components import colours
from components.attributes import attributes
from netcore import layouts
from netcore.analyses.network.strongest import Links
from netcore.hashing import content_hash
from netcore.parameters import Parameter

Element = dict[str, Any]
CROSS = "polygon"
"""The shape whose points the stylesheet gives."""
OUTSIDE_SHAPE = "triangle"
_CROSS_POINTS = "-1 -.6 -.6 -1 0 -.4 .6 -1 1 -.6 .4 0 1 .6 .6 1 0 .4 -.6 1 -1 .6 -.4 0"
_THINNEST = 0.6
_ANY_WIDTH = 1000

_STYLESHEET = [
    {
        "selector": "node",
        "style": {
            "width": "data(size)",
            "height": "data(size)",
            "background-color": "data(colour)",
            "shape": "data(shape)",
            "shape-polygon-points": _CROSS_POINTS,
            "label": "data(label)",
            "border-width": 1,
            "border-color": colours.MUTED,
            "color": colours.INK,
            "font-family": "Inter, Segoe UI, system-ui, sans-serif",
            "font-size": 12,
            "text-wrap": "wrap",
            "text-valign": "bottom",
            "text-margin-y": 3,
            "text-outline-color": colours.PAPER,
            "text-outline-width": 2,
            "text-background-color": colours.PAPER,
            "text-background-opacity": 0.7,
        },
    },
    {
        "selector": "node[ring > 0]",
        "style": {
            "border-width": "data(ring)",
            "border-color": colours.NEUTRAL,
        },
    },
    {
        "selector": "node[?chosen]",
        "style": {
            "underlay-color": colours.INK,
            "underlay-opacity": 0.22,
            "underlay-padding": "data(halo)",
            "underlay-shape": "ellipse",
            "font-weight": 700,
        },
    },
    {"selector": "node[?needed]", "style": {"z-index": 1}},
    {"selector": "node[?heading]", "style": {"color": colours.MUTED, "font-weight": 700}},
    {
        "selector": "node[?heading], node[?corner]",
        "style": {"background-opacity": 0, "border-width": 0, "events": "no"},
    },
    {"selector": "node[?faded]", "style": {"opacity": 0.35}},
    {
        "selector": "edge",
        "style": {
            "width": "data(width)",
            "line-color": "data(colour)",
            "line-style": "data(dash)",
            "opacity": "data(opacity)",
            "curve-style": "haystack",
            "haystack-radius": 0,
        },
    },
    {
        "selector": "edge[?arrow]",
        "style": {
            "curve-style": "bezier",
            "control-point-step-size": 16,
            "target-arrow-shape": "triangle",
            "target-arrow-color": "data(colour)",
            "arrow-scale": 0.9,
        },
    },
]


def diameters(values: np.ndarray, largest: float | None = None) -> np.ndarray:
    """Area grows with the value, above a size that can still be seen and clicked."""
    values = np.nan_to_num(abs(np.asarray(values, dtype=float)), posinf=0)
    largest = largest or _largest_diameter(len(values))
    shares = values / (values.max(initial=0) or 1)
    return largest * np.maximum(np.sqrt(shares), 0.3)


def nodes(
    ids: Sequence[str],
    places: np.ndarray,
    sizes: np.ndarray,
    labels: Sequence[str],
    first: np.ndarray | None = None,
    **data: Sequence[object] | np.ndarray,
) -> list[Element]:
    """`data` holds a value for each node: colour, shape, ring, chosen, faded or key;
    the `members` that it stands for or its `title`, and a `note`, for its hover; and the `room`
    for its label.

    assets/labels.js finds the labels their places, those of the `first` and then of the largest
    before the rest. A label is never cut: one that has no room appears as she zooms in.
    """
    if not len(ids):
        return []
    priority = np.zeros(len(ids)) if first is None else np.asarray(first, dtype=float)
    order = np.lexsort((-sizes, -priority))
    ranks = np.argsort(order).tolist()
    rings = np.asarray(data.get("ring", np.zeros(len(ids))), dtype=float)
    plain = {"colour": colours.MAIN, "shape": "ellipse", "chosen": False, "faded": False, "ring": 0}
    elements = []
    for i, node in enumerate(ids):
        own = {
            "id": f"n{node}",
            "key": node,
            "label": labels[i],
            "rank": ranks[i],
            "needed": bool(priority[i]),
            "size": round(float(sizes[i]), 1),
            "halo": round(rings[i] / 2 + 6),
        }
        given = {name: values[i] for name, values in data.items()}
        x, y = places[i].tolist()
        elements.append({"data": plain | own | given, "position": {"x": round(x), "y": round(y)}})
    return elements


def headings(titles: Mapping[str, float]) -> list[Element]:
    """Words along the top of a framed picture, each centred at its distance from the left."""
    count = len(titles)
    return nodes(
        [f"\0{title}" for title in titles],
        np.array([(across, 2) for across in titles.values()]),
        np.ones(count),  # Cytoscape leaves out a node of no size, with its label
        list(titles),
        np.ones(count),
        heading=[True] * count,
        rank=[-1] * count,
        room=[_ANY_WIDTH] * count,
    )


def edges(
    ids: Sequence[str],
    links: Links,
    *,
    colour: str = colours.MUTED,
    opacity: float = 0.45,
    arrow: bool = True,
    dash: str = "solid",
    widest: float = 5,
    largest: float = 0,
) -> list[Element]:
    """A link of the `largest` amount, by default the largest given, is drawn `widest`."""
    sizes = abs(links.amounts)
    largest = largest or sizes.max(initial=0) or 1
    widths = _THINNEST + (widest - _THINNEST) * sizes / largest
    look = {"colour": colour, "opacity": opacity, "arrow": arrow, "dash": dash}
    return [
        {
            "data": {
                "id": f"e{arrow:d}{len(ids[s])}:{ids[s]}{ids[t]}",
                "source": f"n{ids[s]}",
                "target": f"n{ids[t]}",
                "width": round(float(width), 1),
                **look,
            }
        }
        for s, t, width in zip(links.sources, links.targets, widths, strict=True)
    ]


def network_view(
    name: str,
    elements: list[Element],
    description: str,
    *,
    sets: Parameter | None = None,
    height: int = 450,
    frame: layouts.Size | None = None,
) -> Component:
    """A click on a node puts its key in `sets`. With a `frame`, the zoom ignores the nodes."""
    if frame:
        corners = np.array([(0, 0), frame])
        unseen = nodes(["\0a", "\0b"], corners, np.ones(2), ["", ""], corner=[True, True])
        elements = elements + unseen
    places = [tuple(element["position"].values()) for element in elements if "position" in element]
    graph = cyto.Cytoscape(
        id={"network": name, "sets": sets.name if sets else ""},
        elements=elements,
        stylesheet=_STYLESHEET,
        # A new layout refits the picture, so it changes only when the nodes move.
        layout={
            "name": "preset",
            "padding": 10,
            "version": content_hash(frame or repr(places))[:8],
        },
        autoRefreshLayout=False,
        autounselectify=True,
        minZoom=0.3,
        maxZoom=3,
        style={"width": "100%", "height": "100%"},
    )
    return html.Div(
        graph,
        role="img",
        className="network",
        style={"height": height},
        **attributes(aria_label=description),
    )


def _largest_diameter(count: int) -> int:
    if count <= 30:
        return 42
    if count <= 70:
        return 30
    return 24
