"""Who is asking, and whether they may. One check stands before every route."""

import hmac
import ipaddress
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode, urlsplit

from flask import Flask, abort, current_app, g, redirect, request, session, url_for
from werkzeug.exceptions import Unauthorized

from netcore.errors import InputError
from server.secrets import kept_secret
from server.settings import Settings

VIEWER, EDITOR = "viewer", "editor"
_OPEN_ENDPOINTS = ("health", "sign_in.form")


@dataclass(frozen=True)
class User:
    name: str
    role: str


@dataclass(frozen=True, repr=False)
class Gate:
    """`keys` holds the secret that signs each user in. A `local` gate asks for none."""

    settings: Settings
    keys: dict[User, str]
    local: bool

    @property
    def token(self) -> str:
        return self.keys.get(User("token holder", EDITOR), "")


def make_gate(settings: Settings) -> Gate:
    """With nothing configured, only a server known to be on loopback goes without a token."""
    _check(settings)
    given = {
        User("editor", EDITOR): settings.editor_password,
        User("viewer", VIEWER): settings.viewer_password,
        User("token holder", EDITOR): settings.token,
    }
    keys = {user: secret for user, secret in given.items() if secret}
    if keys or settings.public or settings.identity_header:
        return Gate(settings, keys, local=False)
    if is_loopback(settings.host) and not (settings.allowed_hosts or settings.trusted_proxies):
        return Gate(settings, {}, local=True)
    return Gate(
        settings, {User("token holder", EDITOR): kept_secret(settings.home, "token")}, False
    )


def guard(server: Flask, gate: Gate) -> None:
    server.config["KNOCKON_GATE"] = gate
    server.before_request(_admit)


def current_gate() -> Gate:
    return current_app.config["KNOCKON_GATE"]


def can_edit() -> bool:
    return bool(g.get("user")) and g.user.role == EDITOR


def require_editor() -> None:
    if not can_edit():
        abort(403, "Only an editor may import, fetch, change or delete data.")


def user_name() -> str:
    return g.user.name


def can_sign_out() -> bool:
    return "key" in session


def fingerprint(user: User, secret: str) -> str:
    """What a session holds. Changing a password therefore signs its users out."""
    key = str(current_app.secret_key).encode()
    return hmac.new(key, f"{user.name}:{secret}".encode(), "sha256").hexdigest()


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _check(settings: Settings) -> None:
    if settings.identity_header and not settings.trusted_proxies:
        raise InputError(
            "KNOCKON_IDENTITY_HEADER needs KNOCKON_TRUSTED_PROXIES, the proxy's address."
        )
    if settings.viewer_password and settings.viewer_password == settings.editor_password:
        raise InputError("The viewer's and the editor's passwords must differ.")
    secrets = settings.token or settings.viewer_password or settings.editor_password
    if settings.public and (secrets or settings.identity_header):
        raise InputError(
            "KNOCKON_PUBLIC lets everybody read and nobody edit: unset it, or the sign-in."
        )


def _admit() -> Any:
    gate = current_gate()
    if request.endpoint != "health":
        _check_host(gate)
    g.user = _identify(gate)
    if request.endpoint in _OPEN_ENDPOINTS:
        return None
    if gate.keys and request.method == "GET" and "token" in request.args:
        return redirect(url_for("sign_in.form", token=request.args["token"], next=_here()))
    if g.user:
        return None
    if gate.keys and request.method == "GET" and "text/html" in request.headers.get("Accept", ""):
        return redirect(url_for("sign_in.form", next=_here()))
    raise Unauthorized(
        "Sign in first." if gate.keys else "Open Knockon through your sign-on proxy."
    )


def _here() -> str:
    words = urlencode(
        [pair for pair in request.args.items(multi=True) if pair[0] != "token"], safe=":"
    )
    return request.path + (f"?{words}" if words else "")


def _check_host(gate: Gate) -> None:
    """A foreign name for a local server is how a web page would reach it (DNS rebinding)."""
    try:
        host = urlsplit(f"//{request.headers.get('Host', '')}").hostname or ""
    except ValueError:
        host = ""
    allowed = gate.settings.allowed_hosts
    if (gate.local or allowed) and not (is_loopback(host) or host in allowed):
        abort(400, "This host name is not allowed. Add it to KNOCKON_ALLOWED_HOSTS.")
    relayed = request.headers.get("X-Forwarded-For", "").split(",")
    callers = [request.remote_addr or "", *filter(None, map(str.strip, relayed))]
    if gate.local and not all(map(is_loopback, callers)):
        abort(403, "This server answers only its own machine. Configure a sign-in to share it.")


def _identify(gate: Gate) -> User | None:
    settings = gate.settings
    if gate.local:
        return User("local user", EDITOR)
    if settings.public:
        return User("visitor", VIEWER)
    trusted = settings.identity_header and request.environ.get("knockon.trusted_proxy")
    if trusted and (name := request.headers.get(settings.identity_header, "").strip()):
        return User(name, EDITOR if name.lower() in settings.editors else VIEWER)
    held = str(session.get("key", ""))
    return next(
        (u for u, key in gate.keys.items() if hmac.compare_digest(held, fingerprint(u, key))), None
    )
