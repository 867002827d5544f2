"""What the analyses of modules say, on networks whose figures can be worked on paper."""

import numpy as np
import pandas as pd
import pytest

from netcore import Dataset
from netcore.analyses import chance
from netcore.analyses.modules import stability
from netcore.analyses.modules.arms import SPLIT
from netcore.analyses.modules.certainty import CERTAINTY
from netcore.analyses.modules.checks import CHECKS
from netcore.analyses.modules.comparison import COMPARISON
from netcore.analyses.modules.held import HELD
from netcore.analyses.modules.leaks import LEAKS
from netcore.analyses.modules.map import MAP
from netcore.analyses.modules.over_time import OVER_TIME
from netcore.analyses.modules.stability import NOISE, SEARCHES, STABILITY
from netcore.analyses.modules.tables import EVERY_PERIOD, ONE_PERIOD
from netcore.analyses.question import Question
from netcore.errors import InputError
from netcore.modules import checks
from netcore.structure.chance import AgainstChance

NO_LINKS = "There are no links in this period, so stress cannot flow."


@pytest.fixture(autouse=True)
def beyond_chance(monkeypatch):
    """Networks this small never beat chance. analyses/test_chance.py has the real verdicts."""
    beating = AgainstChance(0.5, (0.9, 1.0), lower_is_stronger=True)
    monkeypatch.setattr(chance, "codelength_against_chance", lambda *_: beating)


def pair(first, second, amount):
    return [(first, second, amount), (second, first, amount)]


def dataset(periods, **described):
    rows = [(period, *link) for period, links in periods.items() for link in links]
    exposures = pd.DataFrame(rows, columns=["period", "lender", "borrower", "amount"])
    return Dataset(exposures, **described)


def ask(analysis, data, **values):
    return Question(values, {"data": data}).answer(analysis)


# A and B hold 61% and C and D 39%, and 1% of all steps leave each pair.
PAIRS = [*pair("A", "B", 30), ("B", "C", 4), *pair("C", "D", 18)]
# A and C hold 80%, B and D 20%, and nothing leaves either.
CROSSED = [*pair("A", "C", 80), *pair("B", "D", 20)]
NONE = [("A", "B", 0)]
ONE = dataset({"2020Q4": PAIRS})
EMPTY = dataset({"2020Q4": NONE})
YEARS = dataset({"2020Q4": PAIRS, "2021Q4": CROSSED, "2022Q4": [*CROSSED, ("E", "A", 1)]})
MANY = dataset({"2020Q4": [link for i in range(30) for link in pair(f"A{i}", f"B{i}", i + 1)]})


def test_the_largest_module_with_its_odds_members_and_total_exit_flow():
    answer = ask(MAP, ONE)
    assert answer.sentence == (
        "In 2020Q4 the largest of 2 modules is B and A. It holds 61% of the stress, with odds of "
        "60 to 1 that it stays. The network is more modular than chance."
    )
    assert answer.pictures["map"].note == "Total exit flow: 2%."
    module = answer.pictures["module"]
    assert module.title == "B and 1 more"
    assert module.says.endswith("that it stays. Its exit flow is 1%.")
    assert module.rows.values.tolist() == [["B", "31%"], ["A", "30%"]]
    assert answer.caveats == ()


def test_odds_have_one_decimal():
    # C and D lend 35 and borrow 38, so their odds are (35 + 3 × 38 − 3) / 3.
    data = dataset({"2020": [*pair("A", "B", 30), ("B", "C", 3), *pair("C", "D", 17.5)]})
    assert "odds of 48.7 to 1" in ask(MAP, data, module="C").pictures["module"].says
    # With 24 and 38, they are (24 + 3 × 38 − 14) / 14.
    leaky = dataset({"2020": [*pair("A", "B", 30), ("B", "C", 14), *pair("C", "D", 12)]})
    assert "odds of 8.9 to 1" in ask(MAP, leaky, module="C").pictures["module"].says


def test_a_tie_for_the_largest_is_said_and_an_undated_period_is_not_named():
    answer = ask(MAP, dataset({"": [*pair("A", "B", 5), *pair("C", "D", 5)]}))
    assert answer.sentence == (
        "The 2 modules each hold 50% of the stress. The network is more modular than chance."
    )


