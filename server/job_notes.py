"""What servers and workers tell each other about a job: short notes, all of which expire.

| Note      | Says                                                                   |
| `wanted`  | Which readers wait for it. Empty once the last has moved on            |
| `tab-…`   | That this reader has cancelled it, though others may still want it     |
| `running` | How far it has come. Whoever holds the job renews it, as a lease       |
| `error`   | Its refusal, such as bad input                                         |
| `stopped` | Why it will not run until somebody asks for that                       |
| `excused` | That its last run left no result for a good reason, and does not count |

`server/worker.py` adds those of a job on its way to a worker.
"""

import threading
import time
from typing import Any

from flask_caching.backends.base import BaseCache

LEASE_SECONDS = 8
"""A job whose holder has been silent this long is started afresh."""
READER_SECONDS = 90
"""Longer than the minute for which a browser lets a hidden tab sleep."""
_PURGE_EVERY_SECONDS = 60


def entry(key: str, name: str) -> str:
    return f"job:{key}:{name}"


class Notes:
    """In the cache. One that the cache refuses still serves this process and the jobs it holds."""

    def __init__(self, shared: BaseCache) -> None:
        self.shared = shared
        self._own: dict[str, tuple[object, float]] = {}
        self._lock = threading.Lock()
        self._next_purge = 0.0

    def get(self, name: str) -> Any:
        own = self.get_own(name)
        return self.shared.get(name) if own is None else own

    def set(self, name: str, value: object, seconds: int) -> bool:
        if self.shared.set(name, value, seconds):
            self._forget(name)
        else:
            self.shared.delete(name)  # or others would go on reading what it said before
            self.set_own(name, value, seconds)
        return True

    def claim(self, name: str, value: object, seconds: int) -> bool:
        """False only if another process is known to have it."""
        return self.shared.add(name, value, seconds) or self.shared.get(name) is None

    def delete(self, name: str) -> None:
        self.shared.delete(name)
        self._forget(name)

    def get_own(self, name: str) -> Any:
        value, expires = self._own.get(name, (None, 0.0))
        return value if time.monotonic() < expires else None

    def set_own(self, name: str, value: object, seconds: int) -> None:
        now = time.monotonic()
        with self._lock:
            if now > self._next_purge:
                self._own = {name: note for name, note in self._own.items() if note[1] > now}
                self._next_purge = now + _PURGE_EVERY_SECONDS
            self._own[name] = value, now + seconds

    def clear_own(self) -> None:
        with self._lock:
            self._own = {}

    def _forget(self, name: str) -> None:
        with self._lock:
            self._own.pop(name, None)
