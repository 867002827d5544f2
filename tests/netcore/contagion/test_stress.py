import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import netcore
from netcore import BalanceSheet, Clearing, DebtRank, Network, stress
from netcore.contagion.causes import failure_causes, ratio_steps
from netcore.contagion.clearing import ClearingModel
from netcore.contagion.sheet_model import replacement_rate
from netcore.contagion.spreads import fit_cost
from netcore.contagion.stress import stress_all
from netcore.io.cells.grid import sheet_from_text
from netcore.io.spreads import read_spreads

PLAIN = BalanceSheet(fair_value_loss=0, funding_cost=0)


def pair(claim=0, funding=0, capital=12, **columns):
    """B has a claim on the trigger A, and funding from it. Its RWA are 100."""
    columns = {"total_assets": [1000, 200], "liquid_assets": [100, 10]} | columns
    return Network.from_matrix(
        [[0, funding], [claim, 0]], "AB", capital=[50, capital], rwa=[100, 100], **columns
    )


def loss_of_b(network, model):
    return stress(network, model, "A").outcome().loc["B", "loss"]


def test_credit_loss_fails_a_bank_only_under_the_minimum_and_its_buffer():
    assert loss_of_b(pair(claim=8), replace(PLAIN, lgd=0.5)) == 4
    assert stress(pair(claim=5), PLAIN, "A").path() == []  # exactly 7%
    assert stress(pair(claim=5.01), PLAIN, "A").path() == [["B"]]
    assert stress(pair(claim=4), replace(PLAIN, buffer=0.2), "A").path() == [["B"]]  # 8 < 8.4


def test_tier_1_can_stand_for_capital():
    network = pair(claim=3, tier1=[40, 9])
    assert stress(network, PLAIN, "A").path() == []
    assert stress(network, replace(PLAIN, capital_kind="tier1"), "A").path() == [["B"]]


def test_the_replacement_rate_is_a_parabola():
    ratios = np.array([6, 7, 9.5, 12, 13])
    assert replacement_rate(ratios, np.full(5, 12.0), 7).tolist() == [0, 0, 0.75, 1, 1]
    assert replacement_rate(np.array([6.5, 8]), np.full(2, 6.0), 7).tolist() == [0, 1]


def test_fire_sales_take_liquid_assets_first():
    # At the minimum nothing is replaced. Liquid assets fetch 8, so 8 × 0.25 + 3 × 7/3 is lost.
    assert loss_of_b(pair(funding=11, capital=7), PLAIN) == pytest.approx(9)
    assert loss_of_b(pair(funding=4, capital=7), PLAIN) == pytest.approx(1)


def test_fire_sales_feed_back_on_the_ratio():
    # The loss L solves L = 1 + 0.25 × 4 × (L/5)², whose smaller root is (25 − √525)/2.
    assert loss_of_b(pair(claim=1, funding=4), PLAIN) == pytest.approx((25 - 525**0.5) / 2)


def test_funding_cost_falls_on_short_term_funding_from_survivors():
    # At the minimum, μ = 0.04 × (12 − 7)³ = 5%, on half of 40.
    network = pair(funding=40, capital=7, normal_ratio_pct=[12, 12])
    outcome = stress(network, replace(PLAIN, funding_cost=0.04), []).outcome()
    assert outcome.loc["B", "loss"] == pytest.approx(1)


def test_funding_cost_falls_on_replaced_funding():
    # With no haircuts, L = 0.04 (2 + L)³ % of γ × 10, where γ = 1 − ((2 + L)/7)².
    model = replace(PLAIN, funding_cost=0.04, liquid_discount=0, illiquid_discount=0)
    loss = loss_of_b(pair(funding=10, normal_ratio_pct=[14, 14]), model)
    assert loss == pytest.approx(0.004 * (2 + loss) ** 3 * (1 - ((2 + loss) / 7) ** 2))
    assert loss == pytest.approx(0.030676, abs=1e-5)


def test_the_fair_value_loss_is_taken_once_and_is_labelled_if_assumed():
    result = stress(pair(), BalanceSheet(), [])
    assert result.outcome().loc["B", "loss"] == pytest.approx(0.2 * 0.1 * 200)
    assert "10% of assets at fair value" in result.provenance.basis
    assert loss_of_b(pair(fair_value_assets=[0, 5]), BalanceSheet()) == pytest.approx(1)


