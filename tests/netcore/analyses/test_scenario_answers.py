"""Answers under a supervisor's scenario, on the worked case of docs/methods.md and at its edges."""

import html
import re
import shlex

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
from netcore.analyses.overview.findings import OVERVIEW
from netcore.analyses.question import Question
from netcore.analyses.stress import agreement, runs, scenario, spread
from netcore.contagion.losses import Losses
from netcore.contagion.shock import RHO
from netcore.errors import MissingDataError
from netcore.io.folder import dataset_files
from netcore.store import losses as stored_losses
from netcore.store import writing
from tests.netcore.analyses.worked import banks, quarters
from tests.netcore.contagion.scenario import worked_dataset

ADVERSE = Losses("adverse", dict(zip("ABCDE", [0, 2, 2, 1, 3], strict=True)))
WORKED = worked_dataset(liquidity=True)
FUNDING = {"rho": 0.5, "delta": 0.25}
ALONE = "1 bank fails under the scenario alone: E. It is below minimum capital."
NEGATIVE = banks([("A", "B", 50), ("C", "A", 50)], {"A": -5, "B": 10, "C": 10})
TIED = banks([("B", "A", 5), ("C", "A", 5)], dict.fromkeys("ABC", 10))


def question(dataset=WORKED, losses=ADVERSE, **values):
    return Question({"fails_below": 8, **values}, {"data": dataset, "losses": losses})


def hers(analysis, dataset=WORKED, losses=ADVERSE, **values):
    return question(dataset, losses, **values).answer(analysis)


def bare(analysis, dataset, losses=None, **values):
    return hers(analysis, dataset, losses, fails_below=None, **values)


def store():
    writing.save("worked", dataset_files(WORKED))
    stored_losses.save("worked", ADVERSE)


def test_the_sentence_has_the_causes_the_plain_model_and_the_baseline():
    # A, B, C and D hold 86 of 96. In the plain model B loses 26 of 20, and D only 6 of 16.
    answer = hers(SCENARIO, trigger=("A",), **FUNDING)
    assert answer.sentence == (
        f"{ALONE} A's failure brings down 3 more banks in 2 rounds, with 68.8% of all capital "
        "(89.6% with the trigger's own). Of these, 2 are below minimum capital and 1 is "
        "illiquid. In the paper's plain model, with the same losses, 1 bank follows."
    )
    assert list(answer.tables["outcome"].rows["fate"].items()) == [
        ("A", "Trigger"),
        ("B", "Fails: insolvent"),
        ("C", "Fails: illiquid"),
        ("D", "Fails: insolvent"),
        ("E", "Fails anyway: insolvent"),
    ]
    assert "plain model" not in hers(SCENARIO, trigger=("A",), plain=True).sentence


def test_the_summary_gains_four_columns_after_the_released_ones():
    row = hers(RANKINGS).tables["summary"].rows.loc["A"]
    assert row.index[4:].tolist() == [
        *("hazard_rate_pct", "capital_lost_pct", "first_round_pct"),
        *("amplification", "mean_loss_pct"),
    ]
    assert row.iloc[5:8].tolist() == pytest.approx([2000 / 96, 12.5, 2 / 3])


def test_a_trigger_that_fails_anyway_adds_nothing_and_ranks_last():
    answer = hers(SCENARIO, trigger=("E",))
    assert answer.sentence.startswith(f"{ALONE} E fails anyway, and so adds nothing as a trigger.")
    hazard = hers(RANKINGS).tables["hazard"].rows
    assert (hazard.index[-1], hazard["fails_anyway"].iloc[-1]) == ("E", "yes")
    # Neither adds anything, and A, which fails anyway, has more capital.
    apart = bare(RANKINGS, banks([], {"A": 9, "B": 1}), Losses("x", {"A": 10, "B": 0}))
    assert apart.tables["hazard"].rows.index.tolist() == ["B", "A"]


def test_hit_hardest_is_by_added_loss():
    # C loses 10% of its capital to the scenario and 30% to A; B loses 60% and 10%.
    dataset = banks([("B", "A", 1), ("C", "A", 3)], dict.fromkeys("ABC", 10))
    losses = Losses("x", {"A": 0, "B": 6, "C": 1})
    answer = bare(SCENARIO, dataset, losses, trigger=("A",))
    assert answer.sentence.endswith("C is hit hardest, and loses a further 30% of its capital.")
    grid = bare(IMPAIRMENT, dataset, losses).pictures["impairment"].rows
    assert grid.loc["A", ["B", "C"]].tolist() == pytest.approx([10, 30])
    assert bare(EXPLANATION, dataset, losses, trigger=("A",)).detail.node == "C"
    bars = bare(spread.SPREAD, dataset, losses, trigger=("A",), model="clearing").pictures
    assert bars["hardest-hit"].rows.index.tolist() == ["C", "B"]


