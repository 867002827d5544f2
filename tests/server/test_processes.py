"""Redis, a Celery worker and two gunicorn servers, as real processes on loopback."""

import shutil
import sys
from types import SimpleNamespace

import pytest

from benchmarks.processes import Visitor, dashboard, running
from tests.replies import actions, until, words
from tests.server.asking import eventually

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="gunicorn needs POSIX")
JOB = {"tab": "uncertainty", "draws": 20}


@pytest.fixture
def cluster(home, stack, start_redis):
    redis = start_redis()
    settings = {"redis_url": redis.url}
    command = [sys.executable, "-m", "netcore", "worker"]
    worker = stack.enter_context(running(command, {"home": home, **settings}))
    first, second = (Visitor(stack.enter_context(dashboard(home, 1, **settings))) for _ in range(2))
    eventually(lambda: redis.client.keys("knockon:*-alive"))
    return SimpleNamespace(redis=redis.process, worker=worker, first=first, second=second)


def test_links_and_jobs_move_between_servers_and_outlast_redis_and_the_worker(cluster, home):
    first, second = cluster.first, cluster.second
    batch = first.session.post(
        f"{first.address}/upload?name=x.csv", data=b"lender,borrower,amount\nA,B,5\n"
    ).json()["batch"]
    second.ask("/data", {"tab": "import", "upload": batch, "name": "mine"}, {"name": "store"})
    link = first.ask("/cascade", {"data": "mine", "assume_capital": 10, "trigger": "B"})
    assert words(second.ask("/cascade", link["state"])) == words(link)

    assert first.ask("/policy", JOB)["waiting"]
    assert "least certain" in words(until(lambda: second.ask("/policy", JOB)))
    assert not (home / "cache").exists()

    long_job = JOB | {"draws": 5000}
    until(lambda: first.ask("/policy", long_job), lambda reply: "Draw " in words(reply))
    cluster.worker.kill()
    until(lambda: second.ask("/policy", long_job), lambda reply: "Starting" in words(reply))
    again = until(lambda: first.ask("/policy", long_job), lambda reply: "Draw " in words(reply))
    first.ask("/policy", long_job, actions(again)["cancel"])
    assert "You cancelled" in words(second.ask("/policy", long_job))

    cluster.redis.kill()
    assert words(second.ask("/cascade", link["state"])) == words(link)
    assert "least certain" in words(until(lambda: first.ask("/policy", JOB | {"seed": 1})))


@pytest.mark.slow
def test_a_lost_file_cache_only_slows_it(home):
    with dashboard(home) as address:
        visitor = Visitor(address)
        before = words(visitor.ask("/cascade", {}))
        until(lambda: visitor.ask("/policy", JOB | {"seed": 2}))
        shutil.rmtree(home / "cache")
        assert words(visitor.ask("/cascade", {})) == before
        assert "least certain" in words(until(lambda: visitor.ask("/policy", JOB)))
