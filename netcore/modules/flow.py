"""The split graph, and the map equation of any partition of it."""

import numpy as np
from scipy import sparse
from scipy.special import xlogy

ARMS = ("credit", "funding")


def split_graph(claims: sparse.csr_array) -> sparse.coo_array:
    """Each undirected link once, with weights that add up to 1. Credit arms come first.

    Lender `i`'s credit arm joins borrower `j`'s funding arm with weight `claims[i, j]`, and a
    node's two arms are joined by all that it has borrowed.
    """
    size = claims.shape[0]
    links = claims.tocoo()
    borrowing = claims.sum(axis=0)
    borrowers = np.flatnonzero(borrowing)
    credit_arms = np.concatenate([links.row, borrowers])
    funding_arms = size + np.concatenate([links.col, borrowers])
    weights = as_shares(np.concatenate([links.data, borrowing[borrowers]]))
    return sparse.coo_array((weights, (credit_arms, funding_arms)), shape=(2 * size, 2 * size))


def unsplit_graph(claims: sparse.csr_array) -> sparse.coo_array:
    """Each pair of whole nodes once, joined by their claims on each other, as shares."""
    graph = sparse.triu(claims + claims.T, format="coo")
    graph.data = as_shares(graph.data)
    return graph


def by_arm(values: np.ndarray) -> np.ndarray:
    """A value for each vertex of the split graph, as a row of credit and a row of funding arms."""
    return values.reshape(len(ARMS), -1)


def prestige(graph: sparse.coo_array) -> np.ndarray:
    """Each vertex's share of a random walk's time, which is its share of all weight."""
    size = graph.shape[0]
    strength = np.bincount(graph.row, graph.data, size) + np.bincount(graph.col, graph.data, size)
    return as_shares(strength)


def crossing_flow(graph: sparse.coo_array, modules: np.ndarray) -> np.ndarray:
    """The share of all steps that leave a module along each link, in one of its two directions."""
    crosses = modules[graph.row] != modules[graph.col]
    each_way = as_shares(graph.data) / 2
    return np.where(crosses, each_way, 0)


def exit_flow(graph: sparse.coo_array, modules: np.ndarray) -> np.ndarray:
    """The share of all steps that leave each module."""
    count = modules.max() + 1
    crossing = crossing_flow(graph, modules)
    forwards = np.bincount(modules[graph.row], crossing, count)
    backwards = np.bincount(modules[graph.col], crossing, count)
    return forwards + backwards


def codelength(graph: sparse.coo_array, modules: np.ndarray) -> float:
    """The two-level map equation, in bits a step (Rosvall and Bergstrom, 2008).

    The index codebook names the module that the walk enters. A module's own codebook names its
    vertices and its exit. Each costs its entropy, times how often it is used, and the sum
    expands into four terms in p log p.
    """
    visits = prestige(graph)
    exits = exit_flow(graph, modules)
    codebook_use = exits + np.bincount(modules, visits)
    return _plogp(exits.sum()) - 2 * _plogp(exits) - _plogp(visits) + _plogp(codebook_use)


def as_shares(amounts: np.ndarray) -> np.ndarray:
    """Amounts scaled to add up to 1, unless they are all zero."""
    total = amounts.sum()
    if total == 0:
        return amounts.astype(float)
    return amounts / total


def _plogp(shares: np.ndarray) -> float:
    return float(xlogy(shares, shares).sum() / np.log(2))
