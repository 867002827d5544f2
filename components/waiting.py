"""What a download does while its job runs. assets/downloads.js is the other half.

A route under /download/ lets `Unfinished` through, and is called again until it gives its file.
"""

import functools
import threading
import time
from collections.abc import Callable
from typing import Any

from flask import Flask, Response, abort, current_app, jsonify, request
from flask.typing import ResponseReturnValue

from components.sweeps import jobs_in
from server import jobs
from server.cache import is_current

Route = Callable[..., Any]
_FIRST_PAUSE_SECONDS = 0.1
_LONGEST_PAUSE_SECONDS = 1.0
_RETRY_SECONDS = 5
# A request that waits holds one of the server's threads, and pages need the others.
_places = threading.BoundedSemaphore(3)


def let_downloads_wait(server: Flask) -> None:
    for rule in server.url_map.iter_rules():
        if rule.rule.startswith("/download/"):
            route = server.view_functions[rule.endpoint]
            waiting = functools.partial(_download, route)
            server.view_functions[rule.endpoint] = functools.update_wrapper(waiting, route)


def pause(seconds: float) -> None:
    time.sleep(seconds)


def _download(route: Route) -> ResponseReturnValue:
    """The page's script is told how far the job has come. Anybody else waits for the file."""
    outcome = _attempt(route)
    is_afresh = "_polling" not in request.args
    if is_afresh and isinstance(outcome, jobs.Unfinished) and outcome.stopped:
        for key in jobs_in(outcome.key):
            jobs.forget(key)  # a link has no button to run it again
        outcome = _attempt(route)
    if _is_running(outcome) and request.headers.get("Prefer") != "respond-async":
        return _wait(route)
    return _reply(outcome)


def _wait(route: Route) -> ResponseReturnValue:
    if not _places.acquire(blocking=False):
        return _come_back("The file is being made, and other downloads are waiting too.")
    try:
        deadline = time.monotonic() + 2 * current_app.config["KNOCKON"].job_seconds
        seconds = _FIRST_PAUSE_SECONDS
        while time.monotonic() < deadline:
            pause(seconds)
            if not is_current():
                return _come_back("Stored data were deleted while the file was being made.")
            outcome = _attempt(route)
            if not _is_running(outcome):
                return _reply(outcome)
            seconds = min(1.5 * seconds, _LONGEST_PAUSE_SECONDS)
        return _come_back("The file is still waiting for other jobs.")
    finally:
        _places.release()


def _attempt(route: Route) -> ResponseReturnValue | jobs.Unfinished:
    try:
        with jobs.replying_to(request.args.get("_reader")):
            return route()
    except jobs.Unfinished as job:
        return job.with_traceback(None)


def _is_running(outcome: ResponseReturnValue | jobs.Unfinished) -> bool:
    return isinstance(outcome, jobs.Unfinished) and not outcome.stopped


def _reply(outcome: ResponseReturnValue | jobs.Unfinished) -> ResponseReturnValue:
    if not isinstance(outcome, jobs.Unfinished):
        return outcome
    if outcome.stopped:
        abort(503, f"The file was not made. {outcome.stopped}")
    return jsonify(done=outcome.done, message=outcome.message), 202


def _come_back(reason: str) -> Response:
    """A browser asks again by itself, and so does `curl --retry`."""
    headers = {"Retry-After": str(_RETRY_SECONDS), "Refresh": str(_RETRY_SECONDS)}
    return Response(f"{reason} Ask again shortly.", 503, headers, mimetype="text/plain")
