"""How strongly many series move together. A panel has a row a day and a column a series."""

import numpy as np


def cd_statistic(panel: np.ndarray) -> float:
    """Pesaran's CD = √(2/(N(N−1))) Σ √T ρ_ij, over the pairs i < j of a balanced panel."""
    days, size = panel.shape
    # N² var(mean) is the sum of the whole correlation matrix, which so need not be formed.
    sum_of_matrix = size**2 * _variance_of_mean(panel)
    sum_over_pairs = (sum_of_matrix - size) / 2
    scale = np.sqrt(2 * days / (size * (size - 1)))
    return float(scale * sum_over_pairs)


def exponent(panel: np.ndarray) -> float:
    """Bailey, Kapetanios and Pesaran's first-order estimate, 1 + ln var(mean) / (2 ln N).

    It is 1 for identical series and 0.5 for independent ones; below that it means only "weak".
    """
    size = panel.shape[1]
    variance = max(_variance_of_mean(panel), np.finfo(float).tiny)
    estimate = 1 + np.log(variance) / (2 * np.log(size))
    return float(max(estimate, 0))


def holm(p_values: np.ndarray, level: float, tests: int | None = None) -> np.ndarray:
    """Which pass: the r-th smallest of m is compared with level/(m − r + 1), until one fails.

    Give m as `tests` if `p_values` are only the smallest of them.
    """
    if tests is None:
        tests = len(p_values)
    # No threshold is above the level, so the rest need no sorting.
    candidates = np.flatnonzero(p_values <= level)
    order = candidates[np.argsort(p_values[candidates], kind="stable")]
    tests_left = tests - np.arange(len(order))
    under_threshold = p_values[order] <= level / tests_left
    passed = np.zeros(len(p_values), dtype=bool)
    passed[order] = np.logical_and.accumulate(under_threshold)
    return passed


def _variance_of_mean(panel: np.ndarray) -> float:
    """The variance over time of the day's mean, with each series at a variance of one."""
    daily_sum = panel @ (1 / panel.std(axis=0))
    daily_mean = daily_sum / panel.shape[1]
    return float(daily_mean.var())
