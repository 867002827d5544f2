"""Module calculations on cases small enough to work on paper."""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from netcore import Dataset, Network, module_map
from netcore.errors import InputError
from netcore.modules import checks, flow
from netcore.modules.history import History, module_history
from netcore.modules.map import partitioned
from netcore.modules.search import search, trials_for

# Of 100 in all, A and B lend 64, borrow 60 and keep 60 between them.
PAIRS = [[0, 30, 0, 0], [30, 0, 4, 0], [0, 0, 0, 18], [0, 0, 18, 0]]


def pairs():
    return Network.from_matrix(PAIRS, "ABCD")


def grouped(network, credit, funding=None):
    return partitioned(network, np.array([*credit, *(funding or credit)]))


def dataset(rows, **described):
    columns = ["period", "lender", "borrower", "amount"]
    return Dataset(pd.DataFrame(rows, columns=columns), **described)


def entropy(*weights):
    shares = np.array(weights) / sum(weights)
    return -(shares * np.log2(shares)).sum()


def regrouping():
    """A+B and C+D, and then A+C with B and D alone."""
    later = [[0, 0, 40, 0], [0, 0, 0, 10], [40, 0, 0, 0], [0, 10, 0, 0]]
    return History(
        {
            "before": grouped(pairs(), [0, 0, 1, 1]),
            "after": grouped(Network.from_matrix(later, "ABCD"), [0, 1, 0, 2]),
        }
    )


def test_prestige_exit_flow_odds_and_bits_of_two_pairs():
    found = module_map(pairs())
    # (64 + 3 × 60) / 4 = 61, and (64 + 60 − 2 × 60) / 4 = 1.
    figures = found.summary[["prestige_pct", "exit_pct", "stay_odds"]]
    np.testing.assert_allclose(figures, [[61, 1, 60], [39, 1, 38]])
    np.testing.assert_allclose(found.flows.toarray(), [[0, 1], [1, 0]])
    np.testing.assert_allclose(found.arms["prestige_pct"], [15, 16, 10, 9, 15, 15, 11, 9])
    bits = 0.02 + 0.62 * entropy(15, 16, 15, 15, 1) + 0.40 * entropy(10, 9, 11, 9, 1)
    assert found.codelength == pytest.approx(bits)
    assert found.notes == ()
    assert repr(found).startswith("<ModuleMap of 2 modules")


@pytest.mark.parametrize("seed", range(5))
def test_any_partition_of_whole_nodes_obeys_the_closed_forms(seed):
    rng = np.random.default_rng(seed)
    claims = rng.lognormal(0, 1, (7, 7)) * (1 - np.eye(7))
    shares = 100 * claims / claims.sum()
    found = grouped(Network.from_matrix(claims), rng.integers(3, size=7).tolist())
    for members, prestige, leaving in found.summary[["members", "prestige_pct", "exit_pct"]].values:
        inside = [int(node) for node in members.split()]
        lent = shares[inside].sum()
        borrowed = shares[:, inside].sum()
        internal = shares[np.ix_(inside, inside)].sum()
        assert prestige == pytest.approx((lent + 3 * borrowed) / 4)
        assert leaving == pytest.approx((lent + borrowed - 2 * internal) / 4)
    assert found.summary["prestige_pct"].is_monotonic_decreasing


def test_a_module_that_nothing_leaves_has_no_odds_and_no_links_no_bits():
    assert grouped(pairs(), [0, 0, 0, 0]).summary["stay_odds"].isna().all()
    empty = module_map(Network.from_matrix(np.zeros((2, 2)), "AB"))
    assert np.isnan(empty.codelength)
    assert empty.summary[["members", "prestige_pct"]].values.tolist() == [["A", 0], ["B", 0]]


