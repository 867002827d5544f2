"""The jobs that this process holds, and the warm processes that run them.

Jobs that a page waits for go first, and readers take turns. Beside the machine's seats there is
one spare, so that a short job need not wait for long ones: whoever outstays it starts again later.
"""

import threading
import time
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from netcore.store import traces
from server.job import FAULT, WAITING, Job
from server.job_process import Kind
from server.logs import log_fault
from server.settings import Settings
from server.supervisor import JobProcess, Seats

_TICK_SECONDS = 0.2
_REVIEW_QUEUE_SECONDS = 1.0
_RELOAD_SECONDS = 3.0
"""An unwanted job that is in nobody's way runs on this long, in case its page is reloading."""
_GRACE_SECONDS = 1.5
"""To stop by itself. A kill costs the next job about as much, in imports."""
_SPARE_SECONDS = 8.0
_IDLE_SECONDS = 30.0
_LAST_IDLE_SECONDS = 900.0


@dataclass(eq=False)
class _Run:
    job: Job
    process: JobProcess
    give_back_seat: Callable[[], None] | None
    started: float
    last_wanted: float
    stopping_since: float | None = None
    is_giving_way: bool = False
    has_answered: bool = False
    is_over: bool = False


def _has_outstayed(spare: _Run) -> bool:
    if spare.stopping_since or spare.job.is_kept:
        return False
    return time.monotonic() - spare.started > _SPARE_SECONDS


