"""How strongly many series move together."""

import numpy as np


def cd_statistic(panel: np.ndarray) -> float:
    """Pesaran's √(2/(N(N−1))) Σ √T ρ_ij, over pairs i < j of a balanced panel's columns."""
    days, size = panel.shape
    pairs = (size**2 * _variance_of_mean(panel) - size) / 2
    return float(np.sqrt(2 * days / (size * (size - 1))) * pairs)


def exponent(panel: np.ndarray) -> float:
    """Bailey, Kapetanios and Pesaran's first-order estimate, 1 + ln var(mean) / (2 ln N).

    It is 1 for identical series and 0.5 for independent ones; below that it means only "weak".
    """
    return float(
        max(1 + np.log(max(_variance_of_mean(panel), 1e-300)) / (2 * np.log(panel.shape[1])), 0)
    )


def holm(p_values: np.ndarray, level: float) -> np.ndarray:
    """Which pass: the r-th smallest of m is compared with level/(m − r + 1), until one fails."""
    order = np.argsort(p_values, kind="stable")
    passed = np.zeros(len(order), dtype=bool)
    passed[order] = np.logical_and.accumulate(
        p_values[order] <= level / np.arange(len(order), 0, -1)
    )
    return passed


def _variance_of_mean(panel: np.ndarray) -> float:
    return float((panel @ (1 / panel.std(axis=0)) / panel.shape[1]).var())
