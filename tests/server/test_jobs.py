"""A job's life, step by step: the test stands in for the threads, the clock and the cache."""

from types import SimpleNamespace
from unittest.mock import MagicMock, Mock

import pytest
from kombu.exceptions import OperationalError

from netcore.errors import InputError, KnockonError
from server import job_process, jobs, supervisor, worker
from server.cache import cache
from server.cache_backend import Files
from tests.server.work import inverse, zeros


@pytest.fixture
def started(bare_server, monkeypatch):
    """The arguments of each supervisor that a request has started."""
    found = []

    def thread(target, args, daemon):
        return SimpleNamespace(start=lambda: found.append(args))

    monkeypatch.setattr(jobs, "threading", SimpleNamespace(Thread=thread))
    with bare_server(job_seconds=60, cache_mb=1).app_context():
        yield found


@pytest.fixture
def clock(clock, monkeypatch):
    """The clock also decides when the cache's entries expire."""
    entries = {}

    def call(files, method, key, value=None, seconds=None):
        held, expires = entries.get(key, (None, 0))
        live = clock.now < expires
        if method == "get":
            return held if live else None
        if method == "delete":
            return entries.pop(key, None)
        if method == "add" and live:
            return False
        entries[key] = value, clock.now + seconds
        return True

    monkeypatch.setattr(Files, "call", call)
    monkeypatch.setattr(supervisor, "time", clock)
    return clock


def pending(*arguments, work=inverse, keep=False):
    with pytest.raises(jobs.Unfinished) as caught:
        jobs.result_of(work, *arguments, keep=keep)
    return caught.value


@pytest.fixture
def supervise(started, clock, monkeypatch):
    """Supervises the first job as a process that ends after `seconds`. Says if it was killed."""

    def run(seconds, code=0, meanwhile=lambda: None):
        end = clock.now + seconds
        process = MagicMock(returncode=code)
        process.__enter__.return_value = process

        def poll():
            meanwhile()
            return code if process.kill.called or clock.now >= end else None

        process.poll = poll
        monkeypatch.setattr(supervisor, "_launch", lambda key: process)
        supervisor.supervise(*started[0])
        return process.kill.called

    return run


def test_a_job_runs_in_a_process_of_its_own(started):
    pending(8)
    supervisor.supervise(*started[0])
    assert jobs.result_of(inverse, 8) == 0.125


def test_equal_requests_share_a_job_and_see_its_progress(started, clock):
    job = pending(4)
    assert (job.done, job.message, job.stopped) == (0, "Starting", "")
    assert pending(4) == job and len(started) == 1
    assert job_process.main(job.key) == 0
    assert jobs.result_of(inverse, 4) == 0.25
    cache.set(supervisor.entry(pending(5).key, "progress"), (0.5, "Half way"), 1)
    assert (pending(5).done, pending(5).message) == (0.5, "Half way")


def test_progress_is_reported_five_times_a_second_at_most(started, clock, monkeypatch):
    monkeypatch.setattr(job_process, "time", clock)
    report = job_process._reporter(pending(4).key)
    seen = []
    for done in (0.1, 0.2, 0.3):
        report(done, "")
        seen.append(pending(4).done)
        clock.sleep(0.15)
    assert seen == [0.1, 0.1, 0.3]


def test_a_refusal_reaches_the_page_and_a_fault_only_the_log(started, clock, caplog):
    assert job_process.main(pending(-1).key) == 0
    clock.sleep(23)
    with pytest.raises(InputError, match="positive"):
        jobs.result_of(inverse, -1)
    assert job_process.main(pending(0).key) == 1
    assert "ZeroDivisionError" in caplog.text


def test_a_result_may_fill_half_the_cache(started, clock):
    job_process.main(pending(524_000, work=zeros).key)
    assert jobs.result_of(zeros, 524_000) == bytes(524_000)
    job_process.main(pending(525_000, work=zeros).key)
    with pytest.raises(KnockonError, match="KNOCKON_CACHE_MB"):
        jobs.result_of(zeros, 525_000)


def test_a_job_that_nobody_supervises_is_dead_after_twelve_seconds(started, clock):
    key = pending(4).key
    clock.sleep(11)
    jobs.forget(key)  # does nothing to a live job
    assert not pending(4).stopped and len(started) == 1
    clock.sleep(2)
    assert pending(4).stopped == jobs.DEAD
    clock.sleep(50)
    assert pending(4).stopped == jobs.DEAD
    jobs.forget(key)
    assert not pending(4).stopped and len(started) == 2


def test_a_third_job_waits_and_only_an_unwatched_one_gives_way(started, clock):
    keys = [pending(1).key, pending(2, keep=True).key]

    def running():
        return [bool(cache.get(supervisor.entry(key, "started"))) for key in keys]

    clock.sleep(3)
    assert pending(3).message == "Waiting for other jobs to finish"
    assert running() == [True, True]
    clock.sleep(2)
    pending(3)
    assert running() == [False, True]


def test_a_supervisor_renews_the_lease_and_frees_the_slot(started, supervise):
    def still_running():
        assert not pending(4).stopped and cache.get("job-slot:0")

    pending(4)
    assert not supervise(30, meanwhile=still_running)
    assert cache.get("job-slot:0") is None
    pending(4)  # the result is not in the cache, so it starts afresh
    assert len(started) == 2


def test_a_crash_is_reported_at_once(supervise):
    pending(4)
    supervise(1, code=1)
    assert pending(4).stopped == jobs.DEAD


def test_a_job_is_killed_at_its_limit(supervise, clock):
    pending(4)
    start = clock.now
    assert supervise(100, code=-9)
    assert 60 < clock.now - start < 60.5
    clock.sleep(60)
    assert pending(4).stopped == "The job was stopped at its limit of 60 seconds."


def test_a_cancelled_job_is_killed_and_can_run_again(started, supervise):
    key = pending(4).key
    assert supervise(5, meanwhile=lambda: jobs.cancel(key))
    assert pending(4).stopped == jobs.CANCELLED
    jobs.forget(key)
    assert not pending(4).stopped and len(started) == 2


@pytest.mark.parametrize(("error", "run_here"), [(None, 0), (OperationalError, 1)])
def test_a_job_goes_to_a_worker_if_the_broker_answers(started, monkeypatch, error, run_here):
    celery = MagicMock(**{"send_task.side_effect": error})
    monkeypatch.setattr(worker, "celery_app", lambda url: celery)
    monkeypatch.setattr(jobs, "cache", Mock(wraps=cache, cache=SimpleNamespace(on_redis=True)))
    key = pending(4).key
    sent_key, _, slot, seconds = celery.send_task.call_args.args[1]
    assert (sent_key, slot, seconds, len(started)) == (key, "job-slot:0", 60, run_here)


def test_a_worker_needs_redis():
    with pytest.raises(InputError, match="KNOCKON_REDIS_URL"):
        worker.work()