@pytest.mark.parametrize("analysis", [MAP, LEAKS, SPLIT, CHECKS, STABILITY, ONE_PERIOD])
def test_no_claim_is_made_of_a_network_with_no_links(analysis):
    answer = ask(analysis, EMPTY, searches=1)
    assert answer.sentence == NO_LINKS
    assert "every node stands alone" in answer.caveats[0]


@pytest.mark.parametrize(("wanted", "anchor"), [("C", "C"), ("D", "C"), ("A", "B"), ("no", "B")])
def test_a_module_is_chosen_by_its_anchor_or_by_any_member(wanted, anchor):
    assert ask(MAP, ONE, module=wanted).pictures["module"].title == f"{anchor} and 1 more"


def test_a_node_with_no_links_has_no_disc():
    answer = ask(MAP, dataset({"2020Q4": [*PAIRS, ("A", "E", 0)]}), module="E")
    assert answer.pictures["module"].says == "It has no links, so no stress reaches it."
    assert answer.pictures["map"].rows["anchor"].tolist() == ["B", "C"]


def test_a_long_list_of_members_ends_with_the_rest():
    # The borrower holds 3/4 of the prestige, and its ten lenders share the rest.
    answer = ask(MAP, dataset({"2020": [(f"L{i}", "Hub", 1) for i in range(10)]}))
    members = answer.pictures["module"].rows.values.tolist()
    assert (members[0], members[-1], len(members)) == (["Hub", "75%"], ["2 more", "5%"], 10)
    assert answer.sentence == "In 2020 the linked banks form one module, which traps no stress."
    star = [(f"L{i}", "Hub", 1) for i in range(10)]
    beside_a_pair = ask(MAP, dataset({"2020": [*star, *pair("A", "B", 1)]}))
    assert "is Hub, L0, L1, L2 and 7 more." in beside_a_pair.sentence


def test_a_crowded_map_says_what_it_leaves_out():
    # The two smallest pairs hold 1 + 2 of 465.
    assert ask(MAP, MANY).pictures["map"].note == (
        "Total exit flow: 0%. Showing 28 of 30 modules, with 99.4% of the prestige."
    )


def test_the_leakiest_module_loses_the_largest_share_of_its_own_stress():
    answer = ask(LEAKS, ONE)
    assert answer.sentence == (
        "Of the larger modules of several members, that of C and D leaks most: 2.6% of the stress "
        "in it leaves at each step."
    )
    bars = answer.pictures["leaks"].rows
    assert bars["name"].tolist() == ["C +1", "B +1"]
    np.testing.assert_allclose(bars["Leaves"], [100 / 39, 100 / 61])


@pytest.mark.parametrize(("amount", "listed"), [(1, 2), (2, 3)])
def test_only_modules_of_three_percent_count_as_larger(amount, listed):
    data = dataset({"2020": [*PAIRS, *pair("E", "F", amount)]})
    assert len(ask(LEAKS, data).pictures["leaks"].rows) == listed


def test_no_module_is_called_the_leakiest_if_none_leaks_or_two_tie():
    closed = ask(LEAKS, MANY)
    assert closed.sentence == "No stress leaves the larger modules of several members."
    assert len(closed.pictures["leaks"].rows) == 5
    twins = dataset({"2020": [*pair("A", "B", 20), *pair("B", "C", 1), *pair("C", "D", 20)]})
    assert ask(LEAKS, twins).sentence.startswith(
        "The 2 larger modules of several members leak alike"
    )


def test_the_default_benchmark_is_the_other_period_with_the_largest_module():
    for period, benchmark in (("2022Q4", "2021Q4"), ("2021Q4", "2022Q4")):
        answer = ask(COMPARISON, YEARS, period=period)
        assert answer.pictures["first"].title == f"Modules in {benchmark}"
        assert "cannot be compared" in answer.caveats[0]
    assert "the modules of 2020Q4" in ask(HELD, ONE).sentence


@pytest.mark.parametrize("analysis", [COMPARISON, OVER_TIME, HELD])
def test_a_benchmark_is_spelt_as_freely_as_a_period_and_an_unknown_one_is_refused(analysis):
    question = Question({"benchmark": "2020-q4"}, {"data": YEARS})
    question.answer(analysis)
    assert question.values["benchmark"] == "2020Q4"
    with pytest.raises(InputError, match="Unknown period '1999'"):
        ask(analysis, YEARS, benchmark="1999")


