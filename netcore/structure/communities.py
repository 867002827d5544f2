"""Louvain communities (Blondel and others, 2008). NetworkX's take seconds on 100,000 links."""

import numpy as np
from scipy import sparse


def louvain(weights: sparse.csr_array, seed: int = 0) -> np.ndarray:
    """A community for each node of a symmetric matrix. Community 0 has the most members."""
    rng = np.random.default_rng(seed)
    labels = np.arange(weights.shape[0])
    graph = sparse.csr_array(weights / (weights.sum() or 1))
    while True:
        merged = _move_nodes(graph, rng)
        communities = merged.max() + 1
        if communities == graph.shape[0]:
            break
        labels = merged[labels]
        # Each community is one node of the next round.
        cells = graph.tocoo()
        ends = (merged[cells.row], merged[cells.col])
        graph = sparse.csr_array((cells.data, ends), shape=(communities, communities))
    largest_first = np.argsort(-np.bincount(labels), kind="stable")
    return np.argsort(largest_first)[labels]


def modularity(weights: sparse.csr_array, labels: np.ndarray) -> float:
    """The share of all weight that lies within communities, less what chance would put there."""
    cells = weights.tocoo()
    shares = cells.data / cells.data.sum()
    within = shares[labels[cells.row] == labels[cells.col]].sum()
    community_strength = np.bincount(labels[cells.row], shares)
    expected = (community_strength**2).sum()
    return float(within - expected)


def _move_nodes(graph: sparse.csr_array, rng: np.random.Generator) -> np.ndarray:
    """Move each node to the neighbouring community that gains most, until few gains are left."""
    labels = np.arange(graph.shape[0])
    strength = graph.sum(axis=1)
    community_strength = strength.copy()
    loopless = sparse.csr_array(graph - sparse.diags_array(graph.diagonal()))
    degree = np.diff(loopless.indptr)
    order = [node for node in rng.permutation(len(labels)) if degree[node]]
    gained = np.inf
    while gained > 1e-7:
        gained = 0.0
        for node in order:
            own = labels[node]
            links = slice(loopless.indptr[node], loopless.indptr[node + 1])
            nearby = labels[loopless.indices[links]]
            weight_to = np.bincount(nearby, loopless.data[links], minlength=own + 1)
            community_strength[own] -= strength[node]
            if_staying = weight_to[own] - strength[node] * community_strength[own]
            if_moving = weight_to[nearby] - strength[node] * community_strength[nearby]
            best = if_moving.argmax()
            gain = if_moving[best] - if_staying
            if gain > 1e-13:
                labels[node] = nearby[best]
                gained += gain
            community_strength[labels[node]] += strength[node]
    _, renumbered = np.unique(labels, return_inverse=True)
    return renumbered
