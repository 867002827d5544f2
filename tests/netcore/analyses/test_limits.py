"""Limits on large exposures, against cases worked on paper from Article 395 of the CRR."""

import io
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from netcore import Dataset, KnockonError, Remedy, what_if
from netcore.analyses.limits.claims import BANK_LIMITS, LIMITS
from netcore.analyses.overview.limits import breaches
from netcore.analyses.policy.what_if import WHAT_IF, remedy_of
from netcore.analyses.question import Question
from netcore.analyses.scenarios.capturing import captured
from netcore.analyses.scenarios.describing import description
from netcore.network import OUTSIDE
from netcore.policy.limits import Rule, against_limits


def data(links, tier1=400, sectors=None, unit="EUR m", **more):
    """Bank A lends. Each link is a borrower and an amount."""
    exposures = pd.DataFrame(links, columns=["borrower", "amount"]).assign(lender="A", **more)
    nodes = [{"id": "A", "tier1": tier1, "capital": tier1}]
    nodes += [{"id": node, "sector": sector} for node, sector in (sectors or {}).items()]
    return Dataset(exposures, pd.DataFrame(nodes), unit=unit)


def ask(dataset, **values):
    return Question(values, {"data": dataset})


def listed(dataset, **values):
    return ask(dataset, **values).answer(LIMITS).tables["limits"].rows.set_index("borrower")


@pytest.mark.parametrize(
    ("tier1", "sector", "unit", "values", "limit"),
    [
        (1000, "Bank", "EUR m", {}, 250),
        (400, "Bank", "EUR m", {}, 150),
        (120, "Bank", "EUR m", {}, 120),
        (400, "Investment firms", "EUR m", {}, 150),
        (400, "Non-financial corporations", "EUR m", {}, 100),
        (0.4, "Bank", "EUR bn", {}, 0.15),
        (400e3, "Bank", "TEUR", {}, 150e3),
        (400e6, "Bank", "EUR", {}, 150e6),
        (400, "Bank", "EUR", {}, 100),
        (400, "Bank", "USD m", {}, 100),
        (400, "Bank", "million", {}, 100),
        (400, "Bank", "USD m", {"bank_limit": 170}, 170),
        (400, "Bank", "EUR m", {"bank_limit": 0, "limit": 15}, 60),
        (-5, "Bank", "EUR m", {}, 0),
    ],
)
def test_the_limit(tier1, sector, unit, values, limit):
    rows = listed(data([("B", 1)], tier1, {"B": sector}, unit), **values)
    assert rows.loc["B", "limit"] == pytest.approx(limit)


def test_breaches_come_first_and_a_claim_at_its_limit_is_none():
    dataset = data([("B", 0.1), ("C", 0.1), ("C", 0.2), ("D", 0.3001)], 1.2, unit="")
    answer = ask(dataset).answer(LIMITS)
    assert list(listed(dataset)["status"].items()) == [
        ("D", "Breach"),
        ("C", "Near"),
        ("B", "Within"),
    ]
    assert answer.sentence == (
        "Before any collateral or exemption, "
        "1 of 3 claims is over its limit, by 0.0001. It is the claim of A on D, at just over 25% "
        "of Tier 1 against a limit of 25%. 1 more is near, at 80% of the limit or above."
    )


def test_layers_are_added_and_spare_collateral_covers_no_other_claim():
    dataset = data(
        [("B", 100), ("B", 200), ("B", 100)],
        layer=["repo", "term", "bond"],
        collateral=[130, 20, None],
        exempt=[100, 60, None],
    )
    row = listed(dataset, layer="repo").loc["B"]
    assert row[["claim", "amount", "of_tier1_pct", "excess"]].tolist() == [400, 220, 55, 70]


def test_what_cannot_be_tested_is_not_passed():
    dataset = data([("B", 10), (OUTSIDE, 900)])
    more = pd.DataFrame({"lender": ["B"], "borrower": "A", "amount": 500})
    dataset = dataset.changed(exposures=pd.concat([dataset.exposures[list(more)], more]))
    assert listed(dataset)["breach"].isna().to_dict() == {OUTSIDE: True, "A": True, "B": False}
    sentence = ask(dataset).answer(LIMITS).sentence
    assert sentence.startswith("No claim that can be tested is over its limit; 2 cannot be tested.")
    of_b = ask(dataset, bank="B").answer(BANK_LIMITS).sentence
    assert of_b == "No claim of B can be tested against a limit: its Tier 1 is unknown."
    with pytest.raises(KnockonError, match="Tier 1 capital is not known"):
        listed(data([("B", 10)], np.nan))