def test_held_fixed_the_old_pairs_leak_half_of_all_stress():
    values = {"benchmark": "2020Q4", "period": "2021Q4"}
    opening = "With the modules of 2020Q4 held fixed, 2% of the stress crosses their borders then. "
    drawn = ask(COMPARISON, YEARS, hold=True, **values)
    assert drawn.pictures["second"].note == "Total exit flow: 50%."
    assert drawn.caveats == ()
    listed = ask(HELD, YEARS, **values)
    assert listed.sentence == opening + "In 2021Q4 it is 50%."
    np.testing.assert_allclose(listed.tables["summary"].rows["exit_pct"], [25, 25])
    peak = opening + "2021Q4 and 2022Q4 tie for the highest, 50%."
    assert ask(OVER_TIME, YEARS, benchmark="2020Q4").sentence == peak
    assert ask(HELD, YEARS, benchmark="2020Q4").sentence == peak


def test_there_is_no_peak_where_nothing_crosses_and_nothing_to_hold_without_links():
    data = dataset({"2020": pair("A", "B", 1), "2021": pair("A", "B", 2), "2022": NONE})
    closed = ask(OVER_TIME, data, benchmark="2020")
    assert closed.sentence.endswith("held fixed, no stress ever crosses their borders.")
    assert closed.caveats == ("2020: All linked nodes form one module: stress is trapped nowhere.",)
    nothing = "There are no links in 2022, so it has no modules to hold fixed."
    assert ask(OVER_TIME, data, benchmark="2022").sentence == nothing
    assert ask(HELD, data, benchmark="2022", period="2020").sentence == nothing
    assert ask(COMPARISON, data, benchmark="2022", period="2020", hold=True).caveats == (nothing,)
    assert ask(HELD, data, benchmark="2020", period="2022").sentence == NO_LINKS


@pytest.mark.parametrize("analysis", [COMPARISON, HELD])
def test_estimates_in_the_benchmark_are_labelled_beside_an_observed_period(analysis):
    exposures = YEARS.exposures
    data = YEARS.changed(exposures=exposures.assign(estimated=exposures["amount"] == 4))
    answer = ask(analysis, data, benchmark="2020Q4", period="2021Q4")
    assert answer.provenance.assumptions == ("estimates for 1 of 5 links in 2020Q4",)
    itself = ask(analysis, data, benchmark="2020Q4", period="2020Q4")
    assert itself.provenance.assumptions == ("estimates for 1 of 5 links",)


def test_the_lines_over_time_and_their_marks():
    answer = ask(OVER_TIME, YEARS)
    pictures = answer.pictures
    assert answer.detail.marks == {"2022Q4": "Starts: E"}
    assert "dotted line" in pictures["fixed"].note
    assert pictures["alluvial"].note.endswith("▾ A lender starts or stops reporting.")
    np.testing.assert_allclose(pictures["ranks"].rows.iloc[:2], [[61, 39], [80, 20]])
    np.testing.assert_allclose(pictures["growth"].rows["Growth"], [np.nan, 100, 0.5])
    shares = ask(OVER_TIME, YEARS.changed(unit="% of all claims"))
    assert "growth" not in shares.pictures
    assert "amounts are shares" in shares.pictures["alluvial"].note


def test_the_changes_are_the_first_period_and_each_in_which_membership_moved():
    data = dataset({"2019": PAIRS, "2020": PAIRS, "2021": CROSSED, "2022": NONE})
    tables = ask(EVERY_PERIOD, data).tables
    assert tables["changes"].rows.values.tolist() == [
        ["2019", "B, A; C, D", "", "", ""],
        ["2021", "A, C; B, D", "A, C; B, D", "B, A; C, D", ""],
        ["2022", "Every node alone", "", "A, C; B, D", "Stops: A, B, C and D"],
    ]
    latest_first = tables["history"].rows[["period", "rank"]].values.tolist()
    assert latest_first[2:6] == [["2021", 1], ["2021", 2], ["2020", 1], ["2020", 2]]


@pytest.mark.parametrize("period", YEARS.periods)
def test_one_periods_changes_are_its_row_of_the_whole_table(period):
    whole = ask(EVERY_PERIOD, YEARS).tables["changes"].rows
    one = ask(ONE_PERIOD, YEARS, period=period).tables["changes"].rows
    assert one.values.tolist() == whole[whole["period"] == period].values.tolist()


