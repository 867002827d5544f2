"""The default test: residual correlations that stay at zero among few banks, with fat tails,
shared volatility and gaps.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from netcore.markets.factors import bai_ng
from netcore.markets.loadings import Loadings, fit_loadings, refit_loadings
from netcore.markets.pairs import Pairs
from netcore.markets.record import Removal, most_told_apart
from netcore.markets.sample import standardised

_MOST_DEVIATIONS = 10
_NORMAL_NINTH_DECILE = 1.645  # of the absolute value
_CALM_DAY = 0.25  # added to a day's variance, so that a calm day is not blown up
_ONE_FACTOR_UNDER = 30  # banks
_LEAST_BREADTH = 8
_LEAST_BREADTH_OF_FIRST = 4.5
_GAP_PASSES = 3


class _Scores(NamedTuple):
    """Each day's factors, the covariance of their errors, and what they leave of the panel."""

    factors: np.ndarray
    uncertainty: np.ndarray
    residuals: np.ndarray


def remove_factors(returns: pd.DataFrame, chosen: int | None, most: int) -> Removal:
    """Remove `chosen` factors or, if that is None, as many as the data show, up to `most`."""
    clipped = standardised(_clipped(returns))
    pairs = Pairs(clipped.notna().to_numpy())
    panel = clipped.fillna(0).to_numpy()
    calmed = _calmed(panel, pairs)
    correlations = pairs.correlations(calmed)
    eigenvalues, eigenvectors = np.linalg.eigh(correlations)
    criterion = bai_ng(eigenvalues[::-1], len(panel), most)
    factors = chosen
    if factors is None:
        candidates = eigenvectors[:, ::-1][:, : criterion.argmin()]
        factors = _common_among(candidates, correlations, pairs)
    settled = True
    if factors:
        left, residuals, settled = _without_factors(calmed, correlations, pairs, factors)
    else:
        # Calming the days would shrink the correlations of a small sample.
        left = pairs.correlations(panel)
        residuals = panel
    return Removal(
        residuals=np.where(pairs.seen, residuals, np.nan),
        correlations=left,
        errors=pairs.errors(residuals),
        shared_days=pairs.days,
        factors=factors,
        criterion=criterion,
        settled=settled,
    )


def _clipped(returns: pd.DataFrame) -> pd.DataFrame:
    """One collapse would otherwise be most of a bank's variance, and of its weekday's mean."""
    values = returns.to_numpy()
    middle = np.nanmedian(values, axis=0)
    distances = abs(values - middle)
    distances[distances == 0] = np.nan  # a share that seldom trades still has a scale
    deviation = np.nanquantile(distances, 0.9, axis=0) / _NORMAL_NINTH_DECILE
    reach = _MOST_DEVIATIONS * deviation
    return pd.DataFrame(values.clip(middle - reach, middle + reach), returns.index)


def _calmed(panel: np.ndarray, pairs: Pairs) -> np.ndarray:
    """Divide each day by its volatility, so that a few wild days do not decide everything."""
    traded = np.maximum(pairs.seen.sum(axis=1), 1)
    variance = (panel * panel).sum(axis=1) / traded
    return pairs.standardised(panel / np.sqrt(variance + _CALM_DAY)[:, None])


def _common_among(components: np.ndarray, correlations: np.ndarray, pairs: Pairs) -> int:
    """How many leading components are spread over many banks. The rest are links."""
    size = len(components)
    most = most_told_apart(size)
    if size < _ONE_FACTOR_UNDER:
        most = min(most, 1)
    breadths = 1 / (components[:, :most] ** 4).sum(axis=0)  # in effect, the banks that it moves
    is_common = breadths >= max(_LEAST_BREADTH, size / 8)
    if len(is_common):
        is_broad = breadths[0] >= _LEAST_BREADTH_OF_FIRST
        is_common[0] = is_broad or _most_pairs_move_together(correlations, pairs)
    return int(np.logical_and.accumulate(is_common).sum())


def _most_pairs_move_together(correlations: np.ndarray, pairs: Pairs) -> bool:
    z_scores = abs(correlations) * np.sqrt(pairs.days)
    return 2 * (z_scores[pairs.tested] > 2).sum() > pairs.tested.sum()


def _without_factors(
    panel: np.ndarray, correlations: np.ndarray, pairs: Pairs, factors: int
) -> tuple[np.ndarray, np.ndarray, bool]:
    """The residual correlations, the standardised residuals, and whether the fit settled."""
    loadings = fit_loadings(correlations, pairs, factors)
    scores = _scores(panel, pairs, loadings)
    for _ in range(_GAP_PASSES if pairs.has_gaps else 0):
        correlations, scale = _on_one_footing(pairs, loadings, scores)
        panel = panel / scale
        loadings = refit_loadings(correlations, pairs, loadings.matrix / scale[:, None])
        scores = _scores(panel, pairs, loadings)
    residuals = pairs.standardised(scores.residuals)
    left = loadings.left_in(correlations) / pairs.spreads(residuals)
    return pairs.where_tested(left), residuals, loadings.settled


def _scores(panel: np.ndarray, pairs: Pairs, loadings: Loadings) -> _Scores:
    """Bartlett's: each day, regress the banks that traded on their loadings, weighted by 1/ψ."""
    matrix = loadings.matrix
    size, factors = matrix.shape
    weights = pairs.seen / loadings.own_variance
    products = (matrix[:, :, None] * matrix[:, None]).reshape(size, -1)
    information = (weights @ products).reshape(-1, factors, factors)
    inverse = np.linalg.pinv(information, rcond=1e-8, hermitian=True)
    scores = np.einsum("tkl,tl->tk", inverse, (panel * weights) @ matrix)
    residuals = (panel - scores @ matrix.T) * pairs.seen
    spare_banks = pairs.seen.sum(axis=1) - factors
    variance = (residuals * residuals * weights).sum(axis=1) / np.maximum(spare_banks, 1)
    return _Scores(scores, inverse * variance[:, None, None], residuals)


def _on_one_footing(
    pairs: Pairs, loadings: Loadings, scores: _Scores
) -> tuple[np.ndarray, np.ndarray]:
    """The correlations and standard deviations, had the factors been alike on every pair's days.

    Two banks that were listed only in a crisis are more correlated than their loadings say, with
    no link. So only the residuals' part of a covariance is taken from the days that the pair
    shares, and the factors' part from all days. With no gaps this changes nothing.
    """
    matrix = loadings.matrix
    residuals = scores.residuals
    own_part = pairs.mean(residuals, residuals)
    # Errors in the scores make residuals offset each other, the more so when few banks trade.
    for factor in range(matrix.shape[1]):
        offset = scores.uncertainty[:, factor] @ matrix.T * pairs.seen
        own_part += pairs.mean(offset, pairs.seen) * matrix[:, factor]
    of_factors = scores.factors.T @ scores.factors / len(residuals)
    of_factors -= scores.uncertainty.mean(axis=0)
    with_factors = residuals.T @ scores.factors / pairs.days.diagonal()[:, None]
    crossed = with_factors @ matrix.T
    covariances = own_part + matrix @ of_factors @ matrix.T + crossed + crossed.T
    scale = np.sqrt(covariances.diagonal().clip(1e-6))
    return pairs.where_tested(covariances / np.outer(scale, scale)), scale
