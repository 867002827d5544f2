"""Where nodes go, in pixels of the picture. The same input always gives the same places."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import sparse

Size = tuple[int, int]
_GOLDEN_ANGLE = np.pi * (3 - 5**0.5)


def ring(weights: sparse.csr_array, size: Size) -> np.ndarray:
    """Evenly round an ellipse, with strongly linked nodes as neighbours."""
    centre = np.array(size) / 2
    offsets = force(weights, size) - centre
    bearings = np.arctan2(offsets[:, 1], offsets[:, 0])
    return centre + ellipse(len(offsets), centre)[_ranks(bearings)]


def concentric(importance: np.ndarray, size: Size, inner: int = 0) -> np.ndarray:
    """The most important in the middle; `inner` fixes how many stand in the first ring."""
    count = len(importance)
    rings = [inner or min(count, max(1, round(count**0.5 * 0.9)))]
    while sum(rings) < count:
        rings.append(min(rings[-1] + 14, count - sum(rings)))
    if len(rings) > 2 and rings[-1] < 8:  # too few for a ring of their own
        rings[-2:] = [sum(rings[-2:])]
    radii = np.linspace(0.42, 1, len(rings)) if len(rings) > 1 else np.ones(1)
    centre = np.array(size) / 2
    places = np.vstack([ellipse(n, centre * r) for n, r in zip(rings, radii, strict=True)])
    return centre + places[_ranks(-importance)]


def clusters(groups: Sequence[str], importance: np.ndarray, size: Size) -> np.ndarray:
    """A sunflower for each group, with its most important member in the middle."""
    width, height = size
    labels = np.asarray(groups)
    names, counts = np.unique(labels, return_counts=True)
    across = min(len(names), math.ceil(math.sqrt(len(names) * width / height)))
    down = math.ceil(len(names) / across)
    cell = np.array([width / across, height / down])
    places = np.zeros((len(labels), 2))
    for i, name in enumerate(names):
        members = np.flatnonzero(labels == name)
        rank = _ranks(-importance[members])
        radius = np.sqrt((rank + 0.3) / counts.max())
        angle = rank * _GOLDEN_ANGLE
        spiral = radius[:, None] * np.column_stack([np.cos(angle), np.sin(angle)])
        row, column = divmod(i, across)
        centre = (np.array([column, row]) + 0.5) * cell
        places[members] = centre + spiral * cell * 0.43
    return places


def force(weights: sparse.csr_array, size: Size) -> np.ndarray:
    """Strong links pull nodes together; then they are spread to fill the picture."""
    import networkx as nx

    count = weights.shape[0]
    both_ways = abs(weights).toarray()
    both_ways += both_ways.T
    strongest = np.maximum(both_ways.max(axis=1, initial=0), 1e-300)
    pull = (both_ways / strongest[:, None]) ** 2
    # A faint pull between all pairs keeps unlinked nodes from drifting off.
    graph = nx.from_numpy_array(pull + pull.T + 0.1 / count)
    free = np.array(list(nx.spring_layout(graph, seed=0, iterations=120).values()))
    free -= free.mean(axis=0)
    principal_axes = np.linalg.svd(free, full_matrices=True).Vh
    free = free @ principal_axes.T  # the longest side lies across the picture
    evenly_spaced = _ranks(free) / max(count - 1, 1)
    to_scale = (free - free.min(axis=0)) / np.maximum(np.ptp(free, axis=0), 1e-9)
    places = (evenly_spaced + to_scale) / 2 * size
    radius = min(math.sqrt(math.prod(size) / count) * 0.42, 44)
    return apart(places, np.full(count, radius), size)


def apart(places: np.ndarray, radii: np.ndarray, size: Size, margin: float = 0) -> np.ndarray:
    """Push discs apart until none overlap, as far as the picture has room.

    `margin` is the share of each radius that must stay inside the picture.
    """
    # Two discs on one spot would have no direction in which to part.
    places = places + np.random.default_rng(0).normal(0, 0.01, places.shape)
    needed = radii[:, None] + radii
    inset = margin * radii[:, None]
    for _ in range(300):
        gaps = places[:, None] - places
        distance = np.hypot(gaps[..., 0], gaps[..., 1])
        np.fill_diagonal(distance, np.inf)
        overlap = (needed - distance).clip(0)
        if overlap.max(initial=0) < 0.5:
            break
        strength = overlap / np.maximum(distance, 1e-9)
        push = (gaps * strength[..., None]).sum(axis=1)
        places = (places + 0.4 * push).clip(inset, np.array(size) - inset)
    return places


def ellipse(count: int, half: np.ndarray) -> np.ndarray:
    """Points at equal distances along an ellipse with these half axes, clockwise from the top."""
    if count == 1:
        return np.zeros((1, 2))
    angles = np.linspace(0, 2 * np.pi, 361)
    curve = np.column_stack([np.sin(angles), -np.cos(angles)]) * half
    steps = np.linalg.norm(np.diff(curve, axis=0), axis=1)
    along = np.r_[0, steps.cumsum()]
    wanted = (np.arange(count) + 0.5) / count * along[-1]
    return np.column_stack([np.interp(wanted, along, side) for side in curve.T])


def _ranks(values: np.ndarray) -> np.ndarray:
    """The rank of each row, from 0 for the smallest. Ties keep their order."""
    return np.argsort(np.argsort(values, axis=0, kind="stable"), axis=0)
