import io
import os
import shutil
import stat
from pathlib import Path

import pandas as pd
import pytest
from click.testing import CliRunner
from hypothesis import settings

from netcore.cli import main
from netcore.paths import bundled_folder
from server.job_pool import Pool
from server.settings import read_settings
from tests.queued_jobs import QueuedJobs
from tests.web import Client

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def outside():
    """Other people's files, which cannot be committed."""
    if not os.environ.get("KNOCKON_OUTSIDE_DATA"):
        pytest.skip("KNOCKON_OUTSIDE_DATA is not set")
    return Path(os.environ["KNOCKON_OUTSIDE_DATA"]).resolve()


@pytest.fixture(scope="session")
def published():
    """Reads one of the papers' tables."""
    return lambda name: pd.read_csv(bundled_folder() / "published" / f"{name}.csv")


@pytest.fixture
def knockon():
    """Runs a command; the result has `exit_code`, `stdout` and `stderr`."""
    return lambda *words: CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)


@pytest.fixture
def knockon_table(knockon):
    """Runs a command that must succeed, and reads the CSV it prints."""

    def run(*words):
        result = knockon(*words)
        assert result.exit_code == 0, result.stderr
        text = dict.fromkeys(["id", "trigger", "period", "a", "b"], str)
        source = io.StringIO(result.stdout)
        return pd.read_csv(source, dtype=text, keep_default_na=False, na_values=[""])

    return run


@pytest.fixture(scope="session")
def filled_homes():
    return {}


@pytest.fixture
def fill_home(home, filled_homes, tmp_path_factory):
    """Runs `fill` the first time that this name is given, and after that copies what it stored."""

    def filled(name, fill):
        if name in filled_homes:
            shutil.copytree(filled_homes[name], home, dirs_exist_ok=True)
            return
        fill()
        filled_homes[name] = shutil.copytree(home, tmp_path_factory.mktemp("filled") / "home")

    return filled


def need(found, name):
    """Skips where a program is missing, but never in CI."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            f"This test needs {name}: install it."
        )


def modes(*paths):
    """Who may use them. On Windows a file has no mode, and inherits its folder's permissions."""
    if os.name == "nt":
        pytest.skip("Windows has no file modes")
    return [stat.S_IMODE(path.stat().st_mode) for path in paths]


@pytest.fixture(autouse=True)
def no_job_outlives_its_test(monkeypatch):
    """Nor does a warm process."""
    pools, take = set(), Pool.take
    monkeypatch.setattr(Pool, "take", lambda pool, job: pools.add(pool) or take(pool, job))
    yield
    for pool in pools:
        pool.close()


@pytest.fixture
def make_server(monkeypatch):
    """Builds the Flask application from KNOCKON_* settings, given in lower case."""

    def build(**settings):
        for name, value in ({"host": "127.0.0.1"} | settings).items():
            monkeypatch.setenv(f"KNOCKON_{name.upper()}", value)
        import app

        return app.build(read_settings()).server

    return build


@pytest.fixture
def client(make_server, monkeypatch):
    jobs = QueuedJobs(monkeypatch)
    monkeypatch.setattr("components.waiting.pause", lambda seconds: jobs.finish())
    return Client(make_server(), jobs)
