"""The process of one job: `python -m server.job_process KEY`."""

import os
import pickle
import sys
import threading
import time
from collections.abc import Callable

from flask import Flask

from netcore.errors import KnockonError
from netcore.progress import Progress, call
from netcore.store import traces
from server.cache import KEPT_SECONDS, cache, init_cache, keep, pack
from server.logs import log_fault, start_logging
from server.settings import read_settings
from server.supervisor import LEASE_SECONDS, entry

_REPORT_EVERY_SECONDS = 0.2
_PROGRESS_KEPT_SECONDS = 3600


def main(key: str) -> int:
    """Run the call that waits under `key`. The exit code is 0 if a result or refusal is stored."""
    host = Flask(__name__)
    host.config["KNOCKON"] = read_settings()
    init_cache(host)
    is_wanted = _wanted(key)
    try:
        ((function, arguments),) = pickle.loads(cache.get(entry(key, "call")))
        cache.delete(entry(key, "call"))
        packed = pack(call(function, arguments, _reporter(key, is_wanted)))
        cache_bytes = host.config["KNOCKON"].cache_mb * 2**20
        if len(packed) > cache_bytes / 2:
            raise KnockonError("The result is too large for the cache: raise KNOCKON_CACHE_MB.")
        return 0 if keep(key, packed, KEPT_SECONDS, is_wanted) else 1
    except KnockonError as error:
        keep(entry(key, "error"), error, 2 * LEASE_SECONDS, is_wanted)
        return 0
    except Exception as error:
        log_fault(error)
        return 1


def _wanted(key: str) -> Callable[[], bool]:
    """A job that was cancelled, or whose data may have been deleted, must store nothing."""
    mark = traces.mark()
    run = cache.get(entry(key, "started"))
    return lambda: bool(run) and cache.get(entry(key, "started")) == run and traces.mark() == mark


def _reporter(key: str, is_wanted: Callable[[], bool] = lambda: True) -> Progress:
    last = 0.0

    def report(done: float, message: str) -> None:
        nonlocal last
        if time.monotonic() - last > _REPORT_EVERY_SECONDS:
            last = time.monotonic()
            keep(entry(key, "progress"), (float(done), message), _PROGRESS_KEPT_SECONDS, is_wanted)

    return report


def _end_with_parent() -> None:
    """Standard input closes when the supervisor dies, however it dies."""
    os.read(0, 1)
    os._exit(1)


if __name__ == "__main__":
    threading.Thread(target=_end_with_parent, daemon=True).start()
    start_logging()
    sys.exit(main(sys.argv[1]))
