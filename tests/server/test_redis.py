"""A real Redis and a real Celery worker, full, killed or absent. The test is the server."""

import os
import shutil
import subprocess
import sys

import pytest
from kombu.exceptions import OperationalError

from benchmarks.processes import free_port, running
from netcore.errors import InputError
from netcore.store import traces
from server import cache, cache_backend, jobs, worker
from server.job_notes import entry
from tests.conftest import need
from tests.server.asking import eventually, outcome, pending, under_way
from tests.server.work import held, inverse, parent, zeros

MB = 2**20
HERE = os.getpid()


@pytest.fixture
def serve(stack, bare_server):
    return lambda redis: stack.enter_context(bare_server(redis_url=redis.url).app_context())


@pytest.fixture
def start_worker(stack, home):
    def start(redis):
        settings = {"home": home, "redis_url": redis.url, "max_jobs": 1}
        process = stack.enter_context(
            running([sys.executable, "-m", "netcore", "worker"], settings)
        )
        eventually(lambda: redis.client.keys("knockon:*-alive"))
        return process

    return start


def expire(redis, pattern):
    """Spares the test the seconds until Redis would do so."""
    for key in redis.client.keys(f"knockon:{pattern}"):
        assert redis.client.ttl(key) <= 8
        redis.client.delete(key)


def test_a_worker_needs_redis():
    with pytest.raises(InputError, match="KNOCKON_REDIS_URL"):
        worker.work()


def test_without_a_worker_the_server_runs_the_job_and_every_key_expires(start_redis, serve, home):
    redis = start_redis()
    serve(redis)
    assert outcome(parent, 1) == HERE
    assert -1 not in map(redis.client.ttl, redis.client.keys())
    assert not {"setnx", "expire"} & {name[8:] for name in redis.client.info("commandstats")}
    assert not (home / "cache").exists()


def test_a_worker_runs_jobs_until_it_is_killed(start_redis, serve, start_worker, tmp_path):
    redis = start_redis("--maxmemory", "8mb")
    serve(redis)
    process = start_worker(redis)
    assert outcome(parent, 1) == process.pid
    pending(inverse, -1)
    with pytest.raises(InputError, match="positive"):
        outcome(inverse, -1)
    assert outcome(zeros, 9 * MB) == bytes(9 * MB)
    assert outcome(parent, bytes(3 * MB)) == HERE  # the call itself is too large
    assert "cmdstat_zadd" not in redis.client.info("commandstats")  # which a full one would refuse

    gates = [tmp_path / name for name in "abc"]
    with jobs.filling_in():
        under_way(held, gates[0])
        pending(held, gates[1])
        eventually(lambda: not redis.client.keys("knockon:*:queued"))
        pending(held, gates[2])
        expire(redis, "*:fresh")
        assert pending(held, gates[2]).message == "Waiting for a worker"
    pending(parent, 2)
    expire(redis, "*:fresh")
    assert outcome(parent, 2) == HERE  # a page does not wait behind them

    process.kill()
    process.wait()
    for pattern in ("*:running", "*-alive", "*-busy"):
        expire(redis, pattern)
    for gate in gates:
        gate.touch()
    with jobs.filling_in():
        assert [outcome(held, gate) for gate in gates] == [HERE] * 3


def test_a_message_has_no_expiry_by_our_clock_and_may_be_lost(start_redis, serve):
    redis = start_redis()
    serve(redis)
    cache.cache.set(worker._workers("alive"), True, 60)
    pending(parent, 0, keep=True)  # which changes something, and so stays here
    key = pending(parent, 1).key
    (message,) = redis.client.lrange(worker._workers("queue"), 0, -1)
    assert b'"expires": null' in message and cache.cache.get(entry(key, "call"))
    expire(redis, "*:fresh")
    assert outcome(parent, 1) == HERE and not cache.cache.get(entry(key, "call"))


@pytest.mark.parametrize("policy", ["noeviction", "volatile-lru", "allkeys-random"])
def test_jobs_go_on_when_redis_fills_with_results(start_redis, serve, policy):
    redis = start_redis("--maxmemory", "4mb", "--maxmemory-policy", policy)
    serve(redis)
    for number in range(40):
        assert cache.cache.set(f"{number:064x}", bytes(200_000), 1000 + number)
    assert outcome(zeros, 200_000) == bytes(200_000)
    assert not cache.cache.set("f" * 64, bytes(5 * MB), 60) and redis.client.dbsize() > 3


