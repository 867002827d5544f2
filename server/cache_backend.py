"""The store behind Flask-Caching: Redis where it is set and answering, else files."""

import logging
import sqlite3
import time
from pathlib import Path
from typing import Any

import diskcache
from flask import Flask
from flask_caching.backends.base import BaseCache

from netcore.store.traces import REDIS_PREFIX
from server.settings import Settings

_RETRY_SECONDS = 10
log = logging.getLogger("knockon")


class Files:
    """A private folder of bounded size. Losing it loses nothing that cannot be computed again."""

    def __init__(self, folder: Path, megabytes: int) -> None:
        self._folder = folder
        self._limit = megabytes * 2**20
        self._opened: diskcache.Cache | None = None

    def call(self, method: str, *arguments: object) -> Any:
        try:
            if self._opened is None or not self._folder.is_dir():
                # The values are pickles, so nobody else may write here.
                self._folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
                self._folder.mkdir(mode=0o700, exist_ok=True)
                self._opened = diskcache.Cache(self._folder, timeout=5, size_limit=self._limit)
            return getattr(self._opened, method)(*arguments)
        except (OSError, sqlite3.Error, diskcache.Timeout) as error:
            log.warning("The file cache failed: %s", type(error).__name__)
            if self._opened is not None:
                self._opened.close()  # or a new connection would share this one's broken state
            self._opened = None
            return None


class Backend(BaseCache):
    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self._files = Files(settings.home / "cache", settings.cache_mb)
        self._redis = _connect(settings.redis_url) if settings.redis_url else None
        self._down_until = 0.0

    @classmethod
    def factory(cls, app: Flask, config: dict, args: list, kwargs: dict) -> "Backend":
        return cls(app.config["KNOCKON"])

    @property
    def on_redis(self) -> bool:
        return self._redis is not None and time.monotonic() > self._down_until

    def get(self, key: str) -> Any:
        return self._call("get", key)

    def set(self, key: str, value: object, timeout: Any = None) -> bool:
        return bool(self._call("set", key, value, timeout))

    def add(self, key: str, value: object, timeout: Any = None) -> bool:
        return bool(self._call("add", key, value, timeout))

    def delete(self, key: str) -> bool:
        return bool(self._call("delete", key))

    def _call(self, method: str, *arguments: object) -> Any:
        if self.on_redis:
            from redis import RedisError

            try:
                return getattr(self._redis, method)(*arguments)
            except RedisError as error:
                log.warning("Redis failed (%s); using the file cache", type(error).__name__)
                self._down_until = time.monotonic() + _RETRY_SECONDS
        return self._files.call(method, *arguments)


def _connect(url: str) -> BaseCache:
    from flask_caching.backends.rediscache import RedisCache
    from redis import Redis
    from redis.backoff import NoBackoff
    from redis.retry import Retry

    client = Redis.from_url(
        url, socket_timeout=2, socket_connect_timeout=1, retry=Retry(NoBackoff(), 1)
    )
    return RedisCache(client, key_prefix=REDIS_PREFIX)
