"""The controls of her own scenario: stored losses, their scale, the minimum and the plain model."""

from dataclasses import replace

from dash import dcc, html
from dash.development.base_component import Component

from components import controls
from components.view import View
from netcore.analyses.inputs import INPUTS, LOSS_SCALE, LOSSES, PLAIN
from netcore.analyses.question import DATA
from netcore.analyses.scenario_settings import idle_inputs, plain_matters
from netcore.contagion.shock import TRIGGER, Shock
from netcore.network import FAILS_BELOW
from netcore.parameters import Parameter
from netcore.store import losses as stored

EDITOR_TAB = "losses"


def scenario_controls(view: View, takes_minimum: bool = True) -> Component:
    """They rest on the reported network alone, so a scenario that is refused can be undone."""
    idle = idle_inputs(view, takes_minimum)
    # The column has no room for a line of help under each, so it comes on hovering.
    minimum = replace(FAILS_BELOW, help=idle.get(FAILS_BELOW, ""))
    plain = replace(PLAIN, help=idle.get(PLAIN, ""))
    parts = [
        losses_picker(view, replace(LOSSES, help=""), "No losses"),
        controls.slider(view, replace(LOSS_SCALE, help=idle.get(LOSS_SCALE, ""))),
        _hinted(controls.number(view, minimum, "None"), FAILS_BELOW.help),
    ]
    if plain_matters(view):
        parts.append(_hinted(controls.switch(view, plain), PLAIN.help))
    head = html.Div([controls.heading("Your scenario"), _editor_link(view)], className="heading")
    return html.Div([head, *parts], className="group scenario")


def scenario_of(view: View) -> dict[str, object]:
    """Her inputs as the words of a link, less those at their defaults."""
    return {p.name: view[p] for p in INPUTS if view[p] != p.default}


def losses_picker(view: View, parameter: Parameter, blank: str) -> Component:
    return controls.select(view, parameter, stored.names(view[DATA]), blank=blank)


def _hinted(control: Component, hint: str) -> Component:
    return html.Div(control, title=hint)


def _editor_link(view: View) -> Component:
    label = "Edit losses" if view[LOSSES] else "Add losses"
    if not view.is_editor:
        label = "See losses"
    if EDITOR_TAB in view.tabs:
        return controls.button(label, {"tab": EDITOR_TAB}, look="link")
    shock = {p.name: view[p] for p in (*Shock.declared(), TRIGGER) if view[p] != p.default}
    address = view.link("/cascade", tab=EDITOR_TAB, **shock, **scenario_of(view))
    return dcc.Link(label, href=address)
