"""What every benchmark shares. A benchmark is a module here with a `run()` that yields rows."""

import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    """One figure beside its target, and beside the baseline of the same run if it has one."""

    work: str
    measured: str
    target: str
    met: bool
    baseline: str = ""


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The quickest of several runs, which is the one least disturbed by other programs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)
