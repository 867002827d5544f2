"""Life behind a proxy: a URL prefix, and forwarded headers from trusted addresses only."""

import ipaddress
from collections.abc import Callable
from typing import Any

from werkzeug.middleware.proxy_fix import ProxyFix

from netcore.errors import InputError
from server.settings import Settings


class BehindProxy:
    """Serves under the prefix, whether the proxy strips it from the path or passes it on."""

    def __init__(self, application: Callable[..., Any], settings: Settings) -> None:
        self._plain, self._forwarded = application, ProxyFix(application, x_for=1, x_proto=1)
        self._prefix = settings.prefix.rstrip("/")
        try:
            self._trusted = [
                ipaddress.ip_network(p, strict=False) for p in settings.trusted_proxies
            ]
        except ValueError as error:
            raise InputError(
                f"KNOCKON_TRUSTED_PROXIES takes addresses or ranges: {error}."
            ) from error

    def __call__(self, environ: dict[str, Any], start_response: Callable[..., Any]) -> Any:
        path = environ.get("PATH_INFO", "")
        if self._prefix:
            environ["SCRIPT_NAME"] = self._prefix
            if f"{path}/".startswith(f"{self._prefix}/"):
                environ["PATH_INFO"] = path.removeprefix(self._prefix) or "/"
        trusted = environ["knockon.trusted_proxy"] = self._trusts(environ.get("REMOTE_ADDR", ""))
        return (self._forwarded if trusted else self._plain)(environ, start_response)

    def _trusts(self, peer: str) -> bool:
        try:
            address = ipaddress.ip_address(peer.removeprefix("::ffff:"))
        except ValueError:
            return False
        return any(address in network for network in self._trusted)
