"""The answers under the richer models, on cases worked on paper."""

import numpy as np
import pandas as pd
import pytest

from netcore import Dataset
from netcore.analyses.question import Question
from netcore.analyses.stress.agreement import AGREEMENT, LEFT_OUT
from netcore.analyses.stress.causes import CAUSES
from netcore.analyses.stress.cost import FUNDING_COST
from netcore.analyses.stress.rankings import RANKINGS
from netcore.analyses.stress.scenario import SCENARIO
from netcore.analyses.stress.spread import SPREAD
from netcore.errors import MissingDataError

PLAIN = {"fair_value_loss": 0, "funding_cost": 0}


def data(claims, ids, **columns):
    return Dataset(
        pd.DataFrame(claims, columns=["lender", "borrower", "amount"]),
        pd.DataFrame({"id": list(ids), **columns}),
    )


def ask(analysis, dataset, **values):
    return Question(values, {"data": dataset}).answer(analysis)


def four(capital=(12, 12, 12, 6), **columns):
    """After A, B fails on credit and C on lost funding. At 6%, D fails whatever happens."""
    claims = [("B", "A", 6), ("C", "A", 2), ("A", "C", 60)]
    assets = [100, 200, 300, 400]
    return data(claims, "ABCD", capital=capital, rwa=100, total_assets=assets, **columns)


def star(lenders, claims):
    """Each lends its claim to H, against capital of 100 and one more for each before it."""
    ids = [f"L{i:02}" for i in range(lenders)]
    links = [(node, "H", claim) for node, claim in zip(ids, claims, strict=True)]
    return data(links, ["H", *ids], capital=[100, *(100 + np.arange(lenders))])


SOUND = (12, 12, 12, 12)
CHAIN = data([("B", "A", 5), ("C", "B", 4)], "ABC", capital=10)


@pytest.mark.parametrize(
    ("dataset", "values", "model"),
    [
        (four(), {}, "Balance sheet"),
        (CHAIN, {}, "DebtRank"),
        (CHAIN, {"assume_ratio": 12}, "Balance sheet"),
        (four(), {"model": "clearing"}, "Clearing"),
    ],
)
def test_the_model_fits_the_data_and_is_named(dataset, values, model):
    assert ask(RANKINGS, dataset, **values).sentence.startswith(f"{model}: ")


@pytest.mark.parametrize("analysis", [RANKINGS, SCENARIO, SPREAD, CAUSES, AGREEMENT])
def test_no_capital_is_refused_with_the_way_on(analysis):
    with pytest.raises(MissingDataError, match="--assume-capital"):
        ask(analysis, four(capital=np.nan))


def test_tier_1_is_enough_where_it_is_the_capital_counted():
    only_tier1 = four(capital=np.nan, tier1=SOUND)
    answer = ask(SCENARIO, only_tier1, capital_kind="tier1", trigger=("A",), **PLAIN)
    assert answer.detail.path() == [["B"], ["C"]]


def test_a_scenario_stands_beside_the_run_with_no_trigger():
    answer = ask(SCENARIO, CHAIN, trigger=("A",), common_loss=0.1)
    # After A: B loses 1 + 5, and C 1 + 60% of 4. Alone: B loses 1 + 0.5, and C 1 + 15% of 4.
    lost = answer.tables["scenario"].rows["capital_lost_pct"].to_dict()
    assert lost == pytest.approx({"A": (4.5 + 1.8) / 0.3, "(no trigger)": 41 / 3})
    assert answer.sentence == (
        "DebtRank: A's failure brings down no other bank. B is hit hardest, and loses a further "
        "45% of its capital."
    )


def test_no_trigger_runs_the_common_shock_alone():
    answer = ask(SCENARIO, four(), no_trigger=True, trigger=("A",), **PLAIN)
    assert answer.sentence.startswith("Balance sheet: The common shock alone brings down 1 bank")
    assert answer.tables["scenario"].rows.index.tolist() == ["(no trigger)"]
    assert answer.caveats == ()


def test_the_default_trigger_is_the_same_at_any_setting():
    def trigger(**values):
        return ask(SCENARIO, CHAIN, **values).tables["summary"].rows.index[0]

    assert trigger() == trigger(common_loss=0.9) == "A"


