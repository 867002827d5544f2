"""Averages over the days that each pair of banks shares.

A panel has a row a day and a column a bank, and is zero wherever `seen` is false.
"""

from functools import cached_property

import numpy as np

from netcore.markets.record import FEWEST_DAYS


class Pairs:
    """`days` counts the days that two banks share. With too few, the pair is not `tested`."""

    def __init__(self, seen: np.ndarray) -> None:
        self.seen = seen.astype(float)
        self.days = self.seen.T @ self.seen

    @cached_property
    def tested(self) -> np.ndarray:
        return (self.days >= FEWEST_DAYS) & ~np.eye(len(self.days), dtype=bool)

    @cached_property
    def has_gaps(self) -> bool:
        return not self.seen.all()

    def mean(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """The mean of first[:, i] × second[:, j]."""
        return first.T @ second / np.maximum(self.days, 1)

    def spreads(self, panel: np.ndarray) -> np.ndarray:
        """The product of the two banks' standard deviations."""
        variances = self.mean(panel * panel, self.seen)
        return np.sqrt(np.maximum(variances * variances.T, 1e-24))

    def correlations(self, panel: np.ndarray) -> np.ndarray:
        return self.where_tested(self.mean(panel, panel) / self.spreads(panel))

    def where_tested(self, correlations: np.ndarray) -> np.ndarray:
        """With ones on the diagonal, and zero for a pair that is not tested."""
        return np.where(self.tested, correlations.clip(-1, 1), np.eye(len(self.days)))

    def standardised(self, panel: np.ndarray) -> np.ndarray:
        """Each bank at a mean of zero and a variance of one, over its own days."""
        own_days = self.days.diagonal()
        centred = (panel - panel.sum(axis=0) / own_days) * self.seen
        variances = (centred * centred).sum(axis=0) / own_days
        return centred / np.sqrt(np.maximum(variances, 1e-24))

    def errors(self, panel: np.ndarray) -> np.ndarray:
        """The standard error of each correlation: 1/√T, or more if both are volatile together."""
        squares = panel * panel
        together = np.sqrt(self.mean(squares, squares)) / self.spreads(panel)
        errors = np.maximum(together, 1) / np.sqrt(np.maximum(self.days, 1))
        return np.where(self.tested, errors, np.inf)
