"""Where nodes go, in pixels of the picture. The same input always gives the same places."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

Size = tuple[int, int]
LETTER, LINE = 6.6, 14
"""The width of a letter and the height of a line in a node's label."""


def ring(weights: sparse.csr_array, size: Size) -> np.ndarray:
    """Evenly round an ellipse, with strongly linked nodes as neighbours."""
    count = weights.shape[0]
    free = force(weights, size) - np.array(size) / 2
    order = np.argsort(np.argsort(np.arctan2(free[:, 1], free[:, 0])))
    return ellipse(count, np.array(size) / 2)[order] + np.array(size) / 2


def concentric(importance: np.ndarray, size: Size, inner: int = 0) -> np.ndarray:
    """The most important in the middle; `inner` fixes how many stand in the first ring."""
    count = len(importance)
    rings = [inner or min(count, max(1, round(count**0.5 * 0.9)))]
    while sum(rings) < count:
        rings.append(min(rings[-1] + 14, count - sum(rings)))
    if len(rings) > 2 and rings[-1] < 8:
        rings[-2:] = [sum(rings[-2:])]
    radii = np.linspace(0.42, 1, len(rings)) if len(rings) > 1 else np.ones(1)
    half = np.array(size) / 2
    places = np.vstack([ellipse(n, half * r) for n, r in zip(rings, radii, strict=True)])
    return places[np.argsort(np.argsort(-importance, kind="stable"))] + half


def columns(groups: Sequence[float], size: Size) -> np.ndarray:
    """A column for each group, left to right in order; a long one folds into several."""
    labels, per_column = np.asarray(groups), max(size[1] // 52, 1) + 1
    stacks = []
    for label in np.unique(labels):
        members = np.flatnonzero(labels == label)
        stacks += np.array_split(members, -(-len(members) // per_column))
    places = np.zeros((len(labels), 2))
    for i, stack in enumerate(stacks):
        places[stack, 0] = (i + 0.5) / len(stacks) * size[0]
        places[stack, 1] = (np.arange(len(stack)) + 0.5) / len(stack) * size[1]
    return places


def clusters(groups: Sequence[str], importance: np.ndarray, size: Size) -> np.ndarray:
    """A sunflower for each group, with its most important member in the middle."""
    labels = np.asarray(groups)
    names = np.unique(labels)
    across = min(len(names), int(np.ceil(np.sqrt(len(names) * size[0] / size[1]))))
    cell = np.array(size) / (across, -(-len(names) // across))
    most = max(np.sum(labels == name) for name in names)
    places = np.zeros((len(labels), 2))
    for i, name in enumerate(names):
        members = np.flatnonzero(labels == name)
        rank = np.arange(len(members))
        radius, angle = np.sqrt((rank + 0.3) / most), rank * np.pi * (3 - 5**0.5)
        spiral = radius[:, None] * np.column_stack([np.cos(angle), np.sin(angle)])
        centre = (np.array([i % across, i // across]) + 0.5) * cell
        places[members[np.argsort(-importance[members], kind="stable")]] = (
            centre + spiral * cell * 0.43
        )
    return places


def force(weights: sparse.csr_array, size: Size) -> np.ndarray:
    """Strong links pull nodes together; then they are spread to fill the picture."""
    import networkx as nx

    count = weights.shape[0]
    both = abs(weights).toarray()
    both += both.T
    strongest = np.maximum(both.max(axis=1, initial=0), 1e-300)
    pull = (both / strongest[:, None]) ** 2
    # A faint pull between all pairs keeps unlinked nodes from drifting off.
    graph = nx.from_numpy_array(pull + pull.T + 0.1 / count)
    free = np.array(list(nx.spring_layout(graph, seed=0, iterations=120).values()))
    free -= free.mean(axis=0)
    free = free @ np.linalg.svd(free, full_matrices=True)[2].T
    ranks = np.argsort(np.argsort(free, axis=0), axis=0) / max(count - 1, 1)
    scaled = (free - free.min(axis=0)) / np.maximum(np.ptp(free, axis=0), 1e-9)
    room = min(np.sqrt(size[0] * size[1] / count) * 0.42, 44)
    return apart((ranks + scaled) / 2 * size, np.full(count, room), size)


def apart(places: np.ndarray, radii: np.ndarray, size: Size, margin: float = 0) -> np.ndarray:
    """Push discs apart until none overlap, as far as the picture has room.

    `margin` is the share of each radius that must stay inside the picture.
    """
    places = places + np.random.default_rng(0).normal(0, 0.01, places.shape)
    needed, inset = radii[:, None] + radii, margin * radii[:, None]
    for _ in range(300):
        gaps = places[:, None] - places
        distance = np.hypot(gaps[..., 0], gaps[..., 1]) + np.eye(len(places)) * 1e9
        overlap = (needed - distance).clip(0)
        if overlap.max(initial=0) < 0.5:
            break
        push = (gaps * (overlap / np.maximum(distance, 1e-9))[..., None]).sum(axis=1)
        places = (places + 0.4 * push).clip(inset, np.array(size) - inset)
    return places


def with_room(
    places: np.ndarray,
    diameters: np.ndarray,
    labels: Sequence[str],
    order: np.ndarray,
    needed: np.ndarray | None = None,
) -> list[str]:
    """The labels, less those that would cover a node or a label earlier in `order`.

    One that is `needed` may cover a node.
    """
    lines = [label.split("\n") for label in labels]
    half = np.array([(LETTER * max(map(len, ls)) / 2, LINE * len(ls) / 2) for ls in lines])
    centres = places + np.column_stack([np.zeros(len(places)), diameters / 2 + 3 + half[:, 1]])
    on_node = (abs(centres[:, None] - places) < half[:, None] + diameters[:, None] * 0.38).all(
        axis=2
    )
    on_node &= True if needed is None else ~np.asarray(needed, dtype=bool)[:, None]
    on_label = (abs(centres[:, None] - centres) < half[:, None] + half).all(axis=2)
    shown = np.zeros(len(labels), dtype=bool)
    for i in order:
        shown[i] = bool(labels[i]) and not (on_node[i].any() or (on_label[i] & shown).any())
    return [label if keep else "" for label, keep in zip(labels, shown, strict=True)]


def ellipse(count: int, half: np.ndarray) -> np.ndarray:
    """Points at equal distances along an ellipse."""
    if count == 1:
        return np.zeros((1, 2))
    angles = np.linspace(0, 2 * np.pi, 361)
    curve = np.column_stack([np.sin(angles), -np.cos(angles)]) * half
    along = np.r_[0, np.hypot(*np.diff(curve, axis=0).T).cumsum()]
    wanted = (np.arange(count) + 0.5) / count * along[-1]
    return np.column_stack([np.interp(wanted, along, curve[:, side]) for side in (0, 1)])