@pytest.mark.parametrize("analysis", [RANKINGS, SCENARIO, SPREAD])
def test_failures_that_need_no_trigger_stand_apart(analysis):
    def sentence(capital):
        answer = ask(analysis, four(capital), trigger=("A",), **PLAIN)
        assert answer.caveats == ()
        return answer.sentence

    assert "no trigger" not in sentence(SOUND)
    assert ": 1 bank fails with no trigger: D. " in sentence((12, 12, 12, 6))
    assert ": 2 banks fail with no trigger: B and D. " in sentence((20, 6, 12, 6))


def test_the_baseline_names_six_at_most():
    eight = ask(RANKINGS, data([], "ABCDEFGHI", capital=[-1] * 8 + [1])).sentence
    assert "8 banks fail with no trigger: A, B, C, D, E, F and 2 more." in eight
    assert ask(RANKINGS, star(9, [1] * 9), common_loss=1).sentence == (
        "DebtRank: All 10 banks fail with no trigger. No bank is left for a trigger to bring down."
    )


def test_the_waterfall_is_of_the_first_to_fail():
    answer = ask(SPREAD, four(SOUND), trigger=("A",), buffer=0.1, **PLAIN)
    picture = answer.pictures["waterfall"]
    assert (picture.title, picture.note) == ("B", "It fails under the dotted line, at 7.7%.")
    assert dict(picture.rows.to_numpy()) == {
        "Start": 12,
        "Fair value": 0,
        "Credit": -6,
        "Fire sales": 0,
        "Funding cost": 0,
        "End": 6,
    }
    # The arrow from A to C is its claim of 2, and a quarter of the 60 that A had lent it.
    assert answer.detail.hits[0, 2] == 17
    shocked = ask(SPREAD, four(SOUND), trigger=("A",), node="D", common_loss=0.25, **PLAIN)
    assert shocked.pictures["waterfall"].rows["points"].tolist() == [12, -3, 0, 0, 0, 0, 9]


@pytest.mark.parametrize("node", ["A", "D"])
def test_a_trigger_or_a_bank_with_no_ratio_has_no_waterfall(node):
    answer = ask(SPREAD, four((12, 12, 12, np.nan)), trigger=("A",), node=node, **PLAIN)
    picture = answer.pictures["waterfall"]
    assert picture.rows.empty and picture.title == f"The capital ratio of {node} is undefined"


@pytest.mark.parametrize(
    ("failures", "survivors", "shown", "note"),
    [
        (2, 1, [1, 0, 2], ""),
        (6, 13, [*range(5, -1, -1), *range(6, 18)], ""),
        (7, 13, [*range(6, 0, -1), *range(7, 19)], "The 6 largest of 7 failures, then survivors."),
        (20, 2, [*range(19, 3, -1), 20, 21], "The 16 largest of 20 failures, then survivors."),
    ],
)
def test_the_hardest_hit_leave_room_for_survivors(failures, survivors, shown, note):
    dataset = star(failures + survivors, [500] * failures + [10] * survivors)
    picture = ask(SPREAD, dataset, trigger=("H",)).pictures["hardest-hit"]
    assert picture.rows["name"].tolist() == [f"L{i:02}" for i in shown]
    assert picture.note == note


def test_causes_are_counted_over_all_triggers():
    # Credit: B after A, and A and then B after C. Funding: C after A.
    answer = ask(CAUSES, four(), **PLAIN)
    assert answer.sentence == (
        "1 bank fails with no trigger: D. That destroys 40% of assets. Over all triggers, credit "
        "losses cause 3 failures and funding losses 1. The model assumes a minimum ratio of 7%: at "
        "4.5%, none fails with no trigger."
    )
    assets = answer.tables["assets-table"].rows
    assert assets["name"].tolist() == ["No trigger", "A", "C", "B", "D"]
    assert assets["total_pct"].tolist() == [40, 90, 70, 40, 0]
    picture = answer.pictures["assets"]
    assert picture.rows.loc["A"].to_dict() == {
        "name": "A",
        "Common shock": 0,
        "Credit": 20,
        "Funding": 30,
    }
    assert picture.rows["Common shock"].iloc[0] == 40
    assert picture.note == "No other trigger destroys any."


