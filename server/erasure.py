"""What a server does when a dataset is deleted or purged, by itself or by another process."""

import time

from flask import current_app, g

from netcore.store import traces
from server import cache, jobs

_RETRY_SECONDS = 10


class Watch:
    """Call it before each request. It drops this process's memory after every erasure.

    It also empties Redis, which whoever erased may not have known of, or not have reached.
    """

    def __init__(self) -> None:
        self._forgotten_at = traces.mark()
        self._redis_emptied_at = ""
        self._next_try = 0.0

    def __call__(self) -> None:
        mark = g.erasure = traces.mark()
        if mark != self._forgotten_at:
            _forget()
            self._forgotten_at = mark
        url = current_app.config["KNOCKON"].redis_url
        if not url or mark == self._redis_emptied_at or time.monotonic() < self._next_try:
            return
        if traces.redis_emptied(url):
            self._redis_emptied_at = mark
        else:
            self._next_try = time.monotonic() + _RETRY_SECONDS


def after_request(error: BaseException | None) -> None:
    """A request that an erasure overtook, or that made one, may have remembered old figures."""
    if not cache.is_current():
        _forget()


def _forget() -> None:
    cache.forget()
    jobs.forget_notes()
