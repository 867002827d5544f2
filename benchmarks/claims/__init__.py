"""How often is a claim false? `python -m benchmarks claims [TOPIC …]` counts it over 100 seeds.

A topic is a module here with a list `TRIALS`. The tests run a few seeds of the same trials.
"""

import pkgutil
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from importlib import import_module

from benchmarks.measure import Row

RUNS = 100
MOST_FALSE = 8
LEAST_FOUND = 95


@dataclass(frozen=True)
class Trial:
    """`function(seed)` makes up data, and says whether Knockon made the claim about them.

    The claim is true if the effect is `planted`, and otherwise false.
    """

    name: str
    function: Callable[[int], bool]
    planted: bool = False

    def claims(self, runs: int = RUNS) -> int:
        """In how many of the first `runs` seeds the claim is made."""
        return sum(bool(self.function(seed)) for seed in range(runs))

    def mistakes(self, runs: int = RUNS) -> int:
        """How many of them make a false claim, or miss a true one."""
        made = self.claims(runs)
        return runs - made if self.planted else made


def topics() -> list[str]:
    found = pkgutil.iter_modules(__path__)
    return [module.name for module in found if not module.name.startswith("_")]


def run(wanted: Sequence[str] = ()) -> Iterator[Row]:
    for topic in wanted or topics():
        for trial in import_module(f"{__name__}.{topic}").TRIALS:
            made = trial.claims()
            if trial.planted:
                yield Row(
                    trial.name, f"{made} of {RUNS}", f"at least {LEAST_FOUND}", made >= LEAST_FOUND
                )
            else:
                yield Row(
                    trial.name, f"{made} of {RUNS}", f"at most {MOST_FALSE}", made <= MOST_FALSE
                )
