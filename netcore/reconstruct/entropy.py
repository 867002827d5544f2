"""The most even matrix that has given totals, and random ones around it."""

from dataclasses import replace

import numpy as np

from netcore.aligning import Ids, Matrix, Values
from netcore.errors import ConvergenceError
from netcore.network import Network
from netcore.reconstruct.flow import feasible, usable
from netcore.reconstruct.problem import DUST, ROUNDING, Problem, problem_of

_MOST_STEPS = 20_000


def maximum_entropy(
    lending: Values, borrowing: Values, known: Matrix | None = None, ids: Ids = ()
) -> np.ndarray:
    """Estimate the links from the totals, spreading each node's lending as evenly as can be.

    It maximises `-sum(x * log(x))` over the unknown cells `x[i, j]`, subject to the row and
    column sums and a zero diagonal. The answer has the form `x[i, j] = a[i] * b[j]`, and is
    found by scaling rows and columns in turn (RAS). Real networks are sparser, so this tends
    to understate contagion.

    Parameters
    ----------
    lending, borrowing : array or Series
        Each node's interbank assets and liabilities. The two must have the same sum. Series
        are matched by label.
    known : array or DataFrame, optional
        The cells to keep, and NaN elsewhere.
    ids : sequence of str, optional
        The nodes, in the order of the result. By default the order is that of `lending`.

    Returns
    -------
    ndarray
        `[i, j]` is what `i` is owed by `j`.

    Raises
    ------
    KnockonError
        If the labels do not match, or no matrix has these totals and known links.

    References
    ----------
    Upper, C. and Worms, A. (2004). Estimating bilateral exposures in the German interbank
    market: is there a danger of contagion? European Economic Review 48(4), 827-849.

    Examples
    --------
    >>> maximum_entropy([6, 3, 0, 0], [0, 0, 3, 6]).round(6)[:2, 2:].tolist()
    [[2.0, 4.0], [1.0, 2.0]]
    """
    problem = problem_of(lending, borrowing, known, ids)
    try:
        with np.errstate(all="ignore"):  # on impossible totals, the scales run away
            return problem.known + _fitted(problem.free.astype(float), problem)
    except ConvergenceError:
        # Known links can force other cells to zero, which RAS only creeps towards.
        claims = feasible(problem)
    met = replace(problem, to_lend=claims.sum(axis=1), to_borrow=claims.sum(axis=0))
    return problem.known + _fitted(usable(problem, claims).astype(float), met)


def random_matrix(network: Network, rng: np.random.Generator) -> np.ndarray:
    """Other claims with the same totals. The sparser the network, the more uneven the draw."""
    problem = problem_of(network.lending, network.borrowing, None, network.ids)
    density = network.claims.nnz / max(problem.free.sum(), 1)
    weights = rng.gamma(np.clip(density, 0.1, 1), size=problem.free.shape)
    # A weight too close to zero would all but close its cell, and stall RAS.
    prior = np.where(problem.free, weights + 1e-4, 0)
    return _fitted(prior, problem)


def _fitted(prior: np.ndarray, problem: Problem) -> np.ndarray:
    """Scale the prior's rows and columns until no total is missed (RAS)."""
    total = problem.to_lend.sum()
    if not total:
        return np.zeros(prior.shape)
    column_scale = np.ones(len(prior))
    for _ in range(_MOST_STEPS):
        row_scale = _ratio(problem.to_lend, prior @ column_scale)
        column_scale = _ratio(problem.to_borrow, row_scale @ prior)
        lent = row_scale * (prior @ column_scale)
        missed = np.abs(lent - problem.to_lend).sum() / total
        if missed < DUST or not np.isfinite(missed):
            break
    if not missed < ROUNDING:
        raise ConvergenceError(
            f"No matrix was found for these totals: {missed:.2%} of them is still missed."
        )
    return row_scale[:, None] * prior * column_scale


def _ratio(top: np.ndarray, bottom: np.ndarray) -> np.ndarray:
    return np.divide(top, bottom, out=np.zeros(len(top)), where=bottom > 0)
