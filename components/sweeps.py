"""A sweep as jobs, one for each piece, so that it runs on every core and holds none for long."""

import math
from typing import TypeVar

from netcore import cores
from netcore.analyses.sweep import Sweep
from server.cache import cached, key_of, look_up
from server.jobs import Unfinished, filling_in, result_of

T = TypeVar("T")
MOST_AT_ONCE = 64
# Enough is queued to keep each core busy until the page asks again.
_SECONDS_AHEAD = 4


class PartlyDone(Unfinished):
    """`finished` counts the pieces. Its key lists all its jobs, which stop and go together."""

    finished = 0


def swept(sweep: Sweep[T], filling: bool) -> list[T]:
    """Every result, or `PartlyDone`. The pieces start in order, a few seconds' worth at a time."""
    results = []
    pending: list[Unfinished] = []
    at_once = _at_once(sweep)
    for call in sweep.calls:
        if found := look_up(key_of(sweep.function, *call)):
            results.append(found[0])
        elif len(pending) < at_once and not _has_ended(pending):
            try:
                with filling_in(filling):
                    results.append(result_of(sweep.function, *call))
            except Unfinished as job:
                pending.append(job)
    if not pending:
        return results
    stopped = next((job.stopped for job in pending if job.stopped), "")
    share = len(results) / len(sweep.calls)
    keys = ",".join(job.key for job in pending)
    partly = PartlyDone(keys, share, sweep.so_far(len(results)), stopped)
    partly.finished = len(results)
    raise partly


def at_once(sweep: Sweep[T]) -> list[T]:
    """For a sweep so quick that it needs no job."""
    return [cached(sweep.function, *call) for call in sweep.calls]


def jobs_in(key: str) -> list[str]:
    """The jobs that a button means, which came from the browser."""
    return [one[:64] for one in key.split(",")[:MOST_AT_ONCE]]


def _at_once(sweep: Sweep[T]) -> int:
    pieces = math.ceil(_SECONDS_AHEAD * len(sweep.calls) / sweep.seconds) if sweep.seconds else 1
    return min(cores.count() * (1 + pieces), MOST_AT_ONCE)


def _has_ended(pending: list[Unfinished]) -> bool:
    """After the pieces that were stopped, no more are started."""
    return any(job.stopped for job in pending) and not pending[-1].stopped
