"""Each step from prices to residual correlations, against peers and cases worked on paper."""

import math

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy.linalg import hadamard

from netcore import KnockonError, MarketMethod, market_network
from netcore.markets import factors
from netcore.markets.dependence import cd_statistic, exponent, holm
from netcore.markets.fit import fit_markets
from netcore.markets.noise import marchenko_pastur_edge, noise_in, simulated_edge
from netcore.markets.sample import filled, prepared, standardised, still_listed
from tests.shares import banks, noise, series_of

UNCORRELATED = hadamard(8)[:, 1:5].astype(float)


def fit(values, **method):
    return fit_markets(series_of(values), MarketMethod(**method))


def notes(values, **method):
    return market_network(series_of(values), MarketMethod(**method)).notes


def test_cd_and_the_exponent_at_their_extremes():
    identical = UNCORRELATED[:, :1] * [1, 2, 3, 4]
    opposite = UNCORRELATED[:, :1] * [1, -1]
    assert cd_statistic(UNCORRELATED) == pytest.approx(0)
    assert cd_statistic(identical) == pytest.approx(math.sqrt(6 * 8))
    assert exponent(UNCORRELATED) == pytest.approx(0.5)
    assert exponent(identical) == pytest.approx(1)
    assert exponent(opposite) == 0


def test_holm_stops_at_the_first_failure_and_counts_the_tests_not_given():
    # Against 0.05/3, 0.05/2 and 0.05: the second fails, so the third is not tried.
    assert holm(np.array([0.04, 0.01, 0.03]), 0.05).tolist() == [False, True, False]
    assert holm(np.array([0.0125, 0.02]), 0.05, tests=4).tolist() == [True, False]


def test_bai_and_ngs_criterion_on_paper():
    penalty = (4 + 100) / (4 * 100) * math.log(4)
    expected = [0, math.log(0.5) + penalty, math.log(0.25) + 2 * penalty]
    assert factors.bai_ng(np.array([2, 1, 0.6, 0.4]), 100, 2) == pytest.approx(expected)


def test_components_agree_with_statsmodels():
    panel = noise(80, 5) + noise(80, 1, seed=1)
    panel = (panel - panel.mean(axis=0)) / panel.std(axis=0)
    eigenvalues, scores = factors.components(panel, 2)
    theirs = sm.PCA(panel)
    np.testing.assert_allclose(eigenvalues, theirs.eigenvals / 80)
    np.testing.assert_allclose(abs(scores), abs(theirs.factors[:, :2]) * 80**0.5)


@pytest.mark.parametrize("robust", [False, True])
def test_residuals_use_only_the_days_seen_and_leave_the_gaps_alone(robust):
    common = noise(120, 2)
    panel = 3 + common @ [[1, 0], [2, -1]] + np.random.default_rng(1).standard_t(2, (120, 2))
    seen = np.ones((120, 2), dtype=bool)
    seen[:40, 1] = False
    left = factors.residuals(panel, seen, common, robust)
    assert left.settled
    np.testing.assert_array_equal(left.panel[~seen], panel[~seen])
    for bank, days in enumerate(seen.T):
        data = panel[days, bank], sm.add_constant(common[days])
        errors = sm.OLS(*data).fit().resid
        if robust:
            errors = sm.RLM(*data, sm.robust.norms.AndrewWave()).fit(update_scale=False).resid
        expected = errors / np.sqrt(np.mean(errors**2))
        np.testing.assert_allclose(left.panel[days, bank], expected, atol=2e-4)


@pytest.mark.parametrize("method", [{"factors": 1, "test": "paper"}, {"remove": "averages"}])
def test_a_regression_cut_short_says_so(monkeypatch, method):
    unsettled = "The robust regression had not fully settled for some banks."
    assert unsettled not in notes(noise(200, 6), **method)
    monkeypatch.setattr(factors, "_MOST_STEPS", 1)
    assert unsettled in notes(noise(200, 6), **method)


@pytest.mark.parametrize(
    ("bank", "averages"),
    [
        (0, [slice(0, 19), slice(0, 9), slice(0, 5)]),
        (5, [slice(0, 19), slice(0, 9)]),  # four banks make no national average
        (9, [slice(0, 19), slice(9, 14)]),  # the country is the whole region
        (14, [slice(0, 19)]),  # having no place is not sharing one
    ],
)
def test_each_bank_is_regressed_on_the_averages_of_its_places(bank, averages):
    nodes = banks(19, [*"AAAAABBBBCCCCC", *[""] * 5], [*"NNNNNNNNNSSSSS", *[""] * 5])
    panel = noise(100, 19)
    seen = np.ones(panel.shape, dtype=bool)
    seen[:30, 1:5] = False
    observed = np.where(seen, panel, np.nan)
    means = np.column_stack([np.nanmean(observed[:, group], axis=1) for group in averages])
    expected = factors.residuals(panel[:, [bank]], seen[:, [bank]], means, robust=True)
    left = factors.without_averages(panel, seen, nodes)
    np.testing.assert_allclose(left.panel[:, [bank]], expected.panel, atol=1e-6)