def test_a_new_lender_is_a_caveat_for_one_period_as_for_all():
    for analysis in (MAP, ONE_PERIOD, HELD):
        assert ask(analysis, YEARS, period="2022Q4").caveats == (
            "The lenders changed in this period, which can look like a change of structure. "
            "Starts: E.",
        )
        assert ask(analysis, YEARS, period="2021Q4").caveats == ()
        assert ask(analysis, YEARS, period="2020Q4").caveats == ()
    for analysis in (EVERY_PERIOD, HELD):
        assert ask(analysis, YEARS).caveats == (
            "The lenders changed, which can look like a change of structure, in 2022Q4 "
            "(Starts: E).",
        )


def test_a_note_that_holds_in_many_periods_is_given_once():
    data = dataset({str(year): pair("A", "B", 1) for year in range(2020, 2026)})
    assert ask(EVERY_PERIOD, data).caveats == (
        "2020, 2021, 2022, 2023 and 2 more: All linked nodes form one module: stress is trapped "
        "nowhere.",
    )


def test_the_split_says_how_much_of_the_network_it_shows():
    # The seven busiest hold the pairs of 30, 29 and 28 whole: 87 of 465.
    assert ask(SPLIT, MANY).pictures["before"].note == (
        "The 7 busiest of 60 nodes. Showing 6 of 60 links, 18.7% of the value."
    )
    # The 18 largest of the amounts 1 to 20 are 207 of 210.
    ends = [(lender, borrower) for lender in "ABCDE" for borrower in "ABCDE" if lender != borrower]
    dense = dataset({"2020": [(*link, amount) for amount, link in enumerate(ends, 1)]})
    assert ask(SPLIT, dense).pictures["before"].note.endswith("18 of 20 links, 98.6% of the value.")
    assert ask(SPLIT, EMPTY).pictures["before"].note.endswith("There are no links.")


def staying(monkeypatch, stays_pct):
    names = [f"N{i}" for i in range(len(stays_pct))]
    columns = {"name": names, "stays_pct": stays_pct, "prestige_pct": range(len(names))}
    monkeypatch.setattr(stability, "stability_table", lambda *_: pd.DataFrame(columns))
    return ask(STABILITY, ONE, searches=1)


def test_the_least_sure_node_is_named_the_larger_first_and_never_rounded_up_to_sure(monkeypatch):
    answer = staying(monkeypatch, [100, 89.6, 90, 89.6])
    assert answer.sentence == (
        "With errors of 10% in the amounts, 2 of 4 nodes stay in their module in at least 90% of "
        "searches. N3 and N1 stay least often: 89.6%."
    )
    assert answer.pictures["stability"].note == ""
    crowded = staying(monkeypatch, [100] * 22)
    assert crowded.pictures["stability"].note == "The 21 least sure."


def test_well_separated_pairs_are_sure_and_save_bits():
    answer = ask(CERTAINTY, ONE, searches=2, noise=5)
    assert answer.sentence.endswith(
        "4 of 4 nodes stay in their module in at least 90% of searches."
    )
    assert answer.tables["checks"].rows["method"].iloc[3] == "All in one module"
    # Two equal, closed pairs: a walk is among four arms, or eight. Alone, half of all steps
    # leave a node, so they cost 0.5 × 2 + 1.5 × log2(3).
    twins = dataset({"2020": [*pair("A", "B", 1), *pair("C", "D", 1)]})
    assert ask(CHECKS, twins).sentence == (
        "The map describes the flow of stress in 2.000 bits a step, against 3.000 with all in one "
        "module and 3.377 with every node alone. Fewer is better."
    )


def test_the_searches_give_the_same_table_however_they_are_batched(monkeypatch):
    data = dataset({"2020": [*pair("A", "B", 9), *pair("B", "C", 7), *pair("C", "D", 9)]})
    whole = checks.stability(data.network(), 60, 12)
    assert 0 < whole["same_members_pct"].min() < 100
    monkeypatch.setattr(stability, "_SECONDS_A_BATCH", 0.03)
    batched = ask(STABILITY, data, noise=60, searches=12).tables["by-id"].rows
    pd.testing.assert_frame_equal(batched, whole)


def test_the_ranges_of_the_errors_and_the_searches():
    assert (NOISE.parse(0), NOISE.parse(100), SEARCHES.parse(1), SEARCHES.default) == (
        0,
        100,
        1,
        50,
    )
    for parameter, value in ((NOISE, 101), (SEARCHES, 0), (SEARCHES, 1001)):
        with pytest.raises(InputError, match=parameter.name):
            parameter.parse(value)
