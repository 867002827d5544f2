"""Runs one job in a process of its own, which can be stopped at any moment."""

import os
import subprocess
import sys
import time
from pathlib import Path

import netcore
from netcore.paths import dashboard_folder
from server.cache import cache

LEASE_SECONDS = 12
"""A job whose supervisor has been silent this long is dead."""


def entry(key: str, name: str) -> str:
    return f"job:{key}:{name}"


def supervise(key: str, run: str, slot: str, seconds: int) -> None:
    """Stops the job when `run` is no longer the one wanted, or when it has had its time."""
    try:
        if cache.get(entry(key, "started")) == run:
            with _launch(key) as process:
                _watch(process, key, run, slot, seconds)
    finally:
        if cache.get(slot) == key:
            cache.delete(slot)


def _launch(key: str) -> subprocess.Popen[bytes]:
    roots = [dashboard_folder(), Path(netcore.__file__).parent.parent, os.environ.get("PYTHONPATH")]
    path = os.pathsep.join(str(root) for root in roots if root)
    command = [sys.executable, "-P", "-m", "server.job_process", key]
    return subprocess.Popen(command, stdin=subprocess.PIPE, env=os.environ | {"PYTHONPATH": path})


def _watch(process: subprocess.Popen[bytes], key: str, run: str, slot: str, seconds: int) -> None:
    deadline = time.monotonic() + seconds
    while process.poll() is None:
        if cache.get(entry(key, "started")) != run:
            process.kill()
            return
        if time.monotonic() > deadline:
            reason = f"The job was stopped at its limit of {seconds:,} seconds."
            cache.set(entry(key, "stopped"), reason, seconds + LEASE_SECONDS)
            process.kill()
        cache.set(entry(key, "alive"), True, LEASE_SECONDS)
        cache.set(slot, key, LEASE_SECONDS)
        time.sleep(0.2)
    if process.returncode:
        cache.delete(entry(key, "alive"))
    else:
        # A job that ended well may start afresh if its result is ever evicted.
        cache.delete(entry(key, "started"))
