"""Shortest paths. A distance counts links, from lender to borrower, whatever their amounts."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from netcore.contagion.kernel import Hits, blocks
from netcore.progress import Progress, silent
from netcore.structure.graph import ratio


@dataclass(frozen=True)
class Paths:
    """For each node: how many it reaches, their total and greatest distance, its betweenness."""

    reached: np.ndarray
    total: np.ndarray
    farthest: np.ndarray
    betweenness: np.ndarray

    @property
    def eccentricity(self) -> np.ndarray:
        return np.where(self.reached > 0, self.farthest, np.nan)

    @property
    def mean_distance(self) -> np.ndarray:
        return ratio(self.total, self.reached)


def shortest_paths(links: sparse.csr_array, progress: Progress = silent) -> Paths:
    """Brandes's algorithm for a block of sources at a time. Betweenness is a share of pairs."""
    size = links.shape[0]
    forward, backward = Hits(links), Hits(links.T)
    sources = np.flatnonzero(np.diff(links.indptr))
    reached, total, farthest, between = np.zeros((4, size))
    for block in blocks(len(sources), size):
        progress(block.start / len(sources), "Finding shortest paths")
        some = sources[block]
        counts, levels = _search(forward, some, size)
        for distance, cells in enumerate(levels[1:], 1):
            found = np.bincount(cells // size, minlength=len(some))
            reached[some] += found
            total[some] += distance * found
            farthest[some[found > 0]] = distance
        between += _dependencies(backward, counts, levels).sum(axis=0)
    return Paths(reached, total, farthest, between / max((size - 1) * (size - 2), 1))


def _search(forward: Hits, sources: np.ndarray, size: int) -> tuple[np.ndarray, list[np.ndarray]]:
    """The number of shortest paths to each node, and the flat cells at each distance."""
    counts = np.zeros((len(sources), size))
    flat, levels = counts.ravel(), [np.arange(len(sources)) * size + sources]
    flat[levels[0]] = 1
    while True:
        onward = _step(forward, levels[-1], flat[levels[-1]], counts.shape)
        cells = np.flatnonzero((onward > 0) & (flat == 0))
        if not len(cells):
            return counts, levels
        flat[cells] = onward[cells]
        levels.append(cells)


def _dependencies(backward: Hits, counts: np.ndarray, levels: list[np.ndarray]) -> np.ndarray:
    flat, owed = counts.ravel(), np.zeros(counts.size)
    for far, near in zip(levels[:1:-1], levels[-2:0:-1], strict=True):
        owed[near] = (
            flat[near] * _step(backward, far, (1 + owed[far]) / flat[far], counts.shape)[near]
        )
    return owed.reshape(counts.shape)


def _step(links: Hits, cells: np.ndarray, values: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    front = np.zeros(shape)
    front.ravel()[cells] = values
    return links.times(front).ravel()
