"""Independent pieces of work, shared among the cores by a command.

Only a command asks for this. A library must not start processes behind its caller's back, and the
dashboard has its jobs.
"""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")
# A new process needs about a second for its imports, and must earn that back.
_SECONDS_FOR_EACH = 2
_MOST_ON_WINDOWS = 61
_is_allowed = ContextVar("is_allowed", default=False)


def count() -> int:
    """The cores that this process may use, which can be fewer than the machine has."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def all_cores() -> Iterator[None]:
    """Within it, and in this thread alone, `each` may start processes."""
    token = _is_allowed.set(True)
    try:
        yield
    finally:
        _is_allowed.reset(token)


def each(
    function: Callable[..., T], calls: Sequence[Sequence[object]], seconds: float
) -> Iterator[T]:
    """`function(*call)` for each call, in order. On one core they would take `seconds` in all."""
    workers = min(count(), len(calls), int(seconds / _SECONDS_FOR_EACH), _MOST_ON_WINDOWS)
    done = 0
    if workers > 1 and _is_allowed.get():
        for result in _in_processes(function, calls, workers):
            done += 1
            yield result
    for call in calls[done:]:
        yield function(*call)


def _in_processes(
    function: Callable[..., T], calls: Sequence[Sequence[object]], workers: int
) -> Iterator[T]:
    """It ends early if processes cannot be started, or one is killed for its memory."""
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    others = set(multiprocessing.active_children())
    try:
        with ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _begin) as pool:
            try:
                for future in [pool.submit(function, *call) for call in calls]:
                    yield future.result()
            except BaseException:
                # After Ctrl+C or a refusal, nobody should wait for the pieces under way.
                for worker in set(multiprocessing.active_children()) - others:
                    worker.kill()
                raise
    except (BrokenProcessPool, NotImplementedError, OSError):
        return


def _begin() -> None:
    """Ctrl+C is the command's to answer, and no worker may outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
