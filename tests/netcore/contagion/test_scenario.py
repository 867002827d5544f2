"""A supervisor's scenario: the worked case, a plain loop, and only what the trigger adds."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import netcore
from netcore import BalanceSheet, Clearing, Dataset, DebtRank, Network, Shock, cascade, stress
from tests.netcore.contagion.scenario import by_loop, random_case, worked

FUNDING = Shock(funding_shortfall=0.5, fire_sale=0.25)
MODELS = [BalanceSheet, DebtRank, Clearing, lambda **shock: DebtRank(single_hit=True, **shock)]


def test_the_worked_case():
    result = cascade(worked())
    assert result.fails_anyway == ("E",)
    assert result.baseline.path() == [["E"]]
    assert result.path("A") == [["B"], ["D"]]
    assert result.summary.loc["A", "induced_failures"] == 2
    assert result.summary.loc["A", "failed_capital_pct"] == pytest.approx(100 * 56 / 96)
    damage = result.damage.loc["A", ["capital_lost_pct", "first_round_pct", "amplification"]]
    assert damage.tolist() == pytest.approx([100 * 20 / 96, 12.5, 2 / 3])
    outcome = result.outcome("A")
    assert outcome["added_loss_pct"].tolist() == pytest.approx([100, 60, 10, 31.25, 0])
    assert outcome["loss_pct"].tolist() == pytest.approx([100, 100, 100 * 5 / 30, 100, 100])


def test_the_worked_case_with_liquidity():
    result = cascade(worked(liquidity=True), FUNDING, "A")
    assert result.path() == [["B", "C"], ["D"]]
    assert result.damage["first_round_pct"].item() == pytest.approx(100 * 14 / 96)
    causes = ["trigger", "insolvent", "illiquid", "insolvent", "insolvent"]
    assert result.outcome()["cause"].tolist() == causes
    split = netcore.loss_split(worked(liquidity=True), FUNDING, "A", "C")
    assert split["funding"].to_dict() == pytest.approx({"A": 2})


def test_a_trigger_that_fails_anyway_adds_nothing():
    result = cascade(worked())
    assert result.summary.loc["E", ["induced_failures", "absolute_hazard"]].tolist() == [0, 0]
    assert result.summary.loc["E", "failed_capital_pct"] == pytest.approx(100 * 10 / 96)
    assert result.damage.loc["E", "capital_lost_pct"] == 0


def test_a_bank_exactly_at_its_limits_survives():
    claims = [[0, 0, 10], [3, 0, 0], [0, 0, 0]]
    columns = {"capital": 11, "rwa": 100, "liquidity_buffer": 1, "saleable_assets": 5}
    network = Network.from_matrix(claims, "ABC", **columns).with_minimum(8)
    assert cascade(network, FUNDING, "A").path() == []
    assert cascade(network.with_nodes(saleable_assets=4.99), FUNDING, "A").path() == [["C"]]
    assert cascade(network.with_losses([0, 0.01, 0]), FUNDING, "A").path() == [["B"]]


@pytest.mark.parametrize("seed", range(25))
def test_the_fast_code_is_the_plain_loop(seed):
    dataset, network, shock = random_case(seed, transfers=seed % 5 > 0)
    result = cascade(network, shock)
    for trigger in network.ids[::2]:
        anyway, failed, first, added = by_loop(dataset, network, shock, trigger)
        outcome = result.outcome(trigger)
        fallen = outcome.dropna(subset="failed_round")
        assert set(result.fails_anyway) == anyway
        assert {x.Index: (x.failed_round, x.cause) for x in fallen.itertuples()} == failed
        others = np.array(network.ids) != trigger
        share = 100 / network.capital.sum()
        damage = result.damage.loc[trigger]
        assert damage["capital_lost_pct"] == pytest.approx(share * added[others].sum(), abs=1e-8)
        assert damage["first_round_pct"] == pytest.approx(share * first[others].sum(), abs=1e-8)


@pytest.mark.parametrize("shock", [{}, {"common_loss": 0.3}, {"asset_shock": 0.02}])
@pytest.mark.parametrize("model", MODELS)
def test_an_isolated_bank_adds_nothing_in_any_model(model, shock):
    for seed in range(6):
        _, network, cascade_shock = random_case(seed)
        for result in (stress(network, model(**shock)), cascade(network, cascade_shock)):
            assert result.summary.loc["N8", "induced_failures"] == 0
            assert (result.damage.loc["N8", ["capital_lost_pct", "distress_pct"]] == 0).all()


def test_a_single_hit_is_not_spent_on_the_common_shock():
    chain = Network.from_matrix([[0, 0, 0], [4, 0, 0], [0, 5, 0]], "ABC", capital=10)
    result = stress(chain, DebtRank(single_hit=True, common_loss=0.25), "A")
    # A passes on the last three quarters of its distress: 3 of B's 10, and so 1.5 of C's.
    assert result.outcome()["added_loss_pct"].tolist() == pytest.approx([75, 30, 15])


@pytest.mark.parametrize("model", [BalanceSheet(assume_ratio=12), DebtRank(), Clearing(), None])
def test_negative_capital_has_failed_already(model):
    folder = Path(__file__).parents[2] / "cases/models/insolvent"
    network = netcore.load(folder / "links.csv", nodes=folder / "nodes.csv").network()
    result = stress(network, model, "B") if model else cascade(network, triggers="B")
    assert result.baseline.path()[0] == ["A"]
    assert ("C" in result.fails_anyway) != isinstance(model, Clearing)


def test_a_banks_own_minimum_comes_first_in_the_balance_sheets_and_the_buffer_raises_it():
    pair = Network.from_matrix([[0, 0], [3, 0]], "AB", capital=12, rwa=100)
    own = pair.with_nodes(minimum_ratio_pct=[None, 8.5])
    for network, buffer, path in ((pair, 0.1, []), (own, 0, []), (own, 0.1, [["B"]])):
        model = BalanceSheet(fair_value_loss=0, buffer=buffer)
        assert stress(network.with_minimum(4), model, "A").path() == path


def test_a_result_names_what_applied_and_what_it_ignored():
    result = stress(worked(liquidity=True), DebtRank(single_hit=True))
    assert result.applied == ("the scenario's losses",)
    assert "ignores minimum capital ratios; liquidity" in result.notes[-1]
    assert cascade(worked().plain(), triggers="A").path() == [["B"]]


def test_a_minimum_without_rwa_names_the_bank():
    network = worked().with_nodes(rwa=[100, None, 200, 100, 100])
    result = cascade(network, triggers="A")
    assert result.path() == []
    assert "unknown for B, so their minimum ratio cannot apply" in result.notes[0]


@pytest.mark.parametrize(("column", "value"), [("lgd", 45), ("lgd", -0.1), ("collateral", "yes")])
def test_a_column_that_cannot_be_used_is_set_aside(column, value):
    dataset = Dataset(pd.DataFrame({"lender": ["A"], "borrower": "B", "amount": 5, column: value}))
    assert dataset.network().unsecured is None
    assert f"'{column}' of A's claim on B" in dataset.findings[0].message


def test_a_capped_claim_keeps_its_share_of_collateral():
    network = worked()
    assert network.with_claims(network.claims / 2).unsecured[1, 0] == 6
