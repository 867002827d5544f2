"""What changed, and why.

On paper: A's claim on B goes from 10 to 16, and A's capital from 4 to 12. The four corners are

                      add-on   tipping point
    all as before        6       4/10
    new exposures       12       4/16
    new capital          0       none, which counts as 1
    all new              4      12/16

so the add-on's −2 is ½(6 + 4) = 5 from exposures and ½(−6 − 8) = −7 from capital, and the tipping
point's 0.35 is ½(−0.15 − 0.25) = −0.2 from exposures and ½(0.6 + 0.5) = 0.55 from capital.
"""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import netcore
from netcore import KnockonError
from netcore.analyses.changes.comparison import CHANGES
from netcore.analyses.changes.trends import TRENDS
from netcore.analyses.overview.findings import OVERVIEW
from netcore.analyses.question import Question
from netcore.changes.split import PARTS
from netcore.contagion.losses import Losses
from netcore.dataset import Finding
from netcore.store import versions, writing
from tests.netcore.analyses.worked import CAPITAL, LINKS, ask, banks, quarters
from tests.tiers import one_in

CASES = Path(__file__).parents[2] / "cases"


def pair(claim, capital):
    return banks([("A", "B", claim)], {"A": capital, "B": 50})


def compared(before, after, unit="", **values):
    return ask(CHANGES, quarters(q2024=before, q2025=after).changed(unit=unit), **values)


def figures(answer, table="changes", by="measure"):
    return answer.tables[table].in_full().set_index(by)


def parts(answer, measure):
    return figures(answer).loc[measure, list(PARTS)].tolist()


def test_the_case_worked_on_paper():
    answer = compared(pair(10, 4), pair(16, 12), "EUR m")
    rows = figures(answer)
    assert rows.columns[:5].tolist() == ["before", "after", "change", *PARTS[:2]]
    assert rows.loc["capital_add_on"].iloc[:6].tolist() == [6, 4, -2, 5, -7, 0]
    tipping = rows.loc["tipping_lambda"].iloc[:6].tolist()
    assert tipping == pytest.approx([0.4, 0.75, 0.35, -0.2, 0.55, 0])
    assert parts(answer, "induced_failures") == [0.5, -0.5, 0]
    assert rows.loc["worst_trigger_loss_pct", "after"] == pytest.approx(100 * 12 / 62)
    assert answer.sentence == (
        "Since 2024, the capital add-on has fallen from EUR 6 m to EUR 4 m, and the nearest "
        "tipping point has risen from 40% to 75%. Capital lowered the add-on by EUR 7 m, and "
        "exposures raised it by EUR 5 m. The largest single cause is A's capital, which went from "
        "EUR 4 m to EUR 12 m. Most of the rise in the tipping point comes from capital."
    )
    assert any("counts as 100%" in caveat for caveat in answer.caveats)
    effects = figures(answer, "drivers", "what")["capital_add_on"]
    assert effects.to_dict() == {"A's capital": -8, "A's claim on B": 4}
    assert [move.verdict for move in answer.detail.moves[:3]] == ["better", "better", "worse"]


def drawn(draw, ids):
    links = [(a, b, draw.lognormal(2, 1)) for a in ids for b in ids if a != b]
    kept = [link for link in links if draw.random() < 0.6]
    return kept, {node: draw.uniform(3, 40) for node in ids}


@pytest.mark.parametrize("seed", one_in(2, range(6)))
def test_the_parts_add_up_and_what_stands_still_has_no_part(seed):
    draw = np.random.default_rng(seed)
    links, capital = drawn(draw, "ABCDE")
    other_links, other_capital = drawn(draw, "ABCDE")
    before = banks(links, capital)
    shock = {"rho": draw.choice([0, 0.35]), "lambda": draw.uniform(0.4, 1)}
    after = banks(*drawn(draw, "BCDEFG"))
    rows = figures(compared(before, after, **shock))
    assert rows[list(PARTS)].sum(axis=1).tolist() == pytest.approx(rows["after"] - rows["before"])
    back = figures(compared(after, before, **shock)).loc[rows.index]
    assert back[list(PARTS)].to_numpy() == pytest.approx(-rows[list(PARTS)].to_numpy())
    for only, changed in (
        ("from_capital", banks(links, other_capital)),
        ("from_exposures", banks(other_links, capital)),
    ):
        rows = figures(compared(before, changed, **shock))
        assert rows["change"].any() and rows[only].tolist() == pytest.approx(rows["change"])
        assert not rows[list(PARTS)].drop(columns=only).any(axis=None)


