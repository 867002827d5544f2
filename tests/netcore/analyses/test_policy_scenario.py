"""What the analyses of policy say under a supervisor's scenario, on cases worked on paper."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from netcore import Dataset, KnockonError, cascade
from netcore.analyses.overview.findings import OVERVIEW
from netcore.analyses.policy.add_ons import ADD_ONS
from netcore.analyses.policy.edge import EDGE
from netcore.analyses.policy.failure_map import FAILURE_MAP
from netcore.analyses.policy.margins import MARGINS
from netcore.analyses.policy.pairs import PAIRS
from netcore.analyses.policy.reverse import REVERSE
from netcore.analyses.policy.staircase import STAIRCASE
from netcore.analyses.policy.tipping import TIPPING
from netcore.analyses.policy.uncertainty import UNCERTAINTY
from netcore.analyses.policy.what_if import WHAT_IF, WHAT_IF_SCENARIO
from netcore.analyses.question import Question
from netcore.contagion.losses import Losses
from netcore.policy.margins import baseline_staircase, joint_tipping, staircase
from netcore.policy.window import ending
from tests.netcore.analyses.paper_networks import FOUR, dataset, star
from tests.netcore.contagion.scenario import random_case, worked_dataset

EVERY = (
    EDGE,
    ADD_ONS,
    MARGINS,
    FAILURE_MAP,
    REVERSE,
    WHAT_IF,
    WHAT_IF_SCENARIO,
    PAIRS,
    UNCERTAINTY,
)
WORKED = {"A": 0, "B": 2, "C": 2, "D": 1, "E": 3}
PAIR = dataset({"AB": 4}, {"A": 10, "B": 10})


def ask(analysis, data, losses=None, **values):
    opened = {"data": data, "losses": Losses("adverse", losses)} if losses else {"data": data}
    return Question({"draws": 3} | values, opened).answer(analysis)


def over_hedged(capital=3):
    """B loses 3.5 on T's funding at ρ = 0.35, and is paid 10 λ on a claim that it does not have."""
    links = pd.DataFrame({"lender": ["T"], "borrower": "B", "amount": 10})
    nodes = pd.DataFrame({"id": list("TBS"), "capital": [5, capital, 100]})
    protection = pd.DataFrame({"buyer": ["B"], "seller": "S", "reference": "T", "amount": 10})
    return Dataset(links, nodes, protection)


def steps(answer):
    rows = answer.tables["staircase"].in_full()
    return [(round(point, 6), induced) for point, induced in rows.to_numpy().tolist()]


@pytest.mark.parametrize("analysis", EVERY, ids=lambda analysis: analysis.name)
def test_every_answer_takes_the_scenario(analysis):
    answer = ask(analysis, worked_dataset(), WORKED, fails_below=8)
    assert {"losses", "loss_scale", "fails_below", "plain"} <= {p.name for p in analysis.parameters}
    assert "1 bank fails under the scenario alone: E." in answer.caveats[0]
    assert answer.inputs.startswith("Applies: the losses “adverse”; a minimum capital ratio of 8%")
    with pytest.raises(KnockonError, match="risk-weighted assets"):
        ask(analysis, FOUR, fails_below=8)
    alone = ask(analysis, dataset({"AB": 1}, {"A": 1, "B": 1}), {"A": 2, "B": 2})
    assert any("All 2 banks fail under the scenario alone." in caveat for caveat in alone.caveats)


@pytest.mark.parametrize("analysis", [TIPPING, PAIRS, UNCERTAINTY], ids=lambda x: x.name)
def test_nothing_is_called_safe_where_all_fail_anyway(analysis):
    assert "a trigger has nothing to add" in ask(analysis, PAIR, {"A": 11, "B": 11}).sentence


def test_an_over_hedged_bank_follows_only_while_little_is_lost():
    answer = ask(EDGE, over_hedged(), rho=0.35)
    assert answer.sentence == (
        "If T fails, B follows when next to none of the claims on it are lost. Above 5% nobody "
        "follows, since B has more protection than claims."
    )
    assert answer.pictures["tipping"].note == "Not drawn: 1 that spread from λ = 0 but stop again."
    assert "until_lambda" in answer.tables["tipping-table"].columns
    assert steps(ask(STAIRCASE, over_hedged(), rho=0.35)) == [(0, 1), (0.05, 0)]
    assert steps(ask(STAIRCASE, over_hedged(3.495), rho=0.35)) == [(0, 1), (0.0005, 0)]
    assert "Above 0.01% nobody follows" in ask(TIPPING, over_hedged(3.499), rho=0.35).sentence


