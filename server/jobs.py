"""Background jobs, as a page sees them: a result if it is ready, else how far it has come.

A job's key is its cache key, so equal requests share one job, on any server. All that is known
about a job lives in the cache under that key and expires unless its supervisor renews it.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

from flask import current_app

from server.cache import cache, is_current, key_of, look_up, pack
from server.cache import keep as keep_in_cache
from server.settings import Settings
from server.supervisor import LEASE_SECONDS, entry, supervise

T = TypeVar("T")
_UNWATCHED_SECONDS = 4
DEAD = "The job stopped unexpectedly, or no worker took it. Nothing was lost."
CANCELLED = "You cancelled this job."
_asked: ContextVar[set[str] | None] = ContextVar("asked", default=None)


@dataclass
class Unfinished(Exception):
    """The result is not there. With `stopped`, which says why, it is not coming either."""

    key: str
    done: float = 0.0
    message: str = ""
    stopped: str = ""


@contextmanager
def replying_to(reader: str | None) -> Iterator[None]:
    """Around one reply to a browser tab, which then wants only the jobs that this reply asked for.

    Those that it wanted before are cancelled, unless somebody else wants them. An empty block
    says that the tab has closed. A reader is remembered for longer than a hidden tab sleeps.
    """
    asked: set[str] = set()
    token = _asked.set(asked)
    try:
        yield
    finally:
        _asked.reset(token)
    if reader:
        for key in (cache.get(entry(reader[:64], "wants")) or set()) - asked:
            cache.delete(entry(key, "watched"))
        if asked:
            cache.set(entry(reader[:64], "wants"), asked, 150)


def result_of(
    function: Callable[..., T], *arguments: object, keep: bool = False, filling: bool = False
) -> T:
    """`function(*arguments, progress=…)`, or `Unfinished`. Starts the job if need be.

    A job that nobody watches gives way when others are waiting, unless `keep` is set. One that is
    only `filling` in part of a page yields to those that a page waits for.
    """
    key = key_of(function, *arguments)
    # Read before the result, or a job that ends in between would seem never to have started.
    started = cache.get(entry(key, "started"))
    alive = cache.get(entry(key, "alive"))
    if found := look_up(key):
        return found[0]
    if error := cache.get(entry(key, "error")):
        raise error
    if stopped := cache.get(entry(key, "stopped")):
        raise Unfinished(key, stopped=stopped)
    if started and not alive:
        raise Unfinished(key, stopped=DEAD)
    cache.set(entry(key, "watched"), True, _settings().job_seconds if keep else _UNWATCHED_SECONDS)
    if (asked := _asked.get()) is not None and not keep:
        asked.add(key)
    if not started and not _start(key, (function, arguments)):
        raise Unfinished(key, message="Waiting for other jobs to finish")
    done, message = cache.get(entry(key, "progress")) or (0.0, "Starting")
    raise Unfinished(key, done, message)


def cancel(key: str) -> None:
    cache.set(entry(key, "stopped"), CANCELLED, _settings().job_seconds)
    cache.delete(entry(key, "started"))


def forget(key: str) -> None:
    """Let a job that has stopped start again."""
    if cache.get(entry(key, "stopped")) or not cache.get(entry(key, "alive")):
        for name in ("started", "stopped", "error", "progress"):
            cache.delete(entry(key, name))


def _start(key: str, call: tuple[Callable[..., object], tuple[object, ...]]) -> bool:
    settings = _settings()
    slot = _take_slot(key, settings.most_jobs)
    if slot is None:
        return False
    run = f"{time.time_ns()}"
    cache.set(entry(key, "alive"), True, LEASE_SECONDS)
    if not cache.add(entry(key, "started"), run, settings.job_seconds + LEASE_SECONDS):
        cache.delete(slot)  # another request has just started it
        return True
    keep_in_cache(entry(key, "call"), pack(call), 2 * LEASE_SECONDS, is_current)
    if not is_current():
        # Its data may have been deleted. The page asks again, and opens them afresh.
        cache.delete(entry(key, "started"))
        cache.delete(slot)
        return True
    if not _sent_to_worker(key, run, slot):
        arguments = (key, run, slot, settings.job_seconds)
        threading.Thread(target=supervise, args=arguments, daemon=True).start()
    return True


def _take_slot(key: str, slots: int) -> str | None:
    names = [f"job-slot:{number}" for number in range(slots)]
    for name in names:
        if cache.add(name, key, LEASE_SECONDS):
            return name
    for holder in filter(None, map(cache.get, names)):
        if not cache.get(entry(holder, "watched")):
            cache.delete(entry(holder, "started"))  # its supervisor then stops it
    return None


def _sent_to_worker(key: str, run: str, slot: str) -> bool:
    if not getattr(cache.cache, "on_redis", False):
        return False
    from server.worker import send

    return send(_settings(), key, run, slot)


def _settings() -> Settings:
    return current_app.config["KNOCKON"]
