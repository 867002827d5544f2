"""Power laws in the tails, after Clauset, Shalizi and Newman (2009)."""

from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from netcore.progress import Progress, silent
from netcore.structure.graph import Undefined

_FEWEST_IN_TAIL = 5


@dataclass(frozen=True)
class Tail:
    """Density ∝ x^−exponent for the `size` values from `low` to `high`; `distance` is the KS."""

    exponent: float
    low: float
    high: float
    size: int
    distance: float
    discrete: bool = False

    def above(self, x: np.ndarray) -> np.ndarray:
        """The share of an upper tail that is at least `x`."""
        if self.discrete:
            return special.zeta(self.exponent, x) / special.zeta(self.exponent, self.low)
        return (x / self.low) ** (1 - self.exponent)


def upper_tail(
    values: np.ndarray, discrete: bool, low: float | None = None, candidates: int = 10_000
) -> Tail:
    """The tail starts where its fit is closest to the data, unless `low` says where."""
    x, counts = np.unique(values, return_counts=True)
    left = counts[::-1].cumsum()[::-1]
    mean_logs = (counts * np.log(x))[::-1].cumsum()[::-1] / left
    starts = (
        np.flatnonzero(left[:-1] >= _FEWEST_IN_TAIL) if low is None else np.searchsorted(x, [low])
    )
    if not len(starts):
        raise Undefined("There are too few different values to fit a power law.")
    if len(starts) > (most := min(candidates, max(50, 10**8 // len(x)))):
        starts = np.unique(len(starts) - np.geomspace(1, len(starts), most).round().astype(int))
    exponents = (
        _zeta_exponents(x[starts], mean_logs[starts])
        if discrete
        else 1 + 1 / (mean_logs - np.log(x))[starts].clip(1e-12)
    )
    best = None
    for i, exponent in zip(starts, exponents, strict=True):
        fitted = Tail(exponent, x[i], np.inf, left[i], 0, discrete).above(x[i:])
        gap = abs(left[i:] / left[i] - fitted).max()
        if not discrete:  # equal values each take a step of the empirical distribution
            gap = max(gap, abs((left[i:] - counts[i:] + 1) / left[i] - fitted).max())
        if np.isfinite(gap) and (best is None or gap < best.distance):
            best = Tail(float(exponent), float(x[i]), np.inf, int(left[i]), float(gap), discrete)
    if best is None:
        raise Undefined("The values lie too close together to fit a power law.")
    return best


def p_value(
    values: np.ndarray, discrete: bool, draws: int = 100, seed: int = 0, progress: Progress = silent
) -> float:
    """The share of true power laws that fit their own sample worse. Under 0.1 rejects the law."""
    rng, candidates = np.random.default_rng(seed), 60
    tail = upper_tail(values, discrete, candidates=candidates)
    body, gaps = values[values < tail.low], []
    for done in range(draws):
        progress(done / draws, "Testing the power law")
        size = rng.binomial(len(values), tail.size / len(values))
        sample = np.r_[rng.choice(body, len(values) - size), _draw(tail, size, rng)]
        try:
            gaps.append(upper_tail(sample, discrete, candidates=candidates).distance)
        except Undefined:
            continue
    return float(np.mean(np.array(gaps) >= tail.distance)) if gaps else np.nan


def lower_tail(sample: np.ndarray) -> Tail:
    """A Pareto law truncated to run from the least value to the cut, below the median, that fits
    best. A negative exponent means that the density rises towards the cut.
    """
    cuts = np.unique(np.quantile(sample, np.linspace(0.05, 0.5, 46), method="lower"))
    parts = (sample[sample <= cut] for cut in cuts)
    fits = [_truncated(p) for p in parts if len(p) >= _FEWEST_IN_TAIL and len(np.unique(p)) > 2]
    if not fits:
        raise Undefined("There are too few small values to fit the lower tail.")
    return min(fits, key=lambda tail: tail.distance)


def _truncated(part: np.ndarray) -> Tail:
    """In logarithms scaled to run from 0 to 1, it is a truncated exponential law."""
    width = np.log(part[-1] / part[0])
    y = np.log(part / part[0]) / width
    rate = optimize.minimize_scalar(
        lambda r: r * y.mean() + np.log(special.exprel(-r)),
        bounds=(-500, 500),
        options={"xatol": 1e-9},
    ).x
    fitted, steps = (
        y * special.exprel(-rate * y) / special.exprel(-rate),
        np.arange(len(y)) / len(y),
    )
    gap = max((fitted - steps).max(), (steps + 1 / len(y) - fitted).max())
    return Tail(1 + rate / width, part[0], part[-1], len(part), float(gap))


def _zeta_exponents(lows: np.ndarray, mean_logs: np.ndarray) -> np.ndarray:
    """The exact discrete likelihood is concave, so bisect on its slope for all tails at once."""
    below, above = np.full(len(lows), 1.0001), np.minimum(60, 650 / np.log(lows + 1))
    for _ in range(32):
        middle = (below + above) / 2
        slope = np.log(special.zeta(middle - 1e-5, lows) / special.zeta(middle + 1e-5, lows)) / 2e-5
        rising = slope > mean_logs
        below, above = np.where(rising, middle, below), np.where(rising, above, middle)
    return (below + above) / 2


def _draw(tail: Tail, size: int, rng: np.random.Generator) -> np.ndarray:
    shares = 1 - rng.random(size)
    stretch = np.minimum(shares ** (-1 / (tail.exponent - 1)), 1e100)
    if not tail.discrete:
        return tail.low * stretch
    # Exact near the start of the tail; further out, rounding the continuous law is as good.
    exact = np.searchsorted(-tail.above(tail.low + np.arange(1, 1000)), -shares, side="right")
    return np.where(exact < 999, tail.low + exact, np.floor((tail.low - 0.5) * stretch + 0.5))
