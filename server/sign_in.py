"""Signing in and out, with a limit on failed attempts."""

import hmac
import re
from contextlib import suppress
from typing import Any

from flask import Blueprint, current_app, redirect, render_template, request, session
from flask.blueprints import BlueprintSetupState
from flask.typing import ResponseReturnValue
from limits import RateLimitItemPerMinute
from limits.errors import StorageError
from limits.storage import MemoryStorage, RedisStorage
from limits.strategies import FixedWindowRateLimiter

from server.access import current_gate, fingerprint
from server.logs import log
from server.settings import Settings

FAILURES = RateLimitItemPerMinute(10, multiples=10)  # ten in ten minutes
routes = Blueprint("sign_in", __name__, template_folder="templates")


class Attempts:
    """Failures by address, counted in this process and, while it answers, in Redis as well."""

    def __init__(self, settings: Settings) -> None:
        self._counters = [FixedWindowRateLimiter(MemoryStorage())]
        if settings.redis_url:
            waits: dict[str, Any] = {"socket_timeout": 1, "socket_connect_timeout": 1}
            shared = RedisStorage(settings.redis_url, wrap_exceptions=True, **waits)
            self._counters.append(FixedWindowRateLimiter(shared))

    def allowed(self, address: str) -> bool:
        for counter in self._counters:
            with suppress(StorageError):
                if not counter.test(FAILURES, "sign-in", address):
                    return False
        return True

    def failed(self, address: str) -> None:
        for counter in self._counters:
            with suppress(StorageError):
                counter.hit(FAILURES, "sign-in", address)


@routes.record
def _count_attempts(state: BlueprintSetupState) -> None:
    state.app.extensions["attempts"] = Attempts(state.app.config["KNOCKON"])


@routes.route("/sign-in", methods=["GET", "POST"])
def form() -> ResponseReturnValue:
    gate = current_gate()
    address = request.remote_addr or ""
    attempts: Attempts = current_app.extensions["attempts"]
    if not gate.keys:
        return redirect(_destination())
    posted = request.method == "POST"
    offered = request.form.get("password", "") if posted else request.args.get("token")
    if offered is None:
        return _page("")
    if not attempts.allowed(address):
        return _page("Too many failed attempts. Try again in ten minutes."), 429
    for user, secret in gate.keys.items():
        # A password is never taken from a URL, where logs and histories would keep it.
        if not posted and secret != gate.token:
            continue
        if hmac.compare_digest(offered.strip().encode(), secret.encode()):
            session["key"] = fingerprint(user, secret)
            session.permanent = True
            return redirect(_destination())
    attempts.failed(address)
    log.warning("Failed sign-in from %s", address)
    return _page("That is not right. Try again."), 401


@routes.post("/sign-out")
def leave() -> tuple[str, int]:
    session.clear()
    return "", 204


def _page(problem: str) -> str:
    gate = current_gate()
    if not gate.token:
        label = "Password"
    elif len(gate.keys) == 1:
        label = "Token"
    else:
        label = "Password or token"
    return render_template("sign_in.html", label=label, problem=problem, next=_wanted())


def _wanted() -> str:
    """The shared link that led here, if it is a path on this server."""
    wanted = request.args.get("next", "/")
    return wanted if re.fullmatch(r"/(?![/\\])[^\\\x00-\x1f\x7f]*", wanted) else "/"


def _destination() -> str:
    return request.script_root + _wanted()
