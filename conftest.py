"""What the tests share with the examples in netcore's docstrings."""

import gc
import os

import pytest

# Each core already has a worker, and idle BLAS threads would spin on the others.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("OMP_NUM_THREADS", "1")
# An office's proxy cannot reach the servers that tests start.
os.environ["no_proxy"] = ",".join(["127.0.0.1", "localhost", os.environ.get("no_proxy", "")])


def pytest_collection_finish():
    """Or the collector would look through every library and test, again and again."""
    gc.freeze()
    gc.set_threshold(20_000, 20, 20)


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test may touch the imports of the person who runs it."""
    for name in list(os.environ):
        if name.startswith("KNOCKON_") and name != "KNOCKON_OUTSIDE_DATA":
            monkeypatch.delenv(name)
    monkeypatch.setenv("KNOCKON_HOME", str(tmp_path / "home"))
    return tmp_path / "home"
