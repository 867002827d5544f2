"""Redis as the cache's store. It is imported only where one is set."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from redis import RedisError
from redis.exceptions import OutOfMemoryError

from netcore.store.traces import REDIS_PREFIX, redis_client

_RESULTS = REDIS_PREFIX + "[0-9a-f]" * 64
_SMALL_BYTES = 2**16
_MOST_BYTES = 500 * 2**20  # Redis takes no longer string
_AT_ONCE = 1000


class RedisStore:
    def __init__(self, url: str) -> None:
        self._redis: Any = redis_client(url, seconds=2)

    def read(self, key: str) -> bytes | None:
        with _failing():
            return self._redis.get(REDIS_PREFIX + key)

    def write(self, key: str, value: bytes, seconds: int | None, if_new: bool) -> bool:
        """One command sets the value and its expiry, so that no key is left for ever."""
        with _failing():
            if len(value) > _SMALL_BYTES and len(value) > self._most_bytes():
                return False
            while True:
                try:
                    return bool(self._redis.set(REDIS_PREFIX + key, value, ex=seconds, nx=if_new))
                except OutOfMemoryError:
                    if self._made_room():
                        continue
                    if len(value) > _SMALL_BYTES:
                        return False
                    raise

    def remove(self, key: str) -> bool:
        with _failing():
            return bool(self._redis.delete(REDIS_PREFIX + key))

    def _most_bytes(self) -> int:
        """Redis would evict all that it has, the queue too, before refusing a larger value."""
        with suppress(RedisError):  # a hosted Redis may not say
            if limit := self._redis.info("memory").get("maxmemory"):
                return min(limit // 4, _MOST_BYTES)
        return _MOST_BYTES

    def _made_room(self) -> bool:
        """With no eviction policy a full Redis stays full. The older half of our results goes."""
        keys = list(self._redis.scan_iter(_RESULTS, count=_AT_ONCE))
        with self._redis.pipeline(transaction=False) as asking:
            for key in keys:
                asking.ttl(key)
            oldest_first = [key for _, key in sorted(zip(asking.execute(), keys, strict=True))]
        older = oldest_first[: (len(keys) + 1) // 2]
        if older:
            self._redis.delete(*older)
        return bool(older)


@contextmanager
def _failing() -> Iterator[None]:
    try:
        yield
    except RedisError as error:
        raise ConnectionError(f"Redis failed ({type(error).__name__})") from error
