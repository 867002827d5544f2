"""Clustering, mixing and the rich club. All ignore the direction of links, except reciprocity."""

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse import csgraph

from netcore.contagion.kernel import Hits, blocks
from netcore.structure.graph import Graph, Undefined, ratio

_RANDOM_GRAPHS = 5
_SAMPLED_SOURCES = 300


def common_neighbours(neighbours: sparse.csr_array) -> sparse.csr_array:
    """For each linked pair, the number of triangles that it is in."""
    product, size = Hits(neighbours), neighbours.shape[0]
    parts = [
        neighbours[rows] * product.of(neighbours[rows].toarray() > 0) for rows in blocks(size, size)
    ]
    return sparse.csr_array(sparse.vstack(parts))


def clustering(weights: sparse.csr_array, common: sparse.csr_array) -> np.ndarray:
    """Barrat's Σ w_ij·(triangles on ij) / (s_i (k_i − 1)); with equal weights, the usual one."""
    return ratio(
        (weights * common).sum(axis=1), weights.sum(axis=1) * (np.diff(weights.indptr) - 1)
    )


def transitivity(neighbours: sparse.csr_array, common: sparse.csr_array) -> float:
    """The share of connected triples that close."""
    degree = neighbours.sum(axis=1)
    if not (triples := (degree * (degree - 1)).sum()):
        raise Undefined("No node has two counterparties.")
    return float(common.sum() / triples)


def reciprocity(weights: sparse.csr_array) -> float:
    """The share of all weight that is matched by a link the other way."""
    return float(weights.minimum(weights.T).sum() / weights.sum())


def assortativity(symmetric: sparse.csr_array) -> float:
    """The correlation of degrees at a link's two ends (Newman), by weight (Leung and Chau)."""
    cells, degree = symmetric.tocoo(), np.diff(symmetric.indptr).astype(float)
    if np.ptp(degree[cells.row]) == 0:
        raise Undefined("Every linked node has the same number of counterparties.")
    moments = np.cov(
        degree[cells.row], degree[cells.col], aweights=cells.data / cells.data.max(), bias=True
    )
    return float(moments[0, 1] / moments[0, 0])


def neighbour_degree(graph: Graph) -> np.ndarray:
    return ratio(graph.neighbours @ graph.degree, graph.degree)


def rich_club(graph: Graph) -> pd.Series:
    """For each k, the density among the nodes that have more than k counterparties."""
    degree, cells = graph.degree.astype(int), graph.neighbours.tocoo()
    most = degree.max() + 1
    ends = np.bincount(np.minimum(degree[cells.row], degree[cells.col]), minlength=most)
    nodes = len(degree) - np.bincount(degree, minlength=most).cumsum()
    return pd.Series(ratio(ends.sum() - ends.cumsum(), nodes * (nodes - 1.0))).dropna()


def small_world(graph: Graph, seed: int = 0) -> dict[str, float]:
    """Clustering and mean path against random graphs with as many linked nodes and links."""
    linked = np.flatnonzero(graph.degree)
    neighbours, rng = graph.neighbours[linked][:, linked], np.random.default_rng(seed)
    own = _clustering_and_path(neighbours, rng)
    draws = [
        _clustering_and_path(_random_graph(len(linked), neighbours.nnz // 2, rng), rng)
        for _ in range(_RANDOM_GRAPHS if len(linked) > 100 else 4 * _RANDOM_GRAPHS)
    ]
    random = np.mean(draws, axis=0)
    if not random[0]:
        raise Undefined("Random graphs with so few links have no triangles to compare with.")
    more, longer = own / random
    return {"clustering": more, "path": longer, "index": more / longer}


def _clustering_and_path(neighbours: sparse.csr_array, rng: np.random.Generator) -> np.ndarray:
    """A large graph's paths are measured from a sample of its nodes."""
    size = neighbours.shape[0]
    sampled = min(size, _SAMPLED_SOURCES, max(20, 4_000_000 // neighbours.nnz))
    distances = csgraph.dijkstra(
        neighbours, unweighted=True, indices=rng.choice(size, sampled, replace=False)
    )
    common, degree = common_neighbours(neighbours), neighbours.sum(axis=1)
    closed = common.sum() / max((degree * (degree - 1)).sum(), 1)
    return np.array([closed, distances[np.isfinite(distances) & (distances > 0)].mean()])


def _random_graph(size: int, links: int, rng: np.random.Generator) -> sparse.csr_array:
    pairs = rng.choice(size * (size - 1) // 2, links, replace=False)
    row = ((1 + np.sqrt(1 + 8 * pairs)) // 2).astype(int)
    half = sparse.csr_array(
        (np.ones(links), (row, pairs - row * (row - 1) // 2)), shape=(size, size)
    )
    return half + half.T
