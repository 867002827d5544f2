"""The generators give the bundled examples, and those have what their descriptions promise."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

import netcore
from netcore.synthetic.banks import synthetic_banks
from netcore.synthetic.panel import synthetic_panel, true_index
from netcore.synthetic.returns import synthetic_returns

banks = cache(synthetic_banks)


def assert_same(made, bundled, last_digit):
    """Another machine may round a figure's last digit the other way."""
    pd.testing.assert_frame_equal(
        made.reset_index(drop=True),
        bundled.reset_index(drop=True),
        check_dtype=False,
        check_exact=False,
        rtol=0,
        atol=1.1 * last_digit,
    )


def test_every_table_of_the_bundled_banks_is_the_generators():
    bundled = netcore.load("synthetic-banks")
    assert_same(banks().exposures, bundled.exposures, 0.1)
    assert_same(banks().nodes, bundled.nodes, 1)
    assert_same(banks().transfers, bundled.transfers, 0.1)


def test_four_banks_enter_three_leave_and_every_balance_sheet_is_possible():
    nodes = banks().nodes
    lives = nodes.groupby("id")["period"].agg(["min", "max"])
    assert len(lives) == 120
    assert (lives["min"] > "2019Q1").sum() == 4
    assert (lives["max"] < "2024Q4").sum() == 3
    assert (nodes["tier1"] < nodes["capital"]).all()
    assert (nodes["capital"] / nodes["rwa"]).between(0.1, 0.2).all()
    assert (nodes["liquid_assets"] + nodes["fair_value_assets"] < nodes["total_assets"]).all()
    assert (nodes["total_assets"] % 1 == 0).all()


def test_amounts_have_one_decimal_and_overnight_claims_are_all_short_term():
    exposures = banks().exposures
    for amounts in (exposures["amount"], exposures["short_term"], banks().transfers["amount"]):
        np.testing.assert_allclose(amounts, amounts.round(1))
    totals = exposures.groupby("layer")[["short_term", "amount"]].sum()
    assert (totals["short_term"] / totals["amount"]).to_dict() == pytest.approx(
        {"overnight": 1, "repo": 0.8, "term": 0.25, "derivatives": 0}, abs=0.001
    )


def test_every_table_of_the_bundled_returns_is_the_generators():
    made = synthetic_returns()
    bundled = netcore.load_series("synthetic-returns")
    assert_same(made.values, bundled.values, 0.01)
    assert made.values.index.tolist() == bundled.values.index.tolist()
    assert made.values.equals(made.values.round(2))
    assert made.planted.values.tolist() == bundled.planted.values.tolist()
    # 30 groups of four, six hubs that are all linked, three spokes each, and six negative links.
    assert len(made.planted) == 30 * 6 + 15 + 18 + 6


def test_every_table_of_the_bundled_panel_is_the_generators():
    made = synthetic_panel()
    bundled = netcore.load_panel("synthetic-panel")
    assert_same(made.rows, bundled.rows, 0.001)
    assert_same(made.truth, bundled.truth, 1e-6)
    assert made.rows["upstream"].equals(made.rows["upstream"].round(3))


def test_the_true_risk_of_a_crisis_is_least_at_one_half():
    grid = np.linspace(0, 1, 101)
    assert grid[true_index(grid).argmin()] == 0.5
    assert true_index(np.array([0, 0.5, 1])) == pytest.approx([-0.85, -1.65, -0.05])