def test_doubtful_passes_and_breaches_are_owned_up_to():
    dataset = data([("Group", 140), ("State", 900)], sectors={"State": "Government"})
    answer = ask(dataset).answer(LIMITS)
    assert "1 claim passes only if the borrower, whose sector is not given" in answer.sentence
    assert "1 breach is on a government or central bank" in " ".join(answer.caveats)
    estimated = ask(data([("B", 200)], estimated=True, exempt=0)).answer(LIMITS)
    assert estimated.sentence.startswith("On estimated amounts, 1 of 1 claim is over")


def test_a_tie_singles_nobody_out_and_a_bank_sees_both_sides():
    dataset = data([("B", 200), ("C", 200)], collateral=0)
    assert ask(dataset).answer(LIMITS).sentence == (
        "2 of 2 claims are over their limit, at 1 lender, by EUR 100 m in all."
    )
    assert ask(dataset, bank="B").answer(BANK_LIMITS).sentence == (
        "B has no claims in the data. 1 lender is over the limit on it."
    )


def test_the_overview_has_a_finding_only_where_there_is_a_breach():
    assert breaches(ask(data([("B", 150)]))) is None
    assert breaches(ask(data([("B", 150)], np.nan))) is None
    item = breaches(ask(data([("B", 151), ("C", 5)], exempt=0)))
    assert item.picture.says == "1 of 2 claims is over its limit, by EUR 1 m."
    assert item.table.rows["borrower_name"].tolist() == ["B"]


def test_a_cut_takes_only_what_counts():
    dataset = data(
        [("B", 600), ("C", 300)], collateral=[100, None], exempt=[200, None], lgd=[None, 0.4]
    )
    cut = what_if(dataset.network(), Remedy(to_limits=True)).network
    assert cut.claims.data.tolist() == [450, 150]
    assert cut.unsecured.data.tolist() == [350, 60]
    assert against_limits(cut, Rule())["amount"].tolist() == [150, 150]
    richer = Remedy(to_limits=True, strengthen=("A",), extra_capital=100)
    assert what_if(dataset.network(), richer).network.claims.data.tolist() == [500, 200]


def test_the_what_if_stops_a_failure_and_is_saved_with_its_rule():
    dataset = data([("B", 500)])
    question = ask(dataset, to_limits=True, limit=50)
    assert question.answer(WHAT_IF).sentence.startswith(
        "With claims cut to their limit of 50% of Tier 1 (on a bank, EUR 150 m if higher), "
        "induced failures over all triggers go from 1 to 0"
    )
    saved = captured(question, remedy=remedy_of(question))
    assert Remedy.from_values(saved.checked()) == Remedy(to_limits=True, limit=50)
    assert "cut to their limit of 50% of Tier 1" in description(saved, {})
    assert not captured(ask(dataset), remedy=Remedy(limit=50)).has_remedy


def test_the_command_has_its_fixed_columns_and_says_where_tier1_is_cet1(knockon, tmp_path):
    (tmp_path / "claims.csv").write_text("lender,borrower,amount\nA,B,20\nB,A,30\n")
    (tmp_path / "banks.csv").write_text("id,capital,CET1\nA,120,100\nB,120,100\n")
    printed = knockon(
        "limits", str(tmp_path / "claims.csv"), "--nodes", str(tmp_path / "banks.csv")
    )
    rows = pd.read_csv(io.StringIO(printed.stdout)).iloc[:, :6]
    assert list(rows) == ["lender", "borrower", "amount", "of_tier1_pct", "limit", "breach"]
    assert rows.to_numpy().tolist() == [["B", "A", 30, 30, 25, True], ["A", "B", 20, 20, 25, False]]
    assert "CET1 stands in for Tier 1" in printed.stderr


def test_filings_are_tested_on_column_330_and_a_missing_return_is_said(knockon):
    cases = Path(__file__).parents[2] / "cases/corep"
    packages = sorted((cases / "invented_4.2").rglob("*.zip"))
    given = [x for x in packages if not ("BETA" in x.name and "COREPLE" in x.name)]
    assert knockon("import", *map(str, given), "--name", "filed").exit_code == 0
    printed = knockon("limits", "filed")
    rows = pd.read_csv(io.StringIO(printed.stdout)).set_index("borrower_name")
    expected = pd.read_csv(cases / "expected_exposures.csv").query("period == '2026-03-31'")
    expected = expected[~expected["lender"].str.contains("BETA")].set_index("name")
    assert rows["amount"].to_dict() == expected["after_330"].to_dict()
    assert (rows["of_tier1_pct"] / 100).to_dict() == pytest.approx(
        expected["share_of_tier1"].to_dict()
    )
    assert not rows["breach"].any()
    assert "1 bank has no claims in the data, perhaps for want of a return." in printed.stderr
