"""A job in the hands of the process that will run it: is it still wanted, and how did it end?"""

import pickle
import threading
import time
from dataclasses import dataclass, field

from netcore.store import traces
from server.cache import KEPT_SECONDS, hold, keep
from server.job_notes import LEASE_SECONDS, READER_SECONDS, Notes, entry
from server.job_process import Kind, Message
from server.logs import log

WAITING = "Waiting for other jobs to finish"
DEAD = "The job stopped unexpectedly, perhaps for lack of memory. Nothing was lost."
FAULT = "The job met a fault in Knockon. The server's log says where. Nothing was lost."
_SILENCE_SECONDS = 60
"""A cache that has lost its notes has not thereby lost the readers, who will ask again."""
_RENEW_SECONDS = 2


@dataclass(eq=False)
class Job:
    """`mark` is that of the last erasure before its data were read.

    One that `is_kept` changes something, as storing an import does, so it needs no reader, and
    never starts again merely to make room.
    """

    key: str
    call: bytes = field(repr=False)
    mark: str
    notes: Notes
    seconds: int
    filling: bool = False
    reader: str = ""
    on_worker: bool = False
    is_kept: bool = False
    is_retry: bool = False
    is_long: bool = False
    progress: tuple[float, str] = (0.0, "Starting")
    ended: threading.Event = field(default_factory=threading.Event)

    def __post_init__(self) -> None:
        self._last_wanted = time.monotonic()
        self._published = self.progress, time.monotonic()

    def claim(self) -> bool:
        return self.notes.claim(entry(self.key, "running"), self.progress, LEASE_SECONDS)

    def report(self, done: float, message: str) -> None:
        self.progress = float(done), message

    def publish(self) -> None:
        """Renews the lease, and tells other servers how far it has come."""
        told, when = self._published
        if self.progress != told or time.monotonic() - when > _RENEW_SECONDS:
            self._published = self.progress, time.monotonic()
            self._note("running", self.progress, LEASE_SECONDS)

    def is_current(self) -> bool:
        """A job whose data may have been deleted must store nothing."""
        return traces.mark() == self.mark

    def is_cancelled(self) -> bool:
        return bool(self.notes.get(entry(self.key, "stopped")))

    def is_wanted(self) -> bool:
        if self.is_kept:
            return True
        readers = self.notes.get(entry(self.key, "wanted"))
        if readers:
            self._last_wanted = time.monotonic()
        if readers is None:
            return time.monotonic() - self._last_wanted < _SILENCE_SECONDS
        return bool(readers)

    def settle(self, outcome: Message | None) -> None:
        """Leaves what its process answered, or that it died, where the page will find it."""
        if outcome is None:
            self.stop(DEAD)
            return
        kind, body = outcome
        if kind is Kind.RESULT:
            self._store(body)
        elif kind is Kind.REFUSAL:
            self._note("error", pickle.loads(body), READER_SECONDS)
            self.excuse()
        elif kind is Kind.FAULT:
            log.error("Unexpected %s", body.decode())
            self.stop(FAULT)
        else:
            self.excuse()

    def stop(self, reason: str) -> None:
        self._note("stopped", reason, max(self.seconds, READER_SECONDS))

    def excuse(self) -> None:
        self._note("excused", True, remembered_for(self.seconds))

    def release(self) -> None:
        self.notes.delete(entry(self.key, "running"))

    def _store(self, packed: bytes) -> None:
        is_stored = keep(self.key, packed, KEPT_SECONDS, self.is_current, self.notes.shared)
        # The cache may have taken it last time too, only to evict it. Nobody asks a worker.
        if (self.is_retry or not is_stored) and not self.on_worker:
            hold(self.key, packed, self.is_current)

    def _note(self, name: str, value: object, seconds: int) -> None:
        keep(entry(self.key, name), value, seconds, self.is_current, self.notes)


def remembered_for(job_seconds: int) -> int:
    """How long a run counts against its job: long enough for two jobs to evict each other."""
    return 2 * job_seconds + READER_SECONDS
