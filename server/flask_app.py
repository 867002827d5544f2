"""The Flask application under the dashboard, with its protections."""

import hashlib
from collections.abc import Callable, Sequence
from datetime import timedelta

from flask import Flask, Response, current_app, g, request
from flask_compress import Compress
from flask_talisman import Talisman
from flask_wtf.csrf import CSRFProtect, generate_csrf
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from netcore.errors import KnockonError
from server import erasure, sign_in, uploads
from server.access import guard, make_gate
from server.cache import init_cache
from server.file_types import pin_file_types
from server.jobs import init_jobs
from server.logs import log_fault
from server.proxy import BehindProxy
from server.secrets import kept_secret
from server.settings import Settings

_MOST_BODY_BYTES = 256 * 2**10
_MOST_QUERY_BYTES = 16 * 2**10
_MOST_SIGN_IN_BYTES = 3 * _MOST_QUERY_BYTES + 2**10
"""Its `?next=` holds a whole link, in which each sign may have become three."""
_STATIC = ("/assets/", "/_dash-component-suites/")


def make_server(settings: Settings) -> Flask:
    pin_file_types()
    server = Flask(__name__, static_folder=None)
    secret = settings.secret_key or kept_secret(settings.home, "secret-key")
    # Cookies ignore ports, so two servers on one host need different names for theirs.
    stem = f"knockon_{hashlib.sha256(secret.encode()).hexdigest()[:6]}"
    server.config.update(
        KNOCKON=settings,
        KNOCKON_CSRF_COOKIE=f"{stem}_csrf",
        SECRET_KEY=secret,
        SESSION_COOKIE_NAME=stem,
        SESSION_REFRESH_EACH_REQUEST=False,
        PERMANENT_SESSION_LIFETIME=timedelta(days=7),
        MAX_CONTENT_LENGTH=_MOST_BODY_BYTES,
        SEND_FILE_MAX_AGE_DEFAULT=timedelta(days=365),
        WTF_CSRF_TIME_LIMIT=None,
        WTF_CSRF_SSL_STRICT=False,  # compares host names, which a proxy may rewrite
        COMPRESS_LEVEL=3,
        COMPRESS_ALGORITHM_STREAMING=["zstd", "br", "deflate"],
    )
    server.wsgi_app = BehindProxy(server.wsgi_app, settings)  # type: ignore[method-assign]
    server.before_request(_bound_request)
    guard(server, make_gate(settings))
    CSRFProtect(server)
    Compress(server)
    init_cache(server)
    init_jobs(server)
    server.before_request(erasure.Watch())
    server.teardown_request(erasure.after_request)
    server.after_request(_finish)
    server.register_error_handler(Exception, _explain)
    server.add_url_rule("/healthz", "health", lambda: _plain("ok", 200))
    server.register_blueprint(sign_in.routes)
    return server


def add_security_headers(server: Flask, script_hashes: Callable[[], Sequence[str]]) -> None:
    """The policy also stops the browser from contacting any other host."""
    policy = {
        "default-src": "'self'",
        "script-src": "'self'",
        "style-src": ["'self'", "'unsafe-inline'"],
        "img-src": ["'self'", "data:", "blob:"],
        "font-src": ["'self'", "data:"],
        "object-src": "'none'",
        "base-uri": "'none'",
        "form-action": "'self'",
        "frame-ancestors": "'none'",
    }

    @server.before_request
    def allow_inline_scripts() -> None:
        """Dash adds its last inline script only as it serves its first request."""
        talisman.content_security_policy["script-src"] = ["'self'", *script_hashes()]

    https = server.config["KNOCKON"].https
    talisman = Talisman(
        server,
        content_security_policy=policy,
        force_https=False,
        frame_options="DENY",
        referrer_policy="same-origin",
        permissions_policy={"camera": "()", "microphone": "()", "geolocation": "()"},
        session_cookie_secure=https,
        strict_transport_security=https,
    )
    server.config["SESSION_COOKIE_SECURE"] = https


def _bound_request() -> Response | None:
    if request.endpoint == "uploads.upload":
        request.max_content_length = uploads.MOST_BYTES  # before the CSRF check looks at the body
    most = _MOST_SIGN_IN_BYTES if request.endpoint == "sign_in.form" else _MOST_QUERY_BYTES
    if len(request.query_string) > most:
        return _plain("This address is too long.", 414)
    return None


def _finish(response: Response) -> Response:
    if request.path.startswith(_STATIC) and response.status_code < 400:
        response.cache_control.public = False
        response.cache_control.private = True
        return response
    response.cache_control.no_store = True
    if response.mimetype == "text/html" and g.get("user"):
        # Dash and assets/server.js copy this cookie into a header of their requests.
        name = current_app.config["KNOCKON_CSRF_COOKIE"]
        secure = current_app.config["KNOCKON"].https
        response.set_cookie(name, generate_csrf(), samesite="Lax", secure=secure)
    return response


def _explain(error: Exception) -> Response:
    if isinstance(error, RequestEntityTooLarge) and request.endpoint == "uploads.upload":
        return _plain(uploads.TOO_LARGE, 413)
    if isinstance(error, HTTPException):
        return _plain(error.description or error.name, error.code or 500)
    if isinstance(error, KnockonError):
        return _plain(str(error), 400)
    log_fault(error)
    return _plain("Something went wrong. The server's log says where.", 500)


def _plain(words: str, status: int) -> Response:
    return Response(words, status, mimetype="text/plain")
