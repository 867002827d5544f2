"""A network as a ring. Each node has a row to itself on its side, so every one can be named."""

import math

import numpy as np
from scipy import sparse

from netcore import layouts
from netcore.analyses.briefing.drawings import Node, Web
from netcore.briefing.pictures.canvas import FAILURE, INK, LINE, MUTED, ROLES, Canvas
from netcore.briefing.pictures.lettering import measured

_LINK = "#6f7f96"
_Label = tuple[list[str], list[str]]


def web(shape: Web, canvas: Canvas, room: float) -> float:
    if not shape.nodes:
        return LINE
    top = canvas.legend(1, [(ROLES[role], meaning) for role, meaning in shape.keys.items()]) + 6
    labels = [_label(canvas, node) for node in shape.nodes]
    rows = math.ceil(len(labels) / 2)
    tallest = LINE * max(1, *(len(name) + len(remark) for name, remark in labels))
    pitch = max(min((room - top - 2) / rows, 290 / rows, 34), tallest + 3)
    sizes = np.nan_to_num([node.size for node in shape.nodes], posinf=0).clip(0)
    largest = min(pitch - tallest / 2 - 1, pitch / 2, 12)
    radii = np.maximum(largest * np.sqrt(sizes / (sizes.max() or 1)), 2.5)
    widest = max(measured(line, True) for label in labels for line in ("", *label[0], *label[1]))
    half_height = pitch * rows / 2
    half_width = min(canvas.width / 2 - widest - largest - 6, 1.8 * half_height)
    centre = np.array([canvas.width / 2, top + half_height])
    places = centre + _ring(shape) * (half_width, half_height)

    _links(shape, canvas, places, radii, centre)
    for node, (name, remark), (x, y), radius in zip(
        shape.nodes, labels, places, radii, strict=True
    ):
        canvas.disc((x, y), radius, ROLES[node.role])
        align = "left" if x > centre[0] else "right"
        x += math.copysign(radius + 4, x - centre[0])
        y -= LINE * (len(name) + len(remark)) / 2
        y = canvas.write((x, y), name, align, INK, bold=node.role != "plain")
        canvas.write((x, y), remark, align, MUTED)
    return top + 2 * half_height + 2


def _label(canvas: Canvas, node: Node) -> _Label:
    """A slide is short of height, so there the remark follows the name on its line."""
    room = 0.27 * canvas.width
    name = canvas.lines(node.name, room, bold=True)
    remark = canvas.lines(node.remark, room)
    together = ", ".join(name + remark)
    if canvas.on_slide and len(name) == 1 and measured(together, True) <= room:
        return [together], []
    return name, remark


def _ring(shape: Web) -> np.ndarray:
    """Places on a unit circle, at equal heights down each side, with linked nodes as neighbours."""
    count = len(shape.nodes)
    weights = np.zeros((count, count))
    for link in shape.links:
        weights[link.source, link.target] += np.nan_to_num(link.amount, posinf=0)
    order = np.arange(count)
    if count > 3 and weights.any():
        offsets = layouts.ring(sparse.csr_array(weights), (400, 400)) - 200
        order = np.argsort(np.arctan2(offsets[:, 1], offsets[:, 0]))
    places = np.zeros((count, 2))
    for side, members in zip((1, -1), np.array_split(order, 2), strict=True):
        heights = (2 * np.arange(len(members)) + 1) / max(len(members), 1) - 1
        places[members] = side * np.column_stack([np.sqrt(1 - heights**2), heights])
    return places


def _links(
    shape: Web, canvas: Canvas, places: np.ndarray, radii: np.ndarray, centre: np.ndarray
) -> None:
    links = [link for link in shape.links if link.source != link.target]
    largest = max((link.amount for link in links), default=0) or 1
    for link in sorted(links, key=lambda link: (link.marked, link.amount)):
        start = places[link.source]
        end = places[link.target]
        # Bent inwards to clear the ring, and to one side so that two opposite claims both show.
        aside = 0.05 * np.array([start[1] - end[1], end[0] - start[0]])
        bend = 0.5 * centre + 0.25 * (start + end) + aside
        start = _towards(start, bend, radii[link.source])
        end = _towards(end, bend, radii[link.target] + 1)
        curve = [tuple(p) for p in (start, (start + 2 * bend) / 3, (end + 2 * bend) / 3, end)]
        share = max(link.amount / largest, 0)
        if link.marked:
            canvas.arrow(curve, FAILURE, 0.6 + 1.8 * share)
        else:
            canvas.arrow(curve, _LINK, 0.6 + 1.8 * share, 0.35 + 0.45 * share)


def _towards(place: np.ndarray, goal: np.ndarray, distance: float) -> np.ndarray:
    return place + (goal - place) * distance / max(float(np.linalg.norm(goal - place)), 1e-9)
