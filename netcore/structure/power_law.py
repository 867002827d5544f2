"""Power laws in the tails, after Clauset, Shalizi and Newman (2009)."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import scipy  # which imports its slow parts when they are first used
from scipy import special

from netcore.progress import Progress, silent
from netcore.structure.graph import Undefined

_FEWEST_IN_TAIL = 5
_BOOTSTRAP_CANDIDATES = 60
_EXACT_STEPS = 999
_LARGEST_SIMULATED = 500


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
        return _share_above(x, self.exponent, self.low, self.discrete)


def upper_tail(
    values: np.ndarray, discrete: bool, low: float | None = None, candidates: int = 10_000
) -> Tail:
    """The tail starts where its fit is closest to the data, unless `low` says where."""
    x, counts = np.unique(values, return_counts=True)
    at_least = _sums_from_each(counts)
    mean_logs = _sums_from_each(counts * np.log(x)) / at_least
    starts = _starts(at_least, candidates) if low is None else np.searchsorted(x, [low])
    if discrete:
        exponents = _zeta_exponents(x[starts], mean_logs[starts])
    else:
        log_excess = mean_logs[starts] - np.log(x[starts])
        exponents = 1 + 1 / log_excess.clip(1e-12)
    best = None
    for start, exponent in zip(starts, exponents, strict=True):
        size = int(at_least[start])
        fitted = _share_above(x[start:], exponent, x[start], discrete)
        distance = abs(at_least[start:] / size - fitted).max()
        if not discrete:  # equal values each take a step of the empirical distribution
            from_last_equal = at_least[start:] - counts[start:] + 1
            distance = max(distance, abs(from_last_equal / size - fitted).max())
        if np.isfinite(distance) and (best is None or distance < best.distance):
            best = Tail(float(exponent), float(x[start]), np.inf, size, float(distance), discrete)
    if best is None:
        raise Undefined("The values lie too close together to fit a power law.")
    return best


def p_value(
    values: np.ndarray, discrete: bool, draws: int = 100, seed: int = 0, progress: Progress = silent
) -> float:
    """The share of true power laws that fit their own sample worse. Under 0.1 rejects the law."""
    rng = np.random.default_rng(seed)
    tail = upper_tail(values, discrete, candidates=_BOOTSTRAP_CANDIDATES)
    body = values[values < tail.low]
    distances = []
    for done in range(draws):
        progress(done / draws, "Testing the power law")
        in_tail = rng.binomial(len(values), tail.size / len(values))
        from_body = rng.choice(body, len(values) - in_tail)
        sample = np.concatenate([from_body, _draw(tail, in_tail, rng)])
        with suppress(Undefined):
            refitted = upper_tail(sample, discrete, candidates=_BOOTSTRAP_CANDIDATES)
            distances.append(refitted.distance)
    if not distances:
        return np.nan
    return float(np.mean(np.array(distances) >= tail.distance))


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


def lower_p_value(part: np.ndarray, draws: int = 100, seed: int = 0) -> float:
    """As `p_value`, for the sorted values of a lower tail. Its ends are taken as given."""
    rng = np.random.default_rng(seed)
    tail = _truncated(part)
    size = min(tail.size, _LARGEST_SIMULATED)
    rate = _rate(tail) or 1e-12
    worse = 0
    for _ in range(draws):
        inner = -np.log1p(np.sort(rng.random(size - 2)) * np.expm1(-rate)) / rate
        drawn = _truncated(np.exp(np.r_[0, inner, 1]))
        worse += drawn.distance * np.sqrt(size) >= tail.distance * np.sqrt(tail.size)
    return worse / draws


def log_likelihood(sample: np.ndarray, tail: Tail) -> float:
    """Of the values that lie in the tail, upper or lower."""
    values = sample[(sample >= tail.low) & (sample <= tail.high)]
    if tail.discrete:
        total = special.zeta(tail.exponent, tail.low)
        return float(-tail.exponent * np.log(values).sum() - len(values) * np.log(total))
    if np.isinf(tail.high):
        total = tail.low / (tail.exponent - 1)
    else:
        total = tail.low * np.log(tail.high / tail.low) * special.exprel(-_rate(tail))
    return float(-tail.exponent * np.log(values / tail.low).sum() - len(values) * np.log(total))


def standard_error(tail: Tail) -> float:
    """Of the exponent, with the tail's ends taken as given: 1 / √(n · variance of log x)."""
    if tail.discrete:
        step = min(1e-3, (tail.exponent - 1) / 10)
        around = np.log(special.zeta(tail.exponent + step * np.array([-1, 0, 1]), tail.low))
        variance = np.diff(around, 2)[0] / step**2
    elif np.isinf(tail.high):
        variance = (tail.exponent - 1) ** -2
    else:
        rate = max(abs(_rate(tail)), 1e-3)
        variance = np.log(tail.high / tail.low) ** 2 * (rate**-2 - (2 * np.sinh(rate / 2)) ** -2)
    return float((tail.size * variance) ** -0.5) if variance > 0 else np.nan


