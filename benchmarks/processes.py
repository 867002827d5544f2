"""Real servers and a real browser on loopback, for the benchmarks and for the tests."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import requests

if TYPE_CHECKING:
    from playwright.sync_api import Browser

ROOT = Path(__file__).resolve().parent.parent
SETTLED = "html[data-busy=false] .lead"
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def running(
    command: Sequence[object], settings: Mapping[str, object] | None = None, folder: Path = ROOT
) -> Iterator[subprocess.Popen[bytes]]:
    """A process with only these KNOCKON_ settings. It and its children end with the block."""
    others = {k: v for k, v in os.environ.items() if not k.startswith(("KNOCKON_", "PYTHONPATH"))}
    own = {f"KNOCKON_{name.upper()}": str(value) for name, value in (settings or {}).items()}
    with subprocess.Popen(
        list(map(str, command)), cwd=folder, env=others | own, start_new_session=True
    ) as process:
        try:
            yield process
        finally:
            kill_with_children(process)


def kill_with_children(process: subprocess.Popen[bytes]) -> None:
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(process.pid)], capture_output=True)
    else:
        # macOS refuses to signal a group whose processes have all ended.
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)


def wait_for(address: str, process: subprocess.Popen[bytes]) -> None:
    deadline = time.monotonic() + 90
    while process.poll() is None and time.monotonic() < deadline:
        with suppress(requests.RequestException), requests.Session() as session:
            session.trust_env = False  # an office's proxy cannot reach this machine's loopback
            session.get(address, timeout=30)
            return
        time.sleep(0.05)
    raise RuntimeError(f"Nothing answered at {address}")


@contextmanager
def dashboard(home: Path, workers: int = 0, **settings: object) -> Iterator[str]:
    """The address of `knockon serve` or, with `workers`, of gunicorn."""
    port = free_port()
    command = [sys.executable, "-m", "netcore", "serve", "--port", port, "--no-browser"]
    if workers:
        command = [sys.executable, "-m", "gunicorn", "-c", "python:netcore.cli.gunicorn"]
        command += ["--workers", workers, "--log-level", "warning"]
        settings = {"port": port, **settings}
    with running(command, {"home": home, "host": "127.0.0.1", **settings}) as process:
        wait_for(f"http://127.0.0.1:{port}/healthz", process)
        yield f"http://127.0.0.1:{port}"


def chromium_path() -> str | None:
    """The headless shell comes first, since it opens each window with less work."""
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium() -> Iterator["Browser"]:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path(), args=_QUIET)


class Visitor:
    """A user without a browser."""

    def __init__(self, address: str) -> None:
        self.address = address
        self.session = requests.Session()
        self.session.trust_env = False
        self.session.get(address, timeout=30).raise_for_status()
        self.session.headers["X-CSRFToken"] = next(
            c.value or "" for c in self.session.cookies if c.name.endswith("_csrf")
        )

    def ask(
        self, path: str, state: Mapping[str, Any], action: Mapping[str, str] | None = None
    ) -> dict[str, Any]:
        request: dict[str, Any] = {"path": path, "state": state, "action": action}
        reply = self.session.post(f"{self.address}/view", json=request, timeout=30)
        reply.raise_for_status()
        return reply.json()


def walk(tree: Any) -> Iterator[dict[str, Any]]:
    """Every component of a reply's tree."""
    if isinstance(tree, list):
        for child in tree:
            yield from walk(child)
    elif isinstance(tree, dict):
        yield tree
        yield from walk(tree["props"].get("children"))
