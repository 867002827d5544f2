"""Results, kept under a hash of the function, the content of its arguments and the code."""

import functools
import pickle
import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable
from importlib.util import find_spec
from pathlib import Path
from typing import Any, Protocol, TypeVar

from flask import Flask, g, has_request_context
from flask_caching import Cache

import netcore
from netcore.hashing import content_hash
from netcore.paths import dashboard_folder
from netcore.store import traces

T = TypeVar("T")
Found = tuple[Any]
"""A result inside a tuple, since the result itself may be None."""
KEPT_SECONDS = 7 * 24 * 3600
_MOST_SHARED_BYTES = 4 * 2**20
_MOST_RECENT_BYTES = 256 * 2**20
_MOST_RECENT = 200
_MOST_HELD = 5000
_MOST_PARTS = 1000
_MOST_PART_BYTES = 4 * 2**20
# A result this quick costs less to compute again than to pickle and store, and cannot be large.
_WORTH_SHARING_SECONDS = 0.003
_QUICK_RESULT_BYTES = 2**20

cache = Cache(config={"CACHE_TYPE": "server.cache_backend.Backend"}, with_jinja2_ext=False)


class Store(Protocol):
    def set(self, key: str, value: Any, seconds: int, /) -> bool | None: ...
    def delete(self, key: str, /) -> object: ...


class Recent:
    """This process's latest results. They need no unpickling, and may be too big to share."""

    def __init__(self, most: int = _MOST_RECENT, most_bytes: int | None = None) -> None:
        self._most = most
        self._most_bytes = most_bytes
        self._bytes = 0
        self._items: OrderedDict[Hashable, tuple[Found, int]] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Found | None:
        with self._lock:
            if not (item := self._items.get(key)):
                return None
            self._items.move_to_end(key)
            return item[0]

    def put(self, key: Hashable, value: Found, size: int) -> None:
        with self._lock:
            if replaced := self._items.get(key):
                self._bytes -= replaced[1]
            self._bytes += size
            self._items[key] = value, size
            while len(self._items) > 1 and self._is_full():
                _, (_, freed) = self._items.popitem(last=False)
                self._bytes -= freed

    def clear(self) -> None:
        with self._lock:
            self._items.clear()
            self._bytes = 0

    def _is_full(self) -> bool:
        most_bytes = self._most_bytes or _MOST_RECENT_BYTES
        return len(self._items) > self._most or self._bytes > most_bytes


_recent = Recent()
_held = Recent(_MOST_HELD)
"""Packed results of jobs that the cache would not keep. Quick results cannot push them out."""
page_parts = Recent(_MOST_PARTS, _MOST_PART_BYTES)
"""Components that many replies share. They may hold names, so an erasure drops them too."""


def init_cache(server: Flask) -> None:
    cache.init_app(server)
    cache.app = server  # so that threads outside a request can reach it


def key_of(function: Callable[..., object], *arguments: object) -> str:
    return content_hash(code_version(), function.__module__, function.__qualname__, arguments)


def cached(function: Callable[..., T], *arguments: object) -> T:
    """`function(*arguments)`, computed only if no process has it. Never change what it returns."""
    key = key_of(function, *arguments)
    if found := look_up(key):
        return found[0]
    start = time.perf_counter()
    value = function(*arguments)
    if time.perf_counter() - start < _WORTH_SHARING_SECONDS:
        _recent.put(key, (value,), _QUICK_RESULT_BYTES)
        return value
    packed = pack(value)
    _recent.put(key, (value,), len(packed))
    if len(packed) <= _MOST_SHARED_BYTES:
        keep(key, packed, KEPT_SECONDS, is_current)
    return value


def keep(
    key: str, value: object, seconds: int, is_wanted: Callable[[], bool], store: Store = cache
) -> bool:
    """Store what holds figures, unless they have been erased since the work on them began."""
    if not is_wanted():
        return False
    is_stored = bool(store.set(key, value, seconds))
    if is_wanted():
        return is_stored
    store.delete(key)
    traces.compact_cache()
    return False


def hold(key: str, packed: bytes, is_wanted: Callable[[], bool]) -> None:
    """As `keep`, but in this process's memory."""
    _held.put(key, (packed,), len(packed))
    if not is_wanted():
        _held.clear()


def is_current() -> bool:
    """Whether nothing has been erased since this request began."""
    if not has_request_context() or "erasure" not in g:
        return True
    return g.erasure == traces.mark()


def forget() -> None:
    """Drop every figure that this process remembers."""
    _recent.clear()
    _held.clear()
    page_parts.clear()
    traces.forget()


def pack(value: object) -> bytes:
    return pickle.dumps((value,), pickle.HIGHEST_PROTOCOL)


def look_up(key: str) -> Found | None:
    found = _recent.get(key)
    if found:
        return found
    held = _held.get(key)
    if packed := held[0] if held else cache.get(key):
        found = pickle.loads(packed)
        _recent.put(key, found, len(packed))
    return found


@functools.cache
def code_version() -> str:
    dashboard = dashboard_folder()
    parts = [dashboard / name for name in ("pages", "components", "server")]
    folders = [Path(netcore.__file__).parent, *parts]
    files = [path for folder in folders for path in sorted(folder.rglob("*.py"))]
    # What was worked out without Infomap must not be shown once it has been installed.
    return content_hash([path.read_bytes() for path in files], find_spec("infomap") is None)
