"""The callbacks that every page shares. assets/view.js holds their browser halves."""

from typing import Any

from dash import ALL, ClientsideFunction, Dash, Input, Output, dcc, html
from werkzeug.exceptions import BadRequest

from components.page import PAGES


def plumbing() -> list[Any]:
    stores = [dcc.Store(id=name) for name in ("request", "reply", "drawn")]
    return [html.Div(id="page"), *stores, html.Div(id="toast", role="status")]


def connect(app: Dash) -> None:
    app.callback(Output("reply", "data"), Input("request", "data"), prevent_initial_call=True)(
        redraw
    )
    # Dash runs a callback for an input that has just appeared only if it has an output.
    opened = Output("drawn", "data"), Input("opened", "data")
    app.clientside_callback(ClientsideFunction("knockon", "opened"), *opened)
    for function, source in {
        "tappedNode": Input({"network": ALL, "sets": ALL}, "tapNodeData"),
        "clickedPoint": Input({"graph": ALL, "sets": ALL}, "clickData"),
        "clickedRow": Input({"grid": ALL, "sets": ALL}, "cellClicked"),
    }.items():
        app.clientside_callback(ClientsideFunction("knockon", function), source)


def redraw(request: Any) -> dict[str, Any]:
    match request:
        case {"path": str(path), "state": dict(state), "action": dict() | None as action} if (
            path in PAGES
        ):
            return {"text": PAGES[path].reply(state, action)}
    raise BadRequest
