"""By hand: A fails B and then D; B fails D; C fails A, B and D; D fails nobody."""

import numpy as np
import pytest

from netcore.analyses.cascade.channels import idle_settings
from netcore.analyses.cascade.comparison import COMPARISON, pinning
from netcore.analyses.cascade.explanation import EXPLANATION
from netcore.analyses.cascade.history import HISTORY
from netcore.analyses.cascade.impairment import IMPAIRMENT
from netcore.analyses.cascade.rankings import RANKINGS
from netcore.analyses.cascade.runs import triggers_of
from netcore.analyses.cascade.scenario import SCENARIO
from netcore.analyses.cascade.spread import SPREAD, left_out
from netcore.analyses.question import Question
from netcore.errors import InputError, MissingDataError
from netcore.io.folder import dataset_files
from netcore.store import writing
from tests.netcore.analyses.worked import CAPITAL, ask, banks, quarters

STRONG = banks(capital=dict.fromkeys("ABCD", 20))
UNKNOWN = banks(capital=dict.fromkeys("ABCD", np.nan))


def star(size):
    """Lender i is owed i by the hub, and has capital of 100."""
    links = [(f"L{i}", "Hub", i) for i in range(1, size + 1)]
    return banks(links, {"Hub": 100} | {lender: 100 for lender, _, _ in links})


def test_rankings():
    answer = ask(RANKINGS)
    assert answer.sentence == (
        "3 of 4 banks would bring down others. C brings down the most: 3. "
        "D is the most vulnerable: it would fall with the failure of any one of 3 others."
    )
    assert list(answer.tables["hazard"].rows.index) == ["C", "A", "B", "D"]
    bars = answer.pictures["absolute_hazard"]
    assert bars.rows.to_numpy().tolist() == [["D", 3], ["B", 2], ["A", 1], ["C", 0]]
    assert not bars.note
    assert ask(RANKINGS, star(20)).pictures["induced_failures"].note == "The top 20 of 21."


def test_rankings_with_a_tie_and_with_no_effect():
    tied = banks([("A", "B", 9), ("C", "D", 9)], {"A": 1, "B": 1, "C": 2, "D": 2})
    assert ask(RANKINGS, tied).sentence == (
        "2 of 4 banks would bring down others. D and B each bring down 1. "
        "C and A can each be brought down by one other bank, and none by more."
    )
    assert ask(RANKINGS, STRONG).sentence.startswith("No single bank's failure brings down another")


@pytest.mark.parametrize(
    ("trigger", "dataset", "start"),
    [
        (("A",), None, "A's failure brings down 2 more banks in 2 rounds, with 52.4% of all"),
        (
            ("B", "C"),
            None,
            "The failure of B and C brings down 2 more banks in 1 round, with 47.6%",
        ),
        (("D",), None, "D's failure brings down no other bank, and costs none of them any capital"),
        (("A",), STRONG, "A's failure brings down no other bank. B is hit hardest, and loses 50%"),
        (("Swiss",), banks([], {"Swiss": 1}), "Swiss' failure brings down no other bank"),
    ],
)
def test_the_scenario_in_words(trigger, dataset, start):
    assert ask(SCENARIO, dataset, trigger=trigger).sentence.startswith(start)


def test_the_outcome_lists_failures_in_order_and_then_the_hardest_hit():
    rows = ask(SCENARIO, trigger=("A",)).tables["outcome"].rows
    assert rows["loss_pct"].to_dict() == {"A": 100, "B": 100, "D": 100, "C": 80}
    assert list(rows.index) == ["A", "B", "D", "C"]


def test_the_default_trigger_fails_most_for_its_size_or_else_owes_most():
    def default(dataset):
        return triggers_of(Question({"lambda": 0}, {"data": dataset}))

    assert default(banks()) == ("C",)
    # B spreads a third as far as C, and fails 11 times its own capital.
    assert default(banks(capital=CAPITAL | {"B": 0.5})) == ("B",)
    assert default(STRONG) == ("A",)


