import json

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import netcore
from netcore import Network, Reading, module_map
from netcore.modules import flow
from netcore.modules.checks import alternatives, stability
from netcore.modules.history import module_history
from netcore.modules.search import run_infomap, search


def random_network(seed, size):
    rng = np.random.default_rng(seed)
    return Network.from_matrix(rng.lognormal(0, 2, (size, size)) * (1 - np.eye(size)))


def partitions(size):
    found = [[0]]
    for _ in range(size - 1):
        found = [[*labels, new] for labels in found for new in range(max(labels) + 2)]
    return map(np.array, found)


def test_the_published_modules_of_all_seven_quarters(published, knockon_table):
    def keyed(table):
        return (
            table.assign(members=table["members"].map(lambda m: " ".join(sorted(m.split()))))
            .set_index(["period", "members"])
            .sort_index()
        )

    ours, theirs = keyed(knockon_table("modules", "boe-1985-2009")), keyed(published("boe_modules"))
    assert ours.index.equals(theirs.index)
    np.testing.assert_allclose(
        ours[["prestige_pct", "exit_pct"]], theirs[["prestige_pct", "exit_pct"]], atol=0.06
    )


def test_exit_flow_under_the_modules_of_1989(knockon_table):
    totals = (
        knockon_table("modules", "boe-1985-2009", "--benchmark", "1989Q3")
        .groupby("period")["exit_pct"]
        .sum()
    )
    assert totals[["1989Q3", "2007Q1"]].round(1).tolist() == [27.9, 38.3]


@pytest.mark.parametrize("seed", range(5))
def test_our_map_equation_is_infomaps(seed):
    graph = flow.split_graph(random_network(seed, 15).claims)
    labels, bits = run_infomap(graph, seed, 3)
    assert flow.codelength(graph, np.array([labels[i] for i in range(30)])) == pytest.approx(
        bits, abs=1e-9
    )


@pytest.mark.parametrize("seed", range(4))
def test_the_search_matches_exhaustive_search_and_repeats(seed):
    network = random_network(seed, 4)
    graph = flow.split_graph(network.claims)
    assert module_map(network).codelength == pytest.approx(
        min(flow.codelength(graph, p) for p in partitions(8)), abs=1e-9
    )
    assert module_map(network).summary.equals(module_map(network).summary)


def test_a_disconnected_network_with_an_isolated_node_and_a_pure_lender():
    claims = np.zeros((5, 5))
    claims[0, 1], claims[2, 3], claims[3, 2] = 2, 1, 1
    found = module_map(Network.from_matrix(claims, "ABCDE"))
    assert found.summary[["members", "prestige_pct", "exit_pct"]].to_numpy().tolist() == [
        ["A B", 50, 0],
        ["C D", 50, 0],
        ["E", 0, 0],
    ]
    assert "no links" in module_map(Network.from_matrix(np.zeros((2, 2)))).notes[0]


def test_the_papers_checks_and_stability():
    network = netcore.load("boe-1985-2009").network("1989Q3")
    checks = alternatives(network).set_index("method")
    assert checks.loc["unsplit", "modules"] == 1
    assert (checks["bits_saved"] >= 0).all()
    assert (stability(network, 0, 2)["stays_pct"] == 100).all()
    assert (stability(network, 100, 10)["stays_pct"] < 100).any()


def test_a_new_lender_is_marked_and_growth_is_annual():
    rows = [("2020Q4", "A", "B", 100), ("2022Q4", "A", "B", 100), ("2022Q4", "B", "A", 21)]
    history = module_history(
        netcore.Dataset(pd.DataFrame(rows, columns=["period", "lender", "borrower", "amount"]))
    )
    assert history.lender_changes == {"2022Q4": (["B"], [])}
    assert history.growth().to_dict() == {"2022Q4": pytest.approx(10)}


@pytest.mark.parametrize(
    ("period", "joined", "bits"),
    [
        ("2007Q4", {"BE NL", "CH JP US", "FI SE"}, 4.09054),
        ("2017Q4", {"CA JP US", "ES GB", "FI SE"}, 3.94374),
    ],
)
def test_real_bis_data(outside, period, joined, bits):
    reading = Reading(column=("lender=to_id", "borrower=from_id", "period=net_id"))
    found = module_map(
        netcore.load(outside / "bis/cbs_edges_2005_2017.csv", reading=reading).network(period)
    )
    assert {members for members in found.summary["members"] if " " in members} == joined
    assert found.codelength == pytest.approx(bits, abs=1e-5)


def test_infomaps_own_examples(outside):
    folder = outside / "peers/infomap_small"
    for name, expected in json.loads((folder / "expected.json").read_text()).items():
        links = pd.read_csv(folder / f"{name}.csv")
        ends = pd.factorize(links[["source", "target"]].to_numpy().ravel())[0].reshape(-1, 2).T
        graph = sparse.coo_array((links["weight"] * 1.0, tuple(ends)), shape=(ends.max() + 1,) * 2)
        assert flow.codelength(graph, search(graph)) == pytest.approx(
            expected["two_level_codelength"], abs=1e-9
        )


def test_a_graph_of_three_links_is_no_matrix():
    assert module_map(Network.from_matrix([[0, 0, 10], [0, 0, 4], [0, 0, 0]], "ABC")).summary[
        "members"
    ].tolist() == ["A B C"]


@pytest.mark.parametrize("unit", [0.1, 3e-7, 1e9])
def test_the_unit_breaks_no_tie(unit):
    ring = np.roll(np.eye(7), 1, axis=1)
    assert (
        module_map(Network.from_matrix(ring * unit))
        .summary["members"]
        .equals(module_map(Network.from_matrix(ring)).summary["members"])
    )
