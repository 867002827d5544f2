"""Bands and tests that allow for a crisis lasting several years."""

from dataclasses import dataclass

import numpy as np
from scipy.special import chdtrc, fdtrc, ndtri, stdtr, stdtrit

SIGNIFICANCE = 0.05
FEWEST_COUNTRIES = 10
"""With fewer, clustered errors are themselves too small, and nothing counts as a finding."""


@dataclass(frozen=True, eq=False)
class Errors:
    """The two covariances of a fit. Clustered errors go with t or F on G − 1 degrees of freedom.

    Among too few countries they can be near zero, so there the more doubtful of the two is used.
    """

    ordinary: np.ndarray
    clustered: np.ndarray
    countries: int

    @property
    def too_few(self) -> bool:
        return self.countries < FEWEST_COUNTRIES

    def margin(self, gradients: np.ndarray) -> np.ndarray:
        """Half the 95% band of each quantity, whose gradient in the parameters is a row."""
        level = 1 - SIGNIFICANCE / 2
        clustered = stdtrit(self.countries - 1, level) * _spread(gradients, self.clustered)
        if self.too_few:
            return np.fmax(clustered, ndtri(level) * _spread(gradients, self.ordinary))
        return clustered

    def p_values(self, parameters: np.ndarray) -> np.ndarray:
        """Two-sided and clustered, for each parameter by itself."""
        with np.errstate(divide="ignore", invalid="ignore"):
            scores = parameters / np.sqrt(abs(self.clustered.diagonal()))
        return 2 * stdtr(self.countries - 1, -abs(scores))

    def wald(self, parameters: np.ndarray, tested: list[int]) -> tuple[float, float]:
        """χ² and p for the tested parameters all being zero, on the ordinary errors."""
        statistic = _wald(parameters, self.ordinary, tested)
        return statistic, float(chdtrc(len(tested), statistic))

    def clustered_wald(self, parameters: np.ndarray, tested: list[int]) -> tuple[float, float]:
        """The same on clustered errors, by Hotelling's T². It needs more countries than terms."""
        terms = len(tested)
        spare = self.countries - terms
        if spare < 1:
            return np.nan, np.nan
        statistic = _wald(parameters, self.clustered, tested)
        ratio = statistic * spare / (terms * (self.countries - 1))
        return statistic, float(fdtrc(terms, spare, ratio))

    def joint_p_value(self, parameters: np.ndarray, tested: list[int]) -> float:
        _, clustered = self.clustered_wald(parameters, tested)
        if self.too_few:
            return float(np.fmax(clustered, self.wald(parameters, tested)[1]))
        return clustered


def _spread(gradients: np.ndarray, covariance: np.ndarray) -> np.ndarray:
    return np.sqrt(abs(np.einsum("ip,pq,iq->i", gradients, covariance, gradients)))


def _wald(parameters: np.ndarray, covariance: np.ndarray, tested: list[int]) -> float:
    estimates = parameters[tested]
    try:
        return float(estimates @ np.linalg.solve(covariance[np.ix_(tested, tested)], estimates))
    except np.linalg.LinAlgError:
        return np.nan