def test_the_notes_name_each_trivial_or_unusual_partition():
    assert grouped(pairs(), [0, 0, 0, 0]).notes == (
        "All linked nodes form one module: stress is trapped nowhere.",
    )
    assert grouped(pairs(), [0, 1, 2, 3]).notes == (
        "Every node stands alone: no group traps stress.",
    )
    divided = grouped(pairs(), [0, 1, 2, 3], [0, 2, 2, 3])
    assert divided.notes == ("Nodes whose credit and funding arms fall in different modules: 1.",)
    assert divided.summary["members"].tolist() == ["B:funding C", "A", "D", "B:credit"]
    padded = Network.from_matrix(np.pad(PAIRS, (0, 1)), "ABCDE")
    assert module_map(padded).notes == (
        "Nodes with no links, which stand alone with no prestige: 1.",
    )


def test_an_arm_with_no_flow_joins_its_twin_and_a_node_with_none_stands_alone():
    found = grouped(pairs(), [0, 0, -1, -1], [-1, 0, 5, -1])
    assert found.summary["members"].tolist() == ["A B", "C", "D"]
    assert grouped(pairs(), [-1, 0, 0, 0]).summary["members"].tolist() == ["B C D", "A"]


def test_a_fixed_partition_matches_nodes_by_id_and_leaves_a_newcomer_alone():
    later = Network.from_matrix(PAIRS, ["D", "C", "A", "N"])
    held = module_map(pairs()).on(later)
    assert held.summary["members"].tolist() == ["D C", "A", "N"]
    np.testing.assert_allclose(held.summary["exit_pct"], [1, 10, 9])
    assert module_map(pairs()).on(pairs()).summary["members"].tolist() == ["A B", "C D"]


def test_a_notebook_shows_the_modules_with_names_as_text():
    shown = module_map(Network.from_matrix([[0, 1], [1, 0]], ["<i>", "B"]))._repr_html_()
    assert "&lt;i&gt; B" in shown
    assert "stress is trapped nowhere" in shown


def test_the_seed_is_checked_and_its_whole_range_works():
    with pytest.raises(InputError, match="seed"):
        module_map(pairs(), seed=-1)
    for seed in (2**31 - 2, 2**31 - 1, 2**32 - 1):
        assert module_map(pairs(), seed=seed).summary["members"].tolist() == ["A B", "C D"]


@pytest.mark.parametrize(("links", "trials"), [(0, 100), (10, 100), (3000, 20), (30_000, 5)])
def test_a_larger_graph_gets_fewer_restarts(links, trials):
    assert trials_for(sparse.coo_array(np.ones((1, links)))) == trials


def test_without_the_split_two_nodes_are_joined_by_their_claims_on_each_other():
    graph = flow.unsplit_graph(pairs().claims)
    np.testing.assert_allclose(graph.toarray(), np.diag([0.6, 0.04, 0.36], 1))
    assert search(sparse.coo_array((2, 2))).tolist() == [-1, -1]


def test_errors_have_the_stated_spread_about_the_true_amount():
    claims = sparse.csr_array(np.full((200, 200), 7.0))
    amounts = checks.with_errors(claims, 50, np.random.default_rng(0)).data
    assert amounts.std() / amounts.mean() == pytest.approx(0.5, abs=0.01)
    assert np.median(amounts) == pytest.approx(7, abs=0.07)


def test_an_arm_stays_only_if_its_two_modules_choose_each_other():
    # Module 0 loses an arm to a new module, 1 swallows 2, and 3, with no prestige, is untouched.
    old = np.array([0, 0, 1, 2, 3])
    new = np.array([0, 3, 1, 1, 2])
    stays, unchanged = checks.compare_partitions(old, new, np.array([40, 10, 30, 20, 0]))
    assert stays.tolist() == [True, False, True, False, True]
    assert unchanged.tolist() == [False, False, False, False, True]


