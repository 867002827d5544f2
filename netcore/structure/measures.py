"""Every measure of a node and of a network, by name, with what it means."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from netcore.errors import KnockonError
from netcore.structure import centrality, topology
from netcore.structure.communities import modularity
from netcore.structure.graph import Undefined, ratio
from netcore.structure.workings import Workings

Value = np.ndarray | float


@dataclass(frozen=True)
class Measure:
    """`gap` is why a single node may have no value."""

    label: str
    meaning: str
    of: Callable[[Workings], Value]
    gap: str = ""


def measured(
    work: Workings, measures: Mapping[str, Measure], names: Iterable[str]
) -> tuple[dict[str, Value], dict[str, str]]:
    """The value of each named measure, and the reason for each that is NaN."""
    values = {}
    reasons = {}
    for name in names:
        try:
            values[name] = measures[name].of(work)
        except KnockonError as reason:
            values[name] = np.nan
            reasons[name] = str(reason)
    return values, reasons


def _mean(values: np.ndarray) -> float:
    if np.isnan(values).all():
        raise Undefined("No node has two counterparties.")
    return float(np.nanmean(values))


def _rich_club(work: Workings) -> float:
    """At the highest degree that still leaves a tenth of the nodes, and at least two."""
    degree = np.sort(work.linked.degree)
    members = max(len(degree) // 10, 2)
    # Where fewer than a tenth have a link, the club is those that do.
    least_degree = max(int(degree[-members]), 1)
    curve = topology.rich_club(work.graph)
    return float(curve[least_degree - 1])


def _density(work: Workings) -> float:
    if len(work.graph) < 2:
        raise Undefined("There are fewer than two nodes.")
    return work.graph.links.nnz / work.pairs


_APART = "the node is not connected to the part of the network that the measure ranks"
_LEAF = "the node has fewer than two counterparties"
_SINK = "the node lends to nobody"
_UNKNOWN = "a figure is missing, or the node lends nothing"

NODE_MEASURES = {
    "lending": Measure("Lending", "All its claims.", lambda w: w.lending),
    "borrowing": Measure("Borrowing", "All claims on it.", lambda w: w.graph.weights.sum(axis=0)),
    "borrowers": Measure(
        "Borrowers", "How many it lends to.", lambda w: np.diff(w.graph.links.indptr)
    ),
    "lenders": Measure(
        "Lenders", "How many it borrows from.", lambda w: w.graph.links.sum(axis=0).astype(int)
    ),
    "upstream": Measure(
        "Upstream centrality",
        "High if it borrows much from large borrowers. At most 25.",
        lambda w: centrality.downstream(w.graph.weights.T),
    ),
    "downstream": Measure(
        "Downstream centrality",
        "High if it lends much to large lenders. At most 25.",
        lambda w: centrality.downstream(w.graph.weights),
    ),
    "eigenvector_gross": Measure(
        "Eigenvector, gross",
        "High if it deals much with central nodes, lending and borrowing added.",
        lambda w: centrality.eigenvector(w.graph.both_ways),
        _APART,
    ),
    "hub": Measure(
        "Hub score", "High if it lends much to the main borrowers.", lambda w: w.hits[0], _APART
    ),
    "authority": Measure(
        "Authority score",
        "High if it borrows much from the main lenders.",
        lambda w: w.hits[1],
        _APART,
    ),
    "core": Measure(
        "In the core",
        "In Craig and von Peter's best-fitting core, which even a random network has.",
        lambda w: w.core.members.astype(int),
    ),
    "degree": Measure(
        "Counterparties",
        "How many it lends to or borrows from.",
        lambda w: w.graph.degree.astype(int),
    ),
    "eigenvector_binary": Measure(
        "Eigenvector, links",
        "High if linked to central nodes, whatever the amounts.",
        lambda w: centrality.eigenvector(w.graph.neighbours),
        _APART,
    ),
    "eigenvector_net": Measure(
        "Eigenvector, net",
        "The same on each pair's net position.",
        lambda w: centrality.eigenvector(abs(w.graph.weights - w.graph.weights.T)),
        _APART,
    ),
    "hub_binary": Measure(
        "Hub score, links",
        "The hub score, whatever the amounts.",
        lambda w: w.binary_hits[0],
        _APART,
    ),
    "authority_binary": Measure(
        "Authority score, links",
        "The authority score, whatever the amounts.",
        lambda w: w.binary_hits[1],
        _APART,
    ),
    "bonacich_beta": Measure(
        "Bonacich beta, links",
        "Chains of loans that start from it, longer ones counting less.",
        lambda w: centrality.bonacich_beta(w.linked.links, w.beta),
    ),
    "bonacich_alpha": Measure(
        "Bonacich alpha, links",
        "Chains of loans that end at it, longer ones counting less.",
        lambda w: centrality.bonacich_alpha(w.linked.links, w.alpha),
    ),
    "bonacich_beta_weighted": Measure(
        "Bonacich beta, amounts",
        "Chains of loans that start from it, each loan counting by its share of all claims.",
        lambda w: centrality.bonacich_beta(centrality.percent_of_all(w.linked.weights), w.beta),
    ),
    "bonacich_alpha_weighted": Measure(
        "Bonacich alpha, amounts",
        "Chains of loans that end at it, each loan counting by its share of all claims.",
        lambda w: centrality.bonacich_alpha(centrality.percent_of_all(w.linked.weights), w.alpha),
    ),
    "betweenness": Measure(
        "Betweenness",
        "The share of shortest paths between others that pass through it.",
        lambda w: w.paths.betweenness,
    ),
    "pagerank": Measure(
        "PageRank",
        "Where money that follows the loans spends its time.",
        lambda w: centrality.pagerank(w.graph.weights),
    ),
    "eccentricity": Measure(
        "Eccentricity",
        "Links to the farthest node that it reaches.",
        lambda w: w.paths.eccentricity,
        _SINK,
    ),
    "mean_distance": Measure(
        "Mean distance",
        "Links to the average node that it reaches.",
        lambda w: w.paths.mean_distance,
        _SINK,
    ),
    "clustering": Measure(
        "Clustering",
        "The share of pairs of its counterparties that are linked.",
        lambda w: topology.clustering(w.graph.neighbours, w.common),
        _LEAF,
    ),
    "barrat_clustering": Measure(
        "Barrat clustering",
        "Clustering, weighted by its amounts.",
        lambda w: topology.clustering(w.graph.both_ways, w.common),
        _LEAF,
    ),
    "neighbour_degree": Measure(
        "Neighbour degree",
        "How many counterparties its counterparties have, on average.",
        lambda w: topology.neighbour_degree(w.linked),
        "the node has no links",
    ),
    "community": Measure(
        "Community", "Its Louvain community; 1 has the most members.", lambda w: w.communities + 1
    ),
    "total_capital_ratio_pct": Measure(
        "Total capital ratio (%)",
        "Capital over risk-weighted assets.",
        lambda w: w.over("capital", "rwa"),
        "a figure is missing",
    ),
    "tier1_ratio_pct": Measure(
        "Tier 1 ratio (%)",
        "Tier 1 capital over risk-weighted assets.",
        lambda w: w.over("tier1", "rwa"),
        "a figure is missing",
    ),
    "basic_capital_ratio_pct": Measure(
        "Basic capital ratio (%)",
        "Tier 1 capital over total assets.",
        lambda w: w.over("tier1", "total_assets"),
        "a figure is missing",
    ),
    "re1": Measure(
        "RE1",
        "Capital over lending. Under 1 is a warning.",
        lambda w: ratio(w.graph.amounts("capital"), w.lending),
        _UNKNOWN,
    ),
    "re2": Measure(
        "RE2",
        "Tier 1 capital over the largest claim. Under 1 is a warning.",
        lambda w: ratio(w.graph.amounts("tier1"), w.graph.weights.max(axis=1).toarray()),
        _UNKNOWN,
    ),
    "re3_pct": Measure(
        "RE3 (%)",
        "Tier 1 capital over lending plus risk-weighted assets. Under 10% is a warning.",
        lambda w: 100 * ratio(w.graph.amounts("tier1"), w.lending + w.graph.amounts("rwa")),
        "a figure is missing",
    ),
    "total_degree": Measure(
        "Total degree",
        "Borrowers plus lenders, so a counterparty that is both counts twice.",
        lambda w: w.total_degree,
    ),
    "money_centre": Measure(
        "Money centre",
        "1 if its total degree reaches the 75th percentile, and is above the median.",
        lambda w: w.money_centres.astype(int),
    ),
    "assets_share_pct": Measure(
        "Size (% of assets)",
        "Its share of all the total assets that are known.",
        lambda w: w.share_of("total_assets"),
        "a figure is missing",
    ),
}
MAIN_MEASURES = (
    "lending",
    "borrowing",
    "borrowers",
    "lenders",
    "upstream",
    "downstream",
    "eigenvector_gross",
)
WARNING_LEVELS = {"re1": 1, "re2": 1, "re3_pct": 10}

NETWORK_MEASURES = {
    "nodes": Measure("Nodes", "Linked or not.", lambda w: len(w.graph)),
    "links": Measure(
        "Links",
        "Pairs with a claim, each direction counted.",
        lambda w: w.graph.links.nnz // (1 if w.graph.directed else 2),
    ),
    "density": Measure("Density", "The share of possible links that exist.", _density),
    "reciprocity": Measure(
        "Reciprocity",
        "The share of links that are returned.",
        lambda w: topology.reciprocity(w.linked.links),
    ),
    "weighted_reciprocity": Measure(
        "Reciprocity, weighted",
        "The share of amounts that are returned.",
        lambda w: topology.reciprocity(w.linked.weights),
    ),
    "assortativity": Measure(
        "Assortativity",
        "Negative if well-linked nodes deal with poorly linked ones.",
        lambda w: topology.assortativity(w.linked.neighbours),
    ),
    "weighted_assortativity": Measure(
        "Assortativity, weighted",
        "The same, with larger links counting more.",
        lambda w: topology.assortativity(w.linked.both_ways),
    ),
    "diameter": Measure(
        "Diameter", "The longest shortest path, in links.", lambda w: w.paths.farthest.max()
    ),
    "mean_path": Measure(
        "Mean path",
        "Links between two nodes, over the pairs that are connected.",
        lambda w: w.paths.total.sum() / w.paths.reached.sum(),
    ),
    "reachable": Measure(
        "Reachable pairs",
        "The share of pairs that a chain of loans connects.",
        lambda w: w.paths.reached.sum() / w.pairs,
    ),
    "global_clustering": Measure(
        "Global clustering",
        "The share of connected triples that close.",
        lambda w: topology.transitivity(w.graph.neighbours, w.common),
    ),
    "mean_clustering": Measure(
        "Mean clustering",
        "Over nodes with two counterparties or more.",
        lambda w: _mean(topology.clustering(w.graph.neighbours, w.common)),
    ),
    "clustering_over_random": Measure(
        "Clustering against random",
        "Times that of random graphs of the same size.",
        lambda w: w.small_world["clustering"],
    ),
    "path_over_random": Measure(
        "Mean path against random",
        "Times that of random graphs, direction ignored.",
        lambda w: w.small_world["path"],
    ),
    "small_world": Measure(
        "Small-world index",
        "The first of those over the second. Random networks score about 1.",
        lambda w: w.small_world["index"],
    ),
    "rich_club": Measure(
        "Rich club", "Density among the best-linked tenth of the nodes.", _rich_club
    ),
    "mean_degree": Measure(
        "Mean counterparties", "Direction ignored.", lambda w: w.graph.degree.mean()
    ),
    "max_degree": Measure(
        "Most counterparties", "Direction ignored.", lambda w: w.graph.degree.max()
    ),
    "mean_neighbour_degree": Measure(
        "Mean neighbour degree",
        "Over linked nodes.",
        lambda w: _mean(topology.neighbour_degree(w.linked)),
    ),
    "components": Measure(
        "Components", "Parts with no link between them.", lambda w: len(w.parts("weak"))
    ),
    "largest_component": Measure(
        "Largest component", "Its number of nodes.", lambda w: w.parts("weak").max()
    ),
    "strong_components": Measure(
        "Strong components",
        "Parts in which every node reaches every other.",
        lambda w: len(w.parts("strong")),
    ),
    "communities": Measure(
        "Communities",
        "Louvain's, among linked nodes. Random networks have some too.",
        lambda w: len(set(w.communities[w.graph.degree > 0])),
    ),
    "modularity": Measure(
        "Modularity",
        "How well they divide the amounts. Random networks score above 0 too.",
        lambda w: modularity(w.graph.both_ways, w.communities),
    ),
    "core_size": Measure(
        "Core size", "Nodes in the best-fitting core.", lambda w: w.core.members.sum()
    ),
    "core_error": Measure(
        "Core error score",
        "Errors over links; 0 is perfect. Small or dense networks score low by chance.",
        lambda w: w.core.score,
    ),
}
