"""Ten failed sign-ins in ten minutes, whichever process meets them."""

import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from server import attempts
from server.attempts import Attempts

ADDRESS = "192.0.2.1"


@pytest.fixture
def now(monkeypatch):
    clock = SimpleNamespace(seconds=1_800_000_000)
    monkeypatch.setattr(attempts, "time", SimpleNamespace(time=lambda: clock.seconds))
    return clock


def mistype(counter, address=ADDRESS, pause=0):
    """Whether the attempt was heard."""
    with counter.turn():
        if not counter.allowed(address):
            return False
        time.sleep(pause)
        counter.failed(address)
        return True


def test_attempts_that_reach_several_servers_at_once_count_as_ten(tmp_path):
    servers = [Attempts(tmp_path, "key") for _ in range(3)] * 6
    with ThreadPoolExecutor(len(servers)) as pool:
        assert sum(pool.map(lambda server: mistype(server, pause=0.005), servers)) == 10
    restarted = Attempts(tmp_path, "key")
    assert (mistype(restarted), mistype(restarted, "192.0.2.2")) == (False, True)


@pytest.mark.parametrize(("later", "heard"), [(599, False), (600, True), (-86_400, True)])
def test_failures_count_for_ten_minutes_and_then_leave_no_trace(tmp_path, now, later, heard):
    counter = Attempts(tmp_path, "key")
    assert all(mistype(counter) for _ in range(10))
    now.seconds += later
    assert mistype(counter) == heard
    kept = [path.name for path in (tmp_path / "sign-ins").glob("[!.]*")]
    assert len(kept) == (1 if heard else 10)
    assert ADDRESS not in "".join(kept)


def test_where_nothing_can_be_written_each_process_still_counts(tmp_path, caplog):
    (tmp_path / "sign-ins").write_bytes(b"not a folder")
    counter = Attempts(tmp_path, "key")
    assert [mistype(counter) for _ in range(11)] == [True] * 10 + [False]
    assert "Only this process counts" in caplog.text
