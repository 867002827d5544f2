"""Common factors, and what is left of each series without them."""

import numpy as np
import pandas as pd

from netcore.markets.dependence import cd_statistic, exponent

_WAVE = 1.339
_MOST_STEPS, _SETTLED = 50, 1e-4
_FEWEST_IN_AVERAGE = 5


def components(panel: np.ndarray, most: int) -> tuple[np.ndarray, np.ndarray]:
    """All eigenvalues of the correlations, largest first, and the first principal components."""
    values, vectors = np.linalg.eigh(np.corrcoef(panel, rowvar=False))
    scores = panel @ vectors[:, ::-1][:, :most]
    return values[::-1], scores / scores.std(axis=0)


def bai_ng(eigenvalues: np.ndarray, days: int, most: int) -> np.ndarray:
    """Their second information criterion for 0 to `most` factors. The least is the best."""
    size = len(eigenvalues)
    left = np.maximum(1 - np.r_[0, eigenvalues[:most].cumsum()] / size, 1e-12)
    return np.log(left) + np.arange(most + 1) * (size + days) / (size * days) * np.log(
        min(size, days)
    )


def residuals(
    panel: np.ndarray, seen: np.ndarray, factors: np.ndarray, robust: bool
) -> tuple[np.ndarray, bool]:
    """Each column less its regression on the factors, and whether every regression settled.

    Only the days that were `seen` are fitted and changed. Taking the factors out of the noise in
    the gaps too would link any two banks that share a gap.
    """
    if not factors.shape[1]:
        return panel, True
    design, series, weights = np.column_stack([np.ones(len(panel)), factors]), panel.T, seen.T
    loadings, settled = _weighted(design, series, weights), True
    if robust:
        loadings, settled = _andrews(
            design, np.ascontiguousarray(series), np.ascontiguousarray(weights), loadings
        )
    left = (panel - design @ loadings.T) * seen
    spread = np.sqrt((left * left).sum(axis=0) / seen.sum(axis=0))
    return np.where(seen, left / np.maximum(spread, 1e-12), panel), settled


def without_averages(
    panel: np.ndarray, seen: np.ndarray, nodes: pd.DataFrame
) -> tuple[np.ndarray, bool]:
    """The paper's other way: regress on the global, the regional and the national average."""
    left, settled = np.empty_like(panel), True
    for (region, country), own in (
        nodes.reset_index(drop=True).groupby(["region", "country"]).indices.items()
    ):
        groups = [
            (nodes[column] == name).to_numpy()
            for column, name in (("region", region), ("country", country))
            if name
        ]
        distinct = {g.tobytes(): g for g in groups if _FEWEST_IN_AVERAGE <= g.sum() < len(nodes)}
        members = np.column_stack([np.ones(len(nodes)), *distinct.values()])
        averages = (panel * seen) @ members / np.maximum(seen @ members, 1)
        left[:, own], done = residuals(panel[:, own], seen[:, own], averages, robust=True)
        settled &= done
    return left, settled


def cd_sequence(panel: np.ndarray, seen: np.ndarray, scores: np.ndarray) -> pd.DataFrame:
    """CD and the exponent of dependence as factors are removed, by least squares."""
    lefts = (
        residuals(panel, seen, scores[:, :k], robust=False)[0] for k in range(scores.shape[1] + 1)
    )
    rows = [(cd_statistic(left), exponent(left)) for left in lefts]
    return pd.DataFrame(rows, columns=["cd", "exponent"]).rename_axis("factors")


def _weighted(design: np.ndarray, series: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Weighted least squares for every row of `series` at once."""
    width = design.shape[1]
    moments = weights @ (design[:, :, None] * design[:, None]).reshape(len(design), -1)
    moments = moments.reshape(-1, width, width) + 1e-9 * np.eye(width)
    return np.linalg.solve(moments, ((weights * series) @ design)[..., None])[..., 0]


def _andrews(
    design: np.ndarray, series: np.ndarray, seen: np.ndarray, loadings: np.ndarray
) -> tuple[np.ndarray, bool]:
    """Reweighted least squares with Andrews' wave, on the scale of the first residuals."""
    errors = abs(series - loadings @ design.T)
    scale = (
        np.array([np.median(row[days]) for row, days in zip(errors, seen, strict=True)]) / 0.6745
    )
    reach, live = np.pi * _WAVE * np.maximum(scale, 1e-9)[:, None], np.arange(len(series))
    for _ in range(_MOST_STEPS):
        share = (series[live] - loadings[live] @ design.T) / reach[live]
        fresh = _weighted(design, series[live], np.sinc(share) * ((abs(share) < 1) & seen[live]))
        moved = abs(fresh - loadings[live]).max(axis=1) > _SETTLED
        loadings[live], live = fresh, live[moved]
        if not len(live):
            break
    return loadings, not len(live)
