"""Who wants a job, and what becomes of its result. These jobs run in the test's own process."""

import shutil

import pytest

from netcore.errors import InputError
from server import cache, job, job_notes, jobs
from server.cache_backend import Files
from tests.queued_jobs import QueuedJobs
from tests.server.asking import pending
from tests.server.work import inverse, zeros


@pytest.fixture
def queued(bare_server, monkeypatch):
    with bare_server(job_seconds=60, cache_mb=1).app_context():
        yield QueuedJobs(monkeypatch)


@pytest.fixture
def no_cache(monkeypatch):
    def fail(*arguments):
        raise ConnectionError("The file cache failed")

    monkeypatch.setattr(Files, "_use", fail)


def ask(reader, *numbers, **options):
    with jobs.replying_to(reader):
        return [pending(inverse, number, **options) for number in numbers]


def done(queued, *numbers):
    queued.finish()
    return [number for number in numbers if cache.look_up(cache.key_of(inverse, number))]


def test_equal_requests_share_a_job_and_its_progress_on_any_server(queued, bare_server):
    first = pending(inverse, 4)
    assert (first.done, first.message, first.stopped) == (0, "Starting", "")
    assert pending(inverse, 4) == first
    (held,) = queued.waiting
    held.report(0.5, "Half way")
    held.publish()
    with bare_server().app_context():
        assert pending(inverse, 4).message == "Half way" and queued.waiting == [held]
        queued.finish()
        assert jobs.result_of(inverse, 4) == 0.25


def test_a_refusal_reaches_the_page_and_a_fault_only_the_log(queued, caplog):
    ask("a", -1, 0)
    queued.finish()
    with pytest.raises(InputError, match="positive"):
        jobs.result_of(inverse, -1)
    assert pending(inverse, 0).stopped == job.FAULT and not queued.waiting
    assert "ZeroDivisionError" in caplog.text and "by zero" not in caplog.text


@pytest.mark.parametrize("cache_works", [True, False])
def test_a_job_is_dropped_once_its_last_reader_has_moved_on(queued, request, cache_works):
    if not cache_works:
        request.getfixturevalue("no_cache")
    ask("a", 1, 2, 3)
    ask("b", 2)
    ask("a", 3, 4)
    ask("c", 5)
    ask("c")
    assert done(queued, 1, 2, 3, 4, 5) == [2, 3, 4]


def test_a_tab_takes_over_the_job_of_the_link_that_opened_it(queued):
    ask(None, 1, 2)
    ask("a", 1)
    ask("a", 3, keep=True)
    ask("a")
    assert done(queued, 1, 2, 3) == [2, 3]


def test_a_sleeping_tab_keeps_its_job_and_a_vanished_one_does_not(
    queued, no_cache, clock, monkeypatch
):
    for module in (job, job_notes):
        monkeypatch.setattr(module, "time", clock)
    ask("a", 1)
    (held,) = queued.waiting
    wanted = []
    for _ in range(4):
        clock.sleep(40)
        wanted.append(held.is_wanted())
    assert wanted == [True, True, True, False]


def test_changing_her_mind_often_never_uses_up_a_jobs_runs(queued):
    for _ in range(5):
        assert not ask("a", 1)[0].stopped
        ask("a")
        queued.finish()
    ask("a", 1)
    assert done(queued, 1) == [1]


def test_a_cancelled_job_stays_so_until_it_is_run_again(queued):
    key = pending(inverse, 4).key
    jobs.cancel(key)
    assert done(queued, 4) == [] and pending(inverse, 4).stopped == jobs.CANCELLED
    jobs.forget(key)
    assert not pending(inverse, 4).stopped and done(queued, 4) == [4]


def test_cancel_is_for_the_reader_who_pressed_it(queued):
    pending_for_a = ask("a", 1, 2, 3)
    ask("b", 1)
    with jobs.replying_to("a"):
        for one in pending_for_a:
            jobs.cancel(one.key)
    assert {one.stopped for one in ask("a", 1, 2, 3)} == {jobs.CANCELLED}
    assert not ask("b", 1)[0].stopped and done(queued, 1, 2, 3) == [1]
    assert not ask("later", 2)[0].stopped
    with jobs.replying_to("a"):
        jobs.forget(pending_for_a[2].key)
    assert not ask("a", 3)[0].stopped and done(queued, 2, 3) == [2, 3]


def test_storing_outlasts_a_lost_cache_and_a_closed_tab_but_not_cancel(
    queued, clock, monkeypatch, home
):
    monkeypatch.setattr(job, "time", clock)
    _, second = ask("a", 1, 2, keep=True)
    shutil.rmtree(home / "cache")
    clock.sleep(600)
    with jobs.replying_to("a"):
        jobs.cancel(second.key)
    assert done(queued, 1, 2) == [1]


def test_a_result_too_large_for_the_cache_still_reaches_the_page(queued):
    key = pending(zeros, 600_000).key
    queued.finish()
    assert cache.cache.get(key) is None
    assert jobs.result_of(zeros, 600_000) == bytes(600_000)


def test_a_result_that_is_evicted_at_once_is_held_the_second_time(queued):
    for _ in range(2):
        key = pending(inverse, 4).key
        queued.finish()
        cache.cache.delete(key)
    assert jobs.result_of(inverse, 4) == 0.25


def test_a_result_that_can_be_kept_nowhere_is_not_computed_without_end(queued, no_cache):
    said = []
    for _ in range(5):
        said.append(pending(inverse, 4).stopped)
        queued.finish()
        cache._held.clear()
    assert said == ["", "", "", jobs.NOT_KEPT, jobs.NOT_KEPT]
    jobs.forget(pending(inverse, 4).key)
    assert not pending(inverse, 4).stopped and done(queued, 4) == [4]


def test_jobs_that_a_page_waits_for_go_first(queued):
    with jobs.filling_in():
        first, second, _ = ask("a", 1, 2, 3)
    waited = ask("b", 4, 3)
    order = [held.key for held in queued.waiting]
    assert order == [waited[1].key, waited[0].key, first.key, second.key]
