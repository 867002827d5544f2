"""Background jobs, as a page sees them: a result if it is ready, else how far it has come.

A job's key is its cache key, so equal requests share one job, on any server. Where it runs is
decided once, by the request that starts it: on a worker if there is one, and else in this
process's own pool, which needs no cache at all. A job that is lost on the way, or whose result is,
runs again here, and after `_MOST_RUNS` the page says so.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TypeVar

from flask import Flask, current_app, g

from netcore.store import traces
from server.cache import cache, is_current, key_of, look_up, pack
from server.job import Job, remembered_for
from server.job_notes import READER_SECONDS, Notes, entry
from server.job_pool import Pool
from server.settings import Settings

T = TypeVar("T")
_MOST_RUNS = 3
_NAMELESS = ""
"""Stands for whoever asks without saying who they are, as a link's first request does."""
CANCELLED = "You cancelled this job."
NOT_KEPT = (
    f"The job has run {_MOST_RUNS} times, and its result could not be kept. The cache may be too "
    "small (KNOCKON_CACHE_MB, or Redis's maxmemory). No stored data were lost."
)


@dataclass
class Unfinished(Exception):
    """The result is not there. With `stopped`, which says why, it is not coming either."""

    key: str
    done: float = 0.0
    message: str = ""
    stopped: str = ""


@dataclass
class _Reply:
    reader: str = _NAMELESS
    asked: set[str] = field(default_factory=set)


_reply: ContextVar[_Reply | None] = ContextVar("reply", default=None)
_filling = ContextVar("filling", default=False)


def init_jobs(server: Flask) -> None:
    """After `init_cache`. Nothing starts until the first job, so gunicorn may still fork."""
    server.extensions["job notes"] = Notes(server.extensions["cache"][cache])
    server.extensions["job pool"] = Pool(server.config["KNOCKON"])


@contextmanager
def replying_to(reader: str | None) -> Iterator[None]:
    """Around one reply to a browser tab, which then wants only the jobs that this reply asked for.

    Those that it wanted before are cancelled, unless somebody else wants them. An empty block
    says that the tab has closed. A reader is remembered for longer than a hidden tab sleeps.
    """
    reply = _Reply(f"tab-{str(reader)[:64]}" if reader else _NAMELESS)
    token = _reply.set(reply)
    try:
        yield
    finally:
        _reply.reset(token)
        if reader:
            _let_go_of_the_rest(reply)


@contextmanager
def filling_in(is_filling: bool = True) -> Iterator[None]:
    """Jobs asked for here only fill in part of a page, and yield to those that a page waits for."""
    token = _filling.set(is_filling)
    try:
        yield
    finally:
        _filling.reset(token)


def result_of(function: Callable[..., T], *arguments: object, keep: bool = False) -> T:
    """`function(*arguments, progress=…)`, or `Unfinished`. Starts the job if need be.

    A job that nobody asks for any more is cancelled, unless `keep` is set. That is for work
    that changes something, which also stays on this server, where no queue can lose it.
    """
    key = key_of(function, *arguments)
    if found := look_up(key):
        return found[0]
    reply, filling = _reply.get() or _Reply(), _filling.get()
    if reply.reader and _notes().get(entry(key, reply.reader)):
        _let_go(key, {reply.reader, _NAMELESS})
        raise Unfinished(key, stopped=CANCELLED)
    if not keep:
        _want(key, reply)
    # A job leaves its outcome before it lets go, so that is read second.
    progress = _progress_of(key, filling)
    if not progress and (found := look_up(key)):
        return found[0]
    if error := _notes().get(entry(key, "error")):
        raise error.with_traceback(None)
    if stopped := _notes().get(entry(key, "stopped")):
        raise Unfinished(key, stopped=stopped)
    if progress:
        raise Unfinished(key, *progress)
    _start(key, pack((function, arguments)), filling, reply.reader, keep)
    raise Unfinished(key, message="Starting")


