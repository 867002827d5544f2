"""The launcher: the one way from `netcore` up to the dashboard."""

import os
import socket
import sys
import threading
import time
import webbrowser
from contextlib import suppress
from types import ModuleType

import click

from netcore.cli import import_for_good
from netcore.errors import InputError
from netcore.paths import dashboard_folder

_PORT = 8050


def dashboard_module(name: str) -> ModuleType:
    if str(dashboard_folder()) not in sys.path:
        sys.path.insert(0, str(dashboard_folder()))
    return import_for_good(name)


@click.command()
@click.option(
    "--host",
    default="127.0.0.1",
    envvar="KNOCKON_HOST",
    show_default=True,
    help="Any address but loopback needs a sign-in.",
)
@click.option(
    "--port",
    type=click.IntRange(0, 65_535),
    envvar="KNOCKON_PORT",
    help=f"[default: {_PORT}, or a free one]",
)
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
def command(host: str, port: int | None, no_browser: bool) -> None:
    """Open the dashboard."""
    import waitress

    listener = _listen(host, port)
    address, port = listener.getsockname()[:2]
    os.environ.update(KNOCKON_HOST=address, KNOCKON_PORT=str(port))
    settings = dashboard_module("server.settings").read_settings()
    gate = dashboard_module("server.access").make_gate(settings)
    starting = dashboard_module("components.starting").Starting()
    name = {"0.0.0.0": "localhost", "::": "localhost"}.get(
        host, f"[{host}]" if ":" in host else host
    )
    link = f"http://{name}:{port}{gate.settings.prefix}"
    # The application decides which forwarded headers to trust, and how large an upload may be.
    server = waitress.create_server(
        starting,
        sockets=[listener],
        threads=16,
        clear_untrusted_proxy_headers=False,
        ident="Knockon",
    )
    # The browser opens first, so that it starts while the libraries are imported.
    serving = threading.Thread(target=server.run, daemon=True)
    serving.start()
    if not no_browser:
        signed = link + (f"?token={gate.token}" if gate.token else "")
        threading.Thread(target=webbrowser.open, args=[signed], daemon=True).start()
    starting.hand_over(dashboard_module("app").server)
    click.echo(f"Knockon is at {link} (Ctrl+C stops it)", err=True)
    with suppress(KeyboardInterrupt):
        while serving.is_alive():
            time.sleep(1)  # on Windows, Ctrl+C does not interrupt `join`
    server.task_dispatcher.shutdown()


def _listen(host: str, port: int | None) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, _PORT if port is None else port), family=family)
    except OSError as error:
        if port is None:
            return _listen(host, 0)
        raise InputError(f"Cannot listen on {host}, port {port}: {error.strerror}.") from error
