"""Five parametric fits by maximum likelihood, ranked by Anderson-Darling (Sun and Chan-Lau)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import optimize, special, stats

from netcore.structure.graph import Undefined

FEWEST = 8
_MOST_FITTED = 3000


@dataclass(frozen=True)
class NormalLaplace:
    """The law of ν + τZ + E₁/α − E₂/β, for a standard normal Z and unit exponentials E."""

    nu: float
    tau: float
    alpha: float
    beta: float

    @classmethod
    def fit(cls, values: np.ndarray) -> "NormalLaplace":
        centre, spread = values.mean(), values.std()
        standard = (values - centre) / spread

        def loss(x: np.ndarray) -> float:
            return -cls(x[0], *np.exp(x[1:])).logpdf(standard).mean()

        bounds = [(-10, 10), (-5, 2), (-3, 5), (-3, 5)]
        starts = ([0, -0.5, 0.7, 0.7], [-0.8, -1.5, 0, 2.5], [0.8, -1.5, 2.5, 0])
        x = min((optimize.minimize(loss, s, bounds=bounds) for s in starts), key=lambda r: r.fun).x
        tau, alpha, beta = np.exp(x[1:])
        return cls(centre + spread * x[0], spread * tau, alpha / spread, beta / spread)

    def logpdf(self, y: np.ndarray) -> np.ndarray:
        return np.logaddexp(*self._tails(y)) + np.log(
            self.alpha * self.beta / (self.alpha + self.beta)
        )

    def cdf(self, y: np.ndarray) -> np.ndarray:
        upper, lower = np.exp(self._tails(y))
        skew = (self.beta * upper - self.alpha * lower) / (self.alpha + self.beta)
        return special.ndtr((y - self.nu) / self.tau) - skew

    def _tails(self, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The logarithms of φ(z)·R(ατ − z) and φ(z)·R(βτ + z), where R is Mills' ratio."""
        z, a, b = (y - self.nu) / self.tau, self.alpha * self.tau, self.beta * self.tau
        return special.log_ndtr(z - a) + a * (a / 2 - z), special.log_ndtr(-z - b) + b * (b / 2 + z)


@dataclass(frozen=True)
class Fit:
    """`law` describes the logarithm of the variable if `in_logs`, else the variable itself."""

    name: str
    law: Any
    in_logs: bool
    parameters: dict[str, float]

    def logpdf(self, x: np.ndarray) -> np.ndarray:
        return self.law.logpdf(np.log(x)) - np.log(x) if self.in_logs else self.law.logpdf(x)

    def cdf(self, x: np.ndarray) -> np.ndarray:
        return self.law.cdf(np.log(x) if self.in_logs else x)


def positive_sample(values: np.ndarray) -> np.ndarray:
    sample = np.sort(values[values > 0]).astype(float)
    if len(sample) < FEWEST or len(np.unique(sample)) < 3:
        raise Undefined(
            f"A fit needs at least {FEWEST} positive values, with three different ones."
        )
    return sample


def parametric_fits(sample: np.ndarray) -> list[Fit]:
    """A large sorted sample is fitted on evenly spaced quantiles."""
    x = sample[
        ((np.arange(n := min(len(sample), _MOST_FITTED)) + 0.5) * len(sample) / n).astype(int)
    ]
    logs = np.log(x)
    # The logarithm of a Weibull variable has the minimum extreme value law.
    weibull, extreme = _extreme_value(logs), _extreme_value(x)
    plain, logged = NormalLaplace.fit(x), NormalLaplace.fit(logs)
    return [
        Fit(
            "Lognormal",
            stats.norm(logs.mean(), logs.std()),
            True,
            {"μ": logs.mean(), "σ": logs.std()},
        ),
        Fit(
            "Weibull",
            stats.gumbel_l(*weibull),
            True,
            {"scale": np.exp(weibull[0]), "shape": 1 / weibull[1]},
        ),
        Fit(
            "Minimum extreme value",
            stats.gumbel_l(*extreme),
            False,
            {"location": extreme[0], "scale": extreme[1]},
        ),
        Fit("Normal-Laplace", plain, False, dict(zip("νταβ", vars(plain).values(), strict=True))),
        Fit(
            "Double Pareto-lognormal",
            logged,
            True,
            dict(zip("νταβ", vars(logged).values(), strict=True)),
        ),
    ]


def anderson_darling(shares: np.ndarray) -> float:
    """From the fitted CDF at each value of a sorted sample."""
    size, shares = len(shares), shares.clip(1e-300, 1 - 1e-16)
    weights = 2 * np.arange(size) + 1
    return float(-size - weights @ (np.log(shares) + np.log1p(-shares[::-1])) / size)


def ranking(sample: np.ndarray, fits: list[Fit]) -> pd.DataFrame:
    with np.errstate(over="ignore"):
        rows = [
            {
                "distribution": fit.name,
                "anderson_darling": anderson_darling(fit.cdf(sample)),
                "aic": 2 * len(fit.parameters) - 2 * fit.logpdf(sample).sum(),
                "parameters": ", ".join(
                    f"{name} {value:.4g}" for name, value in fit.parameters.items()
                ),
            }
            for fit in fits
        ]
    table = pd.DataFrame(rows).sort_values("anderson_darling", ignore_index=True)
    return table.assign(rank=table.index + 1)


def _extreme_value(values: np.ndarray) -> tuple[float, float]:
    location, scale = stats.gumbel_l.fit((values - values.mean()) / values.std())
    return values.mean() + values.std() * location, values.std() * scale
