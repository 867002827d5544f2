"""The links that Holm's test passes, and the networks that they make."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import sparse, special
from scipy.sparse import csgraph

from netcore.markets.dependence import holm
from netcore.markets.fit import fit_markets
from netcore.markets.method import MarketMethod
from netcore.markets.notes import cautions, remarks
from netcore.markets.power import detectable
from netcore.markets.record import Fit
from netcore.markets.series import Series
from netcore.notebook import html_summary
from netcore.parameters import Choice, Number
from netcore.provenance import Provenance
from netcore.structure.graph import Graph, Undefined
from netcore.words import count

LEVEL = Number(
    "level",
    "Significance level",
    0.05,
    "The chance allowed of reporting any false link at all.",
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
    """The banks whose shares move together, or against each other, beyond the common factors.

    It is undirected and signed. A correlation is not an exposure, so this is no `Network`, and
    no cascade can run on it. `market_network` makes one, and gives the method and its sources.

    Attributes
    ----------
    edges : pandas.DataFrame
        A row a link, the strongest first: its ends `a` and `b`, `correlation` and `p_value`.
        `noise` marks a link that the eigenvalues in the noise band would give by themselves.
        `days` are those that the two banks share.
    detectable : float
        How strong a link must be for this sample to find it about 19 times in 20, for the median
        pair. It is infinite if no link is that sure to be found.
    nodes : pandas.DataFrame
        `name`, `country` and `region`, by id, of the banks still listed at the end.
    factors : pandas.DataFrame
        For each number of principal components removed by least squares: Pesaran's `cd`, the
        `exponent` of dependence and the criterion `bai_ng`. `chosen` is 1 for the number used.
    notes : tuple of str
        What would make the network mislead, and then what was done to the series.
    level : float
        The significance level of the test.
    provenance : Provenance
        The series, its quality, and the days used.

    Examples
    --------
    >>> import netcore
    >>> network = netcore.market_network(netcore.load_series("synthetic-returns"))
    >>> list(network.edges.columns)
    ['a', 'b', 'correlation', 'p_value', 'noise', 'days']
    >>> network.notes[0]
    'Lagged by a day: 40 banks in Asia.'
    """

    _fit: Fit
    level: float

    @property
    def provenance(self) -> Provenance:
        """The series, its quality, and the days used."""
        return self._fit.provenance

    @property
    def notes(self) -> tuple[str, ...]:
        """What would make the network mislead, and then what was done to the series."""
        return (*cautions(self._fit), *remarks(self._fit))

    @property
    def nodes(self) -> pd.DataFrame:
        """The banks that are still listed at the end."""
        return self._fit.nodes.copy(deep=False)

    @property
    def factors(self) -> pd.DataFrame:
        """CD, the exponent and Bai and Ng's criterion for each number of factors."""
        sequence = self._fit.sequence
        chosen = sequence.index == self._fit.factors
        return sequence.assign(chosen=chosen.astype(int))

    @property
    def edges(self) -> pd.DataFrame:
        """The pairs that pass the test, the strongest first."""
        return self._edges.copy(deep=False)

    @cached_property
    def detectable(self) -> float:
        """How strong a link must be for this sample to find it, for the median pair."""
        return float(np.median(detectable(self._fit, self.level)))

    def part(self, name: str) -> pd.DataFrame:
        """The edges of a sub-network.

        Parameters
        ----------
        name : str
            "all", "positive", "negative", "regional" (within a region), "cross-region" or
            "cross-country"; or "tree", the minimum spanning tree on the distance √(2(1 − ρ)),
            whose links need not pass the test.

        Returns
        -------
        pandas.DataFrame
            With the columns of `edges`. A link to a bank that has no region, or no country, is
            neither within one nor across two.

        Raises
        ------
        KnockonError
            If the name is unknown, or it needs regions or countries and no bank has one.

        Examples
        --------
        >>> import netcore
        >>> network = netcore.market_network(netcore.load_series("synthetic-returns"))
        >>> len(network.part("tree")) == len(network.nodes) - 1
        True
        """
        name = PART.parse(name)
        if name == "tree":
            return self._spanning_tree()
        edges = self.edges
        if name == "positive":
            return edges[edges["correlation"] > 0]
        if name == "negative":
            return edges[edges["correlation"] < 0]
        if name == "regional":
            return self._by_place("region", within=True)
        if name == "cross-region":
            return self._by_place("region", within=False)
        if name == "cross-country":
            return self._by_place("country", within=False)
        return edges

    def __repr__(self) -> str:
        return f"<{self._title}>"

    def _repr_html_(self) -> str:
        return html_summary(self._title, self.provenance, self.edges, self.notes)

    @property
    def _title(self) -> str:
        banks = count(len(self.nodes), "bank")
        links = count(len(self._edges), "link")
        return f"MarketNetwork: {banks} and {links}, at a level of {self.level:g}"

    @cached_property
    def _edges(self) -> pd.DataFrame:
        first, second = np.triu_indices(len(self.nodes), 1)
        p_values = self._p_values(first, second)
        passed = holm(p_values, self.level)
        return self._edge_table(first[passed], second[passed])

    def _spanning_tree(self) -> pd.DataFrame:
        # SciPy reads a distance of zero as no link.
        distances = np.sqrt(2 * (1 - self._fit.correlations).clip(1e-12))
        tree = csgraph.minimum_spanning_tree(np.triu(distances, 1)).tocoo()
        return self._edge_table(tree.row, tree.col)

    def _by_place(self, column: str, within: bool) -> pd.DataFrame:
        places = self.nodes[column]
        if not places.any():
            raise Undefined(
                f"No {column} is given for these banks. Import them with a table of id, country "
                "and region."
            )
        edges = self.edges
        first = places.reindex(edges["a"]).to_numpy()
        second = places.reindex(edges["b"]).to_numpy()
        both_known = (first != "") & (second != "")
        if within:
            return edges[both_known & (first == second)]
        return edges[both_known & (first != second)]

    def _p_values(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """Two-sided: with no link, a correlation over its error is standard normal."""
        z_scores = abs(self._fit.correlations[first, second]) / self._fit.errors[first, second]
        return 2 * special.ndtr(-z_scores)

    def _edge_table(self, first: np.ndarray, second: np.ndarray) -> pd.DataFrame:
        """The pairs of banks at those positions, the strongest first."""
        ids = self.nodes.index
        correlations = self._fit.correlations[first, second]
        weakest = abs(correlations).min(initial=np.inf)
        from_noise = self._fit.noise.correlations[first, second] * np.sign(correlations)
        edges = pd.DataFrame(
            {
                "a": ids[first],
                "b": ids[second],
                "correlation": correlations,
                "p_value": self._p_values(first, second),
                "noise": from_noise >= weakest,
                "days": self._fit.shared_days[first, second].astype(int),
            }
        )
        return edges.sort_values(
            "correlation", key=abs, ascending=False, kind="stable", ignore_index=True
        )


def market_network(
    series: Series, method: MarketMethod | None = None, level: float = LEVEL.default
) -> MarketNetwork:
    """Link the banks whose returns are still correlated once the common factors are removed.

    Each bank's log returns lose their weekday means and are standardised. They are taken to follow
    K common factors::

        z_it = a_i + b_i′ f_t + u_it

    Two banks are linked if the correlation ρ_ij of their residuals u passes Holm's test among all
    the pairs. By default the loadings b are fitted to the correlations between different banks,
    and over the T days that the pair shares the p-value is::

        2Φ(−|ρ_ij| √T / max(1, √mean(u_i² u_j²)))

    With `MarketMethod(test="paper")`, gaps are filled with noise, principal components are removed
    by robust regression (Andrews' wave), and the p-value is 2Φ(−|ρ_ij| √T).

    Parameters
    ----------
    series : Series
        Daily prices or returns, from `load_series`.
    method : MarketMethod, optional
        The banks, the days and the factors. By default all banks and days, and as many factors as
        the data show.
    level : float, default 0.05
        The significance level for all pairs together, from 0.001 to 0.5.

    Returns
    -------
    MarketNetwork
        With `edges`, `nodes`, `factors` and `notes`. `detectable` says how weak a link may be
        and still be found.

    Raises
    ------
    KnockonError
        If fewer than two banks have 30 days of returns, or are still listed at the end; if the
        sample cannot carry the factors, as when some series are copies of others; or if the level,
        or a day, place or id in `method`, cannot be used.

    References
    ----------
    Craig, B. and Saldías, M. (2016). Spatial Dependence and Data-Driven Networks of International
    Banks. Federal Reserve Bank of Cleveland, Working Paper 16-27.

    Holm, S. (1979). A Simple Sequentially Rejective Multiple Test Procedure. Scandinavian Journal
    of Statistics 6(2).

    Examples
    --------
    The bundled series were generated with three common factors.

    >>> import netcore
    >>> network = netcore.market_network(netcore.load_series("synthetic-returns"), level=0.01)
    >>> int(network.factors["chosen"].idxmax())
    3
    >>> network.edges[["a", "b", "correlation"]].head(1).round(2)
         a    b  correlation
    0  A10  A12         0.36
    """
    level = LEVEL.parse(level)
    fit = fit_markets(series, method or MarketMethod())
    return MarketNetwork(fit, level)


def signed_matrix(nodes: pd.DataFrame, edges: pd.DataFrame) -> sparse.csr_array:
    """The symmetric matrix of the edges' correlations, in the order of `nodes`."""
    rows = nodes.index.get_indexer(edges["a"])
    columns = nodes.index.get_indexer(edges["b"])
    shape = (len(nodes), len(nodes))
    one_way = sparse.csr_array((edges["correlation"].to_numpy(), (rows, columns)), shape=shape)
    return one_way + one_way.T


def graph_of(nodes: pd.DataFrame, edges: pd.DataFrame) -> Graph:
    """For the measures of structure, which take the strength of a link and not its sign."""
    return Graph(nodes, abs(signed_matrix(nodes, edges)), directed=False)
