"""Clustered errors against peers, and what is claimed on them."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.discrete.discrete_model import Probit as Peer
from statsmodels.tools.numdiff import approx_fprime

from benchmarks.claims.crises import TRIALS, lasting_crises
from netcore import KnockonError, probit
from netcore.analyses.crises.panel import CONTENTS
from netcore.analyses.crises.probit import RISK_CURVE
from netcore.analyses.crises.side_by_side import SPECIFICATIONS
from netcore.analyses.crises.thresholds import THRESHOLDS
from netcore.crises.panel import Panel
from netcore.crises.signals import Bands, against_chance
from tests.panels import asking, signalled

PANEL = lasting_crises(1, "falling", countries=20)
ROWS = PANEL.rows
REGRESSORS = np.column_stack([np.ones(len(ROWS)), ROWS["x"], ROWS["z"]])
GROUPS = pd.factorize(ROWS["country"])[0]


def test_the_pooled_errors_band_and_chi_squared_are_those_of_statsmodels():
    model = Peer(ROWS["crisis"].to_numpy(), REGRESSORS)
    peer = model.fit(disp=False, cov_type="cluster", cov_kwds={"groups": GROUPS})
    fit = probit(Panel(rows=ROWS.sample(frac=1, random_state=0)), ["x", "z"], pooled=True)
    np.testing.assert_allclose(fit.coefficients["clustered_error"], peer.bse, rtol=1e-6)
    p_values = 2 * stats.t.sf(abs(peer.tvalues), 19)
    np.testing.assert_allclose(fit.coefficients["clustered_p_value"], p_values, rtol=1e-5)

    at = np.array([1, 0.3, ROWS["z"].mean()])
    high = at @ peer.params + stats.t.ppf(0.975, 19) * np.sqrt(at @ peer.cov_params() @ at)
    assert fit.curve("x", [0.3])["high_pct"].item() == pytest.approx(100 * stats.norm.cdf(high))
    for name, result in {"clustered_chi2": peer, "chi2": model.fit(disp=False)}.items():
        wald = result.wald_test(np.eye(3)[1:], scalar=True).statistic
        assert fit.statistics[name] == pytest.approx(wald)


def test_the_random_effects_errors_are_the_sandwich_of_numerical_derivatives():
    effect = np.linspace(-7, 7, 141)
    signs = 2 * ROWS[["crisis"]].to_numpy() - 1

    def by_country(theta):
        rows = stats.norm.cdf(signs * ((REGRESSORS @ theta[:3])[:, None] + theta[3] * effect))
        return np.log(rows.reshape(20, 30, -1).prod(axis=1) @ stats.norm.pdf(effect))

    def scores(theta):
        return approx_fprime(theta, by_country, 1e-4, centered=True)

    table = probit(PANEL, ["x", "z"]).coefficients
    theta = table["estimate"].to_numpy()
    hessian = approx_fprime(theta, lambda at: scores(at).sum(axis=0), 1e-4, centered=True)
    influence = scores(theta) @ np.linalg.inv(hessian)
    errors = np.sqrt(20 / 19 * 599 / 597 * (influence**2).sum(axis=0))
    np.testing.assert_allclose(table["clustered_error"], errors, rtol=1e-3)


def test_one_countrys_dummy_is_no_finding_however_small_its_error():
    worst = ROWS.groupby("country")["crisis"].sum().idxmax()
    fit = probit(Panel(rows=ROWS.assign(d=1.0 * (ROWS["country"] == worst))), ["d"], pooled=True)
    assert fit.coefficients.loc["d", "clustered_p_value"] < 0.001
    assert fit.flat_p_value("d") > 0.2
    assert "A few countries hold most of the variation in d" in fit.notes[-1]


@pytest.mark.parametrize("trial", TRIALS, ids=lambda trial: trial.name)
def test_a_few_runs_of_each_trial(trial):
    # One run in twenty may be wrong, so a single mistake shows nothing.
    assert trial.mistakes(3) <= 1


def test_a_rule_is_set_against_random_flags_in_the_same_year():
    rule = [Bands("x", np.array([0]), np.array([False, True]))]
    countries = pd.Series(list("ABCDEFGHIJKLMNOP") * 2)
    years = np.repeat([2000, 2001], 16)
    # Each country adds ¼ in each year, so z = 16 / √16, however long its crisis lasts.
    halves = pd.DataFrame({"year": years, "x": [0, 1] * 16, "is_crisis": [0, 1] * 16})
    found = against_chance(rule, halves, countries)
    assert list(found.values()) == pytest.approx([50, stats.norm.sf(4)])
    # One wave of crises is one event, and any variable that rose then would have caught it.
    wave = halves.assign(x=years - 2000, is_crisis=years - 2000)
    assert list(against_chance(rule, wave, countries).values()) == [0, 1]


def test_the_verdict_on_a_rule_leads_and_ignores_the_fitted_years():
    rows = pd.DataFrame({"country": list("ABCDEFGHIJKLMNOP") * 4, "a": [0, 1] * 32, "flat": 1})
    rows["year"] = np.repeat(range(2000, 2004), 16)
    rows["copy"] = rows["a"]

    def said(crisis, *signals):
        question = asking(Panel(rows=rows.assign(crisis=crisis)), signal=signals, grid=2)
        return question.answer(THRESHOLDS).sentence

    assert "years beats chance. From 2003, held out, it misses 0%" in said(rows["a"], "a", "flat")
    assert "does no better than chance." in said([0, 1] * 24 + [1, 0] * 8, "a", "flat")
    assert "cannot be told from chance." in said([0, 1] * 25 + [0] * 14, "a", "flat")
    assert said(rows["a"], "a", "copy", "flat").startswith("The first of 3 rules that fit")
    assert said([0, 1, 0, 0] * 16, "a", "flat").startswith("No rule catches a crisis before 2003")


def test_the_specifications_stand_side_by_side_and_say_which_could_not_be_made():
    panel = Panel(rows=ROWS.rename(columns={"x": "upstream", "z": "gdp_growth"}))
    question = asking(panel, pooled=True, side_by_side=True, specification="2")
    answer = question.answer(RISK_CURVE)
    table = answer.tables["specifications"]
    figures = table.in_full().set_index(["term", "figure"])
    alone = answer.tables["coefficients"].rows
    for figure in ("estimate", "clustered_error"):
        column = figures["specification_2"].xs(figure, level="figure").dropna()
        assert column.to_dict() == pytest.approx(alone[figure].to_dict())
    shown = table.rows.set_index("label")
    assert shown.loc["Year dummies"].to_dict() == {"1": "No", "2": "No", "4": "Yes", "5": "No"}
    assert shown.loc["Observations", "1"] == "580"
    assert "***" in shown.loc["Banking crisis, lagged", "2"]
    assert shown.loc["Model χ², clustered", "4"] == ""  # more terms than countries
    assert "(3): Not shown, since here it is the same as (2)." in table.note
    assert "(6): Not fitted, since the panel has no downstream centrality." in table.note
    with pytest.raises(KnockonError, match="leave out your own"):
        asking(panel, terms="upstream").answer(SPECIFICATIONS)

    few = asking(Panel(rows=panel.rows.head(240)), pooled=True).answer(SPECIFICATIONS)
    assert few.sentence == "The sample is too small to judge any of the specifications."
    assert "*" not in few.tables["specifications"].rows.to_csv()


@pytest.mark.parametrize(
    ("crisis", "sentence"),
    [
        ([np.nan] * 2, "The panel has no usable year."),
        ([0, 0], "The panel has 2 usable years of 2 countries, and no crisis."),
        ([1, np.nan], "The panel has only 1 usable year, which is a crisis."),
    ],
)
def test_a_panel_with_next_to_nothing_says_so(crisis, sentence):
    panel = Panel(rows=signalled().rows.head(2).assign(crisis=crisis))
    assert asking(panel).answer(CONTENTS).sentence == sentence
