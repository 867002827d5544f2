from dataclasses import replace

import numpy as np
import pytest

import netcore
from netcore import Network, Remedy, Shock, cascade, margins, what_if
from netcore.policy.margins import failure_map, staircase
from netcore.policy.pairs import worst_pairs
from netcore.policy.uncertainty import Doubt, uncertainty
from netcore.reconstruct import random_matrix

IMF = netcore.load("imf-2007").network()


def random_case(seed):
    rng = np.random.default_rng(seed)
    claims = rng.lognormal(size=(8, 8)) * (rng.random((8, 8)) < 0.5) * (1 - np.eye(8))
    network = Network.from_matrix(claims, "abcdefgh", capital=rng.uniform(-0.3, 4, 8))
    return network, Shock(
        rng.uniform(0.3, 1), rng.choice([0, 0.35]), 1, rng.random(), rng.choice([0, 0.3])
    )


def induced(network, shock, trigger=None):
    return cascade(network, shock, trigger).summary["induced_failures"].sum()


@pytest.mark.parametrize("seed", range(20))
def test_add_ons_stop_all_spread_and_none_can_be_cut(seed):
    network, shock = random_case(seed)
    assert not what_if(network, Remedy(add_ons=True), shock).summary["induced_failures"].any()
    shock = replace(shock, hedged=0)  # assumed hedges would follow the new capital
    add_on = margins(network, shock)["capital_add_on"].to_numpy()
    assert not induced(network.with_nodes(capital=network.capital + add_on), shock)
    for node in np.flatnonzero(add_on):
        less = add_on * np.where(np.arange(8) == node, 0.99, 1)
        assert induced(network.with_nodes(capital=network.capital + less), shock)


@pytest.mark.parametrize("seed", range(20))
def test_failures_start_just_above_the_tipping_point(seed):
    network, shock = random_case(seed)
    for trigger, point in margins(network, shock)["tipping_lambda"].items():
        if np.isnan(point):
            assert not induced(network, replace(shock, lgd=1), trigger)
            continue
        assert induced(network, replace(shock, lgd=min(point + 1e-6, 1)), trigger)
        assert not point or not induced(network, replace(shock, lgd=point * (1 - 1e-6)), trigger)


def test_the_add_ons_of_2007(knockon_table):
    rows = knockon_table("policy", "imf-2007").set_index("id")
    assert rows.loc[["CH", "DE", "FR"], "capital_add_on"].round(2).tolist() == [14.08, 6.29, 3.48]


def test_the_map_and_the_staircase_agree_with_single_runs():
    shock = Shock(hedged=0.1, unprovisioned=0.5)
    counts = failure_map(IMF, shock, None)
    for lgd, rho in ((1, 0), (0.45, 0.35), (0.1, 1)):
        assert counts.loc[rho, lgd] == induced(IMF, replace(shock, lgd=lgd, funding_shortfall=rho))
    steps = staircase(IMF, Shock(), ("US",))
    assert steps.index[1] == margins(IMF).loc["US", "tipping_lambda"]
    for lgd in (0.1, 0.3, 0.5, 1):
        assert steps.loc[:lgd].iloc[-1] == induced(IMF, Shock(lgd), "US")


def test_each_remedy():
    assert what_if(IMF, Remedy(guarantee=("FR",)), triggers="IT").path() == []
    assert what_if(IMF, Remedy(guarantee=("US",))).summary.loc["US", "failed_capital_pct"] == 0
    assert what_if(IMF, Remedy(strengthen=("FR",), extra_capital=10), triggers="IT").path() == []
    capped = what_if(IMF, Remedy(cap=25))
    assert (capped.network.claims.max(axis=1).toarray() <= 0.25 * IMF.capital + 1e-12).all()
    assert not capped.summary["induced_failures"].any()
    assert "capped at 25%" in capped.provenance.basis


def test_a_pair_can_fail_what_neither_fails_alone():
    network = Network.from_matrix([[0, 0, 0], [0, 0, 0], [3, 3, 0]], "ABC", capital=[1, 1, 5])
    assert worst_pairs(network, Shock()).iloc[0].tolist() == ["A", "B", 100, 1, 1]


def test_uncertainty_is_seeded_and_collapses_without_doubt():
    certain = uncertainty(IMF, Shock(), Doubt(error=0, lambda_range=0, draws=2))
    np.testing.assert_allclose(certain["fails_pct"], cascade(IMF).summary["hazard_rate_pct"])
    first, second = (
        uncertainty(IMF, Shock(), Doubt(redraw="matrix", draws=20), ("IT",)) for _ in range(2)
    )
    assert first.equals(second)
    assert (first["failed_capital_p95_pct"] > first["failed_capital_p5_pct"]).any()


def test_a_redrawn_matrix_keeps_the_totals():
    drawn = random_matrix(IMF, np.random.default_rng(0))
    np.testing.assert_allclose([drawn.sum(axis=1), drawn.sum(axis=0)], [IMF.lending, IMF.borrowing])


def test_several_triggers_have_one_tipping_point(knockon_table, tmp_path):
    (tmp_path / "x.csv").write_text("lender,borrower,amount\nC,A,6\nC,B,6\n")
    rows = knockon_table(
        "policy", tmp_path / "x.csv", "--assume-capital", 50, "--trigger", "A", "--trigger", "B"
    )
    assert rows[["id", "tipping_lambda"]].to_numpy().tolist() == [["A+B", 0.5]]
