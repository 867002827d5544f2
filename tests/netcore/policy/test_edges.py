"""Tipping points, add-ons and the reverse test, against the cascade just below and just above."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import netcore
from netcore import Network, Shock, cascade, margins, reverse_stress
from netcore.policy.margins import failure_map
from netcore.policy.pairs import worst_pairs
from tests.netcore.contagion.scenario import random_case, worked

STEP = 1e-6
CASES = [(seed, seed % 2 == 0) for seed in range(12)]


def followers(network, shock, trigger):
    """Those that fail first through contagion."""
    if trigger == "(no trigger)":
        return [*cascade(network, shock, []).path()[1:], []][0]
    return [*cascade(network, shock, trigger).path(), []][0]


def check_onset(follow, start, first, grid):
    """Nobody follows anywhere below the start, and the one named does just above it."""
    for point in grid:
        assert not (point < np.nan_to_num(start, nan=np.inf) - STEP and follow(point))
    if start > STEP:
        assert not follow(start - STEP)
    if not np.isnan(start):
        assert first in follow(start + STEP)


@pytest.mark.parametrize(("seed", "transfers"), CASES)
def test_tipping_points(seed, transfers):
    _, network, shock = random_case(seed, transfers=transfers)
    for row in margins(network, shock).itertuples():

        def follow(lgd, trigger=row.Index):
            return followers(network, replace(shock, lgd=lgd), trigger)

        check_onset(follow, row.tipping_lambda, row.first_to_fail, np.linspace(0.01, 1, 5))
        if not np.isnan(row.until_lambda):
            assert follow(row.until_lambda - STEP)
            assert not follow(row.until_lambda + STEP)
        elif not np.isnan(row.tipping_lambda):
            assert follow(1)


@pytest.mark.parametrize(("seed", "transfers"), CASES)
def test_the_reverse_test(seed, transfers):
    _, network, shock = random_case(seed, transfers=transfers)
    shock = replace(shock, lgd=shock.lgd / 2, funding_shortfall=shock.funding_shortfall / 2)
    for row in reverse_stress(network, shock).itertuples():

        def follow(multiple, trigger=row.Index):
            scaled = network.with_losses(multiple * network.scenario_losses)
            return followers(scaled, shock, trigger)

        check_onset(follow, row.multiple, row.first_to_fail, (0.5, 1, 2, 4, 8))


@pytest.mark.parametrize(("seed", "transfers"), CASES)
def test_add_ons(seed, transfers):
    _, network, shock = random_case(seed, transfers=transfers)
    table = margins(network, shock)
    enough = network.capital + table["capital_add_on"].to_numpy()

    def first_causes(capital, trigger):
        outcome = cascade(network.with_nodes(capital=capital), shock, trigger).outcome()
        return outcome.loc[outcome["failed_round"] == 1, "cause"]

    assert not cascade(network.with_nodes(capital=enough), shock).fails_anyway
    illiquid = set()
    for trigger in network.ids:
        causes = first_causes(enough, trigger)
        assert set(causes) <= {"illiquid"}
        illiquid |= set(causes.index)
    assert illiquid == set(table.index[table["illiquid_after"] != ""])
    for row in table.query("capital_add_on > 0").itertuples():
        short = enough - STEP * (table.index == row.Index)
        assert "insolvent" in first_causes(short, row.worst_trigger or [])[row.Index]


def test_the_worked_case():
    # B has 12 above its minimum, and 10 after its loss: five sixths of the 12 that A can cost it.
    table = margins(worked())
    assert table.loc["A", "tipping_lambda"] == pytest.approx(10 / 12)
    assert table["capital_add_on"].tolist() == pytest.approx([28, 2, 0, 0, 1])
    reverse = reverse_stress(worked())
    # D has 8: after E's failure costs it 4, its own loss of 1 must be four times as large.
    assert reverse.loc["(no trigger)"].tolist() == [pytest.approx(4), "D"]
    assert reverse.loc["B"].tolist() == [pytest.approx(2 / 3), "D"]
    assert reverse.loc["C"].tolist() == [0, "A"]
    assert np.isnan(reverse.loc["E", "multiple"])


def test_without_losses_the_multiple_is_a_share_of_capital():
    pair = Network.from_matrix([[0, 4], [0, 0]], "AB", capital=[10, 20])
    assert reverse_stress(pair)["multiple"].tolist() == pytest.approx(
        [np.nan, np.nan, 0.6], nan_ok=True
    )


def test_an_over_hedged_bank_follows_only_while_little_is_lost():
    folder = Path(__file__).parents[2] / "cases/models/over-hedged"
    side_files = {name: folder / f"{name}.csv" for name in ("nodes", "transfers")}
    network = netcore.load(folder / "links.csv", **side_files).network()
    table = margins(network, Shock(funding_shortfall=0.35)).query("first_to_fail == 'B'")
    assert table[["tipping_lambda", "until_lambda"]].to_numpy() == pytest.approx(
        np.array([[0, 0.05]])
    )


def test_the_map_and_the_pairs_leave_out_the_baseline():
    _, network, shock = random_case(3)
    grid = failure_map(network, shock, None)
    for rho, lgd in ((0, 1), (0.35, 0.5), (0.8, 0.2)):
        result = cascade(network, replace(shock, lgd=lgd, funding_shortfall=rho))
        assert grid.loc[rho, lgd] == result.summary["induced_failures"].sum()
    for row in worst_pairs(worked(), Shock()).itertuples():
        together = cascade(worked(), triggers=[row.a, row.b]).summary.iloc[0]
        assert row.failed_capital_pct == pytest.approx(together["failed_capital_pct"])