def test_the_grid_marks_only_the_failures_that_the_trigger_adds():
    row = hers(IMPAIRMENT).pictures["impairment"].rows.loc["A"]
    assert row[list("BCDE")].tolist() == pytest.approx([100, 10, 100, 0])


def test_where_nobody_follows_there_is_still_a_ranking():
    # B holds most capital, and A costs the others most.
    dataset = banks([("B", "A", 6), ("C", "B", 2)], {"A": 10, "B": 20, "C": 10})
    answer = bare(RANKINGS, dataset)
    assert answer.sentence == (
        "No single bank's failure brings down another. A costs the others most: 15% of all "
        "capital, without the trigger's own. Every bank survives the failure of any other. B loses "
        "most to the others: 15% of its capital, on average over the triggers."
    )
    assert answer.tables["hazard"].rows.index.tolist() == ["A", "B", "C"]
    assert answer.pictures["induced_failures"].rows.iloc[:, 1].tolist() == pytest.approx([15, 5, 0])
    assert answer.pictures["absolute_hazard"].rows.iloc[:, 1].tolist() == pytest.approx([15, 10, 0])


@pytest.mark.parametrize(
    ("analysis", "dataset", "ending"),
    [
        (SCENARIO, TIED, "Each of the 2 that survive loses 50% of its capital."),
        (RANKINGS, TIED, "others: 25% of their capital, on average over the triggers."),
        (RANKINGS, banks([], {"A": 1, "B": 1}), "Every bank survives the failure of any other."),
        (RANKINGS, banks([], {"A": 1}), "only one bank, so its failure brings down no other."),
        (
            SCENARIO,
            NEGATIVE,
            "no trigger: A and C. B's failure finds no other bank left to bring down.",
        ),
        (
            RANKINGS,
            NEGATIVE,
            "Only B is left standing, so there is no ranking to make.",
        ),
        (
            RANKINGS,
            banks([], {"A": np.nan, "B": 1}),
            "Every bank whose capital is known survives the failure of any other.",
        ),
        (
            SCENARIO,
            banks([("B", "A", 5)], {"A": 1, "B": np.nan}),
            "but 1 that it hits cannot be judged, for want of a capital figure.",
        ),
        (
            SCENARIO,
            banks([("B", "A", 5)], {"A": np.nan, "B": 1, "C": 3}),
            "in 1 round, with 25% of all capital.",
        ),
        (SCENARIO, banks([("B", "A", 5)], {"A": 0, "B": 0}), "brings down 1 more bank in 1 round."),
    ],
)
def test_sentences_at_the_edges(analysis, dataset, ending):
    assert bare(analysis, dataset).sentence.endswith(ending)


def test_her_scenario_is_not_blamed_for_the_models_own_shock():
    answer = hers(scenario.SCENARIO, trigger=("A",), model="balance-sheet")
    assert "under the scenario and the model's own shock" in answer.sentence
    assert "everyone loses 20% of its assets at fair value" in " ".join(answer.caveats)
    unaided = hers(scenario.SCENARIO, trigger=("A",), model="balance-sheet", fair_value_loss=0)
    assert "under the scenario alone" in unaided.sentence


def test_a_result_owns_up_to_a_column_that_was_set_aside_and_to_a_tiny_minimum():
    dataset = WORKED.changed(exposures=WORKED.exposures.assign(lgd=45))
    answer = question(dataset, fails_below=0.08).answer(RANKINGS)
    assert "set aside at import" in answer.inputs
    assert "'lgd' of B's claim on A is '45'" in answer.caveats[0]
    assert "For 8%, write 8." in answer.caveats[1]


def test_when_all_fail_anyway_nobody_is_said_to_survive():
    assert hers(RANKINGS, fails_below=50).sentence == (
        "All 5 banks fail under the scenario alone. All are below minimum capital. "
        "No bank is left for a trigger to bring down."
    )
    found = hers(OVERVIEW, fails_below=50).pictures.values()
    assert not any("survives the" in picture.says for picture in found)


