"""From returns to the correlations of their residuals. No step here depends on the test's level."""

import numpy as np
import pandas as pd

from netcore.errors import InputError, listed
from netcore.markets.dependence import cd_statistic, exponent
from netcore.markets.factors import bai_ng, cd_sequence, components, residuals, without_averages
from netcore.markets.method import MarketMethod
from netcore.markets.noise import noise_in, simulated_edge
from netcore.markets.record import Fit
from netcore.markets.sample import filled, prepared, still_listed
from netcore.markets.series import Series
from netcore.progress import Progress, silent
from netcore.words import count

_MOST_FACTORS = 12


def fit_markets(series: Series, method: MarketMethod, progress: Progress = silent) -> Fit:
    """Remove what the banks' returns have in common, and correlate what is left."""
    sample = prepared(series, method)
    returns = sample.returns
    nodes = series.nodes.loc[returns.columns]

    progress(0.1, "Removing the common factors")
    panel, seen = filled(returns, method.seed)
    days, size = panel.shape
    most = _most_factors(size, days, method.factors)
    eigenvalues, scores = components(panel, most)
    if eigenvalues[most] < 1e-9:
        raise InputError(
            f"Some series are copies of others, such as {listed(_most_alike(returns))}. Leave one "
            "out."
        )
    criterion = bai_ng(eigenvalues, days, most)
    factors = _factors_to_remove(method, criterion)
    if factors is None:
        left = without_averages(panel, seen, nodes)
    else:
        left = residuals(panel, seen, scores[:, :factors], robust=True)

    progress(0.6, "Testing for dependence")
    in_network = still_listed(returns)
    correlations = np.corrcoef(left.panel[:, in_network], rowvar=False)
    noise_edge = simulated_edge(seen[:, in_network], method.seed)
    return Fit(
        nodes=nodes[in_network],
        correlations=correlations,
        fitted=nodes.index,
        days=days,
        factors=factors,
        sequence=cd_sequence(panel, seen, scores).assign(bai_ng=criterion),
        eigenvalues=eigenvalues,
        cd=cd_statistic(left.panel),
        exponent=exponent(left.panel),
        noise=noise_in(correlations, noise_edge),
        settled=left.settled,
        cleaning=sample.cleaning,
        provenance=sample.provenance,
    )


def _most_factors(size: int, days: int, chosen: int | None) -> int:
    """How many components are examined: each needs three banks and ten days, unless chosen."""
    most = min(_MOST_FACTORS, size // 3, days // 10)
    if not chosen:
        return most
    most = max(most, chosen)
    if most > min(size, days // 3) - 2:
        raise InputError(
            f"{count(size, 'bank')} over {days:,} days cannot carry {count(chosen, 'factor')}. "
            "Choose fewer."
        )
    return most


def _factors_to_remove(method: MarketMethod, criterion: np.ndarray) -> int | None:
    if method.remove == "averages":
        return None
    if method.factors is None:
        return int(criterion.argmin())
    return method.factors


def _most_alike(returns: pd.DataFrame) -> tuple[str, str]:
    diagonal = np.eye(returns.shape[1], dtype=bool)
    strengths = returns.corr().abs().mask(diagonal)
    return strengths.stack().idxmax()
