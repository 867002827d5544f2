"""Can a power law in the upper tail be told from a lognormal?

A lognormal that is wide enough mimics any power law, so no data favour a power law over all of
them. The rival is the best lognormal whose σ is at most twice that of the whole sample.
"""

from dataclasses import dataclass

import numpy as np
import scipy  # which imports its slow parts when they are first used
from scipy import special

from netcore.structure.goodness import STRONG_EVIDENCE
from netcore.structure.power_law import Tail, log_likelihood

FEWEST_IN_TAIL = 50
"""Clauset, Shalizi and Newman (2009)."""
LEAST_SPAN = 100
"""Two orders of magnitude: Stumpf and Porter (2012)."""
_RIVAL_WIDTH = 2
_ANY_WIDTH = 100


@dataclass(frozen=True)
class Rivalry:
    """`lead` is twice the power law's log-likelihood less the rival's; `lag` is how far, in the
    same terms, it is behind the best lognormal of any width. `span` is largest over least.
    """

    size: int
    span: float
    lead: float
    lag: float

    @property
    def long_enough(self) -> bool:
        return self.size >= FEWEST_IN_TAIL and self.span >= LEAST_SPAN

    @property
    def lognormal_wins(self) -> bool:
        return self.size >= FEWEST_IN_TAIL and self.lag > STRONG_EVIDENCE

    @property
    def power_law_wins(self) -> bool:
        return self.long_enough and self.lead > STRONG_EVIDENCE and not self.lognormal_wins


def against_lognormal(sample: np.ndarray, tail: Tail) -> Rivalry:
    values = sample[sample >= tail.low]
    own = log_likelihood(sample, tail)
    spread = np.log(sample).std()
    rival = _best_lognormal(values, tail, _RIVAL_WIDTH * spread)
    best = max(rival, _best_lognormal(values, tail, _ANY_WIDTH * spread))
    return Rivalry(tail.size, values.max() / tail.low, 2 * (own - rival), 2 * (best - own))


def _best_lognormal(values: np.ndarray, tail: Tail, widest: float) -> float:
    """The highest log-likelihood of a lognormal that is cut off where the tail starts."""
    start = tail.low - 0.5 if tail.discrete else tail.low
    logs = np.log(values / start)
    mean = logs.mean()
    mean_square = (logs**2).mean()
    whole, counts = np.unique(values, return_counts=True)

    def loss(cut: float, sigma: float) -> float:
        """`cut` is the start of the tail, in standard deviations above the lognormal's centre."""
        if tail.discrete:
            from_below = special.log_ndtr(-cut - np.log((whole - 0.5) / start) / sigma)
            from_above = special.log_ndtr(-cut - np.log((whole + 0.5) / start) / sigma)
            between = -np.expm1(from_above - from_below)
            each = counts @ (from_below + np.log(between.clip(1e-300))) / len(values)
        else:
            squares = cut**2 + 2 * cut * mean / sigma + mean_square / sigma**2
            each = -squares / 2 - np.log(sigma * start * np.sqrt(2 * np.pi)) - mean
        return special.log_ndtr(-cut) - each

    def least_loss(log_sigma: float) -> float:
        sigma = np.exp(log_sigma)
        bounds = (-mean / sigma - 1, 2 * sigma / mean + 1)
        return scipy.optimize.minimize_scalar(loss, bounds=bounds, args=(sigma,)).fun

    narrowest = min(mean, widest) / 20
    found = scipy.optimize.minimize_scalar(
        least_loss, bounds=np.log([narrowest, widest]), options={"xatol": 1e-3}
    )
    return -len(values) * min(found.fun, least_loss(np.log(widest)))
