"""Fetching from behind a proxy that signs with the office's own certificate."""

import os
import shutil
import ssl
import subprocess
import sys
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from benchmarks.processes import free_port
from netcore.io.bis import connection, fetch
from tests.bis import CBS, as_file, stand_in
from tests.conftest import need


@pytest.fixture(scope="module")
def certificate(tmp_path_factory):
    need(shutil.which("openssl"), "openssl")
    folder = tmp_path_factory.mktemp("office")
    words = (
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=office "
        "-addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out office.pem"
    )
    subprocess.run(words.split(), cwd=folder, check=True, capture_output=True)
    return folder / "office.pem"


@contextmanager
def office_proxy(certificate, status=200):
    """It answers for the BIS itself, and so contacts nobody."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, certificate.with_name("key.pem"))
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_CONNECT(self):
            asked.append(self.path)
            self.send_response(status)
            self.end_headers()
            if status == 200:
                body = as_file(CBS).encode()
                with suppress(OSError), context.wrap_socket(self.connection, True) as inside:
                    inside.recv(2**16)
                    inside.sendall(b"HTTP/1.0 200 OK\r\nContent-Length: %d\r\n\r\n" % len(body))
                    inside.sendall(body)

        def log_message(self, *arguments):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        yield f"127.0.0.1:{server.server_port}", asked
        server.shutdown()


@pytest.fixture
def fetched(knockon, monkeypatch):
    monkeypatch.setattr(fetch, "PAUSES", (0, 0, 0))
    for name in list(os.environ):
        if name.upper().endswith(("_PROXY", "_CA_BUNDLE")):
            monkeypatch.delenv(name)

    def run(proxy, address="", **settings):
        if not address:  # one that stands for another host's
            address = f"https://127.0.0.1:{free_port()}"
            monkeypatch.setattr(connection, "is_loopback", lambda address: False)
        proxies = dict.fromkeys(["HTTPS_PROXY", "HTTP_PROXY"], f"http://ann:secret@{proxy}")
        for name, value in (proxies | settings | {"KNOCKON_BIS_URL": address}).items():
            monkeypatch.setenv(name, str(value))
        result = knockon("fetch", "bis-cbs", "--start", 2023, "--end", 2023)
        assert "secret" not in result.output
        return result

    return run


def test_an_unknown_certificate_is_named_and_not_tried_again(fetched, certificate):
    with office_proxy(certificate) as (proxy, asked):
        said = fetched(proxy).stderr
    assert "does not trust the certificate" in said and "offline" not in said
    assert len(asked) == 1


@pytest.mark.parametrize("setting", ["SSL_CERT_FILE", "REQUESTS_CA_BUNDLE"])
def test_a_certificate_that_the_machine_trusts_is_trusted(fetched, certificate, setting):
    if setting == "SSL_CERT_FILE" and sys.platform != "linux":
        pytest.skip("Only on Linux does that setting move the system's store")
    with office_proxy(certificate) as (proxy, _):
        assert "Germany is owed" in fetched(proxy, **{setting: certificate}).stdout


@pytest.mark.parametrize(
    ("status", "words", "tries"), [(407, "wants a sign-in", 1), (403, "would not connect", 4)]
)
def test_a_proxy_that_refuses_is_named(fetched, certificate, status, words, tries):
    with office_proxy(certificate, status) as (proxy, asked):
        assert f"The proxy at {proxy} {words}" in fetched(proxy).stderr
    assert len(asked) == tries


def test_a_proxy_that_is_down_is_named(fetched):
    proxy = f"127.0.0.1:{free_port()}"
    assert f"The proxy at {proxy} cannot be reached" in fetched(proxy).stderr


def test_no_proxy_is_honoured(fetched, certificate):
    with office_proxy(certificate) as (proxy, asked):
        assert "offline" in fetched(proxy, NO_PROXY="127.0.0.1").stderr
    assert not asked


def test_loopback_is_not_sent_through_the_proxy(fetched):
    with stand_in(200) as (address, _):
        assert fetched(f"127.0.0.1:{free_port()}", address).exit_code == 0
