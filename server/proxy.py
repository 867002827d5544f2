"""Life behind a proxy: a URL prefix, and forwarded headers from trusted addresses only."""

import ipaddress
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.middleware.proxy_fix import ProxyFix

from netcore.errors import InputError
from server.settings import Settings


class BehindProxy:
    """Serves under the prefix, whether the proxy strips it from the path or passes it on."""

    def __init__(self, application: WSGIApplication, settings: Settings) -> None:
        self._plain = application
        self._forwarded = ProxyFix(application, x_for=1, x_proto=1)
        self._prefix = settings.prefix.rstrip("/")
        try:
            self._trusted = [
                ipaddress.ip_network(p, strict=False) for p in settings.trusted_proxies
            ]
        except ValueError as error:
            raise InputError(
                f"KNOCKON_TRUSTED_PROXIES takes addresses or ranges: {error}."
            ) from error

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if self._prefix:
            environ["SCRIPT_NAME"] = self._prefix
            if f"{path}/".startswith(f"{self._prefix}/"):
                environ["PATH_INFO"] = path.removeprefix(self._prefix) or "/"
        trusted = self._trusts(environ.get("REMOTE_ADDR", ""))
        environ["knockon.trusted_proxy"] = trusted
        if trusted:
            return self._forwarded(environ, start_response)
        return self._plain(environ, start_response)

    def _trusts(self, peer: str) -> bool:
        try:
            address = ipaddress.ip_address(peer.removeprefix("::ffff:"))
        except ValueError:
            return False
        return any(address in network for network in self._trusted)
