"""Reaching a service from an office: through its proxy, and trusting what the machine trusts."""

import ipaddress
import ssl
from typing import Any
from urllib.parse import urlsplit

import requests
import truststore
from requests.adapters import HTTPAdapter
from requests.utils import get_environ_proxies, select_proxy


class _Office(HTTPAdapter):
    """An office proxy signs with a certificate that is in the system's store, and not in ours."""

    def init_poolmanager(self, *arguments: Any, **options: Any) -> None:
        super().init_poolmanager(*arguments, **options, ssl_context=_trusted())

    def proxy_manager_for(self, proxy: str, **options: Any) -> Any:
        return super().proxy_manager_for(proxy, **options, ssl_context=_trusted())

    def send(self, request: requests.PreparedRequest, *arguments: Any, **options: Any) -> Any:
        if is_loopback(request.url or ""):
            options["proxies"] = {}
        return super().send(request, *arguments, **options)


def _trusted() -> ssl.SSLContext:
    """Requests adds its own certificates to these, or those of REQUESTS_CA_BUNDLE."""
    return truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)


def office_session() -> requests.Session:
    """It takes its proxy from HTTPS_PROXY and NO_PROXY, or else from the system's settings."""
    session = requests.Session()
    for scheme in ("http://", "https://"):
        session.mount(scheme, _Office())
    return session


def is_loopback(address: str) -> bool:
    host = urlsplit(address).hostname or ""
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def proxy_for(address: str) -> str:
    """Its host and port, and never its password. Empty if there is none."""
    if is_loopback(address):
        return ""
    proxy = select_proxy(address, get_environ_proxies(address)) or ""
    return proxy.rpartition("@")[2].rpartition("//")[2].rstrip("/")