def test_the_noise_band_on_paper():
    # The eigenvalues are 1.6 along (1, 1) and 0.4 along (1, −1).
    found = noise_in(np.array([[1, 0.6], [0.6, 1]]), edge=1.2)
    assert found.eigenvalues == pytest.approx([1.6, 0.4])
    np.testing.assert_allclose(found.correlations, [[0.2, -0.2], [-0.2, 0.2]])
    assert marchenko_pastur_edge(25, 100) == 2.25


def test_the_simulated_edge_nears_marchenko_pastur_on_the_days_seen():
    seen = np.ones((800, 50), dtype=bool)
    assert simulated_edge(seen, 0) == pytest.approx(1.25**2, rel=0.05)
    seen[200:] = False
    assert simulated_edge(seen, 0) == pytest.approx(1.5**2, rel=0.07)


def test_a_return_spans_five_days_without_a_price_but_not_six():
    prices = np.exp(np.arange(9.0)[:, None] * [1, 1, 1] - 2)
    prices[1:6, 0] = np.nan
    prices[1:7, 1] = 0
    returns = series_of(prices, unit="prices").returns()
    assert returns["b0"].dropna().tolist() == pytest.approx([6, 1, 1])
    assert returns["b1"].dropna().tolist() == pytest.approx([1])


def test_returns_are_not_read_as_prices():
    series = series_of([[1, -1], [0, 0], [0.5, 1]])
    assert series.returns().to_numpy().tolist() == [[1, -1], [0.5, 1]]
    with pytest.raises(KnockonError, match=r"some are negative, for b1\."):
        series.returns("prices")


def test_weekday_means_are_removed():
    week = np.array([[1], [5], [2], [7], [3]])
    returns = series_of(np.vstack([week + 2, week - 2])).values
    assert standardised(returns)["b0"].tolist() == [1] * 5 + [-1] * 5


def test_gaps_are_filled_with_the_seeds_normal_draws():
    returns = series_of(noise(20, 2)).values
    returns.iloc[:3, 1] = np.nan
    panel, seen = filled(returns, seed=7)
    assert seen.sum(axis=0).tolist() == [20, 17]
    np.testing.assert_array_equal(panel[:3, 1], np.random.default_rng(7).standard_normal(3))


@pytest.mark.parametrize(
    ("lag", "lagged"),
    [
        (("Asia",), [0]),
        (("de",), [1]),
        (("europe", "none"), [1, 2]),
        (("none",), []),
        (("Asia", "Europe"), []),
    ],
)
def test_lagged_banks_take_the_day_before(lag, lagged):
    values = noise(40, 3)
    series = series_of(values, ["JP", "DE", "FR"], ["Asia-Pacific", "Europe", "Europe"])
    expected = values[1:].copy()
    expected[:, lagged] = values[:-1, lagged]
    sample = prepared(series, MarketMethod(lag=lag))
    np.testing.assert_array_equal(sample.returns[1:], expected)
    assert sample.cleaning.lagged_banks == len(lagged)


@pytest.mark.parametrize(
    ("written", "first", "last"),
    [
        ("2001", "2001-01-01", "2001-12-31"),
        ("2001-03-15", "2001-03-15", "2001-03-15"),
        ("15/03/2001", "2001-03-15", "2001-03-15"),
        ("03/15/01", "2001-03-15", "2001-03-15"),
        ("15 Mar 2001", "2001-03-15", "2001-03-15"),
        ("20010315", "2001-03-15", "2001-03-15"),
        ("36965", "2001-03-15", "2001-03-15"),
        ("2001-05", "2001-05-31", "2001-05-31"),
    ],
)
def test_the_window_takes_days_as_people_write_them(written, first, last):
    series = series_of(noise(600, 2))
    assert prepared(series, MarketMethod(start=written)).returns.index[0] == pd.Timestamp(first)
    assert prepared(series, MarketMethod(end=written)).returns.index[-1] == pd.Timestamp(last)


