"""The measures as tables. What is undefined is NaN, and comes with its reason."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy.sparse import csgraph

from netcore.dataset import Dataset
from netcore.network import Network
from netcore.notebook import html_summary
from netcore.parameters import SEED, Number
from netcore.progress import Progress, silent
from netcore.provenance import Provenance
from netcore.structure.graph import Graph
from netcore.structure.measures import (
    MAIN_MEASURES,
    NETWORK_MEASURES,
    NODE_MEASURES,
    WARNING_LEVELS,
    Value,
    measured,
)
from netcore.structure.workings import Workings

_SHARE = "As a share of the inverse spectral radius. Higher gives long chains more weight."
ALPHA = Number("alpha", "Bonacich", 0.5, _SHARE, symbol="α", low=0, high=0.99)
BETA = Number("beta", "Bonacich", 0.5, _SHARE, symbol="β", low=-0.99, high=0.99)


@dataclass(frozen=True, eq=False)
class Structure:
    """Who is central in one network, and what shape it has. Get one from `structure_measures`.

    Attributes
    ----------
    nodes : pandas.DataFrame
        A row for each id and a column for each measure. `warnings` names the capital ratios
        (RE1, RE2, RE3) that are under their warning levels.
    overall : pandas.Series
        Each measure of the network as a whole.
    undefined : mapping of str to str
        For each measure that is NaN, for any node, the reason.
    provenance : Provenance
        Where the figures came from, and what was assumed.

    Examples
    --------
    >>> import netcore
    >>> found = netcore.structure_measures(netcore.Network.from_matrix([[0, 1], [0, 0]]))
    >>> float(found.overall["density"])
    0.5
    >>> found.undefined["eccentricity"]
    'For 1 of 2 nodes: the node lends to nobody.'
    """

    nodes: pd.DataFrame
    overall: pd.Series
    undefined: Mapping[str, str]
    provenance: Provenance = field(default_factory=Provenance)

    def _repr_html_(self) -> str:
        title = f"Structure of {len(self.nodes):,} nodes and {self.overall['links']:,.0f} links"
        shown = self.nodes[list(MAIN_MEASURES)]
        notes = [
            f"{name} is undefined. {why}" for name, why in self.undefined.items() if name in shown
        ]
        notes.append("These are the main measures. The rest are in .nodes and .overall.")
        return html_summary(title, self.provenance, shown, notes)


def structure_measures(
    network: Network, *, alpha: float = 0.5, beta: float = 0.5, seed: int = 0
) -> Structure:
    """Every measure of every node, and of the network as a whole.

    With X the claims, A the links (1 where X is positive) and S = X / ΣX:

    - `downstream` is 100 Σⱼ S[i,j] Σₘ S[j,m], and `upstream` the same on the transpose.
    - `eigenvector_gross`, `eigenvector_net` and `eigenvector_binary` are the leading
      eigenvectors, of unit length, of X + Xᵀ, of |X − Xᵀ| and of the undirected links.
    - `hub` leads XXᵀ and `authority` leads XᵀX. Each has length 1/√2.
    - `bonacich_beta` is (I − βA)⁻¹A·1, and `bonacich_alpha` is (I − αAᵀ)⁻¹·1. Those that
      end in `_weighted` have 100 S for A.
    - Distances and `betweenness` count links from lender to borrower, whatever their amounts.
    - `re1` is capital over lending, `re2` Tier 1 over the largest claim, and `re3_pct` Tier 1
      over lending plus risk-weighted assets.
    - `core` is 1 in Craig and von Peter's best-fitting core.

    Parameters
    ----------
    network : Network
    alpha : float, default 0.5
        Bonacich's α, as a share of the inverse spectral radius of A, from 0 to 0.99.
    beta : float, default 0.5
        Bonacich's β, likewise, from −0.99 to 0.99.
    seed : int, default 0
        For the searches for the core and the communities, and for the random graphs that the
        small-world index compares with.

    Returns
    -------
    Structure
        A measure that has no value on this network is NaN, with its reason in `undefined`.

    Raises
    ------
    KnockonError
        If a parameter is out of its range.

    References
    ----------
    Sun and Chan-Lau (2017), "Financial networks and interconnectedness in an advanced emerging
    market economy", Quantitative Finance 17(12).

    Čihák, Muñoz and Scuzzarella (2011), "The bright and the dark side of cross-border banking
    linkages", IMF Working Paper 11/186.

    Craig and von Peter (2014), "Interbank tiering and money center banks", Journal of Financial
    Intermediation 23(3).

    Examples
    --------
    A lends to B, which lends to C.

    >>> import netcore
    >>> chain = netcore.Network.from_matrix([[0, 5, 0], [0, 0, 5], [0, 0, 0]], ["A", "B", "C"])
    >>> found = netcore.structure_measures(chain)
    >>> found.nodes["downstream"].to_dict()
    {'A': 25.0, 'B': 0.0, 'C': 0.0}
    >>> found.nodes["betweenness"].idxmax()
    'B'
    """
    return structure_of(network, ALPHA.parse(alpha), BETA.parse(beta), SEED.parse(seed))


def structure_of(
    network: Network,
    alpha: float,
    beta: float,
    seed: int,
    progress: Progress = silent,
) -> Structure:
    """`structure_measures`, for parameters that are already checked."""
    work = Workings(Graph.of(network), alpha, beta, seed, progress)
    columns, reasons = measured(work, NODE_MEASURES, NODE_MEASURES)
    progress(0.8, "Comparing with random graphs")
    overall, overall_reasons = measured(work, NETWORK_MEASURES, NETWORK_MEASURES)
    found = _tabulated(network, columns, overall, reasons, overall_reasons)
    found.nodes["warnings"] = _warnings(found.nodes)
    return found


def _two_measures(network: Network, work: Workings, of_nodes: str, of_network: str) -> Structure:
    columns, reasons = measured(work, NODE_MEASURES, [of_nodes])
    overall, overall_reasons = measured(work, NETWORK_MEASURES, [of_network])
    return _tabulated(network, columns, overall, reasons, overall_reasons)


def _tabulated(
    network: Network,
    columns: dict[str, Value],
    overall: dict[str, Value],
    reasons: dict[str, str],
    overall_reasons: dict[str, str],
) -> Structure:
    nodes = pd.DataFrame(columns, index=network.nodes.index)
    for name, values in nodes.items():
        gaps = values.isna().sum()
        if gaps and name not in reasons:
            reasons[name] = f"For {gaps:,} of {len(nodes):,} nodes: {NODE_MEASURES[name].gap}."
    series = pd.Series(overall, dtype=float, name="value").rename_axis("measure")
    return Structure(nodes, series, reasons | overall_reasons, network.provenance)


def node_measure(network: Network, name: str, progress: Progress = silent) -> np.ndarray:
    """One measure alone, or `Undefined`."""
    work = Workings(Graph.of(network), progress=progress)
    return np.asarray(NODE_MEASURES[name].of(work), float)


def structure_history(
    dataset: Dataset,
    layer: str,
    assume_capital: float | None,
    alpha: float,
    beta: float,
    seed: int,
    only: tuple[str, str] | None = None,
    progress: Progress = silent,
) -> dict[str, Structure]:
    """For each period every measure, or `only` one of the nodes and one of the network."""
    found = {}
    for done, period in enumerate(dataset.periods):
        progress(done / len(dataset.periods), f"Measuring {period}")
        network = dataset.network(period, layer).assume_capital(assume_capital).interbank
        if only:
            work = Workings(Graph.of(network), alpha, beta, seed)
            found[period] = _two_measures(network, work, *only)
        else:
            found[period] = structure_of(network, alpha, beta, seed)
    return found


def by_layer(dataset: Dataset, period: str, seed: int, progress: Progress = silent) -> pd.DataFrame:
    """The network measures, with a column for each layer."""
    columns = {}
    for done, layer in enumerate(dataset.layers):
        progress(done / len(dataset.layers), "Measuring each layer")
        work = Workings(Graph.of(dataset.network(period, layer).interbank), seed=seed)
        columns[layer] = measured(work, NETWORK_MEASURES, NETWORK_MEASURES)[0]
    return pd.DataFrame(columns, dtype=float).rename_axis("measure")


def percentiles(network: Network) -> pd.DataFrame:
    """Sun and Chan-Lau's Table 4, with single exposures added."""
    work = Workings(Graph.of(network))
    samples = {}
    for name in ("borrowers", "lenders", "total_degree", "lending", "borrowing"):
        measure = NODE_MEASURES[name]
        samples[measure.label] = measure.of(work)
    samples["Single exposures"] = network.claims.data
    shares = {"min": 0, "p10": 0.1, "p30": 0.3, "p50": 0.5, "p75": 0.75, "p90": 0.9, "max": 1}
    rows = {}
    for label, values in samples.items():
        sample = pd.Series(values, dtype=float)
        quantiles = {name: sample.quantile(share) for name, share in shares.items()}
        rows[label] = quantiles | {"mean": sample.mean(), "sd": sample.std()}
    return pd.DataFrame(rows).T.rename_axis("measure")


def distances(network: Network, ids: Iterable[str] | None = None) -> pd.DataFrame:
    """Links from each lender to each borrower; NaN where no chain of loans leads there."""
    chosen = np.arange(len(network)) if ids is None else network.positions(ids)
    found = csgraph.dijkstra(network.claims, unweighted=True, indices=chosen)[:, chosen]
    index = network.nodes.index[chosen]
    return pd.DataFrame(np.where(np.isinf(found), np.nan, found), index, index.rename(None))


def _warnings(nodes: pd.DataFrame) -> list[str]:
    """For each node, the ratios that are under their warning levels, as in "RE1 RE3"."""
    warnings: list[list[str]] = [[] for _ in range(len(nodes))]
    for name, level in WARNING_LEVELS.items():
        for row in np.flatnonzero(nodes[name] < level):
            warnings[row].append(name.removesuffix("_pct").upper())
    return [" ".join(names) for names in warnings]