@pytest.mark.parametrize(
    ("node", "capital", "sentence"),
    [
        ("", {}, "It fails in round 1, having lost 10 against capital of 6 (166.7%)."),
        ("A", {}, "It is a trigger: it fails in round 0, by assumption."),
        ("C", {}, "It survives, losing 4 against capital of 5 (80%)."),
        ("C", {"C": 0}, "It fails in round 1, having lost 4 against capital of 0."),
        (
            "C",
            {"C": np.nan},
            "It loses 4. Its capital is unknown, so it is never counted as failed.",
        ),
        ("D", {"B": 20}, "It survives, and loses nothing."),
        ("", {"B": 20}, "It survives, losing 4 against capital of 5 (80%)."),
    ],
)
def test_a_loss_is_explained(node, capital, sentence):
    answer = ask(EXPLANATION, banks(capital=CAPITAL | capital), trigger=("A",), node=node)
    assert answer.sentence == sentence
    assert answer.detail.failed == ("fails" in sentence)


def test_small_sources_of_a_loss_are_added_up():
    dataset = banks([("A", f"B{i}", i) for i in range(1, 7)], {"A": 99})
    triggers = tuple(f"B{i}" for i in range(1, 7))
    channels, sources = ask(EXPLANATION, dataset, trigger=triggers, node="A").detail.breakdowns
    assert channels[1:] == [("Credit losses", "21")]
    assert (sources[1], sources[-1]) == (("B6", "0", "6"), ("2 more", "", "3"))


def test_the_spread_knows_who_loses_from_whom():
    spread = ask(SPREAD, **{"lambda": 0.5}).detail
    assert spread.hits.toarray()[0].tolist() == [0, 5, 2, 0]
    assert left_out(banks().network(), 3).startswith("Showing 3 of 4 banks")
    assert left_out(banks([]).network(), 1) == "There are no links."


def test_a_large_impairment_table_keeps_its_worst_part_and_files_the_whole():
    small = ask(IMPAIRMENT).tables["impairment-table"]
    assert small.rows.loc["A", "to C"] == 80 and np.isnan(small.rows.loc["A", "to A"])
    assert (small.note, small.columns["to C"].digits) == ("", 1)
    large = ask(IMPAIRMENT, star(40)).tables["impairment-table"]
    assert large.note.startswith("Showing the 30 most systemic of 41 triggers")
    assert list(large.columns)[1:] == [f"to L{i}" for i in range(40, 10, -1)]
    assert large.in_full().shape == (41, 42)


def test_a_pinned_scenario_is_compared():
    writing.save("weak", dataset_files(banks()))
    pins = pinning(Question({"data": "weak", "trigger": ("A",)}))
    pins = {name: pins[name] for name in ("pin_data", "pin_trigger")}
    answer = ask(COMPARISON, banks(capital=CAPITAL | {"B": 10}), **pins)
    assert "induces 2 failures, against 6 in the pinned one" in answer.sentence
    changes = answer.tables["comparison"].rows["change"]
    assert list(changes.items()) == [("C", -2), ("A", -2), ("B", 0), ("D", 0)]
    assert answer.detail[0].sentence.startswith("A's failure brings down 2 more")
    assert "for “pinned”, weak" in answer.provenance_of("comparison").basis
    assert not ask(COMPARISON).tables


def test_the_history_names_its_peak_and_the_periods_it_could_not_run():
    answer = ask(HISTORY, quarters(q2023=UNKNOWN, q2024=banks(), q2025=STRONG))
    assert answer.sentence == (
        "Contagion peaks in 2024, with 6 induced failures over all triggers. In 2025 there are 0."
    )
    assert answer.caveats == ("No capital is known in 2023, so no cascade was run there.",)
    assert answer.tables["history"].rows["period"].iloc[0] == "2025"
    assert answer.pictures["induced_failures-lines"].rows.loc["2024"].tolist() == [3, 2, 1, 0]
    quiet = ask(HISTORY, quarters(q2024=STRONG, q2025=STRONG))
    assert (quiet.sentence[:12], quiet.caveats) == ("In no period", ())
    with pytest.raises(MissingDataError, match="one period"):
        ask(HISTORY)
    with pytest.raises(MissingDataError, match="in any period"):
        ask(HISTORY, quarters(q2024=UNKNOWN, q2025=UNKNOWN))


def test_a_bias_on_a_stranger_is_refused():
    with pytest.raises(InputError, match="'A:Z' is not a SELLER:REFERENCE"):
        ask(RANKINGS, bias=("A:Z",))


def test_a_setting_with_no_effect_says_how_to_turn_its_channel_on():
    def idle(**values):
        found = idle_settings(Question(values, {"data": banks()}))
        return {p.name: why.offer and dict(why.offer.values) for p, why in found.items()}

    assert idle() == {"delta": {"rho": 0.35}, "theta": {"hedged": 0.1}}
    assert idle(rho=0.2, hedged=0.5, delta=0) == {"rho": None}
