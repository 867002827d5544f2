"""Common factors, and what is left of each series without them.

A panel has a row a day and a column a bank. `seen` has its shape, and is false in the gaps.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from netcore.markets.dependence import cd_statistic, exponent

_ANDREWS_TUNING = 1.339  # 95% efficient under normal errors
_NORMAL_MAD = 0.6745  # the median absolute value of a standard normal
_MOST_STEPS = 50
_TOLERANCE = 1e-4
_FEWEST_IN_AVERAGE = 5


class Residuals(NamedTuple):
    """At a variance of one. `settled` is whether every robust regression converged."""

    panel: np.ndarray
    settled: bool


def components(panel: np.ndarray, most: int) -> tuple[np.ndarray, np.ndarray]:
    """All eigenvalues of the correlations, largest first, and the first principal components."""
    correlations = np.corrcoef(panel, rowvar=False)
    eigenvalues, eigenvectors = np.linalg.eigh(correlations)
    leading = eigenvectors[:, ::-1][:, :most]
    scores = panel @ leading
    return eigenvalues[::-1], scores / scores.std(axis=0)


def bai_ng(eigenvalues: np.ndarray, days: int, most: int) -> np.ndarray:
    """Their second information criterion for 0 to `most` factors. The least is the best.

    IC(k) = ln V(k) + k (N + T)/(NT) ln min(N, T), where V(k) is the share of variance left.
    """
    size = len(eigenvalues)
    factors = np.arange(most + 1)
    explained = np.r_[0, eigenvalues[:most].cumsum()] / size
    variance_left = np.maximum(1 - explained, 1e-12)
    penalty = factors * (size + days) / (size * days) * np.log(min(size, days))
    return np.log(variance_left) + penalty


def residuals(panel: np.ndarray, seen: np.ndarray, factors: np.ndarray, robust: bool) -> Residuals:
    """Each column less its regression on a constant and the factors.

    Only the days that were `seen` are fitted and changed. Taking the factors out of the noise in
    the gaps too would link any two banks that share a gap.
    """
    if not factors.size:
        return Residuals(panel, settled=True)
    design = np.column_stack([np.ones(len(panel)), factors])
    loadings = least_squares(design, panel.T, seen.T)
    settled = True
    if robust:
        loadings, settled = _andrews(design, panel, seen, loadings)
    errors = (panel - design @ loadings.T) * seen
    variance = (errors * errors).sum(axis=0) / seen.sum(axis=0)
    standardised = errors / np.maximum(np.sqrt(variance), 1e-12)
    return Residuals(np.where(seen, standardised, panel), settled)


def without_averages(panel: np.ndarray, seen: np.ndarray, nodes: pd.DataFrame) -> Residuals:
    """The paper's other way: regress on the global, the regional and the national average."""
    left = np.empty_like(panel)
    settled = True
    observed = panel * seen
    for (region, country), banks in nodes.groupby(["region", "country"]).indices.items():
        members = _members_of_averages(nodes, region, country)
        traded = np.maximum(seen @ members, 1)
        averages = observed @ members / traded
        found = residuals(panel[:, banks], seen[:, banks], averages, robust=True)
        left[:, banks] = found.panel
        settled &= found.settled
    return Residuals(left, settled)


def cd_sequence(panel: np.ndarray, seen: np.ndarray, scores: np.ndarray) -> pd.DataFrame:
    """CD and the exponent of dependence as factors are removed, by least squares."""
    rows = []
    for factors in range(scores.shape[1] + 1):
        left = residuals(panel, seen, scores[:, :factors], robust=False).panel
        rows.append({"cd": cd_statistic(left), "exponent": exponent(left)})
    return pd.DataFrame(rows).rename_axis("factors")


def _members_of_averages(nodes: pd.DataFrame, region: str, country: str) -> np.ndarray:
    """A column for each average that a bank there is regressed on: 1 for the banks in it."""
    groups = [np.ones(len(nodes), dtype=bool)]
    for column, place in (("region", region), ("country", country)):
        group = (nodes[column] == place).to_numpy()
        repeated = any(np.array_equal(group, wider) for wider in groups)
        # The average of a few banks is largely each bank's own return.
        if place and group.sum() >= _FEWEST_IN_AVERAGE and not repeated:
            groups.append(group)
    return np.column_stack(groups).astype(float)


def least_squares(design: np.ndarray, series: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Solve the weighted normal equations X′WX b = X′Wy for every row of `series` at once."""
    days, width = design.shape
    products = (design[:, :, None] * design[:, None]).reshape(days, -1)
    gram = (weights @ products).reshape(-1, width, width)
    ridge = 1e-9 * np.eye(width)  # keeps collinear factors solvable
    moments = (weights * series) @ design
    return np.linalg.solve(gram + ridge, moments[..., None])[..., 0]


def _andrews(
    design: np.ndarray, panel: np.ndarray, seen: np.ndarray, loadings: np.ndarray
) -> tuple[np.ndarray, bool]:
    """Reweighted least squares with Andrews' wave, on the scale of the first residuals."""
    # With a row a bank, the banks that have yet to settle are quick to pick out.
    series = np.ascontiguousarray(panel.T)
    traded = np.ascontiguousarray(seen.T)
    first_errors = abs(series - loadings @ design.T)
    medians = [np.median(row[days]) for row, days in zip(first_errors, traded, strict=True)]
    scale = np.maximum(np.array(medians) / _NORMAL_MAD, 1e-9)
    cutoff = np.pi * _ANDREWS_TUNING * scale[:, None]
    unsettled = np.arange(len(series))
    for _ in range(_MOST_STEPS):
        errors = series[unsettled] - loadings[unsettled] @ design.T
        errors /= cutoff[unsettled]
        counted = (abs(errors) < 1) & traded[unsettled]
        weights = np.sinc(errors) * counted
        refitted = least_squares(design, series[unsettled], weights)
        change = abs(refitted - loadings[unsettled]).max(axis=1)
        loadings[unsettled] = refitted
        unsettled = unsettled[change > _TOLERANCE]
        if not len(unsettled):
            return loadings, True
    return loadings, False
