"""Settings for gunicorn: `gunicorn -c python:netcore.cli.gunicorn`. Its own flags override them."""

import os

from netcore.paths import dashboard_folder

# A link of 16 kB is up to three times as long inside the sign-in page's `?next=`.
_MOST_LINE_BYTES = 64 * 2**10
_MOST_WORKERS = 4  # each keeps its own copy of the datasets that it has opened


def _address() -> str:
    host = os.environ.get("KNOCKON_HOST", "").strip(" []") or "127.0.0.1"
    port = os.environ.get("KNOCKON_PORT", "").strip() or "8050"
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


wsgi_app = "app:server"
pythonpath = str(dashboard_folder())
bind = _address()
preload_app = True
workers = os.environ.get("WEB_CONCURRENCY") or min(os.cpu_count() or 1, _MOST_WORKERS)
threads = 8
timeout = 120
# A connection that is kept open stays with one worker, however busy, while another may be idle.
keepalive = 0
control_socket_disable = True
limit_request_line = _MOST_LINE_BYTES
limit_request_field_size = _MOST_LINE_BYTES  # the Referer header may repeat the link


def on_starting(arbiter: object) -> None:
    """gunicorn lowers any limit to 8,190 bytes, but for 0, which would read a line without end."""
    from gunicorn.http import message

    message.MAX_REQUEST_LINE = _MOST_LINE_BYTES