def _rate(tail: Tail) -> float:
    """The rate of a lower tail's exponential law, in logarithms scaled to run from 0 to 1."""
    return float((tail.exponent - 1) * np.log(tail.high / tail.low))


def _share_above(x: np.ndarray, exponent: float, low: float, discrete: bool) -> np.ndarray:
    if discrete:
        return special.zeta(exponent, x) / special.zeta(exponent, low)
    return (x / low) ** (1 - exponent)


def _sums_from_each(values: np.ndarray) -> np.ndarray:
    return values[::-1].cumsum()[::-1]


def _starts(at_least: np.ndarray, candidates: int) -> np.ndarray:
    """Where a tail may start. Too many places are thinned, least among the largest values."""
    starts = np.flatnonzero(at_least[:-1] >= _FEWEST_IN_TAIL)
    if not len(starts):
        raise Undefined("There are too few different values to fit a power law.")
    affordable = max(50, 10**8 // len(at_least))
    most = min(candidates, affordable)
    if len(starts) <= most:
        return starts
    from_the_top = np.geomspace(1, len(starts), most).round().astype(int)
    return np.unique(len(starts) - from_the_top)


def _truncated(part: np.ndarray) -> Tail:
    """In logarithms scaled to run from 0 to 1, it is a truncated exponential law."""
    width = np.log(part[-1] / part[0])
    y = np.log(part / part[0]) / width

    def loss(rate: float) -> float:
        return rate * y.mean() + np.log(special.exprel(-rate))

    rate = scipy.optimize.minimize_scalar(loss, bounds=(-500, 500), options={"xatol": 1e-9}).x
    fitted = y * special.exprel(-rate * y) / special.exprel(-rate)
    before_step = np.arange(len(y)) / len(y)
    after_step = before_step + 1 / len(y)
    distance = max((fitted - before_step).max(), (after_step - fitted).max())
    return Tail(1 + rate / width, part[0], part[-1], len(part), float(distance))


def _zeta_exponents(lows: np.ndarray, mean_logs: np.ndarray) -> np.ndarray:
    """The exact discrete likelihood is concave, so bisect on its slope for all tails at once."""
    step = 1e-5
    below = np.full(len(lows), 1.0001)
    above = np.minimum(60, 650 / np.log(lows + 1))  # beyond this, the zeta function underflows
    for _ in range(32):
        middle = (below + above) / 2
        fall = special.zeta(middle - step, lows) / special.zeta(middle + step, lows)
        expected_log = np.log(fall) / (2 * step)
        rising = expected_log > mean_logs
        below = np.where(rising, middle, below)
        above = np.where(rising, above, middle)
    return (below + above) / 2


def _draw(tail: Tail, size: int, rng: np.random.Generator) -> np.ndarray:
    """Random values from the tail's law, by inverting its distribution."""
    shares = 1 - rng.random(size)
    stretch = np.minimum(shares ** (-1 / (tail.exponent - 1)), 1e100)
    if not tail.discrete:
        return tail.low * stretch
    # Exact near the start of the tail; further out, rounding the continuous law is as good.
    beyond = tail.above(tail.low + 1 + np.arange(_EXACT_STEPS))
    steps = np.searchsorted(-beyond, -shares, side="right")
    rounded = np.floor((tail.low - 0.5) * stretch + 0.5)
    return np.where(steps < _EXACT_STEPS, tail.low + steps, rounded)
