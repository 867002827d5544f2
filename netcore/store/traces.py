"""Erasing what figures leave outside their own folder: results, jobs, uploads and memory.

A result is kept under a hash of its inputs, and an upload belongs to no dataset yet, so nothing
says whose they are. All of them go. Each erasure has a new `mark`, by which every server learns
of it: see `server/erasure.py`.
"""

import os
import secrets
import shutil
import sqlite3
import sys
from contextlib import closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from netcore import disk
from netcore.paths import home_folder
from netcore.store.committing import write_whole

if TYPE_CHECKING:
    from redis import Redis

REDIS_PREFIX = "knockon:"
_REDIS_MARK = "knockon-erased"
_DATABASE = "cache.db"


def cache_folder() -> Path:
    return home_folder() / "cache"


def uploads_folder() -> Path:
    return disk.unlimited(home_folder() / "uploads")


def mark() -> str:
    """Changes with every erasure. Empty if there has been none."""
    try:
        return disk.read(home_folder() / "erased").decode()
    except FileNotFoundError:
        return ""


def erase(with_uploads: bool) -> list[str]:
    """Returns the places that could not be cleared: "Redis", or the paths of folders."""
    left = []
    try:
        write_whole(home_folder() / "erased", secrets.token_hex(8).encode())
    except OSError:
        left.append("the memory of any running server")
    if with_uploads and not _removed(uploads_folder()):
        left.append(str(uploads_folder()))
    if not _cache_emptied():
        left.append(str(cache_folder()))
    url = os.environ.get("KNOCKON_REDIS_URL", "").strip()
    if url and not redis_emptied(url):
        left.append("Redis")
    forget()
    return left


def forget() -> None:
    """Drop what this process remembers, which includes headings and names that it has read."""
    for name, module in list(sys.modules.items()):
        if name.startswith("netcore."):
            for member in list(vars(module).values()):
                if hasattr(type(member), "cache_clear"):
                    member.cache_clear()


def redis_client(url: str, seconds: float) -> "Redis":
    """It gives up after `seconds`. Over TLS it checks the certificate and its host name."""
    from redis import Redis
    from redis.backoff import NoBackoff
    from redis.retry import Retry

    checks = {"ssl_check_hostname": True} if url.startswith("rediss://") else {}
    retry = Retry(NoBackoff(), 1)
    return Redis.from_url(
        url, socket_timeout=seconds, socket_connect_timeout=1, retry=retry, **checks
    )


def redis_emptied(url: str) -> bool:
    """Remove Knockon's keys, unless that has been done since the last erasure."""
    from redis.exceptions import OutOfMemoryError, RedisError

    # Servers that share a Redis share a home, so one mark serves them all.
    wanted = mark().encode()
    try:
        with redis_client(url, seconds=5) as redis:
            if wanted and redis.get(_REDIS_MARK) == wanted:
                return True
            for key in redis.scan_iter(f"{REDIS_PREFIX}*", count=1000):
                redis.delete(key)
            with suppress(OutOfMemoryError):  # it is full of another program's keys
                redis.set(_REDIS_MARK, wanted)
    except (RedisError, ValueError):
        return False
    return True


def compact_cache(emptying: bool = False) -> bool:
    """SQLite keeps deleted rows in its free pages and in its write-ahead log. Drop those too."""
    path = cache_folder() / _DATABASE
    if not path.exists():
        return True
    try:
        with closing(sqlite3.connect(path, timeout=30, isolation_level=None)) as database:
            if emptying:
                database.execute("DELETE FROM Cache")
            database.execute("VACUUM")
            is_busy = database.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]
    except sqlite3.Error:
        return False
    return not is_busy


def _cache_emptied() -> bool:
    """In place, since a running server holds the database open. Large results are files."""
    if not compact_cache(emptying=True):
        return _removed(cache_folder())
    for path in cache_folder().glob("*/*/*"):
        with suppress(OSError):
            path.unlink()
        if path.exists():
            return False
    return True


def _removed(folder: Path) -> bool:
    """Whether all that it held is gone. A server may already be filling it again."""
    held = list(folder.rglob("*"))
    left = disk.remove_all([path for path in held if path.is_file()])
    shutil.rmtree(folder, ignore_errors=True)
    return not left