@pytest.mark.parametrize(
    ("claims", "end", "stairs"),
    [
        # V loses 20 λ with T and E, and 10 λ with E alone.
        (
            {"VT": 10, "VE": 10},
            "Above 60% no failure is added, since V then fails anyway.",
            [(0, 0), (0.3, 1), (0.6, 0)],
        ),
        (
            {"VT": 20, "TE": 10},
            "Above 50% no failure is added, since T then fails anyway.",
            [(0, 0), (0.3, 1), (0.5, 0)],
        ),
        (
            {"VT": 10, "VE": 10, "WT": 10},
            "Between 60% and 80% no failure is added, since V then fails anyway.",
            [(0, 0), (0.3, 1), (0.6, 0), (0.802, 1)],
        ),
        (
            {"VT": 0.02, "VE": 19.98},
            "Above 30.03% no failure is added, since V then fails anyway.",
            [(0, 0), (0.3, 1), (0.3003, 0)],
        ),
    ],
)
def test_contagion_stops_where_somebody_comes_to_fail_anyway(claims, end, stairs):
    data = dataset(claims, {"T": 5, "V": 6, "W": 8, "E": 1})
    answer = ask(STAIRCASE, data, {"E": 2}, trigger=("T",))
    assert answer.sentence.startswith("If T fails, V follows once more than 30% of claims on it")
    assert answer.sentence.endswith(end)
    assert steps(answer) == stairs
    anyway = answer.pictures["staircase"].rows["Fail with no trigger"]
    assert (anyway.iloc[0], anyway.iloc[-1]) == (1, 3 if "TE" in claims else 2)


def test_each_end_and_step_is_what_the_cascade_gives():
    ends = 0
    for seed in range(25):
        _, network, shock = random_case(seed)
        network = network.with_losses(2.5 * network.scenario_losses)
        for trigger in network.ids:
            _, _, until = joint_tipping(network, shock, (trigger,))
            if np.isnan(until):
                continue
            ends += 1
            anyway, hedged, again = ending(network, shock, (trigger,), until)
            below, above = (
                cascade(network, replace(shock, lgd=until + step), trigger)
                for step in (-1e-7, 1e-7)
            )
            assert below.path()
            assert not above.path()
            assert set(anyway) <= set(above.fails_anyway) - set(below.fails_anyway)
            assert set(hedged) <= set(below.path()[0]) - set(above.fails_anyway)
            assert staircase(network, shock, (trigger,))[until] == 0
            if not np.isnan(again):
                assert cascade(network, replace(shock, lgd=again + 1e-7), trigger).path()
    assert ends > 10


@pytest.mark.parametrize("gains", [False, True])
def test_the_failures_with_no_trigger_are_those_of_the_cascade(gains):
    for seed in range(12):
        _, network, shock = random_case(seed, transfers=gains)
        network = network.with_losses(2.5 * abs(network.scenario_losses))
        stairs = baseline_staircase(network, shock)
        for lgd in (0.1, 0.4, 0.7, 0.99):
            alone = cascade(network, replace(shock, lgd=lgd), ())
            assert stairs.asof(lgd) == len(alone.fails_anyway)


@pytest.mark.parametrize(("loss", "is_job"), [(0.5, False), (2, True)])
def test_many_tipping_points_are_a_job_once_somebody_fails_anyway(loss, is_job):
    class Unworked(Question):
        def compute(self, function, *arguments, slow=False):
            raise InterruptedError(f"slow={slow}")

    question = Unworked({}, {"data": star(601), "losses": Losses("adverse", {"001": loss})})
    with pytest.raises(InterruptedError, match=f"slow={is_job}"):
        question.answer(TIPPING)


def test_a_trigger_that_fails_anyway_is_not_safe():
    losses = {"A": 0, "B": 11}
    assert ask(STAIRCASE, PAIR, losses, trigger=("B",)).sentence == (
        "B fails under the scenario alone, which leaves nothing to add as a trigger."
    )
    answer = ask(TIPPING, PAIR, losses)
    assert answer.sentence.startswith("At these settings, 1 of 2 banks fails under the scenario")
    assert answer.tables["tipping-table"].rows["remark"]["B"] == "Fails under the scenario alone"


