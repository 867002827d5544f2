"""The links and nodes that matter most, for a picture that has no room for all."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from netcore.words import percent

MOST_LINKS = 500


@dataclass(frozen=True)
class Links:
    """Links by position, strongest first."""

    sources: np.ndarray
    targets: np.ndarray
    amounts: np.ndarray

    def joined(self, others: "Links") -> "Links":
        return Links(
            np.append(self.sources, others.sources),
            np.append(self.targets, others.targets),
            np.append(self.amounts, others.amounts),
        )


def strongest(matrix: sparse.csr_array, most: int) -> Links:
    cells = matrix.tocoo()
    how_many = min(most, MOST_LINKS, int(np.count_nonzero(cells.data)))
    order = largest(abs(cells.data), how_many)
    return Links(cells.row[order], cells.col[order], cells.data[order])


def largest(values: np.ndarray, most: int) -> np.ndarray:
    """Their positions, without sorting the rest. Of equals, the earlier comes first.

    >>> largest(np.array([2, 9, 5, 1, 5]), 2).tolist()
    [1, 2]
    """
    least = np.partition(values, -most)[-most] if 0 < most < len(values) else -np.inf
    candidates = np.flatnonzero(values >= least)
    return candidates[np.argsort(-values[candidates], kind="stable")[:most]]


def busiest(weights: sparse.csr_array, most: int) -> np.ndarray:
    """The positions of the nodes with the most weight on their links, the most first."""
    sizes = abs(weights)
    totals = sizes.sum(axis=0) + sizes.sum(axis=1)
    return np.argsort(-totals, kind="stable")[:most]


def showing(links: Links, everything: sparse.csr_array) -> str:
    """The caption that says how much of the whole a picture draws."""
    if not everything.nnz:
        return "There are no links."
    share = percent(100 * abs(links.amounts).sum() / abs(everything.data).sum())
    return f"Showing {len(links.amounts):,} of {everything.nnz:,} links, {share} of the value."
