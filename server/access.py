"""Who is asking, and whether they may. One check stands before every route."""

import hmac
import ipaddress
from dataclasses import dataclass
from urllib.parse import quote, unquote_plus, urlsplit

from flask import Flask, abort, current_app, g, redirect, request, session, url_for
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import Unauthorized

from netcore.errors import InputError
from server.secrets import kept_secret
from server.settings import Settings

VIEWER = "viewer"
EDITOR = "editor"
_OPEN_ENDPOINTS = ("health", "sign_in.form")
_AS_SENT = "%&=+:@,/;?!$'()*[]{}|^`"


@dataclass(frozen=True)
class User:
    name: str
    role: str


_TOKEN_HOLDER = User("token holder", EDITOR)


@dataclass(frozen=True, repr=False)
class Gate:
    """`keys` holds the secret that signs each user in. A `local` gate asks for none."""

    settings: Settings
    keys: dict[User, str]
    local: bool

    @property
    def token(self) -> str:
        return self.keys.get(_TOKEN_HOLDER, "")


def make_gate(settings: Settings) -> Gate:
    """With nothing configured, only a server known to be on loopback goes without a token."""
    _check(settings)
    given = {
        User("editor", EDITOR): settings.editor_password,
        User("viewer", VIEWER): settings.viewer_password,
        _TOKEN_HOLDER: settings.token,
    }
    keys = {user: secret for user, secret in given.items() if secret}
    if keys or settings.public or settings.identity_header:
        return Gate(settings, keys, local=False)
    if is_loopback(settings.host) and not (settings.allowed_hosts or settings.trusted_proxies):
        return Gate(settings, {}, local=True)
    return Gate(settings, {_TOKEN_HOLDER: kept_secret(settings.home, "token")}, local=False)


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


def _admit() -> ResponseReturnValue | None:
    gate = current_gate()
    if request.endpoint != "health":
        _check_host(gate)
    g.user = _identify(gate)
    if request.endpoint in _OPEN_ENDPOINTS:
        return None
    may_sign_in = bool(gate.keys) and request.method == "GET"
    if may_sign_in and "token" in request.args:
        return redirect(url_for("sign_in.form", token=request.args["token"], next=_here()))
    if g.user:
        return None
    if may_sign_in and "text/html" in request.headers.get("Accept", ""):
        return redirect(url_for("sign_in.form", next=_here()))
    if gate.keys:
        raise Unauthorized("Sign in first.")
    raise Unauthorized("Open Knockon through your sign-on proxy.")


def _here() -> str:
    """The address that was asked for, less its token. Spelt anew, it could outgrow its limit."""
    pairs = quote(request.query_string, safe=_AS_SENT).split("&")
    query = "&".join(pair for pair in pairs if unquote_plus(pair.partition("=")[0]) != "token")
    return f"{request.path}?{query}" if query else request.path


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
    if settings.identity_header and request.environ.get("knockon.trusted_proxy"):
        name = request.headers.get(settings.identity_header, "").strip()
        if name:
            return User(name, EDITOR if name.lower() in settings.editors else VIEWER)
    held = str(session.get("key", ""))
    for user, secret in gate.keys.items():
        if hmac.compare_digest(held, fingerprint(user, secret)):
            return user
    return None