class Pool:
    """One thread makes every decision, and lives only while there is a job or a warm process."""

    def __init__(self, settings: Settings) -> None:
        self._most_jobs = settings.most_jobs
        self._seats = Seats(settings.home / "seats", settings.most_jobs)
        self._jobs: dict[str, Job] = {}
        self._runs: dict[str, _Run] = {}
        self._idle: list[tuple[JobProcess, float, str]] = []
        """Each with when it became idle, and the erasure that its memory dates from."""
        self._queue_reviewed = 0.0
        self._is_closing = False
        self._lock = threading.Lock()
        self._changed = threading.Event()
        self._thread: threading.Thread | None = None

    def __len__(self) -> int:
        return len(self._jobs)

    def has_room(self) -> bool:
        return len(self) <= self._most_jobs

    def find(self, key: str) -> Job | None:
        return self._jobs.get(key)

    def take(self, job: Job) -> bool:
        """False if this process, or another, has the job already."""
        if self.find(job.key) or not job.claim():
            return False
        with self._lock:
            is_new = self._jobs.setdefault(job.key, job) is job
            self._wake()
        return is_new

    def close(self) -> None:
        """Ends every process. Whoever still wants one of the jobs will start it afresh."""
        with self._lock:
            thread = self._thread
            self._is_closing = thread is not None
        if thread:
            self._changed.set()
            thread.join()

    def _wake(self) -> None:
        self._changed.set()
        if self._thread is None:
            self._thread = threading.Thread(target=self._keep_stepping, name="jobs", daemon=True)
            self._thread.start()

    def _keep_stepping(self) -> None:
        while True:
            self._changed.wait(_TICK_SECONDS if self._jobs else _REVIEW_QUEUE_SECONDS)
            self._changed.clear()
            try:
                self._step()
            except Exception as error:
                log_fault(error)
                self._give_up_the_queue()
            with self._lock:
                if not self._jobs and not self._idle:
                    self._thread, self._is_closing = None, False
                    return

    def _step(self) -> None:
        for run in [run for run in self._runs.values() if run.is_over]:
            self._clear_away(run)
        self._retire_idle()
        if self._is_closing or time.monotonic() - self._queue_reviewed > _REVIEW_QUEUE_SECONDS:
            self._review_queue()
        self._start_all_that_fit()
        for run in self._runs.values():
            self._watch(run)

    def _give_up_the_queue(self) -> None:
        """The fault may recur at every step, and no page should wait for ever."""
        for job in self._queue():
            with suppress(Exception):
                job.stop(FAULT)
            self._end(job)

    def _queue(self) -> list[Job]:
        """In the order in which they should start."""
        running = Counter(run.job.reader for run in self._runs.values())
        queued = [job for job in list(self._jobs.values()) if job.key not in self._runs]
        return sorted(queued, key=lambda job: (job.filling, running[job.reader]))

    def _review_queue(self) -> None:
        self._queue_reviewed = time.monotonic()
        for job in self._queue():
            if not self._dropped(job):
                job.publish()

    def _dropped(self, job: Job) -> bool:
        """Drops a queued job, if there is no longer a reason to run it."""
        if not self._is_closing and job.is_current() and job.is_wanted() and not job.is_cancelled():
            return False
        job.excuse()
        self._end(job)
        return True

    def _start_all_that_fit(self) -> None:
        for run in self._runs.values():
            run.give_back_seat = run.give_back_seat or self._seats.take()
        while (queue := self._queue()) and (seat := self._seats.take()):
            self._start(queue[0], seat)
        if job := next(filter(self._may_have_spare, self._queue()), None):
            spare = self._on_the_spare()
            if spare is None:
                self._start(job, None)
            elif _has_outstayed(spare):
                spare.is_giving_way = spare.job.is_long = True
                self._stop(spare)
        for job in self._queue():
            job.report(0.0, WAITING)

    def _may_have_spare(self, job: Job) -> bool:
        is_served = any(run.job.reader == job.reader for run in self._runs.values())
        return not job.is_long and not (job.filling and is_served)

    def _on_the_spare(self) -> _Run | None:
        return next((run for run in self._runs.values() if not run.give_back_seat), None)

    def _start(self, job: Job, give_back_seat: Callable[[], None] | None) -> None:
        process = None if self._dropped(job) else self._process_for(job)
        if process is None:
            if give_back_seat:
                give_back_seat()
            return
        job.report(0.0, "Starting")
        now = time.monotonic()
        run = self._runs[job.key] = _Run(job, process, give_back_seat, now, now)
        threading.Thread(target=self._carry_out, args=[run], name="job", daemon=True).start()

    def _process_for(self, job: Job) -> JobProcess | None:
        if self._idle:
            return self._idle.pop()[0]
        try:
            return JobProcess()
        except OSError as error:
            job.stop(f"The job's process could not be started: {error.strerror}.")
            self._end(job)
            return None

    def _carry_out(self, run: _Run) -> None:
        """In a thread of its own, since the pipes and the cache may keep it waiting."""
        try:
            outcome = run.process.run(run.job.call, run.job.report)
            run.has_answered = True
            if outcome is None and run.stopping_since:
                outcome = Kind.STOPPED, b""
            run.is_giving_way &= outcome is not None and outcome[0] is Kind.STOPPED
            if not run.is_giving_way:
                run.job.settle(outcome)
        except Exception as error:
            log_fault(error)
            run.process.kill()
            run.job.settle(None)
        finally:
            run.is_over = True
            self._changed.set()

    def _watch(self, run: _Run) -> None:
        job, now = run.job, time.monotonic()
        job.publish()
        if run.has_answered:
            return
        if self._is_closing or not job.is_current():
            self._stop(run)
            run.process.kill()
        elif run.stopping_since:
            if now - run.stopping_since > _GRACE_SECONDS:
                run.process.kill()
        elif now - run.started > job.seconds:
            job.stop(f"The job was stopped at its limit of {job.seconds:,} seconds.")
            self._stop(run)
        elif job.is_cancelled():
            self._stop(run)
        elif job.is_wanted():
            run.last_wanted = now
        elif len(self) > self._most_jobs or now - run.last_wanted > _RELOAD_SECONDS:
            self._stop(run)

    def _stop(self, run: _Run) -> None:
        run.stopping_since = time.monotonic()
        run.process.ask_to_stop()

    def _clear_away(self, run: _Run) -> None:
        del self._runs[run.job.key]
        self._idle.append((run.process, time.monotonic(), run.job.mark))
        if run.give_back_seat:
            run.give_back_seat()
        if not run.is_giving_way:
            self._end(run.job)

    def _end(self, job: Job) -> None:
        job.release()
        with self._lock:
            del self._jobs[job.key]
        job.ended.set()

    def _retire_idle(self) -> None:
        """The last stays longer, for the next job. After an erasure none does: they hold data."""
        mark = traces.mark()
        for idle in list(self._idle):
            process, since, dates_from = idle
            patience = _LAST_IDLE_SECONDS if idle is self._idle[-1] else _IDLE_SECONDS
            is_old = time.monotonic() - since > patience or dates_from != mark
            if is_old or self._is_closing or not process.is_fit:
                self._idle.remove(idle)
                process.close()
