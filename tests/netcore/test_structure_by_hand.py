"""Measures of structure against cases worked on paper, and against NetworkX."""

from itertools import product

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import netcore
from netcore import KnockonError, Network, structure_measures
from netcore.structure import centrality, core, topology
from netcore.structure.communities import louvain
from netcore.structure.graph import Graph, Undefined, ratio
from netcore.structure.importance import ranks_beside, size_against, size_of
from netcore.structure.measures import NETWORK_MEASURES, measured
from netcore.structure.tables import distances, node_measure, percentiles
from netcore.structure.workings import Workings

NAN = np.nan
# A ring A → B → C → A, in which B also lends back to A, and C lends to D. E is alone.
KITE = Network.from_matrix(
    [[0, 4, 0, 0, 0], [1, 0, 2, 0, 0], [3, 0, 0, 10, 0], [0] * 5, [0] * 5],
    list("ABCDE"),
    capital=[4, 6, 6.5, 1, NAN],
    tier1=[3, 4, 5, 1, NAN],
    rwa=[26, 17, 87, 20, NAN],
    total_assets=[60, 50, 200, 25, NAN],
)


def near(values, **tolerance):
    return pytest.approx(values, nan_ok=True, **tolerance)


def network_of(graph):
    return Network.from_matrix(nx.to_numpy_array(graph))


def overall(graph, name):
    return NETWORK_MEASURES[name].of(Workings(Graph.of(network_of(graph))))


@pytest.fixture
def kite():
    return structure_measures(KITE)


def test_each_node_of_the_kite(kite):
    expected = {
        "lending": [4, 3, 13, 0, 0],
        "borrowing": [4, 4, 2, 10, 0],
        "borrowers": [1, 2, 2, 0, 0],
        "lenders": [2, 1, 1, 1, 0],
        "degree": [2, 2, 3, 1, 0],
        "downstream": [3, 7.5, 3, 0, 0],
        "upstream": [2.5, 4, 2, 5, 0],
        "eccentricity": [3, 2, 2, NAN, NAN],
        "mean_distance": [2, 4 / 3, 4 / 3, NAN, NAN],
        "betweenness": [1 / 12, 2 / 12, 2 / 12, 0, 0],
        "clustering": [1, 1, 1 / 3, NAN, NAN],
        "barrat_clustering": [1, 1, 1 / 6, NAN, NAN],
        "neighbour_degree": [2.5, 2.5, 5 / 3, 3, NAN],
        "community": [1, 1, 2, 2, 3],
        "total_capital_ratio_pct": [400 / 26, 600 / 17, 650 / 87, 5, NAN],
        "tier1_ratio_pct": [300 / 26, 400 / 17, 500 / 87, 5, NAN],
        "basic_capital_ratio_pct": [5, 8, 2.5, 4, NAN],
        "re1": [1, 2, 0.5, NAN, NAN],
        "re2": [0.75, 2, 0.5, NAN, NAN],
        "re3_pct": [10, 20, 5, 5, NAN],
    }
    for name, values in expected.items():
        assert kite.nodes[name].tolist() == near(values), name


def test_the_kite_as_a_whole(kite):
    expected = {
        "nodes": 5,
        "links": 5,
        "density": 5 / 20,
        "reciprocity": 2 / 5,
        "weighted_reciprocity": 2 / 20,
        "diameter": 3,
        "mean_path": 14 / 9,
        "reachable": 9 / 20,
        "global_clustering": 3 / 5,
        "mean_clustering": 7 / 9,
        "rich_club": 1,
        "mean_degree": 8 / 5,
        "max_degree": 3,
        "mean_neighbour_degree": 29 / 12,
        "components": 2,
        "largest_component": 4,
        "strong_components": 3,
        "communities": 2,
        "modularity": 30 / 40 - (15 / 40) ** 2 - (25 / 40) ** 2,
    }
    assert kite.overall[list(expected)].to_dict() == near(expected)


def test_weighted_assortativity_repeats_each_link_by_its_amount(kite):
    ends = np.repeat([(2, 2), (2, 3), (2, 3), (3, 1)], [5, 2, 3, 10], axis=0)
    both_ways = np.vstack([ends, ends[:, ::-1]])
    assert kite.overall["weighted_assortativity"] == near(np.corrcoef(both_ways.T)[0, 1])


