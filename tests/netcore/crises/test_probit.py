"""The probit, against closed forms, numerical integration and finite differences."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm
from statsmodels.tools.numdiff import approx_fprime, approx_hess

from netcore import KnockonError, probit
from netcore.crises import random_effects
from netcore.crises.design import design_of, parse_term
from netcore.crises.fitted import Probit
from netcore.crises.panel import Panel
from tests.panels import by_level


def test_a_saturated_model_gives_back_the_shares_and_their_binomial_errors():
    fit = probit(by_level({0: 10, 1: 20}), ["x"], pooled=True)
    shares = np.array([0.25, 0.5])
    index = norm.ppf(shares)
    errors = np.sqrt(shares * (1 - shares) / 40) / norm.pdf(index)
    estimates = np.array([index[0], index[1] - index[0]])
    std_errors = np.array([errors[0], np.hypot(*errors)])
    p_values = 2 * norm.sf(abs(estimates) / std_errors)
    ordinary = fit.coefficients[["estimate", "std_error", "p_value"]]
    np.testing.assert_allclose(ordinary.T, [estimates, std_errors, p_values], rtol=1e-6)
    assert fit.flat_p_value("x") == pytest.approx(p_values[1])
    margin = norm.ppf(0.975) * errors
    band = 100 * norm.cdf([index, index - margin, index + margin])
    np.testing.assert_allclose(fit.curve("x", iter([0, 1])).T, band, rtol=1e-6)
    np.testing.assert_allclose(fit.curve("x").index, np.arange(101) / 100)
    # 10 ln ¼ + 30 ln ¾ + 40 ln ½
    assert fit.notes == (
        "Fitted to 80 rows in 2 groups, 30 with an outcome of 1; log-likelihood −50.219.",
        "The pooled model's ordinary errors treat a country's years as independent, so they may "
        "be far too small.",
        "Clustered errors need at least 10 countries, so no error, p-value or band here can be "
        "relied on.",
    )
    assert repr(fit) == "<Pooled probit: 2 coefficients, 80 rows>"
    assert all(part in fit._repr_html_() for part in ("0.6745", "−50.219", "observed data"))


@pytest.mark.parametrize(("crises", "events"), [(4, 9), (5, None), (35, None), (36, 9)])
def test_fewer_than_five_events_for_each_coefficient_are_too_few(crises, events):
    fit = probit(by_level({0: crises, 1: 5 if crises < 20 else 35}), ["x"], pooled=True)
    note = f"With only {events} rows of the rarer outcome for 2 coefficients, the estimates are "
    assert (f"{note}unreliable." in fit.notes) == bool(fit.small_sample_note) == bool(events)


@pytest.fixture
def known():
    """The index is x³ − 3x + z, with σ = ¾, so that √(1 + σ²) = 1.25. The mean of z is ½."""
    rows = pd.DataFrame(
        {
            "country": np.repeat(["FR", "DE"], 5),
            "year": [2004, 2003, 2002, 2001, 2000] * 2,
            "x": [0, -2, -1.5, 0.5, 2, 1.5, -0.5, 0, 1.5, 0.8],
            "z": [1, 0, 1, 0, 1, 0, 1, 0, 1, 0],
            "crisis": [1, 0, 0, 1, 0, 0, 1, 0, 1, 0],
        }
    )
    panel = Panel(rows=rows)
    design = design_of(panel, "crisis", ("x", "x^3", "z"))
    covariance = 0.01 * (np.eye(5) + 1)
    return Probit(design, np.array([0, -3, 1, 1, 0.75]), covariance, -1, False, panel.provenance)


def test_turning_points_are_the_roots_of_the_slope(known):
    turns = known.turning_points("x")
    np.testing.assert_allclose(turns.index, [-1, 1])
    assert turns["kind"].tolist() == ["maximum", "minimum"]
    assert turns["percentile"].tolist() == [20, 70]
    np.testing.assert_allclose(turns["probability_pct"], 100 * norm.cdf([2, -1.2]))
    assert known.turning_points("z").empty


def test_a_turn_outside_the_sample_is_not_reported():
    for crises in ({0: 4, 1: 8, 2: 20}, {0: 20, 1: 8, 2: 4}):
        assert probit(by_level(crises), ["x", "x^2"], pooled=True).turning_points("x").empty


def test_the_band_allows_for_the_error_in_sigma(known):
    def index(theta):
        return np.array([1, 1, 1, 0.5]) @ theta[:4] / np.sqrt(1 + theta[4] ** 2)

    gradient = approx_fprime(known.coefficients["estimate"].to_numpy(), index, centered=True)
    error = 0.1 * np.sqrt((gradient**2).sum() + gradient.sum() ** 2)
    expected = 100 * norm.cdf(-1.2 + norm.ppf([0.5, 0.025, 0.975]) * error)
    np.testing.assert_allclose(known.curve("x", [1]).iloc[0], expected, rtol=1e-6)
    assert np.isnan(known.coefficients.loc["sigma_u", "p_value"])


def test_each_country_stands_at_its_latest_year(known):
    table = known.standing("x")
    assert table[["name", "year", "value", "percentile"]].to_numpy().tolist() == [
        ["Germany", 2004, 1.5, 90],
        ["France", 2004, 0, 50],
    ]
    np.testing.assert_allclose(table["on_curve_pct"], 100 * norm.cdf([-0.5, 0.4]))
    np.testing.assert_allclose(table["probability_pct"], 100 * norm.cdf([-0.9, 0.8]))


@pytest.mark.parametrize("method", ["curve", "turning_points", "standing", "flat_p_value"])
def test_a_variable_outside_the_model_is_refused(known, method):
    with pytest.raises(KnockonError, match="Choose from x and z"):
        getattr(known, method)("year")


@pytest.fixture
def grouped():
    random = np.random.default_rng(1)
    groups = np.repeat(np.arange(12), 15)
    regressors = np.column_stack([np.ones(180), random.normal(size=180)])
    latent = regressors @ [-0.3, 0.8] + 1.5 * random.normal(size=12)[groups]
    return (latent + random.normal(size=180) > 0) * 1.0, regressors, groups


def integrated(theta, outcome, regressors, groups):
    """The log-likelihood, by a plain sum over a fine grid of the effect."""
    effect = np.linspace(-8, 8, 801)
    index = (regressors @ theta[:2])[:, None] + theta[2] * effect
    rows = norm.cdf(np.where(outcome[:, None], index, -index))
    each = [rows[groups == g].prod(axis=0) @ norm.pdf(effect) * 0.02 for g in set(groups)]
    return np.log(each).sum()


def test_the_likelihood_and_its_derivatives_equal_numerical_ones(grouped):
    theta = np.array([0.2, 0.5, 2])
    value, gradient, information = random_effects.Likelihood(*grouped).at(theta)
    assert value == pytest.approx(integrated(theta, *grouped), abs=1e-5)
    slope = approx_fprime(theta, integrated, args=grouped, centered=True)
    np.testing.assert_allclose(gradient, slope, atol=1e-4)
    np.testing.assert_allclose(
        information, -approx_hess(theta, integrated, args=grouped), atol=0.01
    )


def test_one_adaptive_point_is_the_laplace_approximation(grouped, monkeypatch):
    monkeypatch.setattr(random_effects, "_POINTS", 1)
    outcome, regressors, _ = (part[:15] for part in grouped)
    effect = np.linspace(-4, 4, 8001)
    index = (regressors @ [0.2, 0.5])[:, None] + 3 * effect
    joint = norm.logcdf(np.where(outcome[:, None], index, -index)).sum(axis=0) - effect**2 / 2
    top = joint.argmax()
    precision = -np.diff(joint, 2)[top - 1] / 0.001**2
    likelihood = random_effects.Likelihood(outcome, regressors, np.zeros(15, dtype=int))
    value = likelihood.at(np.array([0.2, 0.5, 3])).log_likelihood
    assert value == pytest.approx(joint[top] - np.log(precision) / 2, abs=2e-3)


@pytest.mark.parametrize(("start", "sigma"), [([0, 0.5], 0.7), ([6, -6], 0.1), ([0, 0], -3)])
def test_the_search_reaches_the_maximum_from_far_away(grouped, monkeypatch, start, sigma):
    monkeypatch.setattr(random_effects, "_FIRST_SIGMA", sigma)
    theta, covariance, _ = random_effects.fit_random_effects(*grouped, np.array(start))
    assert theta[2] > 0
    slope = approx_fprime(theta, integrated, args=grouped, centered=True)
    np.testing.assert_allclose(slope, 0, atol=1e-3)
    hessian = approx_hess(theta, integrated, args=grouped)
    np.testing.assert_allclose(covariance, np.linalg.inv(-hessian), atol=1e-3)


def test_random_effects_need_several_groups_with_several_rows():
    rows = by_level({0: 10, 1: 20}).rows
    for countries in ("DE", rows.index.astype(str)):
        with pytest.raises(KnockonError, match="need several groups"):
            probit(Panel(rows=rows.assign(country=countries)), ["x"])
    two = probit(Panel(rows=rows.assign(country=["DE", "FR"] * 40)), ["x"])
    assert repr(two) == "<Random-effects probit: 2 coefficients, 80 rows>"
    assert len(two.notes) == 2 and "at least 10 countries" in two.notes[1]


@pytest.mark.parametrize(
    ("text", "powers"), [("x**2:y", {"x": 2, "y": 1}), ("x * x^3", {"x": 4}), ("X^1", {"x": 1})]
)
def test_terms_are_read_as_powers(text, powers):
    assert parse_term(text) == powers


def test_rows_that_are_left_out_are_counted_and_years_get_dummies():
    rows = pd.DataFrame(
        {
            "country": list("ABCD") * 4,
            "year": np.repeat([2000, 2001, 2002, 2003], 4),
            "crisis": [0, 1, 1, 0, 0, 0, 0, 0, 1, 0, 0, 1, np.nan, 1, 0, 1],
            "x": [1, 2, 3, 4, 1, 2, 3, np.nan, 1, 2, 3, 4, np.nan, 2, 3, np.nan],
            "gdp": [*np.ones(15), np.nan],
        }
    )
    design = design_of(Panel(rows=rows), "crisis", ("gdp*x", "years"))
    assert design.notes == [
        "Of 15 rows with an outcome, 2 were left out for lack of x (2) and gdp (1).",
        "Left out, since their dummies would predict the outcome perfectly: the years 2001.",
    ]
    assert list(design.terms) == ["gdp*x", "year 2002", "year 2003"]
    assert design.matrix(design.data)[2:5].tolist() == [[1, 2, 0, 0], [1, 2, 1, 0], [1, 2, 0, 1]]
    assert design.outcome.tolist() == [0, 1, 1, 0, 1, 1, 0, 0, 0, 1]


@pytest.mark.parametrize(
    ("terms", "columns", "words"),
    [
        (["x^4"], {}, "The term 'x^4' must be a variable"),
        (["*"], {}, "must be a variable"),
        (["x"] * 61, {}, "at most 60 terms"),
        (["x"], {"x": np.nan}, "No row has every variable, so nothing can be estimated. Of 6"),
        (["x"], {"crisis": 1}, "Every usable row is a crisis"),
        (["x"], {"crisis": 0}, "hold no crises"),
        (["x"], {"crisis": [0, 1, 7, 0, 1, 8]}, "must be 0 or 1, but holds 7."),
        (["x", "years"], {}, "No row has every variable"),
        (["x", "x^2", "x^3", "x*x^3"], {}, "6 usable rows are too few for 5 coefficients"),
        (["x"], {"x": 0}, "x is collinear with the constant."),
        (["x", "y", "z"], {"z": range(0, 12, 2)}, "z is collinear with x."),
        (["x", "y"], {"y": range(1, 7)}, "y is collinear with the constant and x."),
        (["y", "x"], {"crisis": [0, 0, 0, 1, 1, 1], "y": [0, 1, 0, 0, 1, 0]}, "tion: x predicts"),
        (["x"], {"crisis": [1, 1, 1, 0, 0, 0]}, "separation: x predicts"),
    ],
)
def test_a_sample_that_cannot_be_fitted_names_the_cause(terms, columns, words):
    usual = {"x": range(6), "y": [3, 1, 4, 1, 5, 9], "crisis": [0, 1, 1, 0, 1, 0]}
    rows = pd.DataFrame({"country": "DE", "year": range(6)} | usual | columns)
    with pytest.raises(KnockonError) as refusal:
        probit(Panel(rows=rows), terms, pooled=True)
    assert words in str(refusal.value)