def test_causes_with_few_failures_or_none():
    assert ask(CAUSES, four(SOUND), **PLAIN).sentence.endswith("With no trigger, nobody fails.")
    calm = ask(CAUSES, four((99, 99, 99, np.nan)), **PLAIN)
    assert calm.sentence.endswith("another bank whose capital ratio is known under the minimum.")
    assert calm.caveats[0].startswith("Capital is unknown for D")


@pytest.mark.parametrize(("harmful", "bars"), [(1, 5), (7, 7), (19, 17)])
def test_the_picture_of_causes_shows_the_harmful_triggers(harmful, bars):
    ids = [f"N{i:02}" for i in range(20)]
    claims = [(ids[-1], borrower, 6) for borrower in ids[:harmful]]
    dataset = data(claims, ids, capital=12, rwa=100, total_assets=2000)
    picture = ask(CAUSES, dataset, liquid_discount=0, **PLAIN).pictures["assets"]
    assert picture.rows["name"].tolist() == ["No trigger", *ids[:bars]]


def test_models_agree_on_a_chain():
    answer = ask(AGREEMENT, CHAIN)
    # Over all triggers B loses 50%. C loses 40% in a cascade, but 60% under DebtRank.
    assert answer.sentence == (
        "A is the most systemic under every model. B is the most vulnerable under 2 of the 3 "
        "models."
    )
    ranks = answer.tables["systemic-ranks"]
    assert list(ranks.columns) == ["name", "verdict", "Cascade", "DebtRank", "Clearing"]
    assert ranks.rows["Cascade"].tolist() == pytest.approx([1, 2, np.nan], nan_ok=True)
    assert ranks.rows["verdict"].tolist() == ["All models", "", ""]
    assert answer.caveats == (LEFT_OUT,)
    assert "capital of 6% of total assets" in answer.provenance.basis


def test_a_model_that_stands_alone_is_named():
    # A costs B 5 and D costs E 6, but under DebtRank B passes 2.75 on to C.
    dataset = data([("B", "A", 5), ("C", "B", 5.5), ("E", "D", 6)], "ABCDE", capital=10)
    answer = ask(AGREEMENT, dataset, capital_to_assets=1)
    rows = answer.tables["systemic-ranks"].rows
    assert list(rows["verdict"].items())[:3] == [
        ("D", "Some models"),
        ("A", "Only DebtRank"),
        ("B", ""),
    ]
    assert answer.sentence.startswith("D is the most systemic under 2 of the 3 models.")


@pytest.mark.parametrize(("lenders", "top"), [(2, 1), (7, 2), (43, 10)])
def test_the_top_is_a_quarter_and_at_most_ten(lenders, top):
    answer = ask(AGREEMENT, star(lenders, [10] * lenders))
    assert answer.tables["vulnerable-ranks"].rows["models"].gt(0).sum() == top
    assert len(answer.pictures["vulnerable"].rows) == min(lenders + 1, 15)
    assert answer.sentence.endswith("L00 is the most vulnerable under every model.")


def test_a_single_hit_stands_in_for_repeated_hits_that_run_away():
    def models(dataset, **values):
        return ask(AGREEMENT, dataset, **values).pictures["systemic"].rows.columns.tolist()

    cycle = data([("A", "B", 11), ("B", "A", 11)], "AB", capital=10)
    single = ["Cascade", "Clearing", "DebtRank, single hit"]
    assert models(cycle) == models(CHAIN, single_hit=True) == single
    assert models(four()) == ["Cascade", "Balance sheet", "DebtRank", "Clearing"]


def test_side_by_side_a_note_says_which_models_it_is_true_of():
    caveats = ask(AGREEMENT, four((12, 12, np.nan, 0))).caveats
    assert caveats[0].startswith("Capital is unknown for C")
    assert [caveat.split(":")[0] for caveat in caveats[1:]] == [
        "Cascade, DebtRank and Clearing",
        "Balance sheet",
        "Balance sheet",
    ]
    assert caveats[-1] == "Balance sheet: 1 bank fails with no trigger: D."


