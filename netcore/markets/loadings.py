"""Loadings on common factors, fitted to the correlations between different banks only.

Principal components also fit each bank's own variance, which pushes every residual correlation
down by about 1/(N − 1), and they take a close pair for a factor.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from netcore.markets.factors import least_squares
from netcore.markets.pairs import Pairs
from netcore.markets.record import FEW_BANKS

_MOST_SUSPECTS = 6
_PLAIN_STEPS = 10
_MOST_STEPS = 300
_TOLERANCE = 1e-4
_LEAST_OWN_VARIANCE = 0.01
_HALF_WEIGHT_AT = 3  # standard errors


class Loadings(NamedTuple):
    """`matrix` has a row a bank and a column a factor. `settled` is whether the fit converged."""

    matrix: np.ndarray
    settled: bool

    @property
    def own_variance(self) -> np.ndarray:
        return _own_variance(self.matrix)

    def left_in(self, correlations: np.ndarray) -> np.ndarray:
        """r = (S − BB′)/√(ψψ′), where ψ is the variance that the factors leave."""
        return _left_in(correlations, self.matrix)


def fit_loadings(correlations: np.ndarray, pairs: Pairs, factors: int) -> Loadings:
    """The best of several fits, each of which starts by ignoring some pairs that may be links."""
    days = pairs.days * pairs.tested
    eigenvalues, eigenvectors = np.linalg.eigh(correlations)
    components = eigenvectors[:, -factors:] * np.sqrt(eigenvalues[-factors:].clip(1e-6))
    fits = []
    for ignored in _suspects(correlations):
        start = components
        for _ in range(_PLAIN_STEPS):
            start = _step(correlations, start, days * ~ignored)
        fits.append(refit_loadings(correlations, pairs, start))
    return min(fits, key=lambda fit: _misfit(fit.left_in(correlations), days))


def refit_loadings(correlations: np.ndarray, pairs: Pairs, start: np.ndarray) -> Loadings:
    """A pair counts by its days, and less the more it stands out: a link must not pull."""
    days = pairs.days * pairs.tested
    loadings = start
    left = _left_in(correlations, loadings)
    for _ in range(_MOST_STEPS):
        weights = days / (1 + left * left * days / _HALF_WEIGHT_AT**2)
        loadings = _step(correlations, loadings, weights)
        before = left
        left = _left_in(correlations, loadings)
        if abs(left - before).max() < _TOLERANCE:
            return Loadings(loadings, settled=True)
    return Loadings(loadings, settled=False)


def _step(correlations: np.ndarray, loadings: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Regress each bank's correlations on the others' loadings. A whole step would overshoot."""
    moved = (loadings + least_squares(loadings, correlations, weights)) / 2
    explained = (moved * moved).sum(axis=1, keepdims=True)
    excess = np.maximum(explained / (1 - _LEAST_OWN_VARIANCE), 1)
    return moved / np.sqrt(excess)


def _own_variance(loadings: np.ndarray) -> np.ndarray:
    return np.maximum(1 - (loadings * loadings).sum(axis=1), _LEAST_OWN_VARIANCE)


def _left_in(correlations: np.ndarray, loadings: np.ndarray) -> np.ndarray:
    own = np.sqrt(_own_variance(loadings))
    return (correlations - loadings @ loadings.T) / np.outer(own, own)


def _suspects(correlations: np.ndarray) -> Iterator[np.ndarray]:
    """No pair; the banks that are each other's closest; and, among few banks, single pairs."""
    size = len(correlations)
    strengths = abs(correlations - np.eye(size))
    yield np.zeros((size, size), dtype=bool)
    closest = strengths == strengths.max(axis=1, keepdims=True)
    yield closest & closest.T
    if size < FEW_BANKS:
        first, second = np.triu_indices(size, 1)
        for pair in np.argsort(-strengths[first, second])[:_MOST_SUSPECTS]:
            alone = np.zeros((size, size), dtype=bool)
            alone[first[pair], second[pair]] = True
            yield alone | alone.T


def _misfit(left: np.ndarray, days: np.ndarray) -> float:
    """Roughly the number of links: one costs the same however strong it is."""
    return float(np.minimum(left * left * days / _HALF_WEIGHT_AT**2, 1).sum())
