"""Requests are threads of one interpreter. These settings keep a long one from holding the rest."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from functools import cached_property

from netcore import disk

# A request gives the interpreter up hundreds of times, for each file and most steps of NumPy.
# Beside a busy thread it waits this long to get it back each time, and Python's default is 5 ms.
_TURN_SECONDS = 0.0003
# There the wait is cut down to whole milliseconds. At none, every waiting thread would spin.
_TURN_SECONDS_ON_WINDOWS = 0.001


_LIGHT_SECONDS = 0.06


class Turns:
    """Light requests end sooner one after another than all at once, changing places all the time.

    A request waits for the one that has the turn only until that has proved not to be light.
    """

    def __init__(self, light_seconds: float = _LIGHT_SECONDS) -> None:
        self._light_seconds = light_seconds
        self._lock = threading.Lock()
        self._heavy_from = 0.0

    @contextmanager
    def take(self) -> Iterator[None]:
        has_turn = self._lock.acquire(timeout=max(self._heavy_from - time.monotonic(), 0))
        if has_turn:
            self._heavy_from = time.monotonic() + self._light_seconds
        try:
            yield
        finally:
            if has_turn:
                self._lock.release()


def share_the_interpreter() -> None:
    sys.setswitchinterval(_TURN_SECONDS_ON_WINDOWS if disk.ON_WINDOWS else _TURN_SECONDS)
    if sys.version_info < (3, 12):
        _unlock_cached_properties()


def _unlock_cached_properties() -> None:
    """As Python 3.12 did (cpython#87634).

    In 3.11 a cached property has one lock for every instance of its class. So while one reader's
    question opened a large dataset, nobody else's could open any.
    """
    no_lock = property(lambda self: nullcontext(), lambda self, lock: None)
    setattr(cached_property, "lock", no_lock)  # noqa: B010
