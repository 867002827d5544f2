"""A matrix that has given totals and as few links as can be found."""

from collections.abc import Iterator

import numpy as np

from netcore.aligning import Ids, Matrix, Values
from netcore.reconstruct.flow import feasible
from netcore.reconstruct.problem import DUST, ROUNDING, Problem, problem_of

_MOST_DRAWS = 30
_NODES_IN_ALL_DRAWS = 3000


def minimum_density(
    lending: Values, borrowing: Values, known: Matrix | None = None, ids: Ids = (), *, seed: int = 0
) -> np.ndarray:
    """Estimate the links from the totals, with as few links as a random search finds.

    With `a` and `l` what a pair has left to lend and to borrow, a link is drawn with odds that
    grow with `max(a / l, l / a)`, so that small banks deal with large ones, and it takes
    `min(a, l)`. The sparsest of up to 30 draws is kept. Real networks are denser, so this tends
    to overstate contagion.

    Parameters
    ----------
    lending, borrowing : array or Series
        Each node's interbank assets and liabilities. The two must have the same sum. Series
        are matched by label.
    known : array or DataFrame, optional
        The cells to keep, and NaN elsewhere.
    ids : sequence of str, optional
        The nodes, in the order of the result. By default the order is that of `lending`.
    seed : int
        The same seed gives the same matrix.

    Returns
    -------
    ndarray
        `[i, j]` is what `i` is owed by `j`.

    Raises
    ------
    KnockonError
        If the labels do not match, or no matrix is found for these totals and known links.

    References
    ----------
    Anand, K., Craig, B. and von Peter, G. (2015). Filling in the blanks: network structure and
    interbank contagion. Quantitative Finance 15(4), 625-636.

    Examples
    --------
    >>> minimum_density([6, 3, 0, 0], [0, 0, 3, 6])[:2, 2:].tolist()
    [[0.0, 6.0], [3.0, 0.0]]
    """
    problem = problem_of(lending, borrowing, known, ids)
    rng = np.random.default_rng(seed)
    tries = np.clip(_NODES_IN_ALL_DRAWS // len(problem.free), 1, _MOST_DRAWS)
    sparsest = min(_draws(problem, tries, rng), key=np.count_nonzero, default=None)
    if sparsest is None:
        sparsest = feasible(problem)
    return problem.known + sparsest


def _draws(problem: Problem, tries: int, rng: np.random.Generator) -> Iterator[np.ndarray]:
    """Known links can lead one draw into a dead end that another avoids."""
    for _ in range(tries):
        draw = _Draw(problem)
        if draw.fill(rng):
            yield draw.claims


class _Draw:
    """The links placed so far, and what each node has left to lend and to borrow."""

    def __init__(self, problem: Problem) -> None:
        self.free = problem.free
        self.claims = np.zeros(problem.free.shape)
        self.to_lend = problem.to_lend.copy()
        self.to_borrow = problem.to_borrow.copy()
        self.dust = DUST * problem.to_lend.sum()

    def fill(self, rng: np.random.Generator) -> bool:
        """Whether every total could be met."""
        self._place_links(rng)
        while min(self.to_lend.max(), self.to_borrow.max()) > 100 * self.dust:
            if not self._reroute():
                return bool(self.to_lend.sum() <= ROUNDING * self.claims.sum())
        return True

    def _place_links(self, rng: np.random.Generator) -> None:
        stuck = np.zeros(len(self.free), dtype=bool)
        while True:
            lenders = np.flatnonzero((self.to_lend > self.dust) & ~stuck)
            in_need = self.to_borrow > self.dust
            if not len(lenders) or not in_need.any():
                return
            # A lender's odds are a / l + l / a, summed over the borrowers.
            supply = self.to_lend[lenders]
            demand = self.to_borrow[in_need]
            odds = supply * (1 / demand).sum() + demand.sum() / supply
            lender = rng.choice(lenders, p=odds / odds.sum())

            borrowers = np.flatnonzero(self.free[lender] & in_need)
            if not len(borrowers):
                stuck[lender] = True
                continue
            offer = self.to_lend[lender]
            demand = self.to_borrow[borrowers]
            odds = np.maximum(offer / demand, demand / offer)
            borrower = rng.choice(borrowers, p=odds / odds.sum())

            amount = min(offer, self.to_borrow[borrower])
            self.claims[lender, borrower] = amount
            self.to_lend[lender] -= amount
            self.to_borrow[borrower] -= amount

    def _reroute(self) -> bool:
        """What is left can be a node's loan to itself: pass it through a link that exists."""
        lender = self.to_lend.argmax()
        borrower = self.to_borrow.argmax()
        both_ends_free = self.free[:, borrower][:, None] & self.free[lender]
        usable = np.where(both_ends_free, self.claims, 0)
        other_lender, other_borrower = np.unravel_index(usable.argmax(), usable.shape)
        amount = min(self.to_lend[lender], self.to_borrow[borrower], usable.max())
        self.claims[other_lender, other_borrower] -= amount
        self.claims[other_lender, borrower] += amount
        self.claims[lender, other_borrower] += amount
        self.to_lend[lender] -= amount
        self.to_borrow[borrower] -= amount
        return bool(amount)
