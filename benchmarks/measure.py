"""What every benchmark shares. A benchmark is a module here with a `run()` that yields rows."""

import multiprocessing
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Row:
    """One figure beside its target, and beside the baseline of the same run if it has one."""

    work: str
    measured: str
    target: str
    met: bool
    baseline: str = ""

    @classmethod
    def under(cls, work: str, took: float, limit: float) -> "Row":
        return cls(work, _time(took), f"under {_time(limit)}", took < limit)

    @classmethod
    def within(cls, work: str, took: float, baseline: float, times: float) -> "Row":
        measured = f"{_time(took)} ({took / baseline:.2f} times)"
        return cls(
            work, measured, f"at most {times:g} times", took <= times * baseline, _time(baseline)
        )

    @classmethod
    def faster(cls, work: str, took: float, baseline: float, times: float) -> "Row":
        measured = f"{_time(took)} ({baseline / took:.1f} times faster)"
        return cls(
            work, measured, f"{times:g} times faster", took * times <= baseline, _time(baseline)
        )


def _time(took: float) -> str:
    return f"{1000 * took:.3g} ms" if took < 0.9995 else f"{took:.3g} s"


def seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The quickest of several runs, which is the one least disturbed by other programs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def in_turns(
    work: Callable[[], object], baseline: Callable[[], object], repeats: int
) -> tuple[float, float]:
    """The quickest run of each, taken in turns, so that a busy spell slows both alike."""
    turns = [(seconds(work, 1), seconds(baseline, 1)) for _ in range(repeats)]
    return min(took for took, _ in turns), min(took for _, took in turns)


def in_own_process(work: Callable[..., float], *arguments: object) -> tuple[float, float]:
    """What `work` returns, and the peak megabytes of a fresh process that did only that."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(_with_peak, (work, *arguments))


def _with_peak(work: Callable[..., float], *arguments: object) -> tuple[float, float]:
    result = work(*arguments)
    # Linux only. `getrusage` would report the parent's peak, which a child inherits.
    status = Path("/proc/self/status").read_text()
    return result, int(status.split("VmHWM:")[1].split()[0]) / 1024
