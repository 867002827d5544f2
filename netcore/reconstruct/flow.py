"""An exact answer, for totals so tight that scaling or drawing finds none."""

import numpy as np
from scipy import sparse

from netcore.errors import InputError, listed
from netcore.reconstruct.problem import DUST, ROUNDING, Problem


def feasible(problem: Problem) -> np.ndarray:
    """Links that meet the totals. They are a corner of all that do, and so are few."""
    from scipy.optimize import linprog

    size = len(problem.free)
    total = problem.to_lend.sum()
    i, j = np.nonzero(problem.free & np.outer(problem.to_lend > 0, problem.to_borrow > 0))
    cells = np.tile(np.arange(len(i)), 2)
    sums = sparse.csr_array(
        (np.ones(len(cells)), (np.r_[i, size + j], cells)), shape=(2 * size, len(i))
    )
    claims = np.zeros((size, size))
    if len(i):
        # In millionths, so that the solver's tolerance is far below any reported amount.
        limits = np.r_[problem.to_lend, problem.to_borrow] / total * 1e6
        found = linprog(-np.ones(len(i)), A_ub=sums, b_ub=limits, method="highs-ds").x / 1e6
        claims[i, j] = np.where(found > DUST, found * total, 0)
    left = problem.to_lend - claims.sum(axis=1)
    if left.sum() > ROUNDING * (total + problem.known.sum()):
        stuck = [problem.names[k] for k in np.flatnonzero(left > DUST * total)]
        raise InputError(
            f"These totals are impossible with the known links: {left.sum():,.6g} of the lending "
            f"of {listed(stuck, 5)} finds no borrower."
        )
    return claims


def usable(problem: Problem, claims: np.ndarray) -> np.ndarray:
    """The cells that some answer fills: those on a cycle along which `claims` can be moved."""
    from scipy.sparse.csgraph import connected_components

    size = len(claims)
    moves = sparse.bmat(
        [[None, sparse.csr_array(problem.free)], [sparse.csr_array(claims.T > 0), None]]
    )
    _, group = connected_components(moves, connection="strong")
    return problem.free & (group[:size, None] == group[size:])
