import shutil
from contextlib import ExitStack, suppress
from types import SimpleNamespace

import pytest
from flask import g, request
from redis import Redis, RedisError

from benchmarks.processes import free_port, running
from server import cache, flask_app, uploads
from server.settings import read_settings
from tests.conftest import need
from tests.server.asking import eventually


@pytest.fixture
def configure(monkeypatch):
    """Reads KNOCKON_* settings, given in lower case."""

    def read(**settings):
        for name, value in settings.items():
            monkeypatch.setenv(f"KNOCKON_{name.upper()}", str(value))
        return read_settings()

    return read


@pytest.fixture
def bare_server(configure, monkeypatch):
    """The server without the dashboard. Its one page says who asked, and how."""
    monkeypatch.setattr(cache, "_recent", cache.Recent())
    monkeypatch.setattr(cache, "_held", cache.Recent(1000))

    def who():
        return {
            "user": f"{g.user.name}: {g.user.role}",
            "from": request.remote_addr,
            "scheme": request.scheme,
            "root": request.script_root,
        }

    def build(**settings):
        server = flask_app.make_server(configure(**{"host": "127.0.0.1"} | settings))
        server.config["WTF_CSRF_ENABLED"] = False
        server.add_url_rule("/", view_func=who, methods=["GET", "POST"])
        server.register_blueprint(uploads.routes)
        return server

    return build


@pytest.fixture
def stack():
    with ExitStack() as opened:
        yield opened


@pytest.fixture
def start_redis(stack, tmp_path):
    """A real one on loopback, with any further flags."""
    need(shutil.which("redis-server"), "redis-server")

    def start(*flags, port=None):
        port = port or free_port()
        quiet = ["--bind", "127.0.0.1", "--save", "", "--logfile", "redis.log"]
        command = ["redis-server", "--port", port, *quiet, *flags]
        process = stack.enter_context(running(command, folder=tmp_path))
        url = f"redis://127.0.0.1:{port}"
        client = stack.enter_context(Redis.from_url(url))

        def answers():
            with suppress(RedisError):
                return client.ping()

        eventually(answers)
        return SimpleNamespace(url=url, port=port, process=process, client=client)

    return start


class Clock:
    """Stands in for the `time` module, and moves only when something sleeps."""

    def __init__(self):
        self.now = 1000.0

    def monotonic(self):
        return self.now

    perf_counter = monotonic

    def sleep(self, seconds):
        self.now += seconds


@pytest.fixture
def clock():
    return Clock()
