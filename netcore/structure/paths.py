"""Shortest paths. A distance counts links, from lender to borrower, whatever their amounts."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse

from netcore.contagion.hits import Hits
from netcore.contagion.kernel import blocks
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
    forward = Hits(links)
    backward = Hits(links.T)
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
    pairs_of_others = max((size - 1) * (size - 2), 1)
    return Paths(reached, total, farthest, between / pairs_of_others)


def _search(forward: Hits, sources: np.ndarray, size: int) -> tuple[np.ndarray, list[np.ndarray]]:
    """The number of shortest paths to each node, and the flat cells at each distance."""
    counts = np.zeros((len(sources), size))
    flat = counts.ravel()
    frontier = np.arange(len(sources)) * size + sources
    flat[frontier] = 1
    levels = []
    while len(frontier):
        levels.append(frontier)
        onward = _step(forward, frontier, flat[frontier], counts.shape)
        frontier = np.flatnonzero((onward > 0) & (flat == 0))
        flat[frontier] = onward[frontier]
    return counts, levels


def _dependencies(backward: Hits, counts: np.ndarray, levels: list[np.ndarray]) -> np.ndarray:
    """δ(v) = σ(v) Σ (1 + δ(w)) / σ(w), over each w one link beyond v; σ counts shortest paths."""
    paths = counts.ravel()
    dependency = np.zeros(counts.size)
    for far, near in pairwise(reversed(levels[1:])):
        per_path = (1 + dependency[far]) / paths[far]
        passed_back = _step(backward, far, per_path, counts.shape)
        dependency[near] = paths[near] * passed_back[near]
    return dependency.reshape(counts.shape)


def _step(links: Hits, cells: np.ndarray, values: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    front = np.zeros(shape)
    front.ravel()[cells] = values
    return links.times(front).ravel()
