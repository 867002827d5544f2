"""Craig and Saldías's Tables 1 to 3, and the check on known links."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from netcore.markets.network import MarketNetwork, graph_of
from netcore.progress import Progress, silent
from netcore.structure.chance import AgainstChance, core_against_chance
from netcore.structure.communities import louvain
from netcore.structure.core import FORGIVE, fit_core
from netcore.structure.graph import Graph, Undefined
from netcore.structure.measures import NETWORK_MEASURES, NODE_MEASURES, Measure, measured
from netcore.structure.power_law import upper_tail
from netcore.structure.workings import Workings

TABLE_2 = (
    "nodes",
    "links",
    "density",
    "diameter",
    "mean_path",
    "mean_degree",
    "max_degree",
    "mean_neighbour_degree",
    "assortativity",
    "mean_clustering",
    "rich_club",
)
LAST_ROWS = {
    "degree_exponent": Measure(
        "Tail exponent",
        "Fitted to the highest numbers of links. It does not show that they follow a power law.",
        lambda w: upper_tail(w.linked.degree[w.graph.degree > 0], discrete=True).exponent,
    ),
    "core_size": Measure(
        "Best-fitting core",
        "Its banks. A search finds one by chance too: see Cores.",
        lambda w: w.core.members.sum(),
    ),
    "new_core_size": Measure(
        "Best-fitting new core",
        "The same, forgiving links within a country.",
        lambda w: fit_core(w.graph, "country").members.sum(),
    ),
}
_OF_BANKS = (
    "degree",
    "neighbour_degree",
    "clustering",
    "betweenness",
    "eigenvector_gross",
    "pagerank",
    "community",
)


class Recovery(NamedTuple):
    """Counts of the links planted among the banks, of those found, and of false ones."""

    planted: int
    found: int
    false: int


def sub_networks(network: MarketNetwork) -> pd.DataFrame:
    """The measures of Table 2, with a column for each sub-network."""
    columns = {name: shape_of(graph) for name, graph in _sub_graphs(network).items()}
    return pd.DataFrame(columns).rename_axis("measure")


def shape_of(graph: Graph) -> pd.Series:
    """The measures of Table 2. One that has no value on this graph is NaN."""
    values, _ = measured(Workings(graph), NETWORK_MEASURES | LAST_ROWS, (*TABLE_2, *LAST_ROWS))
    return pd.Series(values, dtype=float).rename_axis("measure")


def bank_measures(network: MarketNetwork) -> pd.DataFrame:
    """Each bank's place in the network, by the strength of its links."""
    graph = graph_of(network.nodes, network.edges)
    values, _ = measured(Workings(graph), NODE_MEASURES, _OF_BANKS)
    return network.nodes.assign(**values)


def regions_of(nodes: pd.DataFrame) -> list[str]:
    return sorted(set(nodes["region"]) - {""})


def within(
    nodes: pd.DataFrame, edges: pd.DataFrame, region: str
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A region's banks and the links among them. With no region, all of both."""
    if not region:
        return nodes, edges
    banks = nodes[nodes["region"] == region]
    return banks, edges[edges["a"].isin(banks.index) & edges["b"].isin(banks.index)]


def sample_by_country(banks: pd.DataFrame, listed: pd.Index) -> pd.DataFrame:
    """Table 1. `banks` are those fitted, each with its `days`; `listed` are those still so."""
    groups = banks.assign(listed=banks.index.isin(listed)).groupby(["region", "country"])
    return groups.agg(
        banks=("days", "size"), still_listed=("listed", "sum"), median_days=("days", "median")
    )


def cores(network: MarketNetwork, region: str = "") -> pd.DataFrame:
    """A row for each bank of each of the three cores, with its Louvain community within it."""
    graph = graph_of(*within(network.nodes, network.edges, region))
    graph.need_links()
    tables = []
    for forgive in FORGIVE.options:
        try:
            core = fit_core(graph, forgive)
        except Undefined:
            continue  # The banks have no countries, or no regions.
        inside = np.flatnonzero(core.members)
        members = graph.nodes.iloc[inside].assign(
            forgive=forgive, community=_communities(graph, inside), error_score=core.score
        )
        tables.append(members.sort_values("community", kind="stable"))
    return pd.concat(tables)


def cores_against_chance(
    nodes: pd.DataFrame, edges: pd.DataFrame, seed: int, progress: Progress = silent
) -> dict[tuple[str, str], AgainstChance]:
    """By region, which is "" for the whole network, and by the links that are forgiven."""
    found = {}
    regions = ["", *regions_of(nodes)]
    for done, region in enumerate(regions):
        progress(done / len(regions), "Comparing with random networks")
        graph = graph_of(*within(nodes, edges, region))
        for forgive in FORGIVE.options:
            if region and forgive == "region":
                continue  # That would forgive every link.
            if forgive == "none" or graph.nodes[forgive].any():
                found[region, forgive] = core_against_chance(graph, forgive, seed)
    return found


def recovery(network: MarketNetwork, planted: pd.DataFrame) -> Recovery:
    """Compare the links with the true ones, among the banks of the network."""
    banks = set(network.nodes.index)
    true = {pair for pair in _pairs(planted) if pair <= banks}
    reported = _pairs(network.edges)
    return Recovery(planted=len(true), found=len(true & reported), false=len(reported - true))


def _sub_graphs(network: MarketNetwork) -> dict[str, Graph]:
    """Those across borders hold only the banks that have such a link."""
    nodes = network.nodes
    edges = network.edges
    graphs = {"All links": graph_of(nodes, edges)}
    for region in regions_of(nodes):
        graphs[f"Within {region}"] = graph_of(*within(nodes, edges, region))
    for column in ("country", "region"):
        if not nodes[column].any():
            continue
        across = network.part(f"cross-{column}")
        if len(across):
            linked = nodes.index.isin([*across["a"], *across["b"]])
            graphs[f"Cross-{column}"] = graph_of(nodes[linked], across)
    graphs["Positive"] = graph_of(nodes, network.part("positive"))
    graphs["Negative"] = graph_of(nodes, network.part("negative"))
    graphs["Spanning tree"] = graph_of(nodes, network.part("tree"))
    return graphs


def _communities(graph: Graph, inside: np.ndarray) -> np.ndarray:
    """Numbered from 1, on the links among the nodes at those positions."""
    if not len(inside):
        return np.array([], dtype=int)
    return louvain(graph.weights[inside][:, inside]) + 1


def _pairs(edges: pd.DataFrame) -> set[frozenset[str]]:
    return {frozenset(pair) for pair in edges[["a", "b"]].to_numpy()}
