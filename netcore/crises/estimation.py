"""Maximum likelihood for both probits, with ordinary errors and errors clustered by country."""

import warnings
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.linalg import block_diag
from scipy.special import chdtrc

from netcore.crises.random_effects import Estimates, Likelihood, fit_random_effects
from netcore.errors import ConvergenceError, InputError


class Estimated(NamedTuple):
    """`parameters` are the coefficients followed by σ, which is 0 in the pooled model."""

    parameters: np.ndarray
    covariance: np.ndarray
    clustered: np.ndarray
    log_likelihood: float


def estimate(
    outcome: np.ndarray, regressors: np.ndarray, countries: pd.Series, pooled: bool
) -> Estimated:
    """The fit to rows that are sorted by country."""
    groups, names = pd.factorize(countries)
    if not pooled and not 1 < len(names) < len(groups):
        raise InputError(
            "Random effects need several groups, with several rows in some. Name the group, "
            "or use the pooled model."
        )

    # A variable and its powers are nearly collinear, so the search runs on an orthogonal basis.
    orthonormal, triangle = np.linalg.qr(regressors)
    scale = np.sqrt(len(orthonormal))
    basis = orthonormal * scale

    found, row_scores = _fit_pooled(outcome, basis)
    if pooled:
        scores = np.zeros((len(names), len(found.parameters)))
        np.add.at(scores[:, :-1], groups, row_scores)
    else:
        found = fit_random_effects(outcome, basis, groups, found.parameters[:-1])
        scores = Likelihood(outcome, basis, groups).scores_by_group(found.parameters)
    clustered = _sandwich(found.covariance, scores, *basis.shape)

    # The last parameter is σ, which the change of basis leaves alone.
    to_terms = block_diag(np.linalg.inv(triangle) * scale, 1)
    return Estimated(
        to_terms @ found.parameters,
        to_terms @ found.covariance @ to_terms.T,
        to_terms @ clustered @ to_terms.T,
        float(found.log_likelihood),
    )


def score_p_value(
    outcome: np.ndarray, kept: np.ndarray, tested: np.ndarray, countries: pd.Series, pooled: bool
) -> float:
    """The clustered score test that the `tested` regressors add nothing to those `kept`.

    Wald's test fails where one country all but decides a coefficient, as with the cube of a skewed
    centrality: its residuals vanish, and the error with them. This test does not fit it.
    """
    basis = np.linalg.qr(np.hstack([kept, tested])).Q * np.sqrt(len(outcome))
    size = kept.shape[1]
    without = estimate(outcome, basis[:, :size], countries, pooled).parameters
    parameters = np.concatenate([without[:-1], np.zeros(tested.shape[1]), without[-1:]])
    likelihood = Likelihood(outcome, basis, pd.factorize(countries)[0])
    scores = likelihood.scores_by_group(parameters)
    information = likelihood.at(parameters).information

    # Take out of each country's score what fitting the other parameters has used up.
    new = list(range(size, basis.shape[1]))
    fitted = list(range(size)) if pooled else [*range(size), -1]
    shares = np.linalg.lstsq(information[np.ix_(fitted, fitted)], information[np.ix_(fitted, new)])
    own = scores[:, new] - scores[:, fitted] @ shares[0]
    total = own.sum(axis=0)
    return float(chdtrc(len(new), total @ np.linalg.pinv(own.T @ own) @ total))


def _sandwich(covariance: np.ndarray, scores: np.ndarray, rows: int, terms: int) -> np.ndarray:
    """H⁻¹ (Σ s s') H⁻¹ over the countries' scores, with statsmodels' small-sample factor."""
    countries = len(scores)
    if countries < 2:
        return np.full_like(covariance, np.nan)
    factor = countries / (countries - 1) * (rows - 1) / (rows - terms)
    influence = scores @ covariance
    return factor * influence.T @ influence


def _fit_pooled(outcome: np.ndarray, regressors: np.ndarray) -> tuple[Estimates, np.ndarray]:
    """The ordinary probit, with a σ of exactly 0; and each row's score."""
    # statsmodels is slow to import, and nothing else here needs it.
    from statsmodels.discrete.discrete_model import Probit as Pooled

    model = Pooled(outcome, regressors)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the result is checked below
        fit = model.fit(disp=False, maxiter=100)
    if not fit.mle_retvals["converged"] or not np.isfinite(fit.bse).all():
        raise ConvergenceError(
            "The fit did not converge: the terms nearly separate the outcome. Use fewer."
        )
    found = Estimates(np.append(fit.params, 0), block_diag(fit.cov_params(), 0), fit.llf)
    return found, model.score_obs(fit.params)