def test_jobs_go_on_when_redis_is_full_of_other_things(start_redis, serve, home):
    redis = start_redis()
    serve(redis)
    cache.cache.set(worker._workers("alive"), True, 60)
    redis.client.set("another program's", bytes(3 * MB))
    redis.client.config_set("maxmemory", "2mb")
    assert outcome(parent, 1) == HERE and not (home / "cache").exists()
    assert traces.redis_emptied(redis.url) and redis.client.keys() == [b"another program's"]


def test_a_worker_can_join_a_full_redis(start_redis):
    redis = start_redis("--maxmemory", "1")
    app = worker.celery_app(redis.url)
    with app.connection_for_read() as connection:
        (queue,) = app.amqp.TaskConsumer(connection.default_channel).queues
        assert queue.name == worker._workers("queue") and queue.get() is None


def test_a_job_outlives_redis_which_is_used_again_when_it_is_back(
    start_redis, serve, tmp_path, monkeypatch
):
    monkeypatch.setattr(cache_backend, "_REST_SECONDS", 0.2)
    redis = start_redis()
    serve(redis)
    pid = under_way(held, tmp_path / "gate").message
    redis.process.kill()
    redis.process.wait()
    assert outcome(inverse, 2) == 0.5 and under_way(held, tmp_path / "gate").message == pid
    (tmp_path / "gate").touch()
    assert outcome(held, tmp_path / "gate") == HERE
    start_redis(port=redis.port)
    eventually(lambda: cache.cache.set("a", 1, 60))


@pytest.mark.slow
def test_a_worker_outlives_redis_and_stops_when_told(start_redis, serve, start_worker, tmp_path):
    redis = start_redis()
    serve(redis)
    process = start_worker(redis)
    under_way(held, tmp_path / "gate")
    redis.process.kill()
    redis.process.wait()
    (tmp_path / "gate").touch()
    assert outcome(held, tmp_path / "gate") == HERE
    start_redis(port=redis.port)
    labels = iter(range(10**6))
    eventually(lambda: outcome(parent, next(labels)) == process.pid)
    under_way(held, tmp_path / "other")
    process.terminate()
    assert process.wait(timeout=30) == 0
    (tmp_path / "other").touch()
    assert outcome(held, tmp_path / "other") == HERE


@pytest.mark.slow
def test_a_worker_outlives_a_full_redis(start_redis, serve, start_worker, tmp_path):
    redis = start_redis()
    serve(redis)
    process = start_worker(redis)
    under_way(held, tmp_path / "gate")
    redis.client.set("another program's", bytes(5 * MB))
    redis.client.config_set("maxmemory", "4mb")
    (tmp_path / "gate").touch()
    assert outcome(held, tmp_path / "gate") == HERE
    redis.client.delete("another program's")
    labels = iter(range(10**6))
    eventually(lambda: outcome(parent, next(labels)) == process.pid)


def test_the_queue_and_the_cache_both_check_the_certificate(start_redis, configure, tmp_path):
    need(shutil.which("openssl"), "openssl")
    key, certificate, port = tmp_path / "key.pem", tmp_path / "certificate.pem", free_port()
    make = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test"
    files = ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate]
    subprocess.run([*make.split(), *files], check=True, capture_output=True)
    files = ["--tls-cert-file", certificate, "--tls-key-file", key]
    start_redis("--tls-port", port, "--tls-auth-clients", "no", *files)

    def trusted(url):
        is_cached = cache_backend.Backend(configure(redis_url=url)).set("a", 1, 60)
        try:
            with worker.celery_app(url).connection_for_write() as connection:
                connection.ensure_connection(max_retries=0)
        except OperationalError:
            return is_cached, False
        return is_cached, True

    assert trusted(f"rediss://127.0.0.1:{port}/0?ssl_ca_certs={certificate}") == (True, True)
    assert trusted(f"rediss://127.0.0.1:{port}/0") == (False, False)
    assert trusted(f"rediss://localhost:{port}/0?ssl_ca_certs={certificate}") == (False, False)
