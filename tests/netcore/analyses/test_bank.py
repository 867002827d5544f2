import numpy as np
import pandas as pd
import pytest

from netcore import Dataset
from netcore.analyses.bank import BANK
from netcore.analyses.bank.choice import peers_of
from netcore.analyses.bank.contagion import CONTAGION
from netcore.analyses.bank.counterparties import COUNTERPARTIES
from netcore.analyses.bank.history import HISTORY
from netcore.analyses.cascade.rankings import RANKINGS
from netcore.analyses.policy.margins import MARGINS
from netcore.analyses.question import Question
from netcore.analyses.refusals import AbsentError, offers_for
from netcore.analyses.structure.central import EVERY_MEASURE
from netcore.contagion.losses import Losses
from netcore.errors import InputError
from netcore.modules.map import module_map
from tests.contract.data import ADVERSE, EVERY_INPUT

# B falls with A, and C with B. D has lent most to A, and least for its capital.
CHAIN = [("B", "A", 10), ("C", "B", 6), ("D", "A", 20), ("A", "D", 1)]
HER_VALUES = {"lambda": 0.4, "rho": 0.1, "fails_below": 1}
CAPITAL = {"A": 5, "B": 4, "C": 3, "D": 80}


def dataset(*periods):
    links = [(f"2026Q{q}", *link) for q, (some, _) in enumerate(periods, 1) for link in some]
    nodes = [(f"2026Q{q}", *n) for q, (_, some) in enumerate(periods, 1) for n in some.items()]
    return Dataset(
        pd.DataFrame(links, columns=["period", "lender", "borrower", "amount"]),
        pd.DataFrame(nodes, columns=["period", "id", "capital"]).assign(rwa=20),
        unit="EUR m",
    )


def ask(bank, links=CHAIN, capital=CAPITAL, losses=None, **values):
    opened = {"data": dataset((links, capital)), "losses": losses and Losses("adverse", losses)}
    return Question({"bank": bank, **values}, opened)


def measures(question):
    return question.answer(BANK).tables["measures"].in_full().set_index("measure")


def test_the_figures_of_a_chain_worked_on_paper():
    assert measures(ask("A"))["value"].drop("eigenvector_gross").to_dict() == pytest.approx(
        {
            "capital": 5,
            "capital_ratio_pct": 25,
            "headroom": 5,
            "lending": 1,
            "borrowing": 30,
            "largest_claim_pct": 20,
            "largest_debt_pct": 250,
            "induced_failures": 2,
            "capital_lost_pct": 100 * (4 + 3 + 20) / 92,
            "absolute_hazard": 0,
            "mean_loss_pct": 20 / 3,
            "tipping_lambda": 0.4,
            "capital_add_on": 0,
            "add_on_pct": 0,
            "systemic_rank": 1,
            "vulnerable_rank": 4,
            "central_rank": 1,
        }
    )


def test_creditors_are_set_against_their_own_capital_and_claims_against_its():
    tables = ask("A").answer(COUNTERPARTIES).tables
    creditors = tables["creditors"].in_full().iloc[:, :3]
    assert list(creditors) == ["id", "amount", "of_their_capital_pct"]
    assert creditors.to_numpy().tolist() == [["B", 10, 250], ["D", 20, 25]]
    assert tables["claims"].rows["of_its_capital_pct"].to_dict() == {"D": 20}


def test_a_failure_that_reaches_it_through_another_counts():
    threats = ask("C").answer(CONTAGION).tables["threats"].rows
    assert threats[["failed_round", "claim"]].T.to_dict("list") == {"B": [1, 6], "A": [2, 0]}


def test_headroom_is_after_the_minimum_and_all_that_the_scenario_costs():
    # D holds 2 against its RWA, loses 7 itself, and loses 20 when the scenario fails A.
    values = measures(ask("D", losses={"A": 4, "D": 7}, fails_below=10))["value"]
    assert values[["required_capital", "baseline_loss", "headroom"]].tolist() == [2, 27, 51]


def test_a_peer_with_no_tipping_point_counts_in_the_median_and_the_nearest_is_first():
    row = measures(ask("A")).loc["tipping_lambda"]
    assert np.isnan(row["peers_median"])
    assert (row["peers_low"], row["rank"]) == (0.5, 1)


