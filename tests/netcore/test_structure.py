from itertools import product

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import netcore
from netcore import Network, structure_measures
from netcore.structure import power_law
from netcore.structure.communities import louvain, modularity
from netcore.structure.core import fit_core
from netcore.structure.distributions import NormalLaplace, parametric_fits, ranking
from netcore.structure.graph import Graph
from netcore.structure.importance import size_against, true_outliers
from netcore.structure.topology import rich_club


def random_claims(seed, size, density):
    rng = np.random.default_rng(seed)
    return (
        rng.lognormal(size=(size, size)) * (rng.random((size, size)) < density) * (1 - np.eye(size))
    )


def test_chile_against_the_paper(published):
    network = netcore.load("chile-2010").network()
    ours, theirs = structure_measures(network).nodes, published("chile_banks").set_index("id")
    pairs = [
        ("eccentricity", "eccentricity", 0),
        ("mean_distance", "mean_distance", 5e-4),
        ("re1", "re1", 0.001),
        ("re3_pct", "re3_pct", 0.05),
    ]
    pairs += [
        ("eigenvector_gross", "eigenvector_gross", 0.005),
        ("hub", "lending_score", 0.005),
        ("authority", "borrowing_score", 0.005),
    ]
    for own, printed, tolerance in pairs:
        np.testing.assert_allclose(
            ours.loc[theirs.index, own], theirs[printed], atol=tolerance, err_msg=own
        )
    assert ours.index[ours["warnings"].str.contains("RE1")].tolist() == [
        "B3",
        "B9",
        "B12",
        "B14",
        "B18",
    ]
    # The paper's three are the small banks furthest above the line, but none is an outlier.
    fit = size_against(network, ours["eigenvector_gross"]).nodes
    small = fit[fit["size_pct"] <= fit["size_pct"].mean()]
    assert set(small.nlargest(3, "excess").index) == {"B9", "B12", "B18"}
    assert not true_outliers(network, "eigenvector_gross", 0.5, 0.5, 0)


@pytest.mark.parametrize("seed", range(6))
def test_measures_agree_with_networkx(seed):
    claims = random_claims(seed, 25, 0.15 + 0.05 * seed)
    found, directed = (
        structure_measures(Network.from_matrix(claims)),
        nx.from_numpy_array(claims, create_using=nx.DiGraph),
    )
    plain, links = nx.from_numpy_array(claims + claims.T), (claims > 0) * 1.0
    hubs, authorities = (np.array(list(scores.values())) for scores in nx.hits(directed))
    distances = [
        [d for d in row.values() if d] for _, row in nx.all_pairs_shortest_path_length(directed)
    ]
    by_node = {
        "betweenness": nx.betweenness_centrality(directed),
        "pagerank": nx.pagerank(directed, tol=1e-12, max_iter=1000),
        "eigenvector_gross": nx.eigenvector_centrality_numpy(plain, weight="weight"),
        "eigenvector_binary": nx.eigenvector_centrality_numpy(plain),
        "clustering": nx.clustering(plain),
        "neighbour_degree": nx.average_neighbor_degree(plain),
        "bonacich_alpha": nx.katz_centrality_numpy(
            directed, 0.5 / abs(np.linalg.eigvals(links)).max(), normalized=False
        ),
        "hub": dict(enumerate(hubs / np.linalg.norm(hubs) / 2**0.5)),
        "authority": dict(enumerate(authorities / np.linalg.norm(authorities) / 2**0.5)),
        "eccentricity": dict(enumerate(max(row, default=0) for row in distances)),
    }
    for name, values in by_node.items():
        np.testing.assert_allclose(
            found.nodes[name].fillna(0), list(values.values()), atol=1e-7, err_msg=name
        )
    overall = {
        "density": nx.density(directed),
        "reciprocity": nx.reciprocity(directed),
        "assortativity": nx.degree_assortativity_coefficient(plain),
        "global_clustering": nx.transitivity(plain),
        "mean_path": np.mean([d for row in distances for d in row]),
        "strong_components": nx.number_strongly_connected_components(directed),
    }
    assert found.overall[list(overall)].to_dict() == pytest.approx(overall)
    graph = Graph.of(Network.from_matrix(claims))
    assert rich_club(graph).to_dict() == pytest.approx(
        nx.rich_club_coefficient(plain, normalized=False)
    )
    labels = louvain(graph.both_ways)
    ours = nx.community.modularity(plain, [set(np.flatnonzero(labels == c)) for c in set(labels)])
    assert modularity(graph.both_ways, labels) == pytest.approx(ours)
    assert (
        ours
        > nx.community.modularity(plain, nx.community.louvain_communities(plain, seed=0)) - 0.03
    )


