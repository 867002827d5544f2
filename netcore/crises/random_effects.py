"""The random-effects probit, by Newton's method on adaptive Gauss-Hermite quadrature.

Group g has the likelihood ∫ Π_t Φ(s_gt (x_gt'β + σ z)) φ(z) dz, where s is 1 in a crisis and −1
otherwise (Butler and Moffitt, 1982). The points of the quadrature are centred on the mode of each
group's integrand, and scaled by its curvature there (Liu and Pierce, 1994).
"""

from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, logsumexp

from netcore.errors import ConvergenceError

_POINTS = 48
_MOST_STEPS = 100
_MOST_HALVINGS = 20
_LONGEST_STEP = 2
_LARGEST_SIGMA = 25
_FIRST_SIGMA = 0.7
_SETTLED = 1e-9
# The points move with the parameters, so a good step may lower the likelihood by this much.
_QUADRATURE_ERROR = 1e-4


class Estimates(NamedTuple):
    """`parameters` are the coefficients β, followed by σ."""

    parameters: np.ndarray
    covariance: np.ndarray
    log_likelihood: float


class Evaluation(NamedTuple):
    """`information` is the observed information: minus the Hessian."""

    log_likelihood: float
    gradient: np.ndarray
    information: np.ndarray


class Likelihood:
    """The likelihood of a sample. `groups` count from 0, and the rows are sorted by them."""

    def __init__(self, outcome: np.ndarray, regressors: np.ndarray, groups: np.ndarray) -> None:
        self.sign = 2 * outcome - 1
        self.regressors = regressors
        self.groups = groups
        self.first_rows = np.flatnonzero(np.diff(groups, prepend=-1))
        self.points, weights = np.polynomial.hermite_e.hermegauss(_POINTS)
        self.log_weights = np.log(weights) + self.points**2 / 2 - np.log(2 * np.pi) / 2

    def at(self, parameters: np.ndarray) -> Evaluation:
        """The log-likelihood and its derivatives, at the coefficients followed by σ."""
        return self._evaluated(parameters)[0]

    def scores_by_group(self, parameters: np.ndarray) -> np.ndarray:
        """Each group's part of the gradient, as a row."""
        return self._evaluated(parameters)[1]

    def _evaluated(self, parameters: np.ndarray) -> tuple[Evaluation, np.ndarray]:
        index = self.regressors @ parameters[:-1]
        sigma = parameters[-1]

        # From here on, an array has a row for each group or observation, and a column a point.
        mode, scale = self._mode_and_scale(index, sigma)
        group_effects = mode[:, None] + scale[:, None] * self.points
        effects = group_effects[self.groups]
        signed_index = self.sign[:, None] * (index[:, None] + sigma * effects)
        log_probability, mills_ratio, curvature = _log_normal_cdf(signed_index)

        log_joint = self._by_group(log_probability) - group_effects**2 / 2
        log_terms = log_joint + self.log_weights + np.log(scale)[:, None]
        log_likelihoods = logsumexp(log_terms, axis=1)
        posterior = np.exp(log_terms - log_likelihoods[:, None])

        scores = self._scores(mills_ratio * self.sign[:, None], effects)
        group_scores = np.einsum("gq,gqp->gp", posterior, scores)

        # Louis (1982): the information if the effects were seen, less the variance of the score.
        complete = self._complete_information(curvature * posterior[self.groups], effects)
        deviations = (scores - group_scores[:, None]) * np.sqrt(posterior)[..., None]
        deviations = deviations.reshape(-1, len(parameters))
        information = complete - deviations.T @ deviations
        whole = Evaluation(log_likelihoods.sum(), group_scores.sum(axis=0), information)
        return whole, group_scores

    def _scores(self, residuals: np.ndarray, effects: np.ndarray) -> np.ndarray:
        """The score by group, point and parameter, from the generalised residuals."""
        of_beta = [self._by_group(residuals * column[:, None]) for column in self.regressors.T]
        of_sigma = self._by_group(residuals * effects)
        return np.stack([*of_beta, of_sigma], axis=2)

    def _complete_information(self, weights: np.ndarray, effects: np.ndarray) -> np.ndarray:
        beta_beta = (self.regressors.T * weights.sum(axis=1)) @ self.regressors
        beta_sigma = self.regressors.T @ (weights * effects).sum(axis=1)
        sigma_sigma = (weights * effects * effects).sum()
        return np.block([[beta_beta, beta_sigma[:, None]], [beta_sigma, sigma_sigma]])

    def _mode_and_scale(self, index: np.ndarray, sigma: float) -> tuple[np.ndarray, np.ndarray]:
        """The posterior mode of each group's standardised effect, and its spread there."""
        mode = np.zeros(len(self.first_rows))
        for _ in range(_MOST_STEPS):
            signed_index = self.sign * (index + sigma * mode[self.groups])
            _, mills_ratio, curvature = _log_normal_cdf(signed_index)
            slope = sigma * self._by_group(self.sign * mills_ratio) - mode
            precision = 1 + sigma**2 * self._by_group(curvature)
            step = slope / precision
            mode += step
            if abs(step).max() < _SETTLED:
                break
        return mode, precision**-0.5

    def _by_group(self, values: np.ndarray) -> np.ndarray:
        return np.add.reduceat(values, self.first_rows)


