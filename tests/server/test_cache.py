import errno
import gc
import os
import shutil
import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import diskcache
import pytest

from server import cache, cache_backend
from tests.conftest import modes

MB = 1024 * 1024


@pytest.fixture
def runs(bare_server, clock, monkeypatch):
    """How often a result is computed when one process asks twice, and then another asks."""
    bare_server()
    monkeypatch.setattr(cache, "time", clock)

    def count(seconds, value):
        calls = []

        def work(seconds):
            calls.append(seconds)
            clock.sleep(seconds)
            return value

        assert cache.cached(work, seconds) == cache.cached(work, seconds) == value
        assert len(calls) == 1
        monkeypatch.setattr(cache, "_recent", cache.Recent())
        assert cache.cached(work, seconds) == value
        return len(calls)

    return count


def test_a_result_is_shared_if_it_is_slow_and_small(runs):
    assert runs(0.002, "quick") == 2
    assert runs(0.004, None) == 1
    assert runs(1, bytes(4 * MB - 100)) == 1
    assert runs(2, bytes(4 * MB)) == 2


def test_a_shared_result_lasts_a_week(runs, home):
    runs(1, "slow")
    with diskcache.Cache(home / "cache") as files:
        (key,) = files
        _, expires = files.get(key, expire_time=True)
        assert round((expires - time.time()) / 86_400) == 7
        assert files.size_limit == 1000 * MB


def test_the_key_depends_on_the_function_and_its_arguments():
    assert cache.key_of(min, 1) == cache.key_of(min, 1)
    assert len({cache.key_of(min, 1), cache.key_of(min, 2), cache.key_of(max, 1)}) == 3


def test_the_least_recently_used_of_two_hundred_goes_first():
    recent = cache.Recent()
    for number in range(200):
        recent.put(str(number), (number,), 1)
    recent.get("0")
    recent.put("new", (None,), 1)
    assert [recent.get(key) for key in "012"] == [(0,), None, (2,)]


def test_recent_results_fit_in_256_megabytes_but_the_latest_always_stays():
    recent = cache.Recent()
    recent.put("a", (1,), 255 * MB)
    recent.put("b", (2,), MB)
    assert recent.get("a") == (1,)
    recent.put("c", (3,), 1)
    assert recent.get("b") is None
    recent.put("huge", (4,), 300 * MB)
    assert (recent.get("c"), recent.get("huge")) == (None, (4,))


def test_the_folder_is_private_and_may_be_lost(configure, home):
    backend = cache_backend.Backend(configure())
    assert backend.add("a", 1) and not backend.add("a", 2)
    assert modes(home, home / "cache") == [0o700, 0o700]
    shutil.rmtree(home / "cache")
    assert backend.get("a") is None
    assert backend.set("a", 3) and backend.delete("a")


def overwrite(path, start, content):
    with path.open("r+b") as file:
        file.seek(start)
        file.write(content)


@pytest.mark.parametrize("start", [0, 4096], ids=["its header", "its tables"])
def test_a_damaged_database_is_replaced_for_every_process(
    configure, home, clock, monkeypatch, start
):
    monkeypatch.setattr(cache_backend, "time", clock)
    first, second = cache_backend.Backend(configure()), cache_backend.Backend(configure())
    first.set("a", 1)
    first._store._close()
    overwrite(home / "cache" / "cache.db", start, b"junk" * 10_000)
    assert first.get("a") is None and not first.set("a", 2)
    assert second.set("a", 3)
    clock.sleep(11)
    assert first.get("a") == 3


@pytest.mark.skipif(not os.path.isdir("/proc/self/fd"), reason="It looks there for open files")
@pytest.mark.parametrize("is_in_use", [False, True])
def test_a_damaged_database_is_replaced_where_an_open_file_cannot_be_removed(
    configure, home, clock, monkeypatch, is_in_use
):
    """As on Windows. Each thread has a connection of its own."""
    database = home / "cache" / "cache.db"

    def unlink(path, real=os.unlink, **options):
        opened = {os.path.realpath(link) for link in Path("/proc/self/fd").iterdir()}
        if str(database.with_name(os.path.basename(path))) in opened:
            raise PermissionError(errno.EACCES, "It is being used by another process")
        real(path, **options)

    monkeypatch.setattr(os, "unlink", unlink)
    monkeypatch.setattr(cache_backend, "time", clock)
    backend = cache_backend.Backend(configure())
    backend.set("a", 1)
    with ThreadPoolExecutor(1) as other:
        if is_in_use:
            assert other.submit(backend.get, "a").result() == 1
            with closing(sqlite3.connect(database)) as connection:
                connection.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        else:
            backend._store._close()
        overwrite(database, 4096, b"junk" * 10_000)
        gc.disable()  # or it might close the connections by luck
        try:
            assert backend.get("a") is None
            clock.sleep(11)
            assert backend.set("a", 2) and backend.get("a") == 2
        finally:
            gc.enable()


def test_a_database_that_cannot_be_written_is_replaced(configure, home):
    first = cache_backend.Backend(configure())
    first.set("a", 1)
    first._store._close()
    overwrite(home / "cache" / "cache.db", 18, b"\x03")  # SQLite's own mark, which binds root too
    assert not cache_backend.Backend(configure()).set("a", 2)
    assert first.set("a", 3)


def test_a_locked_database_is_neither_waited_for_nor_thrown_away(configure, home, monkeypatch):
    monkeypatch.setattr(cache_backend, "_LOCK_SECONDS", 0.01)
    first, second = cache_backend.Backend(configure()), cache_backend.Backend(configure())
    first.set("a", 1)
    with closing(sqlite3.connect(home / "cache" / "cache.db")) as other, monkeypatch.context() as m:
        other.execute("BEGIN IMMEDIATE")
        m.setattr(diskcache.core.time, "sleep", lambda _: pytest.fail("Diskcache is waiting"))
        assert not second.set("a", 2)
    assert first.get("a") == 1


def test_a_database_that_is_cut_short_while_open_is_a_miss(configure, home):
    backend = cache_backend.Backend(configure())
    for number in range(50):
        backend.set(str(number), bytes(3000))
    backend._store._close()
    assert backend.get("0") == bytes(3000)
    os.truncate(home / "cache" / "cache.db", 4096)
    assert backend.get("49") is None


def test_a_process_notices_that_another_has_replaced_the_database(configure, home):
    first, second = cache_backend.Backend(configure()), cache_backend.Backend(configure())
    first.set("a", 1)
    shutil.rmtree(home / "cache")
    second.set("a", 2)
    assert first.get("a") == 2


def test_a_changed_byte_is_a_miss_and_never_another_figure(configure, home):
    backend = cache_backend.Backend(configure())
    backend.set("a", bytes(100_000))
    assert backend.get("a") == bytes(100_000)
    (path,) = (home / "cache").glob("*/*/*")
    overwrite(path, 500, b"\x01")
    assert backend.get("a") is None


def test_on_a_full_disk_the_cache_gives_up_its_room(configure, home, monkeypatch):
    def full(*arguments, **options):
        raise OSError(errno.ENOSPC, "No space left on device")

    backend = cache_backend.Backend(configure())
    backend.set("a", bytes(100_000))
    monkeypatch.setattr(diskcache.Disk, "store", full)
    assert not backend.set("b", bytes(100_000))
    assert list(home.iterdir()) == []