def test_the_default_trigger_stays_put_and_does_not_fail_anyway():
    for of in (triggers_of, runs.triggers_of):
        assert of(question(loss_scale=5, fails_below=14)) == of(
            question(losses=None, fails_below=0)
        )
    # A owes most, but has failed already.
    sunk = banks([("B", "A", 5), ("B", "C", 1)], {"A": -1, "B": 10, "C": 10})
    assert triggers_of(question(sunk, None, fails_below=None)) == ("C",)


def test_the_steps_lead_from_capital_to_the_minimum():
    answer = hers(EXPLANATION, trigger=("A",), node="D")
    steps = answer.tables["steps"].rows
    assert list(zip(steps["name"], steps["amount"], strict=True)) == [
        ("Capital", 16),
        ("The scenario's loss", -1),
        ("Credit loss on B", -5),
        ("Credit loss on E", -4),
        ("Capital left", 6),
        ("Minimum", 8),
    ]
    assert answer.sentence == (
        "It fails in round 2, and is insolvent: it loses 10, which leaves capital of 6 (6% of "
        "risk-weighted assets), against a minimum of 8 (8%)."
    )
    assert answer.detail.breakdowns[1][1:] == [("B", "1", "5"), ("E", "anyway", "4")]
    assert answer.detail.liquidity.empty


def test_an_illiquid_bank_is_shown_what_it_had_to_sell():
    answer = hers(EXPLANATION, trigger=("A",), node="C", **FUNDING)
    assert answer.detail.liquidity["amount"].tolist() == [40, -20, -8, 12, 3, 15, 10]
    assert answer.detail.steps["ratio_pct"].tolist() == [15, -1, -1, 13, 8]
    assert answer.sentence.startswith(
        "It fails in round 1, and is illiquid: it must sell assets of 15, and has 10. It is still"
    )
    assert RHO not in idle_settings(question(rho=0.5, delta=0))


def test_a_bank_that_fails_anyway_is_explained():
    assert hers(EXPLANATION, trigger=("E",)).sentence.startswith(
        "It fails under the scenario alone, and is insolvent: it loses 3, which leaves capital of 7"
    )
    assert bare(EXPLANATION, NEGATIVE, node="A").sentence == (
        "It fails with no trigger, and is insolvent: with no loss at all, its capital is −5."
    )
    barely = hers(EXPLANATION, losses=Losses("x", {"E": 2.001}), node="E").sentence
    assert "(7.999% of risk-weighted assets)" in barely


@pytest.mark.parametrize(
    ("analysis", "values", "part"),
    [
        (RANKINGS, {"loss_scale": 1.5}, "Applies: the losses “adverse” ×1.5; a minimum capital"),
        (RANKINGS, {}, "Ignored: liquidity buffers and saleable assets, since no funding is lost"),
        (RANKINGS, {"plain": True}, "“adverse”. Ignored in the paper's plain model: a minimum"),
        (RANKINGS, {"losses": None, "loss_scale": 2}, "×2 is ignored, since there are no losses"),
        (scenario.SCENARIO, {}, "ratio of 8%. Ignored: liquidity"),
        (scenario.SCENARIO, {"model": "debtrank"}, "“adverse”. Ignored: a minimum capital ratio"),
        (agreement.AGREEMENT, {}, "8%, in the cascade and the balance sheets; each claim's"),
    ],
)
def test_a_line_says_what_applies(analysis, values, part):
    answer = hers(analysis, **values)
    assert part in answer.inputs
    assert not any("ignores" in caveat for caveat in answer.caveats)
    assert bare(analysis, TIED).inputs == ""


def test_inputs_that_do_not_fit_are_named_or_refused():
    assert bare(RANKINGS, TIED, Losses("x", {"A": 1, "B": 1, "Z": 1})).caveats == (
        "The losses “x” have no figure for C, so no loss is taken. Give 0 for none.",
        "The losses “x” also name Z, not in the data: those losses are left out.",
    )
    with pytest.raises(MissingDataError, match="are for Z, and no such bank"):
        bare(RANKINGS, TIED, Losses("x", {"Z": 1}))
    with pytest.raises(MissingDataError, match="give the losses as amounts"):
        bare(RANKINGS, TIED, Losses("x", {"A": 1}, "rwa"))
    with pytest.raises(MissingDataError, match=r"every bank: A, B and C\. Add an 'rwa'"):
        hers(RANKINGS, TIED, None)
    assert "Ignored: a minimum" in hers(scenario.SCENARIO, TIED, None).inputs