def _log_normal_cdf(index: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """ln Φ; its derivative, the inverse Mills ratio φ / Φ; and minus its second derivative."""
    log_probability = log_ndtr(index)
    mills_ratio = np.exp(-0.5 * index * index - log_probability) / np.sqrt(2 * np.pi)
    curvature = mills_ratio * (mills_ratio + index)
    return log_probability, mills_ratio, curvature


def fit_random_effects(
    outcome: np.ndarray, regressors: np.ndarray, groups: np.ndarray, pooled: np.ndarray
) -> Estimates:
    """The maximum of the likelihood, searched for from the `pooled` coefficients."""
    likelihood = Likelihood(outcome, regressors, groups)
    # A pooled probit estimates β / √(1 + σ²), and that root is about 1.2 at the first σ.
    parameters = np.append(pooled * 1.2, _FIRST_SIGMA)
    here = likelihood.at(parameters)
    for _ in range(_MOST_STEPS):
        curvatures, axes = np.linalg.eigh(here.information)
        # Dividing by the curvatures' sizes leads uphill even where the surface is not concave.
        step = axes @ (here.gradient @ axes / np.maximum(abs(curvatures), 1e-8))
        if here.gradient @ step < _SETTLED and curvatures.min() > 0:
            return _with_positive_sigma(parameters, here)
        parameters, here = _line_search(likelihood, parameters, step, here.log_likelihood)
        if not abs(parameters[-1]) < _LARGEST_SIGMA:
            break
    raise ConvergenceError(
        "The random-effects fit did not converge. That happens when the outcome hardly varies "
        "within countries, or the terms nearly separate it. Try the pooled model, or fewer terms."
    )


def _line_search(
    likelihood: Likelihood, start: np.ndarray, step: np.ndarray, to_beat: float
) -> tuple[np.ndarray, Evaluation]:
    """Halve the step until the log-likelihood does not fall."""
    longest = abs(step).max()
    if longest > _LONGEST_STEP:
        step = step / (longest / _LONGEST_STEP)
    for _ in range(_MOST_HALVINGS):
        parameters = start + step
        there = likelihood.at(parameters)
        if there.log_likelihood > to_beat - _QUADRATURE_ERROR:
            break
        step = step / 2
    return parameters, there


def _with_positive_sigma(parameters: np.ndarray, maximum: Evaluation) -> Estimates:
    """σ and −σ are equally likely, so the search may end on either."""
    signs = np.ones(len(parameters))
    if parameters[-1] < 0:
        signs[-1] = -1
    covariance = np.linalg.inv(maximum.information) * np.outer(signs, signs)
    return Estimates(parameters * signs, covariance, maximum.log_likelihood)