@pytest.mark.parametrize(
    ("method", "words"),
    [
        ({"start": "01/02/2000"}, r"From \(start\) must be a year, or a day .* not '01/02/2000'"),
        ({"end": "x" * 50}, r"To \(end\) must be .* not 'x{40}'"),
        ({"start": "2005"}, "The series run from 2000-01-03 to 2000-03-24"),
        ({"exclude": ("b9",)}, "Unknown id 'b9'"),
        ({"lag": ("Mars",)}, "Unknown region or country 'Mars'. Choose from Asia and none"),
        ({"exclude": ("b0", "b1", "b2", "b3")}, "needs two banks or more"),
        ({"factors": 4}, "5 banks over 60 days cannot carry 4 factors"),
        ({"factors": 21}, "a whole number from 0 to 20"),
    ],
)
def test_refusals(method, words):
    with pytest.raises(KnockonError, match=words):
        fit(noise(60, 5), **method)


@pytest.mark.parametrize(
    ("days", "size", "chosen", "most"),
    [(60, 2, 0, 0), (60, 5, 3, 3), (60, 9, 1, 3), (40, 21, None, 4), (140, 42, None, 12)],
)
def test_how_many_factors_are_examined(days, size, chosen, most):
    found = fit(noise(days, size), factors=chosen)
    assert found.sequence.index.tolist() == list(range(most + 1))
    assert found.factors == (chosen or 0)


def test_a_factor_needs_three_days():
    assert fit(noise(30, 20), factors=8).factors == 8
    with pytest.raises(KnockonError, match="cannot carry 9 factors"):
        fit(noise(30, 20), factors=9)


def test_copies_are_named():
    values = noise(60, 2)[:, [0, 1, 1, 1]] * [1, 1, -1, 1]
    with pytest.raises(KnockonError, match=r"copies of others, such as b[12] and b[23]\."):
        fit(values, factors=2)


def test_with_no_factor_the_correlations_are_those_of_the_returns():
    values = noise(100, 3) + noise(100, 1, seed=1)
    weeks = values.reshape(20, 5, 3)
    expected = np.corrcoef((weeks - weeks.mean(axis=0)).reshape(100, 3).T)
    found = fit(values, factors=0)
    np.testing.assert_allclose(found.correlations, expected)
    assert found.cd == pytest.approx((100 / 3) ** 0.5 * np.triu(expected, 1).sum())
    assert found.sequence["cd"][0] == pytest.approx(found.cd)
    assert (found.provenance.period, found.provenance.unit) == ("2000-01-03 to 2000-05-19", "")


def test_twenty_zeros_are_no_trading_and_thirty_days_are_enough():
    values = noise(80, 7)
    values[:19, 0] = 0
    values[60:, 1] = 0
    values[:50, 2] = np.nan
    values[:51, 3] = np.nan
    values[:, 4] = 0
    values[:20, 5] = 0
    counts = prepared(series_of(values), MarketMethod()).returns.count()
    assert counts.to_dict() == {"b0": 80, "b1": 60, "b2": 30, "b5": 60, "b6": 80}
    assert notes(values, factors=0) == (
        "Left out, since the series is constant: b4.",
        "Left out, with fewer than 30 days of returns: b3.",
        "Runs of 20 or more zero returns were read as days without trading.",
        "No longer listed at the end, so used for the factors only: b1.",
    )


def test_a_bank_is_listed_if_it_traded_in_the_last_ten_days():
    returns = series_of(noise(40, 3)).values
    returns.iloc[-9:, 0] = np.nan
    returns.iloc[-10:, 1] = np.nan
    assert still_listed(returns).tolist() == [True, False, True]
    with pytest.raises(KnockonError, match="the series of b1 stop before it"):
        still_listed(returns[["b0", "b1"]])


def test_series_that_never_overlap_are_named_four_at_most():
    values = noise(80, 7)
    values[40:, 0] = np.nan
    values[:40, 1:6] = np.nan
    assert notes(values, factors=0)[0] == (
        "Some series never overlap, so no link between them can be found: b0 with b1, b0 with b2, "
        "b0 with b3 and b0 with b4."
    )


@pytest.mark.parametrize(
    ("size", "method", "words"),
    [
        (8, {"factors": 1}, ""),
        (5, {"factors": 0}, ""),
        (7, {"factors": 1}, "With only 7 banks, links are hard to tell from 1 factor"),
        (8, {"factors": 3}, "hard to tell from 3 factors"),
        (4, {}, "may be no more than the market"),
        (21, {"factors": 1, "test": "paper"}, "lowers the correlations by about 0.05."),
        (8, {"test": "paper"}, "links that are not there when banks are volatile together"),
        (8, {"remove": "averages"}, "This is the paper's test"),
    ],
)
def test_few_banks_and_the_papers_test_are_cautioned(size, method, words):
    said = " ".join(notes(noise(200, size), **method))
    assert words in said
    assert bool(said) == bool(words)
