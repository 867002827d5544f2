"""Five fits by maximum likelihood, with their Anderson-Darling statistics (Sun and Chan-Lau)."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
import pandas as pd
import scipy  # which imports its slow parts when they are first used
from scipy import special

from netcore.structure.graph import Undefined

FEWEST = 8
_MOST_FITTED = 3000


class Law(Protocol):
    """A continuous distribution, as SciPy's frozen ones are."""

    def logpdf(self, y: np.ndarray, /) -> np.ndarray: ...

    def cdf(self, y: np.ndarray, /) -> np.ndarray: ...


@dataclass(frozen=True)
class NormalLaplace:
    """The law of ν + τZ + E₁/α − E₂/β, for a standard normal Z and unit exponentials E."""

    nu: float
    tau: float
    alpha: float
    beta: float

    @classmethod
    def fit(cls, values: np.ndarray) -> "NormalLaplace":
        """By maximum likelihood on standardised values, over ν, log τ, log α and log β."""
        centre = values.mean()
        spread = values.std()
        standard = (values - centre) / spread

        def loss(x: np.ndarray) -> float:
            return -cls(x[0], *np.exp(x[1:])).logpdf(standard).mean()

        bounds = [(-10, 10), (-5, 2), (-3, 5), (-3, 5)]
        # Symmetric, skewed to the right, and skewed to the left.
        starts = ([0, -0.5, 0.7, 0.7], [-0.8, -1.5, 0, 2.5], [0.8, -1.5, 2.5, 0])
        searches = [scipy.optimize.minimize(loss, start, bounds=bounds) for start in starts]
        best = min(searches, key=lambda search: search.fun)
        nu = best.x[0]
        tau, alpha, beta = np.exp(best.x[1:])
        return cls(centre + spread * nu, spread * tau, alpha / spread, beta / spread)

    @property
    def parameters(self) -> dict[str, float]:
        return {"ν": self.nu, "τ": self.tau, "α": self.alpha, "β": self.beta}

    def logpdf(self, y: np.ndarray) -> np.ndarray:
        """The density is αβ/(α+β) · φ(z) · [R(ατ − z) + R(βτ + z)], with z = (y − ν)/τ."""
        scale = self.alpha * self.beta / (self.alpha + self.beta)
        return np.logaddexp(*self._tails(y)) + np.log(scale)

    def cdf(self, y: np.ndarray) -> np.ndarray:
        """Φ(z) − φ(z) · [βR(ατ − z) − αR(βτ + z)] / (α+β)."""
        upper, lower = np.exp(self._tails(y))
        skew = (self.beta * upper - self.alpha * lower) / (self.alpha + self.beta)
        return special.ndtr((y - self.nu) / self.tau) - skew

    def _tails(self, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The logarithms of φ(z)·R(ατ − z) and φ(z)·R(βτ + z), where R is Mills' ratio."""
        z = (y - self.nu) / self.tau
        alpha_tau = self.alpha * self.tau
        beta_tau = self.beta * self.tau
        upper = special.log_ndtr(z - alpha_tau) + alpha_tau * (alpha_tau / 2 - z)
        lower = special.log_ndtr(-z - beta_tau) + beta_tau * (beta_tau / 2 + z)
        return upper, lower


@dataclass(frozen=True)
class Fit:
    """`law` describes the logarithm of the variable if `in_logs`, else the variable itself."""

    name: str
    law: Law
    in_logs: bool
    parameters: dict[str, float]

    def logpdf(self, x: np.ndarray) -> np.ndarray:
        if self.in_logs:
            return self.law.logpdf(np.log(x)) - np.log(x)
        return self.law.logpdf(x)

    def cdf(self, x: np.ndarray) -> np.ndarray:
        return self.law.cdf(np.log(x) if self.in_logs else x)


def positive_sample(values: np.ndarray) -> np.ndarray:
    """The positive values in order, or `Undefined` if they are too few to fit."""
    sample = np.sort(values[values > 0]).astype(float)
    # Equal totals may differ in their last bits, by the order in which they were added.
    different = 1 + (np.diff(sample) > 1e-9 * sample[1:]).sum()
    if len(sample) < FEWEST or different < 3:
        raise Undefined(
            f"A fit needs at least {FEWEST} positive values, with three different ones."
        )
    return sample


def thinned(sample: np.ndarray) -> np.ndarray:
    """Evenly spaced quantiles of a large sorted sample, or the whole of a small one."""
    size = min(len(sample), _MOST_FITTED)
    midpoints = (np.arange(size) + 0.5) * len(sample) / size
    return sample[midpoints.astype(int)]


def parametric_fits(sample: np.ndarray) -> list[Fit]:
    """A large sorted sample is fitted on evenly spaced quantiles."""
    values = thinned(sample)
    logs = np.log(values)
    return [
        _lognormal(logs),
        _weibull(logs),
        _minimum_extreme_value(values),
        _normal_laplace("Normal-Laplace", values, in_logs=False),
        _normal_laplace("Double Pareto-lognormal", logs, in_logs=True),
    ]


def anderson_darling(shares: np.ndarray) -> float:
    """A² = −n − Σ (2i − 1)·[ln Fᵢ + ln(1 − Fₙ₊₁₋ᵢ)] / n, from the CDF at each sorted value."""
    size = len(shares)
    shares = shares.clip(1e-300, 1 - 1e-16)
    weights = 2 * np.arange(size) + 1
    both_tails = np.log(shares) + np.log1p(-shares[::-1])
    return float(-size - weights @ both_tails / size)


def ranking(sample: np.ndarray, fits: list[Fit]) -> pd.DataFrame:
    """A row for each fit, the closest first."""
    with np.errstate(over="ignore"):
        rows = [_scores(sample, fit) for fit in fits]
    table = pd.DataFrame(rows).sort_values("anderson_darling", ignore_index=True)
    return table.assign(rank=table.index + 1)


def _scores(sample: np.ndarray, fit: Fit) -> dict[str, str | float]:
    log_likelihood = fit.logpdf(sample).sum()
    return {
        "distribution": fit.name,
        "anderson_darling": anderson_darling(fit.cdf(sample)),
        "aic": 2 * len(fit.parameters) - 2 * log_likelihood,
        "parameters": ", ".join(f"{name} {value:.4g}" for name, value in fit.parameters.items()),
        "log_likelihood": log_likelihood,
    }


def _lognormal(logs: np.ndarray) -> Fit:
    mu = logs.mean()
    sigma = logs.std()
    return Fit("Lognormal", scipy.stats.norm(mu, sigma), True, {"μ": mu, "σ": sigma})


def _weibull(logs: np.ndarray) -> Fit:
    """The logarithm of a Weibull variable has the minimum extreme value law."""
    location, scale = _gumbel(logs)
    parameters = {"scale": np.exp(location), "shape": 1 / scale}
    return Fit("Weibull", scipy.stats.gumbel_l(location, scale), True, parameters)


def _minimum_extreme_value(values: np.ndarray) -> Fit:
    location, scale = _gumbel(values)
    parameters = {"location": location, "scale": scale}
    return Fit("Minimum extreme value", scipy.stats.gumbel_l(location, scale), False, parameters)


def _normal_laplace(name: str, values: np.ndarray, in_logs: bool) -> Fit:
    law = NormalLaplace.fit(values)
    return Fit(name, law, in_logs, law.parameters)


def _gumbel(values: np.ndarray) -> tuple[float, float]:
    """Location and scale. Standardising first keeps large amounts from overflowing."""
    centre = values.mean()
    spread = values.std()
    location, scale = scipy.stats.gumbel_l.fit((values - centre) / spread)
    return centre + spread * location, spread * scale
