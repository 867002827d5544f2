"""Signing in and out, with a limit on failed attempts."""

import hmac
import re

from flask import Blueprint, current_app, redirect, render_template, request, session
from flask.blueprints import BlueprintSetupState
from flask.typing import ResponseReturnValue

from server.access import User, current_gate, fingerprint
from server.attempts import Attempts
from server.logs import log

routes = Blueprint("sign_in", __name__, template_folder="templates")


@routes.record
def _count_attempts(state: BlueprintSetupState) -> None:
    config = state.app.config
    state.app.extensions["attempts"] = Attempts(config["KNOCKON"].home, config["SECRET_KEY"])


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
    with attempts.turn():
        if not attempts.allowed(address):
            return _page("Too many failed attempts. Try again in ten minutes."), 429
        user = _holder_of(offered, posted)
        if user is None:
            attempts.failed(address)
            log.warning("Failed sign-in from %s", address)
            return _page("That is not right. Try again."), 401
    session["key"] = fingerprint(user, gate.keys[user])
    session.permanent = True
    return redirect(_destination())


def _holder_of(offered: str, posted: bool) -> User | None:
    gate = current_gate()
    for user, secret in gate.keys.items():
        # A password is never taken from a URL, where logs and histories would keep it.
        if not posted and secret != gate.token:
            continue
        if hmac.compare_digest(offered.strip().encode(), secret.encode()):
            return user
    return None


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