@pytest.mark.parametrize("seed", range(3))
def test_the_few_that_are_tried_hold_the_one_that_did_most(seed):
    """Against putting back every claim and capital, with the add-on worked out directly."""
    draw = np.random.default_rng(seed)
    claims = draw.lognormal(2, 1, (20, 20)) * (1 - np.eye(20))
    capital = draw.uniform(20, 80, 20)
    now = claims * draw.uniform(0.8, 1.25, claims.shape)
    capital_now = capital * draw.uniform(0.9, 1.1, 20)

    def add_on(claims, capital):
        return (claims.max(axis=1) - capital).clip(0).sum()

    def stored(claims, capital):
        links = [(f"B{i}", f"B{j}", x) for (i, j), x in np.ndenumerate(claims) if x]
        return banks(links, {f"B{i}": x for i, x in enumerate(capital)})

    cells = np.eye(400, dtype=bool).reshape(400, 20, 20)
    without = {
        "claim": [add_on(np.where(cell, claims, now), capital_now) for cell in cells],
        "bank": [add_on(now, np.where(bank, capital, capital_now)) for bank in np.eye(20)],
    }
    answer = compared(stored(claims, capital), stored(now, capital_now))
    found = figures(answer, "drivers", "kind")["capital_add_on"].abs().groupby("kind").max()
    for kind, values in without.items():
        assert found[kind] == pytest.approx(abs(add_on(now, capital_now) - np.array(values)).max())


def test_entries_and_exits_are_apart_and_named():
    before = banks([("A", "B", 10), ("C", "B", 3)], {"A": 4, "B": 50, "C": 1})
    after = banks([("A", "B", 11), ("N", "B", 30)], {"A": 4, "B": 50, "N": 10})
    answer = compared(before, after)
    assert parts(answer, "capital_add_on") == [1, 0, 20 - 2]
    assert figures(answer, "entries", "id")["move"].to_dict() == {"N": "entered", "C": "left"}
    assert answer.sentence.endswith("N has entered, and C has left.")
    assert "largest single cause" not in answer.sentence


def test_with_no_bank_in_common_all_is_entries_and_exits():
    answer = compared(pair(10, 4), banks([("X", "Y", 20)], {"X": 4, "Y": 50}))
    assert parts(answer, "capital_add_on") == [0, 0, 10]
    assert answer.sentence.endswith("from 40% to 20%. No bank is in both.")


@pytest.mark.parametrize("same", [banks(), banks([], {"A": 5})], ids=["four banks", "one bank"])
def test_no_change_is_said_plainly(same):
    answer = compared(same, same)
    assert answer.sentence == "Nothing that matters has changed since 2024."
    assert not figures(answer)[["change", *PARTS, "matters"]].any(axis=None)
    assert answer.tables["drivers"].rows.empty and not answer.caveats


@pytest.mark.parametrize(("claim", "matters"), [(104.7, False), (104.8, True)])
def test_the_add_on_matters_from_five_percent(claim, matters):
    answer = compared(pair(100, 4), pair(claim, 4))
    assert answer.sentence.startswith("Since 2024, the capital add-on has risen") == matters
    assert answer.sentence.startswith("Nothing that matters") != matters


def test_what_matters_comes_first():
    capital = dict.fromkeys("ABC", 1e4)
    before = banks([("A", "B", 10), ("A", "C", 10)], capital)
    answer = compared(before, banks([("A", "B", 30), ("A", "C", 10)], capital))
    assert figures(answer).index[0] == "concentration"
    assert "concentration index of borrowing has risen from 5,000 to 6,250" in answer.sentence