def test_add_ons_cover_the_scenario_and_one_failure():
    # Above the minimum and their losses, A has 12, B 10 and E −1. They can lose 40, 12 and 0.
    answer = ask(ADD_ONS, worked_dataset(), WORKED, fails_below=8)
    assert answer.sentence == (
        "Extra capital of 31 (32.3% of today's) would keep every bank above its minimum through "
        "the scenario and any one failure. 3 of 5 need some, A most. E needs some before any "
        "contagion."
    )
    assert answer.pictures["add-ons"].rows.loc["E"].tolist() == ["E", 10, 1, 0]


@pytest.mark.parametrize("capital", [1, 100])
def test_capital_does_not_cure_illiquidity(capital):
    data = dataset({"AB": 10}, {"A": capital, "B": 100}, saleable_assets=[None, 1])
    sentence = ask(ADD_ONS, data, rho=0.5).sentence
    assert "can still leave B out of cash" in sentence
    assert "stop every" not in sentence
    assert "no single failure spreads" not in sentence


def test_a_remedy_that_saves_a_bank_does_not_look_worse():
    # A fails by its loss of 11. With capital of 12 it stands, unless B fails.
    remedy = {"strengthen": ("A",), "extra_capital": 20}
    answer = ask(WHAT_IF, PAIR, {"A": 11, "B": 0}, **remedy)
    assert answer.sentence.endswith(
        "failures under the scenario alone go from 1 to 0. But a trigger can still bring down a "
        "bank that it saves."
    )
    assert not answer.tables["comparison"].rows["change"].any()
    assert ("1 → 0", "Fail under the scenario alone") in answer.headlines
    assert "would add 1 induced failure" in answer.caveats[-1]
    one = ask(WHAT_IF_SCENARIO, PAIR, {"A": 11, "B": 0}, trigger=("B",), **remedy)
    assert not one.tables["comparison"].rows["induced_failures"].any()
    both = dataset({"AB": 4, "CB": 11}, dict.fromkeys("ABC", 10))
    helped = ask(WHAT_IF, both, {"A": 11}, strengthen=("A", "C"), extra_capital=20)
    assert helped.sentence.endswith(
        "go from 1 to 0. It saves A from failing under the scenario alone, though not from every "
        "trigger."
    )
    useless = ask(WHAT_IF, PAIR, {"A": 11, "B": 0}, cap=10)
    assert useless.sentence.endswith("1 bank still fails under the scenario alone.")


def test_the_worst_pair_is_not_of_banks_that_fail_anyway():
    data = dataset({"AB": 1}, {"A": 2, "B": 2, "C": 96})
    answer = ask(PAIRS, data, {"C": 100})
    assert answer.sentence.endswith(
        "Only two banks can fail as a pair, which leaves no third to follow."
    )
    assert len(answer.tables["pairs"].rows) == 3
    assert ask(PAIRS, PAIR, {"B": 11}).sentence.endswith(
        "No two are left standing to fail as a pair."
    )


def test_draws_count_only_what_triggers_add():
    values = {"fails_below": 8, "lambda_range": 0, "trigger": ("A",)}
    rows = ask(UNCERTAINTY, worked_dataset(), WORKED, **values).tables["by-id"].rows
    assert rows["fails_in_scenario_pct"].tolist() == [100, 100, 0, 100, 0]
    assert rows["fails_anyway_pct"].tolist() == [0, 0, 0, 0, 100]


def test_a_redrawn_matrix_keeps_losses_minimums_and_collateral():
    links = pd.DataFrame({"lender": list("ABCD"), "borrower": list("BCDA"), "amount": 90})
    nodes = pd.DataFrame({"id": list("ABCD"), "capital": 10, "rwa": 100})
    data = Dataset(links.assign(collateral=90), nodes)
    answer = ask(UNCERTAINTY, data, {"A": 3}, fails_below=8, redraw="matrix")
    rows = answer.tables["by-id"].rows
    assert not rows["spreads_pct"].any()
    assert rows["fails_anyway_pct"].tolist() == [100, 0, 0, 0]
    assert "secured share" in answer.caveats[-1]