def test_peers_are_the_nearest_in_size_or_her_own_and_never_itself():
    capital = {f"B{power}": 2.0**power for power in range(12)}
    links = [("B0", "B1", 1)]
    data = dataset((links, capital))
    opened = {"data": data.changed(nodes=data.nodes.drop(columns="rwa"))}

    def peers(**values):
        return set(peers_of(Question({"bank": "B6", **values}, opened)).ids)

    assert peers() == {f"B{power}" for power in (2, 3, 4, 5, 7, 8, 9, 10)}
    assert peers(peers="all") == set(capital) - {"B6"}
    assert peers(peer=("b1", "B6")) == {"B1"}


@pytest.mark.parametrize("bank", ["Bank D", "Bank K"])
def test_its_figures_are_those_of_the_other_pages(bank):
    question = Question({"bank": bank, **HER_VALUES}, {"data": EVERY_INPUT, "losses": ADVERSE})
    own = measures(question)["value"]
    hazard = question.answer(RANKINGS).tables["hazard"].rows
    others = (
        hazard,
        question.answer(MARGINS).tables["margins"].rows,
        question.answer(EVERY_MEASURE).tables["nodes"].rows,
    )
    for rows in others:
        shared = own.index.intersection(rows.columns)
        assert len(shared) >= 3
        np.testing.assert_allclose(own[shared], rows.loc[bank, shared].astype(float))
    if bank != "Bank K":  # which fails anyway
        assert own["systemic_rank"] == hazard.index.get_loc(bank) + 1
    tables = question.answer(BANK).tables
    assert tables["victims"].rows["failed_round"].count() == own["induced_failures"]
    assert tables["threats"].rows["failed_round"].count() == own["absolute_hazard"]


def test_each_period_of_its_history_is_as_that_period_is_shown():
    opened = {"data": EVERY_INPUT, "losses": ADVERSE}
    values = {"bank": "A", "peers": "all", **HER_VALUES}
    tables = Question(values, opened).answer(HISTORY).tables
    history = tables["history"].in_full().set_index(["period", "measure"])
    then = measures(Question({**values, "period": "2025Q4"}, opened))
    pd.testing.assert_frame_equal(history.loc["2025Q4", then.columns], then)
    assert "A Bank L" in module_map(EVERY_INPUT.network()).summary["members"].tolist()
    assert tables["modules"].rows.query("period == '2026Q1'")["others"].tolist() == ["Bank L"]


@pytest.mark.parametrize(
    ("question", "sentence"),
    [
        (
            ask("A"),
            "If A fails, it brings down 2 banks. A survives any single failure, which costs it at "
            "most 20% of its capital.",
        ),
        (ask("B"), "If B fails, it brings down C. B would itself fall if A failed."),
        (
            ask("C"),
            "If C fails, no other bank follows. C would itself fall if any one of 2 banks failed.",
        ),
        (
            ask("B", losses={"B": 9}),
            "B fails under the scenario alone, before any one failure is added.",
        ),
        (
            ask("B", capital=CAPITAL | {"C": None}),
            "If B fails, no other bank whose capital is known follows; 1 that it hits cannot be "
            "judged, for want of a capital figure. B would itself fall if A failed.",
        ),
        (
            ask("C", capital=CAPITAL | {"C": None}),
            "If C fails, no other bank follows. The capital of C is unknown, and so is what would "
            "bring it down.",
        ),
        (
            ask("A", capital=dict.fromkeys(CAPITAL)),
            "A: its only claim is EUR 1 m, on D; it owes EUR 30 m to 2 banks.",
        ),
        (ask("A", [], {"A": 5}), "A is the only bank in the data."),
    ],
)
def test_the_sentence_claims_only_what_is_known(question, sentence):
    assert question.answer(BANK).sentence == sentence


def test_unknown_capital_is_not_shown_as_safety():
    answer = ask("C", capital=CAPITAL | {"C": None}).answer(BANK)
    shown = {label: value for value, label in answer.headlines}
    assert shown["Brought down by"] == shown["Add-on"] == shown["Capital"] == "unknown"


def test_equals_are_not_told_apart():
    question = ask(
        "A", [("B", "A", 2), ("C", "A", 2), ("A", "B", 1), ("A", "C", 1)], dict.fromkeys("ABC", 4)
    )
    assert question.answer(COUNTERPARTIES).sentence == (
        "A: its 2 largest claims are each EUR 1 m (25% of its capital); its 2 most exposed "
        "creditors are each at 50% of their capital."
    )


