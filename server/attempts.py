"""Failed sign-ins, counted by address for every server process that shares KNOCKON_HOME.

A failure is an empty file, named for its address and its time. So the count owes nothing to the
cache or to Redis, has no content to be damaged, outlasts a restart, and takes next to no room.
"""

import hmac
import os
import secrets
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from filelock import FileLock

from server.logs import log

MOST_FAILURES = 10
WINDOW_SECONDS = 600
_LOCK_SECONDS = 2


class Attempts:
    """Ask `allowed` and tell `failed` within one `turn`, or guesses sent at once would all pass."""

    def __init__(self, home: Path, secret: str) -> None:
        self._home = home
        self._folder = home / "sign-ins"
        self._secret = secret.encode()
        self._threads = threading.Lock()
        self._own: set[str] = set()
        """This process's failures, which count even if they could not be written."""

    @contextmanager
    def turn(self) -> Iterator[None]:
        with self._threads, ExitStack() as held:
            with suppress(OSError):  # a disk that fails must not keep everybody out
                self._home.mkdir(mode=0o700, parents=True, exist_ok=True)
                self._folder.mkdir(mode=0o700, exist_ok=True)
                held.enter_context(FileLock(self._folder / ".lock", timeout=_LOCK_SECONDS))
            yield

    def allowed(self, address: str) -> bool:
        stem = self._stem(address)
        return sum(name.startswith(stem) for name in self._recent()) < MOST_FAILURES

    def failed(self, address: str) -> None:
        name = f"{self._stem(address)}-{secrets.token_hex(4)}-{int(time.time())}"
        self._own.add(name)
        try:
            (self._folder / name).touch()
        except OSError as error:
            log.warning("Only this process counts failed sign-ins: %s", type(error).__name__)

    def _stem(self, address: str) -> str:
        """An address may come from a proxy's header, so it never becomes a file's name."""
        return hmac.new(self._secret, address.encode(), "sha256").hexdigest()[:16]

    def _recent(self) -> set[str]:
        """The failures that still count. The rest are removed."""
        names = set(self._own)
        with suppress(OSError):
            names.update(name for name in os.listdir(self._folder) if not name.startswith("."))
        expired = set(filter(_has_expired, names))
        self._own -= expired
        for name in expired:
            with suppress(OSError):
                (self._folder / name).unlink()
        return names - expired


def _has_expired(name: str) -> bool:
    """Or lies far ahead: a clock that was wrong must not shut an address out for long."""
    when = name.rpartition("-")[2]
    return not when.isdecimal() or abs(time.time() - int(when)) >= WINDOW_SECONDS