def cancel(key: str) -> None:
    """For this reader alone. It stops outright if it runs for no tab, as storing does."""
    notes, reader = _notes(), _reader()
    is_hers = reader and reader in (notes.get(entry(key, "wanted")) or ())
    seconds = max(_settings().job_seconds, READER_SECONDS)
    notes.set(entry(key, reader if is_hers else "stopped"), CANCELLED, seconds)


def forget(key: str) -> None:
    """Let a job that has stopped start again."""
    notes = _notes()
    if notes.get(entry(key, "stopped")):
        notes.set(entry(key, "excused"), True, remembered_for(_settings().job_seconds))
    notes.delete(entry(key, "stopped"))
    notes.delete(entry(key, "error"))
    notes.delete(entry(key, _reader()))


def forget_notes() -> None:
    """After an erasure, since a refusal may name a bank."""
    _notes().clear_own()


def _want(key: str, reply: _Reply) -> None:
    """A tab takes over from the nameless request that opened it. Any other will ask again."""
    readers = _notes().get(entry(key, "wanted")) or set()
    _notes().set(entry(key, "wanted"), readers - {_NAMELESS} | {reply.reader}, READER_SECONDS)
    reply.asked.add(key)


def _let_go(key: str, leaving: set[str]) -> None:
    readers = _notes().get(entry(key, "wanted")) or set()
    _notes().set(entry(key, "wanted"), readers - leaving, READER_SECONDS)


def _let_go_of_the_rest(reply: _Reply) -> None:
    notes = _notes()
    before = notes.get(entry(reply.reader, "wants")) or set()
    for key in before - reply.asked:
        _let_go(key, {reply.reader})
    if reply.asked:
        notes.set(entry(reply.reader, "wants"), reply.asked, READER_SECONDS)
    elif before:
        notes.delete(entry(reply.reader, "wants"))


def _progress_of(key: str, filling: bool) -> tuple[float, str] | None:
    """None if nobody has the job."""
    if job := _pool().find(key):
        job.filling &= filling
        return job.progress
    queued = None
    if _settings().redis_url:
        from server import worker

        queued = worker.place_in_queue(key, _notes(), is_urgent=not filling and _pool().has_room())
    return _notes().get(entry(key, "running")) or queued


def _start(key: str, call: bytes, filling: bool, reader: str, keep: bool) -> None:
    if not is_current():
        return  # its data may have been deleted. The page asks again, and opens them afresh
    notes, settings = _notes(), _settings()
    runs = _runs_so_far(key)
    if runs >= _MOST_RUNS:
        notes.set(entry(key, "stopped"), NOT_KEPT, max(settings.job_seconds, READER_SECONDS))
        raise Unfinished(key, stopped=NOT_KEPT)
    mark = g.erasure if "erasure" in g else traces.mark()
    job = Job(key, call, mark, notes, settings.job_seconds, filling, reader)
    job.is_kept, job.is_retry = keep, runs > 0
    may_travel = not (job.is_kept or job.is_retry)
    if (may_travel and _sent_to_worker(job)) or _pool().take(job):
        notes.set_own(entry(key, "runs"), runs + 1, remembered_for(settings.job_seconds))


def _runs_so_far(key: str) -> int:
    """Counted in memory, since the cache is what is in doubt."""
    notes = _notes()
    runs = notes.get_own(entry(key, "runs")) or 0
    if notes.get(entry(key, "excused")):
        notes.delete(entry(key, "excused"))
        notes.delete(entry(key, "sent"))
        runs = max(runs - 1, 0)
        notes.set_own(entry(key, "runs"), runs, remembered_for(_settings().job_seconds))
    return runs


def _sent_to_worker(job: Job) -> bool:
    if not _settings().redis_url:
        return False
    from server import worker

    return worker.send(job, _settings().redis_url)


def _reader() -> str:
    return (_reply.get() or _Reply()).reader


def _notes() -> Notes:
    return current_app.extensions["job notes"]


def _pool() -> Pool:
    return current_app.extensions["job pool"]


def _settings() -> Settings:
    return current_app.config["KNOCKON"]