def test_causes_and_the_waterfall():
    claims = [[0, 0, 60, 0], [6, 0, 0, 0], [2, 0, 0, 0], [0, 0, 0, 0]]
    network = Network.from_matrix(
        claims, "ABCD", capital=[12, 12, 12, 6], rwa=[100] * 4, total_assets=[100, 200, 300, 400]
    )
    causes = failure_causes(network, PLAIN)
    assert causes.assets.loc["A"].tolist() == [40, 20, 30, 90]
    assert causes.assets.loc["(no trigger)", "total_pct"] == 40
    assert causes.by_round.loc["A"].to_numpy().tolist() == [[1, 1, 1, 0], [2, 0, 0, 1]]
    steps = ratio_steps(network, PLAIN, ("A",), "B")
    assert (steps["start"], steps["credit"], steps.sum()) == (12, -6, 6)


def test_on_chile_credit_losses_fail_nobody_and_b24_triggers_nothing():
    network = netcore.load("chile-2010").network()
    credit_only = replace(PLAIN, liquid_discount=0, illiquid_discount=0)
    assert not stress(network, credit_only).summary["induced_failures"].any()
    assert stress(network, BalanceSheet(fair_value_loss=0), "B24").path() == []


def test_the_funding_cost_constant_is_recovered():
    lines = [
        f"{c};{100 * (0.5 + 0.002 * max(14.62 - c, 0) ** 3):.6f}".replace(".", ",")
        for c in (8, 10, 12.5, 16)
    ]
    sheet = sheet_from_text("x", "\n".join(["Capital ratio;Spread (bp)", *lines]))
    fit = fit_cost(read_spreads(sheet, netcore.Reading()), BalanceSheet())
    assert (fit.constant, fit.base) == pytest.approx((0.002, 0.5))


def test_debtrank_on_a_cycle():
    # A's failure costs B half its capital. B and C each hold half their capital in the other.
    network = Network.from_matrix([[0, 0, 0], [5, 0, 5], [0, 5, 0]], "ABC", capital=[1, 10, 10])
    assert stress(network, DebtRank(), "A").impairment.iloc[0].tolist() == pytest.approx(
        [100, 200 / 3, 100 / 3]
    )
    assert stress(network, DebtRank(single_hit=True), "A").impairment.iloc[0].tolist() == [
        100,
        62.5,
        25,
    ]


def test_clearing_on_a_chain():
    # A keeps 40 of its assets against debts of 90, so B loses 5/9 of 18.
    network = Network.from_matrix(
        [[0, 0], [18, 0]], "AB", capital=[10, 20], total_assets=[100, 100]
    )
    assert loss_of_b(network, Clearing(trigger_loss=0.6)) == pytest.approx(10)
    assert loss_of_b(network, Clearing(trigger_loss=0.6, external_recovery=0.5)) == pytest.approx(
        14
    )
    assert stress(network, Clearing(trigger_loss=0.1), "A").summary[
        "failed_capital_pct"
    ].tolist() == [0]


@pytest.mark.parametrize(
    "model",
    [
        BalanceSheet(assume_ratio=12),
        DebtRank(),
        DebtRank(single_hit=True),
        Clearing(external_recovery=0.7),
    ],
)
@pytest.mark.parametrize("seed", range(4))
def test_every_model_ignores_units_order_and_batching(model, seed):
    rng = np.random.default_rng(seed)
    claims = rng.lognormal(size=(9, 9)) * (rng.random((9, 9)) < 0.4) * (1 - np.eye(9))
    capital, ids, order = rng.uniform(1, 9, 9), np.array(list("abcdefghi")), rng.permutation(9)
    network = Network.from_matrix(claims, ids, capital=capital)
    other = Network.from_matrix(
        1e9 * claims[order][:, order], ids[order], capital=1e9 * capital[order]
    )
    table = stress(network, model).impairment
    np.testing.assert_allclose(table, stress(other, model).impairment.loc[ids, ids], atol=1e-7)
    np.testing.assert_allclose(table.loc[["c"]], stress(network, model, "c").impairment, atol=1e-9)


def thirty(folder, capital):
    banks = pd.read_csv(folder / "banks.csv")
    claims = pd.read_csv(folder / "exposures.csv", index_col=0).to_numpy()
    return Network.from_matrix(
        claims, banks["bank"], capital=banks[capital], total_assets=banks["total_assets"]
    )