@pytest.mark.parametrize(
    ("data", "losses", "sentence"),
    [
        # A has 6 left after B. B's own loss fails it at 4 times, when A has lost 8.
        (
            PAIR,
            {"A": 2, "B": 2.5},
            "With no trigger, A fails through contagion above 4.00 times your scenario's losses. "
            "The most dangerous trigger is B: it brings down A above 3.00 times your scenario's "
            "losses.",
        ),
        (
            dataset({"AB": 4, "CD": 4}, dict.fromkeys("ABCD", 10)),
            None,
            "With no trigger, nobody fails through contagion, whatever equal share of capital is "
            "lost. B and D are as dangerous as each other: each brings down another once everyone "
            "has lost more than 60% of their capital.",
        ),
        (
            FOUR,
            None,
            "no losses at all, 3 triggers bring down another: Alder, Birch and Cedar.",
        ),
        (dataset({"AB": 5}, {"A": 4, "B": 4}), None, "it brings down A with no losses at all."),
        (
            dataset({"AB": 4}, {"A": 4, "B": 4}),
            None,
            "it brings down A as soon as there is any loss at all.",
        ),
        (
            dataset({"AB": 5}, {"A": 4, "B": -1}),
            None,
            "With no trigger, A fails through contagion with no losses at all. No trigger adds a "
            "failure to those.",
        ),
        (
            dataset({"AB": 5}, {"A": np.nan, "B": 4}),
            {"A": 9, "B": 1},
            "No bank fails through contagion, with or without a trigger, at any multiple of your "
            "losses: any that fails does so by its own losses, but 1 of 2 banks cannot be "
            "judged, for want of a capital figure.",
        ),
    ],
)
def test_the_reverse_stress_test_in_words(data, losses, sentence):
    assert ask(REVERSE, data, losses).sentence.endswith(sentence)


@pytest.mark.parametrize("scale", [0, 1, 2.5])
def test_the_multiple_is_of_the_losses_as_given(scale):
    answer = ask(REVERSE, PAIR, {"A": 2, "B": 2.5}, loss_scale=scale)
    multiples = answer.tables["reverse"].rows["multiple"]
    assert multiples.dropna().to_dict() == pytest.approx({"(no trigger)": 4, "B": 3})
    assert any("as given" in caveat for caveat in answer.caveats) == (scale != 1)
    picture = answer.pictures["reverse"]
    assert picture.rows["label"].tolist() == ["4.00×: A fails", "3.00×: A fails"]
    assert picture.note == "Not drawn: 1 trigger that never adds a failure."


@pytest.mark.parametrize(
    ("claim", "label"), [(9.999, "0.001×"), (9.002, "0.998×"), (9, "1.00×"), (8.9998, "1.0002×")]
)
def test_a_multiple_is_not_rounded_onto_an_edge(claim, label):
    answer = ask(REVERSE, dataset({"AB": claim}, {"A": 10, "B": 10}), {"A": 1, "B": 0})
    assert answer.pictures["reverse"].rows.loc["B", "label"] == f"{label}: A fails"


def test_the_briefing_has_the_reverse_stress_test_of_her_losses():
    losses = {"A": 2, "B": 2.5}
    said = [picture.says for picture in ask(OVERVIEW, PAIR, losses).pictures.values()]
    assert ask(REVERSE, PAIR, losses).sentence in said
    assert "Reverse stress test" not in ask(OVERVIEW, PAIR).tables


def test_without_losses_the_picture_is_in_percent():
    picture = ask(REVERSE, PAIR).pictures["reverse"]
    assert picture.axis.endswith("(%)")
    assert picture.rows.loc["B"].tolist() == ["B", 60, "60%: A fails", False]


def test_the_caption_sums_up_what_is_not_drawn():
    far = dataset({"AB": 9, "CD": 1}, dict.fromkeys("ABCDE", 10))
    note = ask(REVERSE, far, {"A": 1, "C": 1, "E": 11}).pictures["reverse"].note
    assert "1 trigger that spreads from 9.00× or further on and 3 triggers that never" in note
    assert note.endswith("1 bank fails under your scenario alone: E.")
    crowded = ask(REVERSE, star(40)).pictures["reverse"]
    assert len(crowded.rows) == 26
    assert crowded.note.startswith("Not drawn: 14 triggers that spread")


@pytest.mark.parametrize("loss", [1, 9])
def test_one_bank_alone_spreads_nothing(loss):
    data = Dataset(PAIR.exposures.head(0), pd.DataFrame({"id": ["A"], "capital": 5}))
    assert "No bank fails through contagion" in ask(REVERSE, data, {"A": loss}).sentence
    assert ask(EDGE, data, {"A": loss}).pictures["tipping"].rows.empty
    assert ask(ADD_ONS, data, {"A": loss}).headlines[0][0] == str(max(loss - 5, 0))
