"""The links that Holm's test passes, and the networks that they make."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import sparse, special
from scipy.sparse import csgraph

from netcore.markets.dependence import holm
from netcore.markets.fit import Fit, MarketMethod, fit_markets
from netcore.markets.series import Series
from netcore.parameters import Choice, Number
from netcore.provenance import Provenance
from netcore.structure.graph import Graph, Undefined

LEVEL = Number(
    "level",
    "Significance level",
    0.05,
    "The chance of reporting any false link at all.",
    low=0.001,
    high=0.5,
    step=0.001,
)
PART = Choice(
    "part",
    "Sub-network",
    "all",
    options={
        "all": "All links",
        "regional": "Within a region",
        "cross-country": "Across countries",
        "cross-region": "Across regions",
        "positive": "Positive",
        "negative": "Negative",
        "tree": "Minimum spanning tree",
    },
)


@dataclass(frozen=True, eq=False, repr=False)
class MarketNetwork:
    """Undirected and signed. It is no `Network`, so no cascade can run on it."""

    _fit: Fit
    level: float

    @property
    def provenance(self) -> Provenance:
        return self._fit.provenance

    @property
    def notes(self) -> tuple[str, ...]:
        return (*self._fit.cautions, *self._fit.notes)

    @property
    def nodes(self) -> pd.DataFrame:
        return self._fit.nodes.copy(deep=False)

    @property
    def factors(self) -> pd.DataFrame:
        """CD, the exponent and Bai and Ng's criterion for each number of factors."""
        sequence = self._fit.sequence
        return sequence.assign(chosen=(sequence.index == self._fit.factors).astype(int))

    @property
    def edges(self) -> pd.DataFrame:
        """Strongest first.

        `noise` marks a link that the eigenvalues in the noise band would give.
        """
        return self.part("all")

    def part(self, name: str) -> pd.DataFrame:
        """The edges of a sub-network, or of the minimum spanning tree."""
        if PART.parse(name) == "tree":
            distances = np.sqrt(2 * (1 - self._fit.correlations).clip(1e-12))
            tree = csgraph.minimum_spanning_tree(np.triu(distances, 1)).tocoo()
            return self._listed(tree.row, tree.col)
        edges = self._edges
        if name in ("all", "positive", "negative"):
            return edges[(name == "all") | ((edges["correlation"] > 0) == (name == "positive"))]
        column = "country" if name == "cross-country" else "region"
        a, b = (self.nodes[column].reindex(edges[end]).to_numpy() for end in "ab")
        if not self.nodes[column].any():
            raise Undefined(
                f"No {column} is given for these banks. Import them with a table of id, country "
                "and region."
            )
        return edges[(a != "") & (b != "") & ((a == b) == (name == "regional"))]

    @cached_property
    def _edges(self) -> pd.DataFrame:
        first, second = np.triu_indices(len(self.nodes), 1)
        kept = holm(self._p_values(first, second), self.level)
        return self._listed(first[kept], second[kept])

    def _p_values(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        return 2 * special.ndtr(-abs(self._fit.correlations[first, second]) * self._fit.days**0.5)

    def _listed(self, first: np.ndarray, second: np.ndarray) -> pd.DataFrame:
        ids, values = self.nodes.index, self._fit.correlations[first, second]
        noise = self._fit.noise.part[first, second] * np.sign(values) >= abs(values).min(initial=1)
        columns = {
            "a": ids[first],
            "b": ids[second],
            "correlation": values,
            "p_value": self._p_values(first, second),
            "noise": noise,
        }
        return pd.DataFrame(columns).sort_values(
            "correlation", key=abs, ascending=False, kind="stable", ignore_index=True
        )


def market_network(
    series: Series, method: MarketMethod | None = None, level: float = LEVEL.default
) -> MarketNetwork:
    """Link the banks whose returns are still correlated once the common factors are removed."""
    return MarketNetwork(fit_markets(series, method or MarketMethod()), LEVEL.parse(level))


def signed_matrix(nodes: pd.DataFrame, edges: pd.DataFrame) -> sparse.csr_array:
    cells = tuple(nodes.index.get_indexer(edges[end]) for end in "ab")
    half = sparse.csr_array((edges["correlation"].to_numpy(), cells), shape=(len(nodes),) * 2)
    return half + half.T


def graph_of(nodes: pd.DataFrame, edges: pd.DataFrame) -> Graph:
    """For the measures of structure, which take the strength of a link and not its sign."""
    return Graph(nodes, abs(signed_matrix(nodes, edges)), directed=False)