def test_a_ratio_at_its_level_is_no_warning(kite):
    assert kite.nodes["warnings"].tolist() == ["RE2", "", "RE1 RE2 RE3", "RE3", ""]


def test_only_what_is_missing_has_a_reason(kite):
    assert kite.undefined["eccentricity"] == "For 2 of 5 nodes: the node lends to nobody."
    assert "lending" not in kite.undefined


def test_a_notebook_shows_the_figures_with_their_basis():
    page = structure_measures(KITE.assuming("a <guess>"))._repr_html_()
    assert "5 nodes and 5 links" in page and "7.5" in page and "a &lt;guess&gt;" in page
    assert "undefined" not in page
    assert "upstream is undefined" in structure_measures(Network.from_matrix([[0]]))._repr_html_()


@pytest.mark.parametrize(
    ("claims", "name", "reason"),
    [
        ([[0]], "density", "fewer than two"),
        ([[0]], "diameter", "no links"),
        ([[0]], "pagerank", "no links"),
        ([[0, 1], [1, 0]], "eigenvector_net", "cancel out"),
        ([[0, 1], [1, 0]], "global_clustering", "two counterparties"),
        ([[0, 1], [1, 0]], "mean_clustering", "two counterparties"),
        ([[0, 1], [1, 0]], "assortativity", "same number"),
        ([[0, 1], [1, 0]], "small_world", "no triangles"),
        ([[0, 1], [1, 0]], "re2", "no figures for tier 1"),
        (np.kron(np.eye(2), [[0, 1], [0, 0]]), "eigenvector_gross", "equal weight"),
    ],
)
def test_why_a_measure_is_undefined(claims, name, reason):
    assert reason in structure_measures(Network.from_matrix(claims)).undefined[name]


def test_two_nodes_are_enough_for_density_and_betweenness():
    found = structure_measures(Network.from_matrix([[0, 1], [0, 0]]))
    assert (found.overall["density"], found.nodes["betweenness"].tolist()) == (0.5, [0, 0])
    assert node_measure(network_of(nx.path_graph(3)), "betweenness").tolist() == [0, 1, 0]


def test_a_link_without_direction_counts_once():
    ring = sparse.csr_array(nx.to_numpy_array(nx.cycle_graph(4)))
    graph = Graph(pd.DataFrame(index=range(4)), ring, directed=False)
    assert measured(Workings(graph), NETWORK_MEASURES, ["links"]) == ({"links": 4}, {})
    assert graph.both_ways.sum() == 8


def test_a_ratio_needs_a_positive_divisor():
    assert ratio(np.ones(3), np.array([0.5, 0, -1])).tolist() == near([2, NAN, NAN])


@pytest.mark.parametrize("given", [{}, {"alpha": 0, "beta": -0.99}, {"alpha": 0.99, "beta": 0.99}])
def test_bonacich_solves_its_equations(given):
    links = (KITE.claims.toarray() > 0) * 1.0
    scaled = links / 1.324717957244746  # the root of λ³ = λ + 1
    nodes = structure_measures(KITE, **given).nodes
    alpha = np.linalg.solve(np.eye(5) - given.get("alpha", 0.5) * scaled.T, np.ones(5))
    beta = np.linalg.solve(np.eye(5) - given.get("beta", 0.5) * scaled, links.sum(axis=1))
    assert nodes["bonacich_alpha"].tolist() == near(alpha)
    assert nodes["bonacich_beta"].tolist() == near(beta)


@pytest.mark.parametrize("given", [{"alpha": 1}, {"alpha": -0.1}, {"beta": 1}, {"beta": -1}])
def test_a_series_that_would_not_converge_is_refused(given):
    with pytest.raises(KnockonError):
        structure_measures(KITE, **given)


def test_one_measure_alone_is_that_of_the_table(kite):
    for name in ("bonacich_alpha", "bonacich_beta"):
        assert node_measure(KITE, name).tolist() == kite.nodes[name].tolist()


def test_net_and_binary_scores_are_leading_singular_vectors(kite):
    claims = KITE.claims.toarray()
    net = np.linalg.eigh(abs(claims - claims.T))[1][:, -1]
    hubs, _, authorities = np.linalg.svd(claims > 0)
    assert kite.nodes["eigenvector_net"].tolist() == near(abs(net))
    assert kite.nodes["hub_binary"].tolist() == near(abs(hubs[:, 0]) / 2**0.5)
    assert kite.nodes["authority_binary"].tolist() == near(abs(authorities[0]) / 2**0.5)