def test_the_waterfall_has_her_loss_and_the_banks_own_minimum():
    own = WORKED.changed(nodes=WORKED.nodes.assign(minimum_ratio_pct=[None, 9, None, None, None]))
    asked = {"trigger": ("A",), "minimum": 5, "fair_value_loss": 0, "common_loss": 0.05}
    answer = hers(spread.SPREAD, own, node="B", **asked)
    points = answer.pictures["waterfall"].rows["points"]
    assert points.iloc[:3].to_dict() == pytest.approx({"start": 20, "scenario": -2, "common": -1})
    assert answer.detail.threshold == 9
    assert hers(spread.SPREAD, own, node="D", **asked).detail.threshold == 8
    assert hers(spread.SPREAD, own, node="B", plain=True, **asked).detail.threshold == 5


def test_a_history_lays_her_inputs_on_each_period():
    stronger = WORKED.changed(nodes=WORKED.nodes.assign(capital=[20, 20, 30, 16, 20]))
    answer = hers(HISTORY, quarters(q2024=WORKED, q2025=stronger))
    induced = answer.tables["history"].rows.set_index(["id", "period"])["induced_failures"]
    # Once E stands, D no longer follows B.
    assert induced["A"].to_dict() == {"2025": 1, "2024": 2}
    assert answer.sentence.endswith("Failures that need no trigger are not counted: 1 in 2024.")


def test_a_pin_keeps_its_own_inputs_though_the_losses_are_saved_again():
    store()
    pins = pinning(Question({"data": "worked", "losses": "adverse", "fails_below": 8}))
    pins = {name: value for name, value in pins.items() if value not in ("", [])}
    stored_losses.save("worked", Losses("adverse", dict.fromkeys("ABCDE", 0)))
    parsed = {p.name: p.parse(pins[p.name]) for p in COMPARISON.parameters if p.name in pins}
    answer = Question({"data": "worked", **parsed}).answer(COMPARISON)
    assert answer.tables["comparison"].rows.loc["A", "induced_failures_before"] == 2
    assert answer.sentence.endswith("0 in the current scenario, and 1 in the pinned one.")
    assert "Pinned — Applies: the losses “adverse”" in answer.inputs
    old_link = {"data": "worked", "fails_below": 9, "pin_data": "worked"}
    rows = Question(old_link).answer(COMPARISON).tables["comparison"].rows
    assert rows.loc["A", ["induced_failures_before", "induced_failures_after"]].tolist() == [0, 1]


def test_the_command_explains_a_bank_that_fails_anyway(knockon):
    store()
    words = ("cascade", "worked", "--losses", "adverse", "--fails-below", 8, "--explain")
    printed = knockon(*words, "E")
    assert printed.stdout.startswith("counterparty,failed_round,credit,funding,protection_bought")
    assert "Capital: 10. The scenario's loss: −3. Capital left: 7. Minimum: 8." in printed.stderr
    assert "needs a --trigger" in knockon(*words, "D").stderr
    assert "needs --explain" in knockon("cascade", "worked", "--table", "steps").stderr


@pytest.mark.parametrize("losses", ["adverse", "adverse.csv"])
def test_the_briefing_states_the_scenario_and_repeats(knockon, tmp_path, monkeypatch, losses):
    store()
    monkeypatch.chdir(tmp_path)
    (tmp_path / "adverse.csv").write_text("id,loss\nA,0\nB,2\nC,2\nD,1\nE,3\n")
    flags = ("--losses", losses, "--loss-scale", 1.5, "--fails-below", 8)
    knockon("report", "worked", *flags, "--output", "first.html")
    first = (tmp_path / "first.html").read_text(encoding="utf-8")
    text = html.unescape(first)
    assert "Applies: the losses “adverse” ×1.5" in text and "Reverse stress test" in text
    # The losses come to 12, and E costs D 4, of 96.
    assert f"{ALONE} Before any trigger, 16.7% of all capital is lost." in re.sub("</?b>", "", text)
    stored_losses.save("worked", Losses("adverse", dict.fromkeys("ABCDE", 0)))
    (command,) = re.findall("<td>knockon (.*)</td>", text)
    knockon(*shlex.split(command))
    again = (tmp_path / "briefing.html").read_text(encoding="utf-8")
    again, in_annex = re.subn("<tr>.*<td>Newer losses named .*\n", "", again)
    again, up_front = re.subn(r"Newer losses named .*?version \w+\. ", "", again)
    assert (again, in_annex, up_front) == (first, losses == "adverse", losses == "adverse")
