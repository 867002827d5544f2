"""What answers while the dashboard's libraries are being imported, which takes some seconds."""

import threading
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from components import opening

_POLICY = (
    f"default-src 'none'; script-src {opening.THEME_HASH}; style-src 'unsafe-inline'; "
    "img-src data:; frame-ancestors 'none'"
)
_HEADERS = [
    ("Content-Type", "text/html; charset=utf-8"),
    ("Content-Security-Policy", _POLICY),
    ("Cache-Control", "no-store"),
    ("Refresh", "0"),
]


class Starting:
    """Holds every request until `hand_over`, except that of the first browser to come.

    That one gets a page with no data, which asks again and stays in view while it is held.
    """

    def __init__(self) -> None:
        self._application: WSGIApplication
        self._ready = threading.Event()
        self._has_greeted = False

    def hand_over(self, application: WSGIApplication) -> None:
        self._application = application
        self._ready.set()

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if not self._ready.is_set() and not self._has_greeted and _wants_a_page(environ):
            self._has_greeted = True
            start_response("200 OK", list(_HEADERS))
            return [opening.starting().encode()]
        self._ready.wait()
        return self._application(environ, start_response)


def _wants_a_page(environ: WSGIEnvironment) -> bool:
    return environ["REQUEST_METHOD"] == "GET" and "text/html" in environ.get("HTTP_ACCEPT", "")
