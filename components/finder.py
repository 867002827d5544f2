"""The search box in the bar, and the route that answers it. assets/finder.js is its other half."""

from dataclasses import asdict

from dash import html
from dash.development.base_component import Component
from flask import Blueprint, Response, jsonify, request
from werkzeug.exceptions import BadRequest

from components.view import View
from netcore.analyses.directory import Matches, find
from netcore.analyses.editions import VERSION
from netcore.analyses.question import DATA, LAYER, PERIOD
from netcore.store import own_names
from server.jobs import Unfinished

routes = Blueprint("finder", __name__)


def finder() -> Component:
    """The script fills it, so that a redrawn page keeps what is being typed."""
    return html.Div(className="finder", role="search")


@routes.post("/find")
def matches() -> Response:
    """A POST, so that no proxy's log holds what was sought."""
    match request.get_json():
        case {"words": str(words), "state": dict(state)}:
            view = View([DATA, PERIOD, LAYER, VERSION], state)
            return jsonify(asdict(_found(view, words)))
    raise BadRequest


def _found(view: View, words: str) -> Matches:
    try:
        return find(view, words)
    except Unfinished:
        # Knockon's short names are words of the full ones, so the search need not wait for them.
        view.short_names = own_names.read(view.dataset)
        return find(view, words)
