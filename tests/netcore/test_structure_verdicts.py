"""The errors and tests of the fitted laws, against the paper, SciPy and cases worked on paper."""

import numpy as np
import pytest
from scipy import optimize, stats

from benchmarks.claims.laws import TRIALS
from netcore import Network, structure_measures
from netcore.analyses.question import Question
from netcore.structure import power_law
from netcore.structure.distributions import parametric_fits
from netcore.structure.fit_errors import parameter_table
from netcore.structure.goodness import _fitted_extreme_value, contest, unrounded
from netcore.structure.tail_rivals import Rivalry, _best_lognormal, against_lognormal


def quantiles(law, size):
    return law.ppf((np.arange(size) + 0.5) / size)


def judged(sample):
    return contest(sample, parametric_fits(sample))


@pytest.fixture(scope="module")
def chile():
    return Question({"data": "chile-2010"}, {}).network


@pytest.mark.parametrize("trial", TRIALS, ids=lambda trial: trial.name)
def test_a_claim_is_made_only_where_it_is_true(trial):
    assert trial.mistakes(2) == 0


def test_the_weibull_law_of_total_lending_is_that_of_table_6(chile):
    sample = np.sort(chile.lending[chile.lending > 0])
    weibull = judged(sample).table.set_index("distribution").loc["Weibull"]
    found = weibull[["anderson_darling", "p_value", "critical_value"]].tolist()
    assert found == pytest.approx([0.2440, 0.7832, 0.7387], abs=0.04)
    rows = parameter_table(sample, parametric_fits(sample)).query("distribution == 'Weibull'")
    published = [[136_895, 73_731, 254_171], [0.6807, 0.4989, 0.9288]]
    assert rows[["estimate", "low", "high"]].to_numpy() == pytest.approx(np.array(published), 0.01)


def test_the_verdicts_on_degrees_are_those_of_table_6(chile):
    degree = structure_measures(chile).nodes["total_degree"].to_numpy(float)
    p_values = judged(np.sort(degree[degree > 0])).table.set_index("distribution")["p_value"]
    assert p_values[["Lognormal", "Weibull"]].max() < 0.05 < p_values["Minimum extreme value"]


def test_the_errors_of_a_lognormal_by_hand():
    sample = quantiles(stats.lognorm(2), 50)
    rows = parameter_table(sample, parametric_fits(sample))
    sigma = np.log(sample).std()
    assert rows["standard_error"][:2].tolist() == pytest.approx([sigma / 50**0.5, sigma / 10], 1e-4)
    assert rows.query("distribution == 'Double Pareto-lognormal'")["standard_error"].isna().all()


def test_values_that_lie_close_together_have_errors_too():
    """The inverse information of a Weibull's log scale is 1.109 / (n · shape²)."""
    sample = quantiles(stats.weibull_min(1e5), 100)
    scale = parameter_table(sample, parametric_fits(sample)).iloc[2]
    assert scale["standard_error"] == pytest.approx(1.109**0.5 / 1e6, rel=0.02)


def test_the_simulated_fits_are_scipys():
    draws = -np.random.default_rng(0).gumbel(size=(3, 8))
    theirs = [stats.gumbel_l.cdf(row, *stats.gumbel_l.fit(row)) for row in draws]
    assert _fitted_extreme_value(draws) == pytest.approx(np.array(theirs), abs=1e-5)


def test_rounding_alone_rejects_no_law():
    assert unrounded(np.array([1.0, 2, 2, 4])).tolist() == [1, 1.75, 2.25, 4]
    found = judged(quantiles(stats.lognorm(0.3, scale=8), 800).round())
    assert found.table["anderson_darling"][0] > 3
    assert (found.winner, found.rounded) == ("Lognormal", True)


def test_more_parameters_must_earn_their_place():
    lognormal = judged(np.sort(np.random.default_rng(1).lognormal(size=300)))
    closest = lognormal.table.sort_values("anderson_darling")["distribution"].iloc[0]
    assert (closest, lognormal.winner) == ("Double Pareto-lognormal", "Lognormal")
    assert judged(np.exp(quantiles(stats.laplace(), 400))).winner == "Double Pareto-lognormal"


