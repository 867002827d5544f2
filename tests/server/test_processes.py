"""Redis, a Celery worker and two gunicorn servers, as real processes on loopback."""

import os
import shutil
import signal
import sys
from contextlib import ExitStack
from types import SimpleNamespace

import pytest

from benchmarks.processes import Visitor, dashboard, free_port, running
from tests.conftest import need
from tests.replies import actions, until, words

JOB = {"tab": "uncertainty", "draws": 20}


@pytest.fixture
def cluster(home, tmp_path):
    need(shutil.which("redis-server"), "redis-server")
    port = free_port()
    settings = {"redis_url": f"redis://127.0.0.1:{port}"}
    with ExitStack() as stack:
        redis = stack.enter_context(
            running(
                [
                    "redis-server",
                    "--port",
                    port,
                    "--bind",
                    "127.0.0.1",
                    "--save",
                    "",
                    "--loglevel",
                    "warning",
                ],
                folder=tmp_path,
            )
        )

        def start_worker():
            return stack.enter_context(
                running([sys.executable, "-m", "netcore", "worker"], {"home": home, **settings})
            )

        worker = start_worker()
        first, second = (
            Visitor(stack.enter_context(dashboard(home, 1, **settings))) for _ in range(2)
        )
        yield SimpleNamespace(
            redis=redis, worker=worker, start_worker=start_worker, first=first, second=second
        )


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
    os.kill(cluster.worker.pid, signal.SIGKILL)
    cluster.start_worker()
    dead = until(lambda: second.ask("/policy", long_job))
    assert "stopped unexpectedly" in words(dead)
    second.ask("/policy", long_job, actions(dead)["rerun"])
    again = until(lambda: first.ask("/policy", long_job), lambda reply: "Draw " in words(reply))
    first.ask("/policy", long_job, actions(again)["cancel"])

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
