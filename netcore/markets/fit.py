"""From returns to the correlations of their residuals. No step here depends on the test's level."""

import numpy as np
import pandas as pd

from netcore.errors import InputError, listed
from netcore.markets.dependence import cd_statistic, exponent
from netcore.markets.factors import bai_ng, cd_sequence, components, residuals, without_averages
from netcore.markets.method import MarketMethod
from netcore.markets.noise import noise_in, simulated_edge
from netcore.markets.pairs import Pairs
from netcore.markets.record import Fit, Removal
from netcore.markets.robust import remove_factors
from netcore.markets.sample import filled, prepared, single_days, still_listed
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
    test = "paper" if method.remove == "averages" else method.test
    if test == "paper":
        criterion = bai_ng(eigenvalues, days, most)
        removal = _as_in_the_paper(panel, seen, scores, criterion, nodes, method)
    else:
        from_prices = series.read_as(method.read_as) == "prices"
        removal = remove_factors(single_days(returns, from_prices), method.factors, most)

    progress(0.6, "Testing for dependence")
    in_network = still_listed(returns)
    among = np.ix_(in_network, in_network)
    correlations = removal.correlations[among]
    left = np.where(np.isnan(removal.residuals), panel * ~seen, removal.residuals)
    noise_edge = simulated_edge(seen[:, in_network], method.seed)
    return Fit(
        nodes=nodes[in_network],
        correlations=correlations,
        errors=removal.errors[among],
        shared_days=removal.shared_days[among],
        test=test,
        fitted=nodes.index,
        days_of_banks=returns.count(),
        days=days,
        factors=removal.factors,
        sequence=cd_sequence(panel, seen, scores).assign(bai_ng=removal.criterion),
        eigenvalues=eigenvalues,
        cd=cd_statistic(left),
        exponent=exponent(left),
        noise=noise_in(correlations, noise_edge),
        settled=removal.settled,
        cleaning=sample.cleaning,
        provenance=sample.provenance,
    )


def _as_in_the_paper(
    panel: np.ndarray,
    seen: np.ndarray,
    scores: np.ndarray,
    criterion: np.ndarray,
    nodes: pd.DataFrame,
    method: MarketMethod,
) -> Removal:
    """The noise in the gaps counts as days, and ρ√T is taken to be standard normal."""
    factors = _factors_to_remove(method, criterion)
    if factors is None:
        left = without_averages(panel, seen, nodes)
    else:
        left = residuals(panel, seen, scores[:, :factors], robust=True)
    correlations = np.corrcoef(left.panel, rowvar=False)
    return Removal(
        residuals=np.where(seen, left.panel, np.nan),
        correlations=correlations,
        errors=np.full_like(correlations, len(panel) ** -0.5),
        shared_days=Pairs(seen).days,
        factors=factors,
        criterion=criterion,
        settled=left.settled,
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
