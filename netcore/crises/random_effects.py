"""The random-effects probit, by Newton's method on adaptive Gauss-Hermite quadrature."""

import numpy as np
from scipy.special import log_ndtr, logsumexp

from netcore.errors import ConvergenceError

_POINTS, _MOST_STEPS, _LARGEST_SD = 48, 100, 25


def _slopes(index: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """ln Φ, its first derivative, and minus its second."""
    logs = log_ndtr(index)
    first = np.exp(-0.5 * index * index - logs) / np.sqrt(2 * np.pi)
    return logs, first, first * (first + index)


class _Likelihood:
    """The parameters are the coefficients and then σ. Rows must be sorted by group."""

    def __init__(self, y: np.ndarray, x: np.ndarray, groups: np.ndarray) -> None:
        self.sign, self.x, self.groups = 2 * y - 1, x, groups
        self.starts = np.flatnonzero(np.diff(groups, prepend=-1))
        self.nodes, weights = np.polynomial.hermite_e.hermegauss(_POINTS)
        self.log_weights = np.log(weights) + self.nodes**2 / 2 - np.log(2 * np.pi) / 2

    def at(self, theta: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
        """The log-likelihood, its gradient, and the information matrix (Louis's formula)."""
        index, sd = self.x @ theta[:-1], theta[-1]
        centre, spread = self._posterior(index, sd)
        effects = centre[:, None] + spread[:, None] * self.nodes
        z = effects[self.groups]
        logs, first, second = _slopes(self.sign[:, None] * (index[:, None] + sd * z))
        joint = self._sum(logs) - effects**2 / 2 + self.log_weights + np.log(spread)[:, None]
        each = logsumexp(joint, axis=1)
        weights, first = np.exp(joint - each[:, None]), first * self.sign[:, None]
        scores = np.stack(
            [*(self._sum(first * column[:, None]) for column in self.x.T), self._sum(first * z)],
            axis=2,
        )
        mean = np.einsum("gq,gqp->gp", weights, scores)
        scattered = ((scores - mean[:, None]) * np.sqrt(weights)[..., None]).reshape(-1, len(theta))
        bend = second * weights[self.groups]
        cross = self.x.T @ (bend * z).sum(axis=1)
        complete = np.block(
            [
                [(self.x.T * bend.sum(axis=1)) @ self.x, cross[:, None]],
                [cross, (bend * z * z).sum()],
            ]
        )
        return each.sum(), mean.sum(axis=0), complete - scattered.T @ scattered

    def _posterior(self, index: np.ndarray, sd: float) -> tuple[np.ndarray, np.ndarray]:
        """The mode of each group's standardised effect, and its spread there."""
        centre = np.zeros(len(self.starts))
        for _ in range(50):
            _, first, second = _slopes(self.sign * (index + sd * centre[self.groups]))
            curvature = 1 + sd**2 * self._sum(second)
            step = (sd * self._sum(self.sign * first) - centre) / curvature
            centre += step
            if abs(step).max() < 1e-9:
                break
        return centre, curvature**-0.5

    def _sum(self, values: np.ndarray) -> np.ndarray:
        return np.add.reduceat(values, self.starts)


def fit_random_effects(
    y: np.ndarray, x: np.ndarray, groups: np.ndarray, pooled: np.ndarray
) -> tuple[np.ndarray, np.ndarray, float]:
    """The coefficients followed by σ, their covariance, and the log-likelihood."""
    likelihood, theta = _Likelihood(y, x, groups), np.r_[pooled * 1.2, 0.7]
    value, gradient, information = likelihood.at(theta)
    for _ in range(_MOST_STEPS):
        curvatures, axes = np.linalg.eigh(information)
        step = axes @ (gradient @ axes / np.maximum(abs(curvatures), 1e-8))
        if gradient @ step < 1e-9 and curvatures.min() > 0:
            flip = np.r_[np.ones(len(pooled)), np.sign(theta[-1]) or 1]
            return theta * flip, np.linalg.inv(information) * np.outer(flip, flip), value
        step /= max(1, abs(step).max() / 2)
        for length in 0.5 ** np.arange(20):
            # The quadrature moves with the parameters, so allow it a little error.
            if (tried := likelihood.at(theta + length * step))[0] > value - 1e-4:
                break
        theta, (value, gradient, information) = theta + length * step, tried
        if not abs(theta[-1]) < _LARGEST_SD:
            break
    raise ConvergenceError(
        "The random-effects fit did not converge. That happens when the outcome hardly varies "
        "within countries, or the terms nearly separate it. Try the pooled model, or fewer terms."
    )