def test_the_eigenvector_ranks_the_heaviest_part_only():
    """The star has the largest row sum, 3, but the pair the largest eigenvalue: 2 against √3."""
    star = nx.to_numpy_array(nx.star_graph(3))
    weights = sparse.block_diag([star, [[0, 2], [2, 0]], [[0]]], format="csr")
    expected = [NAN] * 4 + [0.5**0.5] * 2 + [0]
    assert centrality.eigenvector(sparse.csr_array(weights)).tolist() == near(expected)
    hubs, _ = centrality.hits(
        sparse.csr_array(weights + sparse.coo_array(([1], ([4], [5])), (7, 7)))
    )
    assert np.isnan(hubs[:4]).all()


def test_the_sparse_solvers_on_a_large_star():
    star = sparse.csr_array(nx.to_numpy_array(nx.star_graph(400)))
    assert centrality.spectral_radius(star) == near(20)
    assert centrality.eigenvector(star)[:2].tolist() == near([0.5**0.5, 0.5**0.5 / 20])


def test_the_rich_club_is_the_best_linked_tenth():
    graph = nx.barabasi_albert_graph(40, 2, seed=1)
    fourth = sorted(degree for _, degree in graph.degree)[-4]
    club = graph.subgraph(node for node, degree in graph.degree if degree >= fourth)
    assert overall(graph, "rich_club") == near(nx.density(club))
    assert overall(nx.barbell_graph(3, 1), "rich_club") == 0


@pytest.mark.parametrize("size", [40, 120])
def test_a_ring_lattice_against_networkxs_random_graphs(size):
    lattice = nx.watts_strogatz_graph(size, 10, 0)
    random = [nx.gnm_random_graph(size, 5 * size, seed=seed) for seed in range(4)]
    clustering = nx.transitivity(lattice) / np.mean([nx.transitivity(g) for g in random])
    path = nx.average_shortest_path_length(lattice) / nx.average_shortest_path_length(random[0])
    found = topology.small_world(Graph.of(network_of(lattice)))
    assert found == near(
        {"clustering": clustering, "path": path, "index": clustering / path}, rel=0.1
    )


def test_a_complete_graph_is_its_own_random_graph():
    found = topology.small_world(Graph.of(network_of(nx.complete_graph(7))))
    assert found == {"clustering": 1, "path": 1, "index": 1}


def test_louvain_finds_cliques_and_numbers_the_largest_first():
    graph = nx.disjoint_union_all([nx.complete_graph(size) for size in (4, 6, 5)])
    graph.add_edges_from([(0, 4), (5, 10)])
    assert louvain(network_of(graph).claims).tolist() == [2] * 4 + [0] * 6 + [1] * 5


def test_louvain_merges_cliques_beyond_the_resolution_limit():
    """Fortunato and Barthélemy's ring: 30 cliques of five score better in pairs than alone."""
    labels = louvain(network_of(nx.ring_of_cliques(30, 5)).claims).reshape(30, 5)
    assert (labels == labels[:, :1]).all()
    assert 15 <= labels.max() + 1 <= 20


def tiering_errors(links, members, groups):
    inner = np.flatnonzero(members)
    outer = np.flatnonzero(~members)
    missing = sum(not links[i, j] for i, j in product(inner, inner) if i != j)
    stray = sum(links[i, j] for i, j in product(outer, outer) if groups[i] != groups[j])
    empty = sum(int(not links[i, outer].any()) + int(not links[outer, i].any()) for i in inner)
    return missing + stray + empty * len(outer)


@pytest.mark.parametrize("seed", range(10))
def test_the_errors_after_each_move_are_those_counted_afresh(seed):
    rng = np.random.default_rng(seed)
    links = (rng.random((8, 8)) < 0.3) & ~np.eye(8, dtype=bool)
    members = rng.random(8) < 0.5
    groups = rng.integers(4, size=8)
    tiering = core._Tiering(sparse.csr_array(links * 1.0), groups)
    errors, after = (found[..., 0] for found in tiering.errors(members[:, None]))
    assert errors == tiering_errors(links, members, groups)
    assert after.tolist() == [
        tiering_errors(links, members ^ move, groups) for move in np.eye(8, dtype=bool)
    ]


