"""Jobs in real processes. Only the patience is shortened."""

import os
import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock

import pytest
from flask import current_app

from netcore.store import traces
from server import job, job_pool, job_process, jobs, supervisor
from server.job_notes import entry
from tests.server import work
from tests.server.asking import eventually, outcome, pending, under_way
from tests.server.work import held, inverse, process

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="It looks into /proc")


@pytest.fixture(autouse=True)
def one_seat(bare_server, monkeypatch):
    monkeypatch.setattr(job_pool, "_TICK_SECONDS", 0.03)
    monkeypatch.setattr(job_pool, "_REVIEW_QUEUE_SECONDS", 0.05)
    monkeypatch.setattr(job_pool, "_GRACE_SECONDS", 60)
    with bare_server(max_jobs=1).app_context():
        yield


def is_gone(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_bytes().rpartition(b") ")[2].startswith(b"Z")
    except OSError:
        return True


def pool():
    return current_app.extensions["job pool"]


def alone(function, *arguments):
    """The result, once its process is idle again."""
    result = outcome(function, *arguments)
    eventually(lambda: not len(pool()))
    return result


def test_a_process_is_reused_until_it_has_been_idle_too_long(monkeypatch):
    pid = alone(process, 1)
    assert pid != os.getpid() and alone(process, 2) == pid
    monkeypatch.setattr(job_pool, "_LAST_IDLE_SECONDS", 0)
    eventually(lambda: is_gone(pid) and pool()._thread is None)
    assert outcome(inverse, 8) == 0.125


def test_a_bloated_process_is_retired():
    assert alone(work.hoard, 1) == alone(work.hoard, 520) != alone(process, 1)


def test_an_erasure_ends_every_process_that_has_seen_data(tmp_path):
    busy = under_way(held, tmp_path / "gate").message
    idle = outcome(process, 1)
    traces.erase(with_uploads=False)
    eventually(lambda: is_gone(busy) and is_gone(idle))
    assert under_way(held, tmp_path / "gate").message != busy


def test_a_superseded_job_stops_and_leaves_its_process_warm(tmp_path, monkeypatch):
    monkeypatch.setattr(job_pool, "_RELOAD_SECONDS", 0)
    with jobs.replying_to("a"):
        pid = int(under_way(held, tmp_path / "gate").message)
    with jobs.replying_to("a"):
        pass
    eventually(lambda: not len(pool()))
    assert outcome(process, 1) == pid


def test_a_job_that_will_not_stop_is_killed_with_its_children(monkeypatch):
    monkeypatch.setattr(job_pool, "_GRACE_SECONDS", 0)
    found = under_way(work.deaf_with_a_child)
    jobs.cancel(found.key)
    eventually(lambda: all(map(is_gone, found.message.split())) and not len(pool()))
    assert outcome(work.deaf_with_a_child) == jobs.CANCELLED


def test_a_job_is_stopped_at_its_limit(bare_server, tmp_path):
    with bare_server(job_seconds=1).app_context():
        said = outcome(held, tmp_path / "gate")
        assert said == "The job was stopped at its limit of 1 seconds."
        eventually(lambda: not len(pool()))


def test_a_crash_is_said_and_is_not_repeated():
    assert alone(work.crash) == job.DEAD == pending(work.crash).stopped
    assert not len(pool()) and outcome(inverse, 2) == 0.5


def test_a_process_that_cannot_start_is_said(monkeypatch):
    monkeypatch.setattr(sys, "executable", os.devnull)
    assert "could not be started: Permission denied" in outcome(inverse, 2)


def test_a_fault_in_the_pool_is_said_too(monkeypatch):
    monkeypatch.setattr(supervisor.Seats, "take", Mock(side_effect=RuntimeError))
    assert outcome(inverse, 2) == job.FAULT


def test_a_short_job_gets_past_long_ones_which_still_finish(tmp_path, monkeypatch):
    gates = [tmp_path / "first", tmp_path / "second"]
    for gate in gates:
        under_way(held, gate)
    pending(inverse, 2)
    eventually(lambda: pending(inverse, 2).message == job.WAITING)
    monkeypatch.setattr(job_pool, "_SPARE_SECONDS", 0)
    assert outcome(inverse, 2) == 0.5
    eventually(lambda: pending(held, gates[1]).message == job.WAITING)
    for gate in gates:
        gate.touch()
    assert [outcome(held, gate) for gate in gates] == [os.getpid()] * 2


def test_a_job_that_changes_something_never_starts_again_to_make_room(tmp_path, monkeypatch):
    monkeypatch.setattr(job_pool, "_SPARE_SECONDS", 0)
    under_way(held, tmp_path / "first")
    kept = pending(held, tmp_path / "second", keep=True).key
    under_way(held, tmp_path / "second")
    eventually(lambda: pending(inverse, 2).message == job.WAITING)
    assert not pool().find(kept).is_long


def test_one_readers_filling_jobs_leave_the_spare_to_another(tmp_path):
    with jobs.filling_in():
        with jobs.replying_to("a"):
            under_way(held, tmp_path / "first")
            eventually(lambda: pending(held, tmp_path / "second").message == job.WAITING)
        with jobs.replying_to("b"):
            assert outcome(inverse, 2) == 0.5


def test_the_processes_of_one_machine_share_its_seats(tmp_path):
    first, second = (supervisor.Seats(tmp_path / "seats", 1) for _ in range(2))
    give_back = first.take()
    assert give_back and not first.take() and not second.take()
    give_back()
    assert second.take()


def test_a_job_goes_on_when_the_cache_is_damaged_under_it(home, tmp_path):
    pid = under_way(held, tmp_path / "gate").message
    damage = "import sys; [open(name, 'r+b').write(b'junk' * 20_000) for name in sys.argv[1:]]"
    files = [home / "cache" / name for name in ("cache.db", "cache.db-wal")]
    subprocess.run([sys.executable, "-S", "-c", damage, *files], check=True)
    assert outcome(inverse, 2) == 0.5
    assert under_way(held, tmp_path / "gate").message == pid
    (tmp_path / "gate").touch()
    assert outcome(held, tmp_path / "gate") == os.getpid()


def test_a_killed_server_takes_its_jobs_along_and_the_next_starts_them_afresh():
    server = (
        "import pickle; from server.supervisor import JobProcess; from tests.server import work;"
        "call = pickle.dumps(((work.deaf_with_a_child, ()),));"
        "JobProcess().run(call, lambda done, pids: print(pids, flush=True))"
    )
    with subprocess.Popen([sys.executable, "-c", server], stdout=subprocess.PIPE) as killed:
        pids = killed.stdout.readline().decode().split()
        killed.kill()
    assert len(pids) == 2 and eventually(lambda: all(map(is_gone, pids)))
    lease = entry(jobs.key_of(inverse, 2), "running")
    current_app.extensions["job notes"].set(lease, (0.5, "As it was left"), 1)
    assert outcome(inverse, 2) == 0.5


def test_a_job_has_no_standard_input_to_block_on_and_may_print(tmp_path, monkeypatch):
    """The first deadlocks SciPy on Windows. An office's Python may also print as it starts."""
    (tmp_path / "sitecustomize.py").write_text("print('Welcome', end='', flush=True)")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert outcome(work.surroundings) == {"input is null": True, "input": ""}


def test_a_job_has_a_low_priority_and_is_out_of_reach_of_ctrl_c():
    assert outcome(work.priority_and_group) == (min(os.nice(0) + 5, 19), True)


def test_on_windows_it_opens_no_window_and_is_ended_with_its_children(monkeypatch):
    # CREATE_NO_WINDOW, CREATE_NEW_PROCESS_GROUP and BELOW_NORMAL_PRIORITY_CLASS in WinBase.h
    assert supervisor._apart("win32") == {"creationflags": 0x08000000 | 0x200 | 0x4000}
    run = Mock()
    with monkeypatch.context() as windows:
        windows.setattr(job_process, "sys", Mock(platform="win32"))
        windows.setattr(job_process.subprocess, "run", run)
        windows.delattr(os, "killpg")
        job_process.end_with_children(42)
    program, *flags = run.call_args.args[0]
    assert program.endswith("taskkill.exe") and flags == ["/F", "/T", "/PID", "42"]