def test_well_separated_pairs_stay_in_every_search():
    table = checks.stability(pairs(), noise=5, searches=2)
    assert table["module"].to_dict() == {"A": 1, "B": 1, "C": 2, "D": 2}
    np.testing.assert_allclose(table["prestige_pct"], [30, 31, 21, 18])
    assert (table[["stays_pct", "same_members_pct"]] == 100).all(axis=None)


def test_with_no_errors_even_a_ring_of_ties_stays():
    ring = Network.from_matrix(np.roll(np.eye(23), 1, axis=1))
    assert (checks.stability(ring, noise=0, searches=1)["same_members_pct"] == 100).all()


def test_the_trivial_partitions_are_measured_on_linked_nodes_only():
    table = checks.alternatives(Network.from_matrix(np.pad(PAIRS, (0, 1))))
    assert table["modules"].tolist() == [2, 2, 2, 1, 4]
    np.testing.assert_allclose(table["largest_pct"], [61, 61, 61, 100, 31])
    in_one = entropy(15, 16, 10, 9, 15, 15, 11, 9)
    saved = in_one - module_map(pairs()).codelength
    np.testing.assert_allclose(table["bits_saved"][:4], [0, 0, 0, saved], atol=1e-12)


def test_a_module_is_anchored_on_its_member_of_most_prestige_over_all_periods():
    history = regrouping()
    # Over both periods: A 70, C 61, B 41, D 28.
    assert history.table["anchor"].tolist() == ["A", "C", "A", "B", "D"]
    assert history.table["rank"].tolist() == [1, 2, 1, 2, 3]
    assert history.table["names"].tolist() == ["B, A", "C, D", "A, C", "B", "D"]


def test_a_module_of_a_smaller_arm_is_named_for_the_arm():
    # B's credit arm holds 16 and its funding arm 15; C's hold 10 and 11.
    found = grouped(pairs(), [0, 0, 2, 3], [0, 1, 3, 3])
    assert History({"now": found}).anchors(found) == ["B", "C", "B:funding", "C:credit"]


def test_streams_carry_each_members_prestige_from_module_to_module():
    streams = regrouping().streams.round(9)
    assert streams.values.tolist() == [
        ["A", "A", 30, 40, 0],
        ["A", "B", 31, 10, 0],
        ["C", "A", 21, 40, 0],
        ["C", "D", 18, 10, 0],
    ]
    assert History({"only": module_map(pairs())}).streams.empty


def test_total_exit_flow_under_a_fixed_partition():
    empty = module_map(Network.from_matrix(np.zeros((4, 4)), "ABCD"))
    history = History(regrouping().maps | {"empty": empty})
    # Afterwards every claim crosses the old border, and claims are half of all weight.
    np.testing.assert_allclose(history.held_fixed("before"), [2, 50, np.nan])


def test_lenders_that_start_or_stop():
    rows = [("2020", "A", "B", 1), ("2021", "A", "C", 1), ("2022", "B", "A", 1)]
    rows += [("2022", "C", "A", 1), ("2023", "C", "A", 1)]
    changes = module_history(dataset(rows)).lender_changes
    assert changes == {"2022": (["B", "C"], ["A"]), "2023": ([], ["B"])}


def test_growth_is_from_the_latest_period_at_least_a_year_before():
    totals = {"2020Q2": 100, "2020Q4": 200, "2021Q2": 110, "2022Q4": 110 * 1.2**1.5}
    totals |= {"2023Q4": 0, "2024Q4": 50}
    history = module_history(dataset([(when, "A", "B", total) for when, total in totals.items()]))
    assert history.growth().to_dict() == pytest.approx({"2021Q2": 10, "2022Q4": 20})


def test_there_is_no_growth_in_shares_without_dates_or_in_one_period():
    rows = [("2020Q4", "A", "B", 50), ("2021Q4", "A", "B", 60)]
    assert module_history(dataset(rows, unit="% of all claims")).growth().empty
    assert module_history(dataset([*rows, ("stressed", "A", "B", 70)])).growth().empty
    assert module_history(dataset(rows[:1])).growth().empty
