"""The split graph, and the map equation of any partition of it."""

import numpy as np
from scipy import sparse
from scipy.special import xlogy

ARMS = ("credit", "funding")


def split_graph(claims: sparse.csr_array) -> sparse.coo_array:
    """Each undirected link once, with weights that add up to 1. Credit arms come first.

    Lender `i`'s credit arm joins borrower `j`'s funding arm with weight `X[i,j]`, and a node's
    two arms are joined by all that it has borrowed.
    """
    size, cells, borrowing = claims.shape[0], claims.tocoo(), claims.sum(axis=0)
    owing = np.flatnonzero(borrowing)
    weights = np.r_[cells.data, borrowing[owing]]
    ends = (np.r_[cells.row, owing], size + np.r_[cells.col, owing])
    return sparse.coo_array((weights / (weights.sum() or 1), ends), shape=(2 * size, 2 * size))


def visits(graph: sparse.coo_array) -> np.ndarray:
    """Each vertex's share of a random walk's time: its prestige."""
    size = graph.shape[0]
    ends = np.bincount(graph.row, graph.data, size) + np.bincount(graph.col, graph.data, size)
    return ends / (ends.sum() or 1)


def exits(graph: sparse.coo_array, labels: np.ndarray) -> np.ndarray:
    """Each module's exit flow: the share of all steps that leave it."""
    first, second, count = labels[graph.row], labels[graph.col], labels.max() + 1
    crossing = graph.data * (first != second) / (2 * graph.data.sum() or 1)
    return np.bincount(first, crossing, count) + np.bincount(second, crossing, count)


def codelength(graph: sparse.coo_array, labels: np.ndarray) -> float:
    """The two-level map equation, in bits a step (Rosvall and Bergstrom, 2008)."""
    visit, leaving = visits(graph), exits(graph, labels)
    inside = np.bincount(labels, visit)
    return _plogp(leaving.sum()) - 2 * _plogp(leaving) - _plogp(visit) + _plogp(leaving + inside)


def _plogp(shares: np.ndarray) -> float:
    return float(xlogy(shares, shares).sum() / np.log(2))