def test_an_upper_tails_error_and_likelihood():
    """The logarithms are 0 to 4, so the exponent is 1.5, with an error of 0.5 / √5."""
    values = np.exp(np.arange(5.0))
    tail = power_law.upper_tail(values, False)
    assert power_law.standard_error(tail) == pytest.approx(0.5 / 5**0.5)
    assert power_law.log_likelihood(values, tail) == pytest.approx(5 * np.log(0.5) - 15)


def test_a_discrete_tails_error_and_likelihood_are_scipys():
    values = np.repeat([1.0, 2, 3, 4], [12, 4, 3, 1])
    tail = power_law.upper_tail(values, True, low=1)
    around = [stats.zipf.logpmf(values, tail.exponent + by).sum() for by in (-0.01, 0, 0.01)]
    assert power_law.log_likelihood(values, tail) == pytest.approx(around[1])
    curvature = -np.diff(around, 2)[0] / 0.01**2
    assert power_law.standard_error(tail) == pytest.approx(curvature**-0.5, rel=1e-3)


def test_a_lower_tails_error_likelihood_and_test():
    sample = 2 * quantiles(stats.pareto(1.5), 400)
    tail = power_law.lower_tail(sample)
    part = sample[: tail.size]
    laws = [
        stats.truncpareto(tail.exponent - 1 + by, tail.high / tail.low + 1e-12, scale=tail.low)
        for by in (-0.01, 0, 0.01)
    ]
    around = [law.logpdf(part).sum() for law in laws]
    assert power_law.log_likelihood(sample, tail) == pytest.approx(around[1])
    curvature = -np.diff(around, 2)[0] / 0.01**2
    assert power_law.standard_error(tail) == pytest.approx(curvature**-0.5, rel=1e-3)
    assert power_law.lower_p_value(part, draws=20) == 1
    assert power_law.lower_p_value(quantiles(stats.lognorm(1), 200), draws=20) == 0


@pytest.mark.parametrize("discrete", [False, True])
def test_the_rival_is_the_best_of_scipys_lognormals(discrete):
    sample = quantiles(stats.lognorm(1, scale=10), 300).round()
    values = sample[sample >= 12]

    def loss(x):
        law = stats.lognorm(x[1], scale=np.exp(x[0]))
        if discrete:
            return -np.log((law.sf(values - 0.5) - law.sf(values + 0.5)) / law.sf(11.5)).sum()
        return -(law.logpdf(values) - law.logsf(12)).sum()

    best = optimize.minimize(loss, [2.3, 1], bounds=[(0, 4), (0.5, 2)]).fun
    tail = power_law.upper_tail(sample, discrete, low=12)
    assert _best_lognormal(values, tail, 5) == pytest.approx(-best, abs=1e-3)


def test_a_tail_is_told_from_a_lognormal_only_if_it_is_long():
    def rivalry(law, size):
        sample = quantiles(law, size)
        return against_lognormal(sample, power_law.upper_tail(sample, False, low=sample[0]))

    assert rivalry(stats.pareto(1), 600).power_law_wins
    assert not rivalry(stats.pareto(1), 60).power_law_wins
    assert not rivalry(stats.pareto(5), 600).power_law_wins
    assert rivalry(stats.lognorm(1), 600).lognormal_wins
    assert not Rivalry(size=49, span=1000, lead=50, lag=0).power_law_wins


def test_size_total_degree_and_money_centres(chile):
    """The sizes are Table 3's, and so are the stars, though it gives three more."""
    nodes = structure_measures(chile).nodes
    assert nodes["assets_share_pct"][["B1", "B10"]].tolist() == pytest.approx([17.45, 20.8], 1e-3)
    assert nodes["total_degree"].max() == 45
    starred = nodes.index[nodes["money_centre"] == 1].tolist()
    assert starred == ["B1", "B3", "B5", "B10", "B11", "B16", "B25"]


def test_equals_are_no_money_centres():
    ring = structure_measures(Network.from_matrix(np.roll(np.eye(8), 1, axis=1)))
    assert not ring.nodes["money_centre"].any()
    assert "no figures for total assets" in ring.undefined["assets_share_pct"]