@pytest.mark.parametrize(
    ("name", "capital", "single"),
    [
        ("debtrank_single_hit", "capital", True),
        ("high_capital_debtrank", "capital_high", False),
        ("high_capital_debtrank_single_hit", "capital_high", True),
    ],
)
def test_debtrank_matches_the_peer_on_thirty_banks(outside, name, capital, single):
    folder = outside / "peers/seeded_n30"
    result = stress(thirty(folder, capital), DebtRank(single_hit=single))
    cells = pd.read_csv(folder / f"expected_{name}_stress.csv", index_col=0)
    np.testing.assert_allclose(result.impairment / 100, cells.clip(upper=1), atol=1e-8)
    summary = pd.read_csv(folder / f"expected_{name}.csv")
    np.testing.assert_allclose(
        result.damage["distress_pct"] / 100, summary["additional_stress"], atol=1e-8
    )
    assert result.summary["induced_failures"].tolist() == summary["additional_defaults"].tolist()


def test_debtrank_matches_the_peer_on_125_banks(outside):
    folder = outside / "peers/nrm_sim_data"
    banks = pd.read_csv(folder / "banks.csv").rename(
        columns={"bank": "id", "buffer": "capital", "weights": "total_assets"}
    )
    network = netcore.Dataset(pd.read_csv(folder / "exposures.csv"), banks).network()
    for name, single in (("debtrank", False), ("debtrank_single_hit", True)):
        expected = pd.read_csv(folder / f"expected_{name}.csv", index_col=0).loc[list(network.ids)]
        result = stress(network, DebtRank(single_hit=single))
        np.testing.assert_allclose(
            result.damage["distress_pct"] / 100, expected["additional_stress"], atol=1e-8
        )
        assert (
            result.summary["induced_failures"].tolist() == expected["additional_defaults"].tolist()
        )
    for row in pd.read_csv(folder / "expected_debtrank_uniform_shock.csv").itertuples():
        found = (
            stress(network, DebtRank(common_loss=row.scenario), []).damage["distress_pct"].iloc[0]
        )
        assert found / 100 == pytest.approx(row.original_stress + row.additional_stress, abs=1e-8)


def check_clearing(network, settings, payments, defaults):
    paid = ClearingModel(network, settings).payments(np.zeros((1, len(network)), dtype=bool))
    np.testing.assert_allclose(paid[0], payments, atol=1e-8)
    assert stress(network, settings, []).failed_round.notna().iloc[0].tolist() == list(
        map(bool, defaults)
    )


def test_clearing_matches_the_peers(outside):
    folder = outside / "peers/seeded_n30"
    for (shock, alpha, beta), rows in pd.read_csv(folder / "expected_clearing.csv").groupby(
        ["shock", "alpha", "beta"]
    ):
        settings = Clearing(asset_shock=shock, external_recovery=alpha, interbank_recovery=beta)
        check_clearing(thirty(folder, "capital"), settings, rows["payment"], rows["default"])
    for case in json.loads((outside / "peers/clearing_small/cases.json").read_text()):
        claims = np.array(case["liabilities"]).T
        assets = claims.sum(axis=1) + case["external_assets"]
        network = Network.from_matrix(
            claims,
            capital=assets - claims.sum(axis=0) - case["external_liabilities"],
            total_assets=assets,
        )
        settings = Clearing(external_recovery=case["alpha"], interbank_recovery=case["beta"])
        check_clearing(
            network,
            settings,
            case["payments"],
            case.get(
                "defaults",
                np.less(case["payments"], claims.sum(axis=0) + case["external_liabilities"]),
            ),
        )


def test_debtrank_says_when_repeated_hits_run_away():
    assert stress(pair(claim=20), DebtRank()).notes == ()
    assert stress(pair(claim=20, funding=20), DebtRank()).notes == ()  # (20/12)(20/50) < 1
    assert "amplifies" in stress(pair(claim=20, funding=40), DebtRank()).notes[0]


def test_the_work_is_named_before_the_first_block_is_solved():
    told = []
    stress_all(pair(claim=5), DebtRank(), lambda *progress: told.append(progress))
    assert told == [(0, "Failing each node in turn"), (1, "Failing each node in turn")]
