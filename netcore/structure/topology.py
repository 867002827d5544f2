"""Clustering, mixing and the rich club. All ignore the direction of links, except reciprocity."""

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse import csgraph

from netcore.contagion.hits import Hits
from netcore.contagion.kernel import blocks
from netcore.structure.graph import Graph, Undefined, ratio
from netcore.structure.random_networks import ends_of

_RANDOM_GRAPHS = 5
_SAMPLED_SOURCES = 300


def common_neighbours(neighbours: sparse.csr_array) -> sparse.csr_array:
    """For each linked pair, the number of triangles that it is in."""
    product = Hits(neighbours)
    size = neighbours.shape[0]
    are_paths_few = _triples(neighbours) < size**2
    parts = []
    for rows in blocks(size, size):
        some = neighbours[rows]
        two_step_paths = some @ neighbours if are_paths_few else product.of(some.toarray() > 0)
        parts.append(some * two_step_paths)
    return sparse.csr_array(sparse.vstack(parts)).sorted_indices()


def clustering(weights: sparse.csr_array, common: sparse.csr_array) -> np.ndarray:
    """Barrat's Σ w_ij·(triangles on ij) / (s_i (k_i − 1)); with equal weights, the usual one."""
    in_triangles = (weights * common).sum(axis=1)
    strength = weights.sum(axis=1)
    degree = np.diff(weights.indptr)
    return ratio(in_triangles, strength * (degree - 1))


def transitivity(neighbours: sparse.csr_array, common: sparse.csr_array) -> float:
    """The share of connected triples that close."""
    triples = _triples(neighbours)
    if not triples:
        raise Undefined("No node has two counterparties.")
    return float(common.sum() / triples)


def reciprocity(weights: sparse.csr_array) -> float:
    """The share of all weight that is matched by a link the other way."""
    return float(weights.minimum(weights.T).sum() / weights.sum())


def assortativity(symmetric: sparse.csr_array) -> float:
    """The correlation of degrees at a link's two ends (Newman), by weight (Leung and Chau)."""
    cells = symmetric.tocoo()
    degree = np.diff(symmetric.indptr).astype(float)
    if np.ptp(degree[cells.row]) == 0:
        raise Undefined("Every linked node has the same number of counterparties.")
    weights = cells.data / cells.data.max()
    variance, covariance = np.cov(
        degree[cells.row], degree[cells.col], aweights=weights, bias=True
    )[0]
    return float(covariance / variance)


def neighbour_degree(graph: Graph) -> np.ndarray:
    """The mean number of counterparties of each node's counterparties."""
    return ratio(graph.neighbours @ graph.degree, graph.degree)


def rich_club(graph: Graph) -> pd.Series:
    """For each k, the density among the nodes that have more than k counterparties."""
    degree = graph.degree.astype(int)
    cells = graph.neighbours.tocoo()
    nodes_by_degree = np.bincount(degree)
    poorer_end = np.minimum(degree[cells.row], degree[cells.col])
    links_by_degree = np.bincount(poorer_end, minlength=len(nodes_by_degree))
    members = len(degree) - nodes_by_degree.cumsum()
    links = len(poorer_end) - links_by_degree.cumsum()
    return pd.Series(ratio(links, members * (members - 1.0))).dropna()


def small_world(graph: Graph, seed: int = 0) -> dict[str, float]:
    """Clustering and mean path against random graphs with as many linked nodes and links."""
    rng = np.random.default_rng(seed)
    linked = np.flatnonzero(graph.degree)
    neighbours = graph.neighbours[linked][:, linked]
    own_clustering, own_path = _clustering_and_path(neighbours, rng)
    draws = []
    # Small random graphs vary more, and cost less.
    for _ in range(_RANDOM_GRAPHS if len(linked) > 100 else 4 * _RANDOM_GRAPHS):
        random = _random_graph(len(linked), neighbours.nnz // 2, rng)
        draws.append(_clustering_and_path(random, rng))
    random_clustering, random_path = np.mean(draws, axis=0)
    if not random_clustering:
        raise Undefined("Random graphs with so few links have no triangles to compare with.")
    clustering_ratio = own_clustering / random_clustering
    path_ratio = own_path / random_path
    return {
        "clustering": clustering_ratio,
        "path": path_ratio,
        "index": clustering_ratio / path_ratio,
    }


def _triples(neighbours: sparse.csr_array) -> float:
    degree = neighbours.sum(axis=1)
    return (degree * (degree - 1)).sum()


def _clustering_and_path(
    neighbours: sparse.csr_array, rng: np.random.Generator
) -> tuple[float, float]:
    """A large graph's paths are measured from a sample of its nodes."""
    size = neighbours.shape[0]
    affordable = max(20, 4_000_000 // neighbours.nnz)
    sources = rng.choice(size, min(size, _SAMPLED_SOURCES, affordable), replace=False)
    distances = csgraph.dijkstra(neighbours, unweighted=True, indices=sources)
    connected = np.isfinite(distances) & (distances > 0)
    closed = common_neighbours(neighbours).sum() / max(_triples(neighbours), 1)
    return closed, distances[connected].mean()


def _random_graph(size: int, links: int, rng: np.random.Generator) -> sparse.csr_array:
    """Erdős and Rényi's G(n, m)."""
    pairs = rng.choice(size * (size - 1) // 2, links, replace=False)
    half = sparse.csr_array((np.ones(links), ends_of(pairs)), shape=(size, size))
    return half + half.T
