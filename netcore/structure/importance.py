"""Centrality against size (Sun and Chan-Lau), and against what the cascade says."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from netcore.contagion.result import Contagion
from netcore.network import Network
from netcore.structure.graph import Undefined

CENTRALITIES = (
    "eigenvector_gross",
    "authority",
    "hub",
    "upstream",
    "downstream",
    "pagerank",
    "betweenness",
)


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
    return network.lending + network.borrowing, "interbank lending and borrowing"


def size_against(network: Network, scores: pd.Series) -> SizeFit:
    """Least squares of the score on the share of size.

    Small but central: no larger than the mean or a tenth of the largest, with a score above the
    median and more than half a residual standard deviation above the line.
    """
    from scipy.stats import linregress

    sizes, basis = size_of(network)
    size_pct = 100 * sizes / (np.nansum(sizes) or 1)
    names = list(network.labels.values())
    rows = pd.DataFrame({"name": names, "size_pct": size_pct, "score": scores}).dropna()
    if len(rows) < 3 or rows["size_pct"].nunique() < 2 or rows["score"].nunique() < 2:
        raise Undefined("A regression needs three nodes or more that differ in size and in score.")
    line = linregress(rows["size_pct"], rows["score"])
    rows["fitted"] = line.intercept + line.slope * rows["size_pct"]
    rows["excess"] = rows["score"] - rows["fitted"]
    small = rows["size_pct"] <= max(rows["size_pct"].mean(), rows["size_pct"].max() / 10)
    central = rows["score"] > rows["score"].median()
    above_the_line = rows["excess"] > rows["excess"].std() / 2
    rows["small_but_central"] = small & central & above_the_line
    rows = rows.sort_values("excess", ascending=False)
    return SizeFit(rows, basis, line.slope, line.intercept, line.rvalue**2, line.pvalue)


def ranks_beside(nodes: pd.DataFrame, result: Contagion) -> pd.DataFrame:
    """Rank 1 is the most central, or the trigger that costs the others most capital."""
    scores = nodes[list(CENTRALITIES)].assign(cascade=result.damage["capital_lost_pct"])
    ranks = scores.round(12).rank(ascending=False, method="min")
    named = ranks.assign(
        name=list(result.network.labels.values()),
        induced_failures=result.summary["induced_failures"],
    )
    return named.sort_values("cascade", kind="stable")