def test_alter_based_centrality_peaks_at_25():
    nodes = structure_measures(Network.from_matrix([[0, 1, 0], [0, 0, 1], [0, 0, 0]])).nodes
    assert (nodes["downstream"].tolist(), nodes["upstream"].tolist()) == ([25, 0, 0], [0, 0, 25])


def test_what_is_undefined_is_not_zero():
    found = structure_measures(Network.from_matrix([[0, 1], [0, 0]]))
    assert found.nodes[["bonacich_beta", "re1", "clustering"]].isna().all(axis=None)
    assert "returns to its start" in found.undefined["bonacich_beta"]
    assert "capital" in found.undefined["re1"]


def core_errors(links, core):
    inner, outer = np.flatnonzero(core), np.flatnonzero(~core)
    idle = (links[np.ix_(inner, outer)].sum(axis=1) == 0).sum() + (
        links[np.ix_(outer, inner)].sum(axis=0) == 0
    ).sum()
    return (
        len(inner) * (len(inner) - 1)
        - links[np.ix_(inner, inner)].sum()
        + links[np.ix_(outer, outer)].sum()
        + idle * len(outer)
    )


@pytest.mark.parametrize("seed", range(6))
def test_the_core_matches_exhaustive_search(seed):
    claims = random_claims(seed, 12, 0.15 + 0.1 * seed)
    least = min(
        core_errors(claims > 0, np.array(core)) for core in product([False, True], repeat=12)
    )
    found = fit_core(Graph.of(Network.from_matrix(claims)))
    assert found.errors == least == core_errors(claims > 0, found.members)


@pytest.mark.parametrize("forgive", ["none", "country"])
def test_a_planted_core_is_found(forgive):
    rng, core, country = np.random.default_rng(0), np.arange(60) < 6, np.arange(60) % 3
    domestic = (country[:, None] == country) * 0.9 * (forgive == "country")
    odds = np.where(core[:, None] & core, 1, np.where(core[:, None] | core, 0.3, domestic))
    network = Network.from_matrix(
        (rng.random((60, 60)) < odds) * (1 - np.eye(60)), country=country.astype(str)
    )
    found = fit_core(Graph.of(network), forgive)
    assert (found.members.tolist(), found.errors) == (core.tolist(), 0)


@pytest.mark.parametrize("discrete", [False, True])
def test_an_exponent_of_three_and_a_half_is_recovered(discrete):
    rng = np.random.default_rng(1)
    values = rng.zipf(3.5, 20_000) * 1.0 if discrete else 1 + rng.pareto(2.5, 5000)
    assert power_law.upper_tail(values, discrete).exponent == pytest.approx(3.5, abs=0.12)


def test_the_bootstrap_rejects_what_is_no_power_law():
    rng = np.random.default_rng(0)
    true = 1 + rng.pareto(1, 3000)
    assert (
        power_law.p_value(np.minimum(true, rng.uniform(5, 10, 3000)), False, 30)
        < 0.1
        < power_law.p_value(true, False, 30)
    )


def test_clausets_data_sets(outside):
    folder = outside / "peers/clauset_power_laws"
    for row in pd.read_csv(folder / "expected.csv").itertuples():
        counts = pd.read_csv(folder / f"{row.dataset}.csv")
        low = row.nearest_data_value if row.dataset == "surnames" else None
        tail = power_law.upper_tail(
            np.repeat(counts["value"].to_numpy(float), counts["count"]), bool(row.discrete), low
        )
        assert (tail.low, tail.size) == (pytest.approx(row.nearest_data_value), row.n_tail), (
            row.dataset
        )
        assert tail.exponent == pytest.approx(row.mle_alpha_at_that_xmin, abs=1e-3)


def test_the_normal_laplace_law_describes_its_own_draws():
    rng, law = np.random.default_rng(0), NormalLaplace(1, 0.5, 2, 0.8)
    draws = (
        1
        + 0.5 * rng.normal(size=200_000)
        + rng.exponential(size=200_000) / 2
        - rng.exponential(size=200_000) / 0.8
    )
    assert stats.kstest(draws, law.cdf).statistic < 0.003
    grid = np.linspace(-5, 5, 2001)
    np.testing.assert_allclose(
        np.gradient(law.cdf(grid), grid), np.exp(law.logpdf(grid)), atol=1e-4
    )
    sample = np.sort(np.exp(draws[:4000]))
    assert ranking(sample, parametric_fits(sample))["distribution"][0] == "Double Pareto-lognormal"


def test_a_hub_score_of_zero_is_zero_in_a_connected_network():
    nodes = structure_measures(Network.from_matrix([[0, 10, 0], [0, 0, 4], [1, 0, 0]])).nodes
    assert nodes["hub"].tolist() == pytest.approx([0.5**0.5, 0, 0])