def test_a_tie_names_no_one_cause_and_no_new_worst_trigger():
    capital = dict.fromkeys("ABCD", 4)
    before = banks([("A", "B", 10), ("C", "D", 10)], capital)
    answer = compared(before, banks([("A", "B", 20), ("C", "D", 20)], capital))
    assert "No one claim or bank did most" in answer.sentence
    worst = figures(answer).loc["worst_trigger_loss_pct"]
    assert worst["who_after"] == "B and D" and not worst["matters"]


def test_other_banks_at_the_same_figures_matter():
    capital = {"A": 4, "B": 4}
    answer = compared(banks([("A", "B", 10)], capital), banks([("B", "A", 10)], capital))
    assert answer.sentence == (
        "Since 2024, the nearest tipping point, 40%, is now where B follows A, and the worst "
        "trigger is now A in place of B. A's failure now brings down B."
    )


def test_a_tipping_point_that_appears_or_goes_is_not_called_100_percent():
    assert "a tipping point has appeared, at 40%" in compared(pair(2, 4), pair(10, 4)).sentence
    answer = compared(pair(10, 4), pair(2, 4))
    assert "the tipping point of 40% has gone" in answer.sentence
    assert answer.tables["changes"].rows.loc["tipping_lambda", "after"] == "none"


@pytest.mark.parametrize("period", ["2024", "2025"])
def test_with_no_capital_in_one_period_contagion_is_not_compared(period):
    unknown = banks(capital=dict.fromkeys(CAPITAL, np.nan))
    answer = compared(*((unknown, banks()) if period == "2024" else (banks(), unknown)))
    assert answer.sentence == (
        "Nothing that matters has changed in concentration since 2024. Capital is not known in "
        f"{period}, so contagion cannot be compared."
    )
    add_on = figures(answer).loc["capital_add_on", ["before", "after", "change", *PARTS]]
    assert add_on.dropna().to_dict() == {"after" if period == "2024" else "before": 8}


def test_capital_that_goes_missing_is_not_good_news():
    answer = compared(banks(), banks(capital=CAPITAL | {"B": np.nan}))
    assert "The capital of B is unknown in 2025" in answer.sentence
    assert not {"better", "worse"} & {move.verdict for move in answer.detail.moves[:2]}


def test_collateral_is_an_exposure_and_a_minimum_is_the_banks_own():
    plain = pair(10, 4)
    answer = compared(plain, plain.changed(exposures=plain.exposures.assign(collateral=3.0)))
    assert parts(answer, "capital_add_on") == [-3, 0, 0]
    assert "A's claim on B, through its collateral" in answer.sentence
    held = plain.changed(nodes=plain.nodes.assign(rwa=20.0, minimum_ratio_pct=10.0))
    assert parts(compared(plain, held), "capital_add_on") == [0, 2, 0]


def test_losses_and_assumed_capital_are_laid_on_both_periods():
    dataset = quarters(q2024=pair(10, 4), q2025=pair(10, 8))
    losses = Losses("half", {"A": 50, "B": 0}, "capital")
    answer = Question({}, {"data": dataset, "losses": losses}).answer(CHANGES)
    assert figures(answer).loc["capital_add_on", ["before", "after"]].tolist() == [8, 6]
    answer = compared(pair(10, np.nan), pair(20, np.nan), assume_capital=10)
    assert parts(answer, "capital_add_on") == [9, 0, 0] and "assumed" in answer.provenance.basis


def test_estimates_in_the_earlier_period_are_labelled():
    before = pair(10, 4)
    before = before.changed(exposures=before.exposures.assign(estimated=True))
    assert "in 2024, estimates for 1 of 1 links" in compared(before, pair(12, 4)).provenance.basis


def test_stale_capital_does_not_pass_for_no_change():
    same = pair(10, 4)
    answer = compared(same, same.changed(nodes=same.nodes.assign(carried_from="2024")))
    assert answer.sentence.startswith("Nothing that matters has changed since 2024. 2025 has ")
    assert "carried forward from 2024 (stale)" in answer.sentence