# Under a normal ratio of 10, the cubed gaps are 8, 1 and 0: the slope is 8/38, and R² is 64/76.
SPREADS = "ratio,spread" + 3 * "\n8,3\n9,2\n10,1"


def test_the_funding_cost_of_a_pasted_table():
    answer = Question({"spreads": SPREADS, "normal_cap": 10}).answer(FUNDING_COST)
    assert answer.sentence == (
        "Your table gives a funding-cost constant of 0.2105, and explains 84% of the variation in "
        "spreads."
    )
    assert answer.detail.use.values == {"funding_cost": 0.210526, "model": "balance-sheet"}
    assert not answer.detail.is_example and not answer.pictures["spreads"].note


def test_the_example_is_labelled_and_a_bad_table_says_why(client):
    example = Question({}).answer(FUNDING_COST)
    assert example.sentence.startswith("An invented example") and example.detail.is_example
    assert example.pictures["spreads"].note.startswith("Synthetic")
    page = str(client.settled("/stress", tab="cost", spreads="8,1\n9,2\n10,3"))
    assert "cannot be fitted" in page and "do not rise" in page and "Textarea" in page


def test_the_command_uses_the_fitted_constant(knockon, knockon_table, tmp_path):
    (tmp_path / "spreads.csv").write_text(SPREADS)
    words = ("stress", "chile-2010", "--normal-cap", 10, "--trigger", "B10")
    fitted = (*words, "--spreads", tmp_path / "spreads.csv")
    assert "Fitted --funding-cost 0.210526 to 9 rows (R² 0.84)." in knockon(*fitted).stderr
    by_hand = knockon_table(*words, "--funding-cost", 8 / 38)
    pd.testing.assert_frame_equal(knockon_table(*fitted), by_hand)
    assert not by_hand.equals(knockon_table(*words))


def test_a_fit_that_chance_could_give_is_not_used(knockon, client, tmp_path):
    few = "ratio,spread\n8,3\n9,2\n10,1"
    page = str(client.settled("/stress", tab="cost", spreads=few, normal_cap=10))
    assert "(p = 0.26)" in page and "Use this constant" not in page
    (tmp_path / "few.csv").write_text(few)
    words = ("stress", "chile-2010", "--normal-cap", 10, "--trigger", "B10")
    run = knockon(*words, "--spreads", tmp_path / "few.csv")
    assert run.exit_code == 0 and run.stdout == knockon(*words).stdout
    assert "was not used, and these figures rest on the default constant" in run.stderr
    assert "(--funding-cost 0.210526)" in run.stderr


def test_the_command_picks_debtrank_where_there_are_no_ratios(knockon):
    picked = knockon("stress", "imf-2007")
    assert picked.exit_code == 0 and "DebtRank: " in picked.stderr
    assert picked.stdout == knockon("stress", "imf-2007", "--model", "debtrank").stdout


@pytest.mark.parametrize("flags", [(), ("--trigger", "IT"), ("--no-trigger",)])
def test_the_commands_summary_always_has_the_damage(knockon_table, flags):
    rows = knockon_table("stress", "imf-2007", *flags)
    assert len(rows) == (1 if flags else 18)
    assert rows.columns[-6:-3].tolist() == ["capital_lost_pct", "distress_pct", "mean_loss_pct"]
    assert rows.columns[-3:-1].tolist() == ["first_round_pct", "amplification"]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--model clearing --single-hit", "no part of --model clearing. It needs --model debtrank"),
        ("--buffer 0.2", "It needs --model balance-sheet"),
        ("--model balance-sheet", "--assume-ratio"),
        ("--table causes --buffer 0.2", "--assume-ratio"),
        ("--model debtrank --table assets", "need --model balance-sheet"),
        ("--model debtrank --spreads any.csv", "need --model balance-sheet"),
        ("--trigger IT --no-trigger", "does not go with"),
        ("--trigger IT --table causes", "does not go with"),
        ("--trigger ZZ", "Unknown id 'ZZ'"),
    ],
)
def test_the_command_refuses(knockon, flags, words):
    refused = knockon("stress", "imf-2007", *flags.split())
    assert (refused.exit_code, refused.stdout) == (2, "") and words in refused.stderr
