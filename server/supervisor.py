"""Starting, using and ending a job process, on any system, and how many may work at once."""

import functools
import hashlib
import os
import pickle
import platform
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, cast

from filelock import BaseFileLock, FileLock, Timeout

import netcore
from netcore.paths import dashboard_folder
from netcore.progress import Progress
from server.job_process import GREETING, NO_WINDOW, Kind, Message, end_with_children, receive, send

_NEW_PROCESS_GROUP = 0x00000200
_BELOW_NORMAL_PRIORITY = 0x00004000


class JobProcess:
    """It stays warm between jobs, since importing the libraries takes longer than most."""

    def __init__(self) -> None:
        roots = [dashboard_folder(), Path(netcore.__file__).parent.parent]
        path = os.pathsep.join(filter(None, [*map(str, roots), os.environ.get("PYTHONPATH")]))
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "server.job_process"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": path},
            **_apart(sys.platform),
        )
        self._calls = cast(IO[bytes], self._process.stdin)
        self._replies = cast(IO[bytes], self._process.stdout)
        self._sending = threading.Lock()
        self._has_greeted = False
        self._is_spent = False

    @property
    def is_fit(self) -> bool:
        """Whether it can take another job."""
        return not self._is_spent and self._process.poll() is None

    def run(self, call: bytes, progress: Progress) -> Message | None:
        """Waits for the outcome. None if the process died."""
        with suppress(OSError):
            with self._sending:
                send(self._calls, Kind.CALL, call)
            self._await_greeting()
            while message := receive(self._replies):
                if message[0] is Kind.PROGRESS:
                    progress(*pickle.loads(message[1]))
                elif message[0] is Kind.BLOATED:
                    self._is_spent = True
                else:
                    return message
        self._is_spent = True
        return None

    def ask_to_stop(self) -> None:
        """The job stops when it next reports its progress, and the process stays warm."""
        if self._sending.acquire(blocking=False):
            with suppress(OSError):
                send(self._calls, Kind.STOP)
            self._sending.release()

    def kill(self) -> None:
        self._is_spent = True
        if self._process.returncode is None:  # afterwards its number may be another's
            end_with_children(self._process.pid)
            self._process.kill()

    def close(self) -> None:
        """Only while no job is being run."""
        self.kill()
        for pipe in (self._calls, self._replies):
            with suppress(OSError):
                pipe.close()
        self._process.wait()

    def _await_greeting(self) -> None:
        """An office's Python may print something as it starts."""
        while not self._has_greeted:
            self._has_greeted = self._replies.readline() in (GREETING.lstrip(), b"")


def _apart(system: str) -> dict[str, Any]:
    """In a group of its own, Ctrl+C does not reach it, and its children can be ended with it."""
    if system == "win32":
        return {"creationflags": NO_WINDOW | _NEW_PROCESS_GROUP | _BELOW_NORMAL_PRIORITY}
    return {"process_group": 0}


class Seats:
    """Shared by the processes of one machine. A seat is a file lock, which ends with its holder."""

    def __init__(self, folder: Path, count: int) -> None:
        machine = hashlib.sha256(platform.node().encode()).hexdigest()[:8]
        self._free = [folder / f"{machine}-{number}.lock" for number in range(count)]

    def take(self) -> Callable[[], None] | None:
        """The function that gives it back, or None if all are taken."""
        for path in self._free:
            # Made only now, since a lock from before gunicorn's fork could not be used after it.
            lock = FileLock(path, thread_local=False)
            if _acquired(lock, path):
                self._free.remove(path)
                return functools.partial(self._give_back, lock, path)
        return None

    def _give_back(self, lock: BaseFileLock, path: Path) -> None:
        with suppress(OSError):
            lock.release()
        self._free.append(path)


def _acquired(lock: BaseFileLock, path: Path) -> bool:
    try:
        path.parent.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        lock.acquire(blocking=False)
    except Timeout:
        return False
    except (OSError, NotImplementedError):
        return True  # on a disk that is full, or cannot lock, each process counts for itself
    return True
