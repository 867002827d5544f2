"""Louvain communities (Blondel and others, 2008). NetworkX's take seconds on 100,000 links."""

import numpy as np
from scipy import sparse


def louvain(weights: sparse.csr_array, seed: int = 0) -> np.ndarray:
    """A community for each node of a symmetric matrix. Community 0 has the most members."""
    rng, labels = np.random.default_rng(seed), np.arange(weights.shape[0])
    graph = sparse.csr_array(weights / (weights.sum() or 1))
    while (merged := _move_nodes(graph, rng)).max() + 1 < graph.shape[0]:
        labels, cells = merged[labels], graph.tocoo()
        shape = (merged.max() + 1,) * 2
        graph = sparse.csr_array((cells.data, (merged[cells.row], merged[cells.col])), shape=shape)
    return np.argsort(np.argsort(-np.bincount(labels), kind="stable"))[labels]


def modularity(weights: sparse.csr_array, labels: np.ndarray) -> float:
    cells = weights.tocoo()
    shares = cells.data / cells.data.sum()
    expected = (np.bincount(labels[cells.row], shares) ** 2).sum()
    return float(shares[labels[cells.row] == labels[cells.col]].sum() - expected)


def _move_nodes(graph: sparse.csr_array, rng: np.random.Generator) -> np.ndarray:
    """Move each node to the neighbouring community that gains most, until few gains are left."""
    strength, labels = graph.sum(axis=1), np.arange(graph.shape[0])
    totals, others = strength.copy(), sparse.csr_array(graph - sparse.diags_array(graph.diagonal()))
    order = [i for i in rng.permutation(len(labels)) if others.indptr[i + 1] > others.indptr[i]]
    gained = 1.0
    while gained > 1e-7:
        gained = 0.0
        for node in order:
            links, own = slice(others.indptr[node], others.indptr[node + 1]), labels[node]
            near = labels[others.indices[links]]
            pull = np.bincount(near, others.data[links], own + 1)
            totals[own] -= strength[node]
            gains = pull[near] - strength[node] * totals[near]
            best = gains.argmax()
            gain = gains[best] - (pull[own] - strength[node] * totals[own])
            if gain > 1e-13:
                labels[node], gained = near[best], gained + gain
            totals[labels[node]] += strength[node]
    return np.unique(labels, return_inverse=True)[1]
