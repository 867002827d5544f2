"""Is a law named for amounts that follow another, or a power law for a tail that has none?"""

from collections.abc import Callable
from functools import cache

import numpy as np

from benchmarks.claims import Trial
from netcore.structure.distributions import parametric_fits
from netcore.structure.goodness import Contest, contest
from netcore.structure.power_law import upper_tail
from netcore.structure.tail_rivals import against_lognormal

Draw = Callable[[np.random.Generator], np.ndarray]


def _lognormal(rng: np.random.Generator) -> np.ndarray:
    return rng.lognormal(3, rng.uniform(0.5, 2), rng.integers(20, 600))


def _long_lognormal(rng: np.random.Generator) -> np.ndarray:
    return rng.lognormal(3, 1.5, 600)


def _two_humps(rng: np.random.Generator) -> np.ndarray:
    return rng.lognormal(rng.choice([1, 5], 300), 0.5)


@cache
def _contest(draw: Draw, seed: int) -> Contest:
    sample = np.sort(draw(np.random.default_rng(seed)))
    return contest(sample, parametric_fits(sample))


def _another_law(seed: int) -> bool:
    return _contest(_lognormal, seed).winner not in (None, "Lognormal")


def _power_law(draw: Draw, discrete: bool = False) -> Callable[[int], bool]:
    def claimed(seed: int) -> bool:
        sample = np.sort(draw(np.random.default_rng(seed)))
        return against_lognormal(sample, upper_tail(sample, discrete)).power_law_wins

    return claimed


TRIALS = [
    Trial("Another law fits best: 20 to 600 lognormal amounts", _another_law),
    Trial(
        "No law fits: 20 to 600 lognormal amounts",
        lambda seed: not _contest(_lognormal, seed).standing,
    ),
    Trial(
        "The lognormal fits best: 600 lognormal amounts",
        lambda seed: _contest(_long_lognormal, seed).winner == "Lognormal",
        planted=True,
    ),
    Trial(
        "No law fits: 300 amounts with two humps",
        lambda seed: not _contest(_two_humps, seed).standing,
        planted=True,
    ),
    Trial(
        "A power law: 2,000 widely spread lognormal amounts",
        _power_law(lambda rng: rng.lognormal(3, 3, 2000)),
    ),
    Trial(
        "A power law: 2,000 lognormal counts",
        _power_law(lambda rng: np.ceil(rng.lognormal(1, 2, 2000)), discrete=True),
    ),
    Trial(
        "A power law: 2,000 Pareto amounts",
        _power_law(lambda rng: 1 + rng.pareto(1, 2000)),
        planted=True,
    ),
]
