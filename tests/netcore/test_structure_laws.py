"""Fitted distributions against SciPy's, and against cases worked on paper."""

import numpy as np
import pytest
from scipy import optimize, special, stats

from netcore.structure import power_law
from netcore.structure.distributions import (
    NormalLaplace,
    anderson_darling,
    parametric_fits,
    positive_sample,
    ranking,
)
from netcore.structure.graph import Undefined

SAMPLE = stats.weibull_min(1.7, scale=3).ppf((np.arange(200) + 0.5) / 200)


def quantiles(law, size):
    return law.ppf((np.arange(size) + 0.5) / size)


def test_the_fits_are_scipys_and_the_closest_has_rank_one():
    fits = {fit.name: fit for fit in parametric_fits(SAMPLE)}
    table = ranking(SAMPLE, list(fits.values())).set_index("distribution")
    assert (table.index[0], table["rank"].tolist()) == ("Weibull", [1, 2, 3, 4, 5])
    sigma, _, median = stats.lognorm.fit(SAMPLE, floc=0)
    shape, _, scale = stats.weibull_min.fit(SAMPLE, floc=0)
    extreme = stats.gumbel_l.fit(SAMPLE)
    theirs = {
        "Lognormal": (stats.lognorm(sigma, scale=median), [np.log(median), sigma]),
        "Weibull": (stats.weibull_min(shape, scale=scale), [scale, shape]),
        "Minimum extreme value": (stats.gumbel_l(*extreme), extreme),
    }
    for name, (law, parameters) in theirs.items():
        assert list(fits[name].parameters.values()) == pytest.approx(parameters, rel=1e-3)
        assert table.at[name, "aic"] == pytest.approx(4 - 2 * law.logpdf(SAMPLE).sum())
        assert fits[name].cdf(SAMPLE) == pytest.approx(law.cdf(SAMPLE), abs=1e-3)


def test_anderson_darling_by_hand():
    by_hand = -2 - (np.log(0.2 * 0.4) + 3 * np.log(0.6 * 0.8)) / 2
    assert anderson_darling(np.array([0.2, 0.6])) == pytest.approx(by_hand)
    assert np.isfinite(anderson_darling(np.array([0.0, 1.0])))


def test_a_large_sample_is_fitted_on_its_quantiles():
    lognormal = parametric_fits(quantiles(stats.lognorm(0.5, scale=np.e), 9000))[0]
    assert lognormal.parameters == pytest.approx({"μ": 1, "σ": 0.5}, abs=2e-4)


def test_normal_laplace_parameters_are_recovered():
    rng = np.random.default_rng(0)
    up, down = rng.exponential(size=(2, 6000))
    law = NormalLaplace.fit(30 + 5 * rng.normal(size=6000) + up / 0.1 - down / 0.05)
    assert law.parameters == pytest.approx({"ν": 30, "τ": 5, "α": 0.1, "β": 0.05}, rel=0.2)


def test_a_fit_needs_eight_positive_values_of_three_kinds():
    enough = [0.5, 2, 3] + [3] * 5
    assert positive_sample(np.array([0, np.nan, *enough[::-1]])).tolist() == enough
    for few in (enough[:-1], [1, 2] * 4):
        with pytest.raises(Undefined):
            positive_sample(np.array(few))


def test_a_continuous_tail_by_hand():
    """The logarithms are 0 to 4, so the exponent is 1 + 1/2."""
    tail = power_law.upper_tail(np.exp(np.arange(5.0)), False)
    assert (tail.exponent, tail.low, tail.size) == pytest.approx((1.5, 1, 5))
    assert tail.distance == pytest.approx(0.6 - np.exp(-1))
    assert tail.above(np.array([4.0])) == pytest.approx([0.5])


def test_equal_values_each_take_a_step():
    tail = power_law.upper_tail(np.exp([0.0, 0, 0, 0, 5]), False)
    assert (tail.exponent, tail.distance) == pytest.approx((2, 0.6))


def test_a_discrete_tail_maximises_scipys_zipf_likelihood():
    values = np.repeat([1.0, 2, 3, 4], [12, 4, 3, 1])
    best = optimize.minimize_scalar(
        lambda a: -stats.zipf.logpmf(values, a).sum(), bounds=(1.1, 9)
    ).x
    tail = power_law.upper_tail(values, True, low=1)
    assert tail.exponent == pytest.approx(best, abs=1e-4)
    gaps = np.array([1, 0.4, 0.2, 0.05]) - stats.zipf.sf([0, 1, 2, 3], best)
    assert tail.distance == pytest.approx(abs(gaps).max(), abs=1e-4)


def test_thinned_starts_still_find_where_the_law_begins():
    values = np.r_[np.linspace(1, 9.9, 500), 10 * quantiles(stats.pareto(1.5), 500)]
    tail = power_law.upper_tail(values, False, candidates=60)
    assert tail.exponent == pytest.approx(2.5, abs=0.02)
    assert 9 < tail.low < 12


@pytest.mark.parametrize("values", [[1.0, 2, 3, 4], [1.0] * 9])
def test_too_few_values_have_no_tail(values):
    with pytest.raises(Undefined, match="too few different"):
        power_law.upper_tail(np.array(values), False)
    with pytest.raises(Undefined, match="too few small"):
        power_law.lower_tail(np.array(values))


def test_the_lower_tail_is_scipys_truncated_pareto():
    sample = 2 * quantiles(stats.pareto(1.5), 400)
    tail = power_law.lower_tail(sample)
    assert (tail.low, tail.high, tail.size) == (sample[0], sample[199], 200)
    assert tail.exponent == pytest.approx(2.5, abs=0.05)
    law = stats.truncpareto(tail.exponent - 1, tail.high / tail.low, scale=tail.low)
    assert tail.distance == pytest.approx(stats.kstest(sample[:200], law.cdf).statistic)


def test_a_flat_lower_tail_has_exponent_zero():
    assert power_law.lower_tail(np.linspace(1, 9, 900)).exponent == pytest.approx(0, abs=0.01)


@pytest.mark.parametrize(("discrete", "low"), [(False, 3), (True, 1), (True, 3)])
def test_the_bootstrap_draws_from_the_law(discrete, low):
    tail = power_law.Tail(1.5, low, np.inf, 0, 0, discrete)
    drawn = power_law._draw(tail, 100_000, np.random.default_rng(0))
    marks = np.array([low, low + 1, low + 2, 50, 2000, 50_000])
    shares = special.zeta(1.5, marks) / special.zeta(1.5, low) if discrete else (low / marks) ** 0.5
    assert (drawn[:, None] >= marks).mean(axis=0) == pytest.approx(shares, rel=0.1, abs=0)
    assert (drawn[:, None] >= marks).mean(axis=0) == pytest.approx(shares, abs=0.005)


def test_a_perfect_power_law_fits_better_than_any_draw():
    perfect = quantiles(stats.pareto(1.5), 200)
    assert power_law.p_value(perfect, False, draws=10) == 1
    assert np.isnan(power_law.p_value(perfect, False, draws=0))


def test_a_seed_gives_the_p_value_that_it_gave_when_released():
    sample = quantiles(stats.lognorm(1), 150)
    assert power_law.p_value(sample, False) == 0.73
    assert power_law.p_value(np.ceil(sample), True, draws=20) == 0.65
