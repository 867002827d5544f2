"""Builds the dashboard. `python app.py` runs it, and gunicorn serves `app:server`."""

if __name__ == "__main__":
    from netcore.cli.serve import command

    command()  # imports this file again as `app`, once it has read the flags, and never returns

import gc
import sys

import dash
import dash_mantine_components as dmc
from flask import request

from components import downloads, opening, shell
from components.callbacks import connect, plumbing
from components.page import PAGES
from components.waiting import let_downloads_wait
from pages import register_pages
from server import uploads
from server.flask_app import add_security_headers, make_server
from server.logs import start_logging
from server.settings import Settings, read_settings
from server.threads import share_the_interpreter


class Dashboard(dash.Dash):
    def interpolate_index(self, **parts: str) -> str:  # type: ignore[override]
        page = PAGES.get(request.path)
        title = page.title if page else self.title
        return opening.index(title, shell.first_frame(page, PAGES), parts)


def build(settings: Settings) -> dash.Dash:
    flask = make_server(settings)
    dashboard = Dashboard(
        "knockon",
        server=flask,  # type: ignore[arg-type]  # Dash's hint leaves out a Flask object
        title="Knockon",
        update_title="",
        use_pages=True,
        pages_folder="",
        include_pages_meta=False,
        assets_folder=str(opening.ASSETS),
        assets_ignore=r"\.css$",  # the document holds them
        routes_pathname_prefix="/",
        requests_pathname_prefix=settings.prefix,
        suppress_callback_exceptions=True,
        csrf_token_name=flask.config["KNOCKON_CSRF_COOKIE"],
        meta_tags=[  # for assets/server.js
            {"name": "knockon-prefix", "content": settings.prefix},
            {"name": "knockon-csrf-cookie", "content": flask.config["KNOCKON_CSRF_COOKIE"]},
        ],
        shared_storage=None,
        enable_mcp=False,
    )
    register_pages(flask)
    dashboard.layout = dmc.MantineProvider([*plumbing(), dash.page_container], id="mantine")
    connect(dashboard)
    flask.register_blueprint(downloads.routes)
    flask.register_blueprint(uploads.routes)
    let_downloads_wait(flask)
    add_security_headers(flask, lambda: [*dashboard.csp_hashes(), opening.THEME_HASH])
    return dashboard


start_logging()
share_the_interpreter()
app = build(read_settings())
server = app.server
gc.freeze()  # or each full collection would pause a request to look through every library
gc.set_threshold(10_000)  # more objects than a page holds at once, so most requests need none
gate = server.config["KNOCKON_GATE"]
if gate.token and not gate.settings.token:
    link = f"http://localhost:{gate.settings.port}{gate.settings.prefix}?token={gate.token}"
    print(f"Knockon needs its token. Open {link}", file=sys.stderr, flush=True)
