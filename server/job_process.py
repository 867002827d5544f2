"""A process that runs one job after another: `python -m server.job_process`.

It knows nothing of the cache. Calls come in on standard input, and progress and results go out
on standard output, each as a kind, a length and a body.
"""

import mmap
import os
import pickle
import queue
import signal
import struct
import subprocess
import sys
import threading
import time
import traceback
from contextlib import suppress
from enum import IntEnum
from pathlib import Path
from typing import IO, Any

from netcore.errors import KnockonError
from netcore.progress import Progress, call

GREETING = b"\nknockon job process\n"
NO_WINDOW = 0x08000000
"""Windows' CREATE_NO_WINDOW."""
_HEAD = struct.Struct("<BQ")
_REPORT_EVERY_SECONDS = 0.2
_NICENESS = 5
_MOST_IDLE_BYTES = 500 * 2**20
_MOST_UNMEASURED_SECONDS = 60


class Kind(IntEnum):
    CALL = 1
    STOP = 2
    PROGRESS = 3
    BLOATED = 4
    RESULT = 5
    REFUSAL = 6
    FAULT = 7
    STOPPED = 8


Message = tuple[Kind, bytes]


class _Stop(BaseException):
    """Not an `Exception`, so that no calculation catches it on its way out."""


def send(pipe: IO[bytes], kind: Kind, body: bytes = b"") -> None:
    pipe.write(_HEAD.pack(kind, len(body)))
    pipe.write(body)
    pipe.flush()


def receive(pipe: IO[bytes]) -> Message | None:
    """None once the other end has gone."""
    head = pipe.read(_HEAD.size)
    if len(head) < _HEAD.size:
        return None
    kind, length = _HEAD.unpack(head)
    body = pipe.read(length)
    return (Kind(kind), body) if len(body) == length else None


def answer(packed_call: bytes, progress: Progress) -> Message:
    try:
        ((function, arguments),) = pickle.loads(packed_call)
        result = call(function, arguments, progress)
        return Kind.RESULT, pickle.dumps((result,), pickle.HIGHEST_PROTOCOL)
    except _Stop:
        return Kind.STOPPED, b""
    except KnockonError as error:
        return Kind.REFUSAL, pickle.dumps(error)
    except MemoryError:
        return Kind.REFUSAL, pickle.dumps(KnockonError("There is not enough memory for this."))
    except Exception as error:  # its message may quote an amount, so only the place is told
        frames = "".join(traceback.format_tb(error.__traceback__))
        return Kind.FAULT, f"{type(error).__name__}\n{frames}".encode(errors="replace")


def end_with_children(pid: int) -> None:
    """A job may have started processes of its own."""
    with suppress(OSError, subprocess.TimeoutExpired):
        if sys.platform == "win32":
            program = Path(os.environ.get("SYSTEMROOT", "C:/Windows"), "System32", "taskkill.exe")
            command = [str(program), "/F", "/T", "/PID", str(pid)]
            nowhere: dict[str, Any] = dict.fromkeys(
                ["stdin", "stdout", "stderr"], subprocess.DEVNULL
            )
            subprocess.run(command, creationflags=NO_WINDOW, timeout=10, **nowhere)
        else:
            os.killpg(pid, signal.SIGKILL)


def main() -> None:
    incoming, outgoing = _private_pipes()
    _give_way()
    calls: queue.SimpleQueue[tuple[bytes, threading.Event]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(incoming, calls), daemon=True).start()
    outgoing.write(GREETING)
    while True:
        packed_call, stop = calls.get()
        message = answer(packed_call, _reporter(outgoing, stop))
        if _is_bloated():
            send(outgoing, Kind.BLOATED)
        send(outgoing, *message)
        del packed_call, message


def _private_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Copies of standard input and output, which then lead nowhere.

    On Windows a thread that waits on standard input deadlocks the loading of SciPy's BLAS. And
    nothing that a library prints, or a child inherits, can then reach the pipes.
    """
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)
    os.close(nowhere)
    return incoming, outgoing


def _give_way() -> None:
    """Pages come first, for the cores and for memory. Windows sets the priority at the start."""
    if sys.platform != "win32":
        with suppress(OSError):
            os.nice(_NICENESS)
    if sys.platform == "linux":
        with suppress(OSError):
            Path("/proc/self/oom_score_adj").write_bytes(b"1000")


def _listen(incoming: IO[bytes], calls: "queue.SimpleQueue[tuple[bytes, threading.Event]]") -> None:
    """The pipe closes when the server ends, however it ends."""
    stop = threading.Event()
    try:
        while message := receive(incoming):
            if message[0] is Kind.CALL:
                stop = threading.Event()
                calls.put((message[1], stop))
            else:
                stop.set()
            del message
    finally:
        end_with_children(os.getpid())
        os._exit(1)


def _reporter(outgoing: IO[bytes], stop: threading.Event) -> Progress:
    last = float("-inf")
    lock = threading.Lock()  # a calculation may report from several threads

    def report(done: float, message: str) -> None:
        nonlocal last
        if stop.is_set():
            raise _Stop
        with lock:
            if time.monotonic() - last > _REPORT_EVERY_SECONDS:
                last = time.monotonic()
                send(outgoing, Kind.PROGRESS, pickle.dumps((float(done), message)))

    return report


def _is_bloated() -> bool:
    """Only Linux tells its memory so simply. Elsewhere, much work is taken to have left much."""
    try:
        pages = int(Path("/proc/self/statm").read_bytes().split()[1])
    except OSError:
        return time.process_time() > _MOST_UNMEASURED_SECONDS
    return pages * mmap.PAGESIZE > _MOST_IDLE_BYTES


if __name__ == "__main__":
    main()
