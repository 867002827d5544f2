"""The store behind Flask-Caching: Redis if it is set, else files, and never a mixture.

Either may fail at any moment. A read then finds nothing, and a write says that it failed.
"""

import errno
import gc
import logging
import pickle
import shutil
import sqlite3
import time
import zlib
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Any

import diskcache
from flask import Flask
from flask_caching.backends.base import BaseCache

from server.settings import Settings

if TYPE_CHECKING:
    from server.cache_redis import RedisStore

_REST_SECONDS = 10
"""A store that has failed is left alone this long, so that no page waits for it twice."""
_LOCK_SECONDS = 2
_ONLY_LOCKED = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED)
_CHECKSUM_BYTES = 4
log = logging.getLogger("knockon")


class Files:
    """A private folder of bounded size. Losing it loses nothing that cannot be computed again."""

    def __init__(self, folder: Path, megabytes: int) -> None:
        self._folder = folder
        self._limit = megabytes * 2**20
        self._opened: tuple[diskcache.Cache, int | None] | None = None
        self._condemned: int | None = None
        """A damaged database that would not go: Windows removes no file while it is open."""

    def read(self, key: str) -> bytes | None:
        return self._use(lambda files: files.get(key))

    def write(self, key: str, value: bytes, seconds: int | None, if_new: bool) -> bool:
        return self._use(lambda files: (files.add if if_new else files.set)(key, value, seconds))

    def remove(self, key: str) -> bool:
        return self._use(lambda files: files.delete(key))

    def _use(self, step: Callable[[diskcache.Cache], Any]) -> Any:
        if self._condemned is not None:
            self._remove_condemned()
        identity = self._identity()
        try:
            return step(self._open(identity))
        except (OSError, ValueError, sqlite3.Error, diskcache.Timeout) as error:
            self._close()
            # Another process may have replaced the database already.
            if _calls_for_a_new_folder(error) and self._identity() == identity:
                shutil.rmtree(self._folder, ignore_errors=True)
                self._condemned = identity if self._identity() == identity else None
            raise ConnectionError(f"The file cache failed ({type(error).__name__})") from error

    def _remove_condemned(self) -> None:
        condemned, self._condemned = self._condemned, None
        self._close()
        gc.collect()  # only this closes other threads' connections, and that of a failed opening
        if self._identity() == condemned:
            shutil.rmtree(self._folder, ignore_errors=True)

    def _open(self, identity: int | None) -> diskcache.Cache:
        opened = self._opened
        if opened is None or opened[1] != identity:
            self._close()
            # The values are pickles, so nobody else may write here.
            self._folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._folder.mkdir(mode=0o700, exist_ok=True)
            if identity is not None:
                self._check_unlocked()
            files = diskcache.Cache(self._folder, _LOCK_SECONDS, size_limit=self._limit)
            opened = self._opened = files, self._identity()
        return opened[0]

    def _check_unlocked(self) -> None:
        """Diskcache would wait a minute to open it, whatever its timeout, and so would the page."""
        path = self._folder / diskcache.core.DBNAME
        with closing(sqlite3.connect(path, _LOCK_SECONDS)) as database:
            database.execute("BEGIN IMMEDIATE")

    def _close(self) -> None:
        opened, self._opened = self._opened, None
        if opened is not None:
            opened[0].close()  # or a new connection would share this one's broken state

    def _identity(self) -> int | None:
        try:
            return (self._folder / diskcache.core.DBNAME).stat().st_ino
        except OSError:
            return None


def _calls_for_a_new_folder(error: Exception) -> bool:
    """Only a lock passes by itself. On a full disk, the user's data need the room more than we."""
    if isinstance(error, sqlite3.Error):
        return getattr(error, "sqlite_errorcode", 0) & 0xFF not in _ONLY_LOCKED
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EDQUOT)
    return isinstance(error, ValueError)


class Backend(BaseCache):
    def __init__(self, settings: Settings) -> None:
        super().__init__()
        self._store: Files | RedisStore
        if settings.redis_url:
            from server import cache_redis

            self._store = cache_redis.RedisStore(settings.redis_url)
        else:
            self._store = Files(settings.home / "cache", settings.cache_mb)
        self._most_bytes = settings.cache_mb * 2**20 // 2
        self._resting_until = 0.0

    @classmethod
    def factory(cls, app: Flask, config: dict, args: list, kwargs: dict) -> "Backend":
        return cls(app.config["KNOCKON"])

    def get(self, key: str) -> Any:
        sealed = self._try(self._store.read, key)
        return _unsealed(sealed) if isinstance(sealed, bytes) else None

    def set(self, key: str, value: object, timeout: Any = None) -> bool:
        return self._write(key, value, timeout, if_new=False)

    def add(self, key: str, value: object, timeout: Any = None) -> bool:
        return self._write(key, value, timeout, if_new=True)

    def delete(self, key: str) -> bool:
        return bool(self._try(self._store.remove, key))

    def _write(self, key: str, value: object, seconds: int | None, if_new: bool) -> bool:
        if isinstance(value, bytes) and len(value) > self._most_bytes:
            return False
        return bool(self._try(self._store.write, key, _sealed(value), seconds, if_new))

    def _try(self, step: Callable[..., Any], *arguments: object) -> Any:
        if time.monotonic() < self._resting_until:
            return None
        try:
            return step(*arguments)
        except ConnectionError as error:
            log.warning("%s. Going on without it for %d seconds", str(error), _REST_SECONDS)
            self._resting_until = time.monotonic() + _REST_SECONDS
            return None


def _sealed(value: object) -> bytes:
    """With a checksum, since a damaged disk could otherwise change a figure unnoticed."""
    is_raw = isinstance(value, bytes)
    body = value if isinstance(value, bytes) else pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
    checksum = zlib.crc32(body, is_raw).to_bytes(_CHECKSUM_BYTES)
    return b"".join([checksum, bytes([is_raw]), body])


def _unsealed(sealed: bytes) -> object:
    is_raw = sealed[_CHECKSUM_BYTES : _CHECKSUM_BYTES + 1] == b"\x01"
    body = sealed[_CHECKSUM_BYTES + 1 :]
    if not body or zlib.crc32(body, is_raw).to_bytes(_CHECKSUM_BYTES) != sealed[:_CHECKSUM_BYTES]:
        return None
    return body if is_raw else pickle.loads(body)
