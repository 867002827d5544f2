"""What joins every page to the browser. assets/view.js holds the other half."""

import threading

from dash import ALL, ClientsideFunction, Dash, Input, Output, dcc, html
from dash.development.base_component import Component
from flask import Blueprint, Response, copy_current_request_context, request
from werkzeug.exceptions import BadRequest

from components import finder
from components.page import PAGES
from server import jobs

routes = Blueprint("views", __name__)
_RELOAD_SECONDS = 8.0
_lingering = threading.BoundedSemaphore(32)  # each is a sleeping thread


def plumbing() -> list[Component]:
    """The empty places that the scripts fill."""
    return [html.Div(id="page"), dcc.Store(id="drawn"), html.Div(id="toast", role="status")]


def connect(app: Dash) -> None:
    """Tell the scripts when a page opens, a control moves or a picture is clicked."""
    # Dash runs a callback for an input that has just appeared only if it has an output.
    app.clientside_callback(
        ClientsideFunction("knockon", "opened"), Output("drawn", "data"), Input("opened", "data")
    )
    listeners = {
        "movedControl": Input({"control": ALL, "kind": ALL}, "value"),
        "tappedNode": Input({"network": ALL, "sets": ALL}, "tapNodeData"),
        "clickedPoint": Input({"graph": ALL, "sets": ALL}, "clickData"),
        "clickedRow": Input({"grid": ALL, "sets": ALL}, "cellClicked"),
    }
    for function, source in listeners.items():
        app.clientside_callback(ClientsideFunction("knockon", function), source)
    app.server.register_blueprint(routes)
    app.server.register_blueprint(finder.routes)


@routes.post("/view")
def redraw() -> Response:
    """Draw the page at `path` for the URL parameters in `state`, after the `action` if any.

    A `reader` names the browser's tab, whose earlier jobs this request supersedes.
    """
    match asked := request.get_json():
        case {"path": str(path), "state": dict(state), "action": dict() | None as action}:
            if path in PAGES:
                with jobs.replying_to(_reader(asked)):
                    reply = PAGES[path].reply(state, action)
                return Response(reply, mimetype="application/json")
    raise BadRequest


@routes.post("/leave")
def leave() -> Response:
    """The `reader` has left its page, or cancelled its download, and wants no job.

    A tab cannot tell `closing` from reloading, so its jobs are given time to be asked for again.
    """
    asked = request.get_json()
    reader = _reader(asked)
    if reader and asked.get("closing") and _lingering.acquire(blocking=False):
        timer = threading.Timer(
            _RELOAD_SECONDS, copy_current_request_context(_let_go_late), [reader]
        )
        timer.daemon = True
        timer.start()
    else:
        _let_go(reader)
    return Response(status=204)


def _let_go(reader: str | None) -> None:
    with jobs.replying_to(reader):
        pass


def _let_go_late(reader: str) -> None:
    _lingering.release()
    _let_go(reader)


def _reader(asked: object) -> str | None:
    match asked:
        case {"reader": str(reader)}:
            return reader
    return None