def test_shares_of_a_total_are_not_compared_as_money():
    answer = compared(pair(10, 4), pair(20, 4), "% of all claims")
    assert "capital_add_on" not in figures(answer).index
    assert "as a share of all capital, has risen from 11.1% to 29.6%" in answer.sentence
    assert "went from" not in answer.sentence and "not compared as money" in answer.caveats[-1]


def test_the_trends_have_a_gap_where_capital_is_unknown():
    unknown = banks([("A", "B", 5)], {"A": np.nan})
    answer = ask(TRENDS, quarters(q2023=unknown, q2024=pair(10, 4), q2025=pair(16, 12)))
    assert figures(answer, "trends", "period")["capital_add_on"].fillna(-1).tolist() == [-1, 6, 4]
    assert answer.pictures["tipping_lambda"].rows.iloc[1:, 0].tolist() == [40, 75]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"period": "2024"}, "2024 is the first period"),
        ({"since": "2025"}, "must come before 2025"),
        ({"since": "1999"}, "1999"),
        ({"since_version": "abcd"}, "Only a stored dataset has versions"),
    ],
)
def test_refusals(values, words):
    with pytest.raises(KnockonError, match=words):
        compared(banks(), banks(LINKS[1:]), **values)


def test_a_period_is_compared_with_itself_in_an_earlier_version(knockon, home):
    def store(**periods):
        writing.save_dataset(quarters(**periods).changed(name="mine"), replace=True)
        return versions.history("mine")[0].version[:10]

    too_early = store(q2024=pair(1, 4))
    last_week = store(q2024=pair(1, 4), q2025=pair(100, 4))
    store(q2024=pair(1, 4), q2025=pair(10, 4))
    printed = knockon("changes", "mine", "--since-version", last_week)
    assert (
        f"Since version {last_week}, the capital add-on has fallen from 96 to 6" in printed.stderr
    )
    rows = pd.read_csv(io.StringIO(printed.stdout), index_col="measure")
    assert rows.loc["capital_add_on", "from_exposures"] == -90
    refused = knockon("changes", "mine", "--since-version", too_early)
    assert refused.exit_code == 2 and "There is no 2025 in version" in refused.stderr


def test_a_supervisors_third_quarter():
    parts = [netcore.load(CASES / "quarters" / f"{name}.xlsx") for name in ("to-2026Q2", "2026Q3")]
    tables = {name: pd.concat([part.tables[name] for part in parts]) for name in parts[0].tables}
    sentence = ask(OVERVIEW, parts[0].changed(**tables)).sentence
    assert sentence.startswith(
        "Since 2026Q2, the capital add-on has risen from EUR 1,363 m to EUR 2,053 m, and the "
        "nearest tipping point has fallen from 59.5% to 47.6%. Exposures raised the add-on"
    )
    assert "Claims on Meridian International Banking Corporation did most" in sentence


def test_a_minimum_that_goes_unreported_is_no_improvement():
    dataset = quarters(q2024=pair(10, 12), q2025=pair(10, 12))
    minimum = np.where(dataset.nodes["period"] == dataset.periods[0], 8, np.nan)
    nodes = dataset.nodes.assign(rwa=100, minimum_ratio_pct=minimum)
    answer = ask(CHANGES, dataset.changed(nodes=nodes))
    assert answer.sentence.startswith("The two are not like for like")
    assert "better" not in [move.verdict for move in answer.detail.moves]
    assert "like for like" not in ask(CHANGES, dataset.changed(nodes=nodes), plain=True).sentence


@pytest.mark.parametrize("analysis", [CHANGES, OVERVIEW])
def test_an_open_doubt_goes_with_the_figures_that_it_is_about(analysis):
    dataset = quarters(q2023=pair(9, 4), q2024=pair(10, 4), q2025=pair(1600, 4))
    doubt = Finding("jump", "A claim jumps.", "Kept.", weight="doubt", periods=dataset.periods[-1:])
    dataset = dataset.changed(findings=(doubt,))
    answer = ask(analysis, dataset)
    assert "1 doubt about the data is open." in answer.sentence
    assert "In doubt: A claim jumps." in answer.caveats
    assert "doubt" not in ask(analysis, dataset, period=dataset.periods[1]).sentence