def test_the_picture_keeps_a_small_creditor_that_falls_and_says_what_it_leaves_out():
    large = [(f"L{i}", "A", 50) for i in range(9)]
    capital = {"A": 5, "B": 4, "C": 3} | {lender: 100 for lender, *_ in large}
    question = ask("A", [*large, *CHAIN[:2], ("C", "A", 0.1)], capital)
    picture = question.answer(BANK).pictures["neighbourhood"]
    assert picture.rows.query("role == 'follows'")["id"].tolist() == ["B", "C"]
    assert picture.note == "Not drawn: 4 more creditors."


def test_the_picture_marks_a_borrower_that_falls_for_want_of_its_funding():
    question = ask("B", [("B", "A", 6)], {"A": 5, "B": 9}, rho=1)
    rows = question.answer(BANK).pictures["neighbourhood"].rows
    assert rows[["id", "role"]].to_numpy().tolist() == [["A", "follows"]]


def test_no_other_bank_stands_in_for_one_that_has_left():
    rest = {node: capital for node, capital in CAPITAL.items() if node != "C"}
    without = [link for link in CHAIN if "C" not in link]
    data = dataset((CHAIN, CAPITAL), (CHAIN, CAPITAL | {"C": 7}), (without, rest))
    question = Question({"bank": "C"}, {"data": data})
    with pytest.raises(AbsentError, match="not in the data for 2026Q3") as refusal:
        question.answer(BANK)
    assert offers_for(refusal.value, "")[0].values == {"period": "2026Q2"}
    history = question.answer(HISTORY)
    assert history.sentence.endswith(
        "C, from 2026Q1 to 2026Q2: its headroom rose from EUR 3 m to EUR 7 m; the number that "
        "bring it down fell from 2 to 0."
    )
    np.testing.assert_equal(history.pictures["capital"].rows["value"].tolist(), [3, 7, np.nan])
    with pytest.raises(InputError, match="Unknown id 'Z'"):
        Question({"bank": "Z"}, {"data": data}).answer(BANK)


def test_what_needs_no_job_is_shown_while_the_jobs_run(monkeypatch):
    monkeypatch.setattr(Question, "if_ready", lambda *given, slow: None)
    answer = ask("B").answer(BANK)
    assert answer.sentence == "If B fails, it brings down C."
    assert [value for value, _ in answer.headlines] == ["EUR 4 m", "EUR 4 m", *"…" * 4]
    assert "still to come" in answer.caveats[0]


NORTH = "Raiffeisenbank Oberösterreich Nord eGen"
SOUTH = "Raiffeisenbank Oberösterreich Süd eGen"
SISTERS = ([(NORTH, SOUTH, 1)], {NORTH: 5, SOUTH: 5})


@pytest.mark.parametrize(
    "words", ["raiffeisenbank sud", "Raiffeisenbank Oberoesterreich Sued eGen"]
)
def test_a_bank_answers_to_its_short_name_and_to_a_plain_keyboard(words):
    question = ask(words, *SISTERS)
    assert question.answer(BANK).detail.id == SOUTH
    assert peers_of(question).note == f"Its peer is {NORTH}."


def test_a_part_of_a_name_is_never_taken_for_a_bank():
    with pytest.raises(InputError, match=f"Did you mean '{NORTH}' or '{SOUTH}'"):
        ask("Raiffeisenbank", *SISTERS).answer(BANK)
    with pytest.raises(InputError, match=f"Did you mean '{NORTH}'"):
        ask("Nord", *SISTERS).answer(BANK)


def test_a_creditor_that_cannot_be_judged_is_not_drawn_as_a_survivor():
    rows = ask("A", capital=CAPITAL | {"B": np.nan}).answer(BANK).pictures["neighbourhood"].rows
    assert rows.loc[rows["remark"].str.endswith("capital unknown"), "id"].tolist() == ["B"]


def test_a_bank_that_cannot_be_judged_is_not_drawn_as_the_least_vulnerable():
    pictures = ask("A", capital=CAPITAL | {"B": np.nan}).answer(RANKINGS).pictures
    assert sorted(pictures["absolute_hazard"].rows.index) == ["A", "C", "D"]
    assert "B" in pictures["induced_failures"].rows.index
