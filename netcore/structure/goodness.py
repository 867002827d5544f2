"""Does a fitted law describe the data, and can it be told from the others?"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd
from scipy import special

from netcore.structure.distributions import Fit, anderson_darling, parametric_fits, ranking

LEVEL = 0.05
STRICT_LEVEL = 0.01
STRONG_EVIDENCE = 6
"""Kass and Raftery's threshold for a difference in BIC, or in twice the log-likelihood."""
TOO_FEW = 100
"""Clauset, Shalizi and Newman's rule of thumb: so few values cannot single out a law."""
_DRAWS = 2000
_LARGEST_SIMULATED = 200  # beyond this, the statistic's own distribution hardly changes
_EXTREME_VALUE = ("Weibull", "Minimum extreme value")


@dataclass(frozen=True)
class Contest:
    """`table` has a row for each law, the best first. `standing` are those that the data leave."""

    table: pd.DataFrame
    standing: tuple[str, ...]
    size: int
    rounded: bool

    @property
    def winner(self) -> str | None:
        alone = len(self.standing) == 1 and self.size > TOO_FEW
        return self.standing[0] if alone else None


def contest(sample: np.ndarray, fits: list[Fit]) -> Contest:
    """Test each law, and rank them by BIC, which charges for parameters.

    Any continuous law is rejected on counts or on rounded amounts, for their ties alone. So
    `tested_statistic`, `p_value` and `bic` are those of the `unrounded` sample.
    """
    smooth = unrounded(sample)
    rounded = not np.allclose(smooth, sample, rtol=1e-4, atol=0)
    tested = parametric_fits(smooth) if rounded else fits
    with np.errstate(over="ignore"):
        tests = pd.DataFrame([_test(smooth, fit) for fit in tested])
    table = ranking(sample, fits).merge(tests, on="distribution")
    table["bic_above_best"] = table["bic"] - table["bic"].min()
    stands = _standing(table, len(sample))
    order = table.assign(out=~stands).sort_values(["out", "bic"]).index
    standing = tuple(table.loc[order[: stands.sum()], "distribution"])
    table = table.loc[order].reset_index(drop=True)
    return Contest(table.assign(rank=table.index + 1), standing, len(sample), rounded)


def _standing(table: pd.DataFrame, size: int) -> pd.Series:
    """In a small sample the charge for parameters would decide alone, so only the tests count."""
    if size <= TOO_FEW:
        return table["p_value"] >= LEVEL
    # At 5%, the true law would give way to a false one in one sample of twenty.
    bic = table["bic"].where(table["p_value"] >= STRICT_LEVEL)
    return bic < bic.min() + STRONG_EVIDENCE


def unrounded(sample: np.ndarray) -> np.ndarray:
    """Equal values of a sorted sample, spread evenly over the interval that rounds to them."""
    values, first, counts = np.unique(sample, return_index=True, return_counts=True)
    gaps = np.diff(values)
    real = gaps[gaps > 1e-9 * values[1:]]  # sums of rounded amounts differ in their last bits
    step = real.min(initial=values[0])
    place = np.arange(len(sample)) - np.repeat(first, counts)
    share = (place + 0.5) / np.repeat(counts, counts)
    return np.sort(sample + step * (share - 0.5))


def _test(sample: np.ndarray, fit: Fit) -> dict[str, str | float]:
    """The two normal-Laplace laws are held to the normal's threshold, which is lenient to them."""
    statistic = anderson_darling(fit.cdf(sample))
    by_chance = _statistics(min(len(sample), _LARGEST_SIMULATED), fit.name in _EXTREME_VALUE)
    return {
        "distribution": fit.name,
        "tested_statistic": statistic,
        "critical_value": float(np.quantile(by_chance, 1 - LEVEL)),
        "p_value": (1 + (by_chance >= statistic).sum()) / (1 + _DRAWS),
        "bic": len(fit.parameters) * np.log(len(sample)) - 2 * fit.logpdf(sample).sum(),
    }


@lru_cache(maxsize=64)
def _statistics(size: int, extreme_value: bool) -> np.ndarray:
    """Anderson-Darling statistics of samples that do follow the law, each against its own fit.

    They depend on neither location nor scale, so one simulation serves all data of a size.
    """
    rng = np.random.default_rng(0)
    if extreme_value:
        shares = _fitted_extreme_value(np.sort(-rng.gumbel(size=(_DRAWS, size))))
    else:
        draws = np.sort(rng.normal(size=(_DRAWS, size)))
        centred = draws - draws.mean(axis=1, keepdims=True)
        shares = special.ndtr(centred / centred.std(axis=1, keepdims=True))
    return np.array([anderson_darling(row) for row in shares])


def _fitted_extreme_value(draws: np.ndarray) -> np.ndarray:
    """The CDF of each row under its own fit, by Newton's method on the inverse of the scale."""
    centred = draws - draws.mean(axis=1, keepdims=True)
    rate = np.pi / np.sqrt(6) / centred.std(axis=1, keepdims=True)
    for _ in range(4):
        weights = special.softmax(rate * centred, axis=1)
        mean = (weights * centred).sum(axis=1, keepdims=True)
        variance = (weights * centred**2).sum(axis=1, keepdims=True) - mean**2
        rate = rate - (mean - 1 / rate) / (variance + 1 / rate**2)
    return -np.expm1(-draws.shape[1] * special.softmax(rate * centred, axis=1))
