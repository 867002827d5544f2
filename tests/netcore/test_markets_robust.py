"""The default test of market links, on data whose links are known."""

from pathlib import Path

import numpy as np
import pytest

from benchmarks.claims.markets import TRIALS, shares
from netcore import MarketMethod, load_series, market_network
from netcore.markets import loadings
from netcore.markets.pairs import Pairs
from netcore.markets.sample import single_days
from tests.shares import network_with, noise, series_of

CASES = Path(__file__).parents[1] / "cases/prices"


def market(days, size, seed=0):
    return noise(days, size, seed) + 1.5 * noise(days, 1, seed + 100)


def links(values, **method):
    edges = market_network(series_of(values), MarketMethod(**method)).edges
    return (edges["a"] + edges["b"]).tolist()


@pytest.mark.parametrize("trial", TRIALS, ids=lambda trial: trial.name)
def test_a_few_seeds_of_each_trial(trial):
    assert trial.mistakes(2) == 0


@pytest.mark.parametrize(("name", "truth"), [("close-pair", 0.9), ("late-listing", 0.84)])
def test_the_one_true_link(name, truth):
    network = market_network(load_series(CASES / f"{name}.csv"))
    assert network.edges[["a", "b"]].to_numpy().tolist() == [list(network.nodes.index[:2])]
    assert network.edges["correlation"][0] == pytest.approx(truth, abs=0.03)


def test_the_papers_test_is_kept_with_its_false_links():
    values = market(3000, 10)
    assert links(values) == []
    assert len(links(values, test="paper")) > 30


@pytest.mark.parametrize("seed", range(3))
def test_a_close_pair_among_five_banks_is_not_taken_for_the_market(seed):
    edges = market_network(shares(5, seed, 0.9, gaps=False, days=250)).edges
    assert (edges["a"] + edges["b"]).tolist() == ["b0b1"]


def test_banks_listed_only_in_a_crisis_are_not_linked_by_it():
    common = noise(4000, 1, seed=1)
    common[3000:] *= 3
    values = noise(4000, 12) + common
    values[:3000, :4] = np.nan
    assert links(values) == []


def test_two_collapses_on_one_weekday_make_no_link():
    values = market(1000, 10)
    values[[500, 600], [0, 1]] = -900
    assert links(values) == []


def test_shared_holidays_make_no_link():
    prices = np.exp(market(3000, 12).cumsum(axis=0) / 100)
    holidays = np.arange(5, 2990, 13)
    prices[holidays, :2] = prices[holidays - 1, :2]
    prices[holidays + 4, 2:4] = np.nan
    assert market_network(series_of(prices, unit="prices")).edges.empty


def test_a_price_that_happens_not_to_move_is_no_holiday():
    returns = series_of(noise(500, 3).round(1)).values
    assert single_days(returns, from_prices=True).equals(returns)


def test_a_pair_with_few_days_in_common_is_not_tested():
    values = noise(200, 6)
    values[:, 1] = values[:, 0]
    values[:100, 0] = np.nan
    values[120:195, 1] = np.nan
    network = market_network(series_of(values))
    assert network.edges.empty
    assert network.notes == ("Not tested, with fewer than 30 days in common: 1 pair.",)


def test_correlations_on_shared_days_agree_with_pandas():
    values = series_of(market(400, 3)).values
    values.iloc[:150, 0] = np.nan
    values.iloc[300:, 1] = np.nan
    pairs = Pairs(values.notna().to_numpy())
    ours = pairs.correlations(pairs.standardised(values.fillna(0).to_numpy()))
    np.testing.assert_allclose(ours, values.corr(), atol=0.005)


def test_the_error_grows_when_two_banks_are_volatile_together():
    # Both move on a quarter of 100 days: mean(u²v²) is 4 times the product of the variances.
    panel = np.zeros((100, 2))
    panel[:25] = 1
    assert Pairs(np.ones((100, 2), dtype=bool)).errors(panel)[0, 1] == pytest.approx(2 / 10)


def test_loadings_and_a_link_are_recovered_from_their_exact_correlations(monkeypatch):
    true = np.linspace(0.5, 0.8, 8)
    correlations = np.outer(true, true)
    correlations[[0, 1], [1, 0]] += 0.6 * np.sqrt((1 - true[:2] ** 2).prod())
    np.fill_diagonal(correlations, 1)
    pairs = Pairs(np.ones((5000, 8), dtype=bool))
    found = loadings.fit_loadings(correlations, pairs, 1)
    assert found.settled
    assert abs(found.matrix[:, 0]) == pytest.approx(true, abs=0.002)
    assert found.left_in(correlations)[0, 1] == pytest.approx(0.6, abs=0.002)
    monkeypatch.setattr(loadings, "_MOST_STEPS", 0)
    assert not loadings.fit_loadings(correlations, pairs, 1).settled


def test_the_strength_that_is_found_on_paper():
    # One pair and 400 days: (1.960 + 2.326)/20, and ρ/√(1 + 2ρ²) is that at 0.2249.
    assert network_with(2, {}, test="paper").detectable == pytest.approx(0.2143, abs=1e-4)
    assert network_with(2, {}).detectable == pytest.approx(0.2249, abs=1e-4)
    half = np.full((2, 2), 200)
    diluted = network_with(2, {}, test="paper", shared_days=half)
    assert diluted.detectable == pytest.approx(0.4286, abs=1e-4)
