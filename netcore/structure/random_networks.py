"""Random networks that are comparable with a given one."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy import sparse

from netcore.structure.graph import Graph

_BACKFITS = 5


def random_networks(
    graph: Graph,
    seed: int = 0,
    groups: np.ndarray | None = None,
    sizes: np.ndarray | None = None,
) -> Iterator[Graph]:
    """An endless supply, each with the same nodes, as many links, and the same amounts.

    Every linked pair moves, with its claims both ways, to a pair drawn at random from the nodes
    that have links. So density and reciprocity are kept. Large lenders and borrowers still tend
    to get the large amounts: dealt blindly, a few large claims would make modules of their own.

    Parameters
    ----------
    graph : Graph
        Directed or not. It must have a link.
    seed : int
    groups : numpy.ndarray, optional
        A number for each node. As many links then lie within groups as do in `graph`.
    sizes : numpy.ndarray, optional
        If given, amounts follow these sizes, as far as they do in `graph`, and nothing else.

    Examples
    --------
    >>> from netcore import Network
    >>> chain = Graph.of(Network.from_matrix([[0, 5, 0], [0, 0, 2], [0, 0, 0]]))
    >>> sorted(next(random_networks(chain)).weights.data.tolist())
    [2.0, 5.0]
    """
    rng = np.random.default_rng(seed)
    cells = (graph.weights if graph.directed else sparse.tril(graph.weights)).tocoo()
    order = np.lexsort((cells.col, cells.row))
    lender = cells.row[order].astype(np.int64)
    borrower = cells.col[order].astype(np.int64)
    amounts = cells.data[order]
    as_lender, as_borrower, luck = _amounts_by_size(graph, lender, borrower, amounts, sizes)

    linked = np.flatnonzero(graph.degree)
    higher = np.searchsorted(linked, np.maximum(lender, borrower))
    lower = np.searchsorted(linked, np.minimum(lender, borrower))
    pairs, pair_of_link = np.unique(higher * (higher - 1) // 2 + lower, return_inverse=True)
    strata = _strata(pairs, len(linked), None if groups is None else groups[linked])
    ascending = np.sort(amounts)
    while True:
        moved = np.empty_like(pairs)
        for members, places in strata:
            moved[members] = rng.choice(places, len(members), replace=False)
        one, other = ends_of(moved[pair_of_link])
        is_turned = rng.random(len(pairs))[pair_of_link] < 0.5
        goes_down = (lender > borrower) != is_turned
        rows = linked[np.where(goes_down, one, other)]
        columns = linked[np.where(goes_down, other, one)]
        dealt = np.empty_like(ascending)
        dealt[np.argsort(as_lender[rows] + as_borrower[columns] + luck, kind="stable")] = ascending
        weights = sparse.csr_array((dealt, (rows, columns)), shape=graph.weights.shape)
        yield replace(graph, weights=weights if graph.directed else weights + weights.T)


def ends_of(pairs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The higher and the lower node of pairs numbered along the rows of the lower triangle."""
    row = ((1 + np.sqrt(1 + 8 * pairs)) // 2).astype(int)
    return row, pairs - row * (row - 1) // 2


def _strata(
    pairs: np.ndarray, size: int, groups: np.ndarray | None
) -> list[tuple[np.ndarray, np.ndarray | int]]:
    """Which of the linked pairs may move to which pairs. A number stands for all below it."""
    possible = size * (size - 1) // 2
    if groups is None:
        return [(np.arange(len(pairs)), possible)]
    is_within = np.concatenate([groups[:node] == groups[node] for node in range(size)])
    return [
        (np.flatnonzero(is_within[pairs] == kind), np.flatnonzero(is_within == kind))
        for kind in np.unique(is_within[pairs])
    ]


def _amounts_by_size(
    graph: Graph,
    lender: np.ndarray,
    borrower: np.ndarray,
    amounts: np.ndarray,
    sizes: np.ndarray | None,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Log amounts in three parts: the lender's, the borrower's, and each link's own luck."""
    # Rounded, so that a change of unit breaks no tie another way.
    logs = np.log(amounts / amounts.max()).round(9)
    logs -= logs.mean()
    if sizes is not None:
        as_lender, as_borrower = _effects_of_size(sizes, lender, borrower, logs)
    elif graph.directed:
        as_lender, as_borrower = _own_effects(len(graph), lender, borrower, logs)
    else:
        both_ways = (np.r_[lender, borrower], np.r_[borrower, lender], np.r_[logs, logs])
        as_lender, as_borrower = _own_effects(len(graph), *both_ways)
    explained = as_lender[lender] + as_borrower[borrower]
    luck = logs - explained
    if luck.var() > 0:
        # Fitting takes up some luck. It is given back, so that the parts add up to the whole.
        luck *= np.sqrt(max((logs.var() - explained.var()) / luck.var(), 1))
    return as_lender, as_borrower, luck


def _effects_of_size(
    sizes: np.ndarray, lender: np.ndarray, borrower: np.ndarray, logs: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """A gravity model. A node of unknown size counts as a typical one."""
    log_size = np.log(np.where(sizes > 0, sizes, np.nan))
    log_size = np.nan_to_num(log_size - np.nanmean(log_size))
    terms = np.column_stack([np.ones(len(logs)), log_size[lender], log_size[borrower]])
    _, lending, borrowing = np.linalg.lstsq(terms, logs, rcond=None)[0]
    return lending * log_size, borrowing * log_size


def _own_effects(
    size: int, lender: np.ndarray, borrower: np.ndarray, logs: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    as_lender = np.zeros(size)
    as_borrower = np.zeros(size)
    for _ in range(_BACKFITS):
        as_lender = _shrunk_means(size, lender, logs - as_borrower[borrower])
        as_borrower = _shrunk_means(size, borrower, logs - as_lender[lender])
    return as_lender, as_borrower


def _shrunk_means(size: int, node: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Random effects by one-way analysis of variance: zero where nodes differ only by luck."""
    values = values - values.mean()
    links = np.bincount(node, minlength=size)
    present = np.count_nonzero(links)
    if present < 2 or present == len(values):
        return np.zeros(size)
    means = np.bincount(node, values, size) / np.maximum(links, 1)
    within = ((values - means[node]) ** 2).sum() / (len(values) - present)
    between = (links * means**2).sum() / (present - 1)
    typical_links = (len(values) - (links**2).sum() / len(values)) / (present - 1)
    variance = (between - within) / typical_links
    if variance <= 0:
        return np.zeros(size)
    return means * variance / (variance + within / np.maximum(links, 1))