def test_nodes_without_a_country_are_not_forgiven():
    claims = nx.to_numpy_array(nx.star_graph(5))
    claims[1, 2] = claims[3, 4] = 1
    graph = Graph.of(Network.from_matrix(claims, country=["X", "Y", "Y", "", "", ""]))
    assert core.fit_core(graph).score == near(2 / 12)
    assert core.fit_core(graph, "country").score == near(1 / 12)
    with pytest.raises(Undefined, match="region"):
        core.fit_core(graph, "region")


def test_a_large_network_has_its_planted_core():
    claims = np.zeros((520, 520))
    claims[:4, :4] = 1 - np.eye(4)
    for node in range(4, 520):
        claims[node, node % 4] = claims[node % 4, node] = 1
    found = core.fit_core(Graph.of(Network.from_matrix(claims)))
    assert (np.flatnonzero(found.members).tolist(), found.errors) == ([0, 1, 2, 3], 0)


def test_percentiles_interpolate_as_a_spreadsheet_does():
    table = percentiles(KITE)
    assert table.loc["Single exposures"].tolist() == near(
        [1, 1.4, 2.2, 3, 4, 7.6, 10, 4, 12.5**0.5]
    )
    assert table["max"].tolist() == [2, 2, 3, 13, 10, 10]


def test_distances_count_links_from_the_lender():
    assert distances(KITE).loc["A"].tolist() == near([0, 1, 2, 3, NAN])
    assert distances(KITE, ["D", "B"]).to_numpy().ravel().tolist() == near([0, NAN, 2, 0])


def test_size_is_the_best_figure_that_most_nodes_have():
    assert size_of(KITE)[1] == "total assets"
    few = KITE.with_nodes(total_assets=[1, 1, NAN, NAN, NAN], capital=[-1, 0.5, 3, NAN, NAN])
    assert (size_of(few)[0].tolist(), size_of(few)[1]) == (near([0, 0.5, 3, NAN, NAN]), "capital")
    assert size_of(few.with_nodes(capital=NAN))[0].tolist() == [8, 7, 15, 10, 0]


def regressed(sizes, scores):
    network = Network.from_matrix(np.zeros((len(sizes), len(sizes))), total_assets=sizes)
    return size_against(network, pd.Series(scores, network.nodes.index, dtype=float))


def test_the_regression_on_size():
    fit = regressed([10, 20, 30, 40], [1, 5, 3, 7])
    assert (fit.slope, fit.intercept, fit.r_squared, fit.p_value) == near((0.16, 0, 0.64, 0.2))
    assert fit.nodes["excess"].tolist() == near([1.8, 0.6, -0.6, -1.8])
    assert fit.nodes["small_but_central"].tolist() == [False] * 4
    assert regressed([1, 1, 2], [1, 1, 2]).slope == near(0.04)


def test_a_tenth_of_a_giant_is_small_though_above_the_mean():
    nodes = regressed([100, 9, 11] + [1] * 27, [10, 8, 8] + [0] * 27).nodes
    assert nodes.index[nodes["small_but_central"]].tolist() == ["1"]


@pytest.mark.parametrize(
    ("sizes", "scores"), [([1, 2], [1, 2]), ([1, 1, 1], [1, 2, 3]), ([1, 2, 3], [1, 1, 1])]
)
def test_a_regression_needs_variation(sizes, scores):
    with pytest.raises(Undefined):
        regressed(sizes, scores)


def test_ranks_put_the_costliest_trigger_first(kite):
    ranks = ranks_beside(kite.nodes, netcore.cascade(KITE))
    assert ranks.index[0] == "D"
    assert ranks["downstream"].sort_index().tolist() == [2, 1, 2, 4, 4]


@pytest.mark.parametrize(
    ("size", "released"), [(20, 1.6544345), (101, 2.7599427), (400, 4.2077878)]
)
def test_a_seed_gives_the_small_world_index_that_it_gave_when_released(size, released):
    assert overall(nx.watts_strogatz_graph(size, 6, 0), "small_world") == near(released)


def test_a_node_that_reaches_only_one_other_has_an_eccentricity():
    pair = Network.from_matrix([[0, 1], [0, 0]])
    assert node_measure(pair, "eccentricity").tolist() == near([1, NAN])
