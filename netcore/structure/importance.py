"""Centrality against size (Sun and Chan-Lau), and against what the cascade says."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from netcore.contagion.result import Contagion
from netcore.errors import KnockonError
from netcore.network import Network
from netcore.progress import Progress, silent
from netcore.structure.chance import against_chance
from netcore.structure.graph import Graph, Undefined
from netcore.structure.measures import NODE_MEASURES
from netcore.structure.random_networks import random_networks
from netcore.structure.workings import Workings

CENTRALITIES = (
    "eigenvector_gross",
    "authority",
    "hub",
    "upstream",
    "downstream",
    "pagerank",
    "betweenness",
)
_TURNOVER = "interbank lending and borrowing"
_FITTED = 3  # the line's two coefficients, and the node that is left out
_ROUNDING = 1e-9


@dataclass(frozen=True)
class SizeFit:
    """`nodes` holds size_pct, score, fitted, and whether the node is small but central."""

    nodes: pd.DataFrame
    basis: str
    slope: float
    intercept: float
    r_squared: float
    p_value: float


def size_of(network: Network) -> tuple[np.ndarray, str]:
    """Each node's size, by the best figure that the dataset has, and which that is."""
    for column in ("total_assets", "capital"):
        values = network.column(column)
        share_known = np.isfinite(values).mean()
        if share_known > 0.5:
            return values.clip(0), column.replace("_", " ")
    return network.lending + network.borrowing, _TURNOVER


def size_against(network: Network, scores: pd.Series) -> SizeFit:
    """Least squares of the score on the share of size.

    Small but central: no larger than the mean or a tenth of the largest, with a score above the
    median, and an outlier by Bonferroni's test of its studentised residual, at 5%. Scores are
    skewed, so that is only a first sieve: `true_outliers` has the last word.
    """
    from scipy.stats import linregress

    sizes, basis = size_of(network)
    size_pct = 100 * sizes / (np.nansum(sizes) or 1)
    names = list(network.labels.values())
    rows = pd.DataFrame({"name": names, "size_pct": size_pct, "score": scores}).dropna()
    if len(rows) < 3 or any(_all_alike(rows[name].to_numpy()) for name in ("size_pct", "score")):
        raise Undefined("A regression needs three nodes or more that differ in size and in score.")
    line = linregress(rows["size_pct"], rows["score"])
    rows["fitted"] = line.intercept + line.slope * rows["size_pct"]
    rows["excess"] = rows["score"] - rows["fitted"]
    standing_out = _standing_out(rows["size_pct"].to_numpy(), rows["score"].to_numpy(dtype=float))
    rows["small_but_central"] = standing_out > _least_outlier(len(rows))
    rows = rows.sort_values("excess", ascending=False)
    return SizeFit(rows, basis, line.slope, line.intercept, line.rvalue**2, line.pvalue)


def true_outliers(
    network: Network,
    measure: str,
    alpha: float,
    beta: float,
    seed: int,
    progress: Progress = silent,
) -> tuple[str, ...]:
    """The ids of the small nodes that stand out more than any does in the random networks.

    All are scored on the square roots of their amounts. Otherwise a few large claims put outliers
    in every random network, and those would hide a node that is central through many.
    """
    sizes, basis = size_of(network)
    follows_claims = basis == _TURNOVER

    def of_each(graph: Graph) -> np.ndarray:
        damped = replace(graph, weights=graph.weights.sqrt())
        try:
            scores = NODE_MEASURES[measure].of(Workings(damped, alpha, beta, seed))
        except KnockonError:
            return np.zeros(len(graph))
        own_sizes = damped.both_ways.sum(axis=1) if follows_claims else sizes
        return _standing_out(own_sizes, np.asarray(scores, dtype=float))

    graph = Graph.of(network)
    draws = random_networks(graph, seed, sizes=None if follows_claims else sizes)
    found = against_chance(graph, lambda one: of_each(one).max(), draws, progress=progress)
    if not found.beats_chance:
        return ()
    least = max(*found.random, _least_outlier(len(network)))
    return tuple(network.nodes.index[of_each(graph) > least])


def _standing_out(sizes: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """The externally studentised residual of each small node above the median; 0 for the rest."""
    result = np.zeros(len(sizes))
    is_known = np.isfinite(sizes) & np.isfinite(scores)
    size = sizes[is_known]
    score = scores[is_known]
    if len(size) <= _FITTED or not np.ptp(size) or _all_alike(score):
        return result
    across = (size - size.mean()) / size.std()
    up = (score - score.mean()) / score.std()
    residual = up - across * (across * up).mean()
    leverage = (1 + across**2) / len(size)
    scaled = residual / np.sqrt(np.maximum(1 - leverage, _ROUNDING))
    others_variance = ((residual**2).sum() - scaled**2) / (len(size) - _FITTED)
    studentised = scaled / np.sqrt(np.maximum(others_variance, _ROUNDING))
    is_small = size <= max(size.mean(), size.max() / 10)
    result[is_known] = np.where(is_small & (score > np.median(score)), studentised, 0)
    return result


def _least_outlier(nodes: int) -> float:
    return float(stdtrit(nodes - _FITTED, 1 - 0.05 / nodes)) if nodes > _FITTED else np.inf


def _all_alike(values: np.ndarray) -> bool:
    return bool(np.ptp(values) <= _ROUNDING * np.abs(values).max())


def ranks_beside(nodes: pd.DataFrame, result: Contagion) -> pd.DataFrame:
    """Rank 1 is the most central, or the trigger that costs the others most capital."""
    scores = nodes[list(CENTRALITIES)].assign(cascade=result.damage["capital_lost_pct"])
    ranks = scores.round(12).rank(ascending=False, method="min")
    named = ranks.assign(
        name=list(result.network.labels.values()),
        induced_failures=result.summary["induced_failures"],
    )
    return named.sort_values("cascade", kind="stable")
