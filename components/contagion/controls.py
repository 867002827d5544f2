"""The controls of a default cascade, which /cascade, /stress and /policy share."""

from collections.abc import Callable

from dash.development.base_component import Component

from components import controls
from components.contagion.scenario import scenario_controls
from components.view import View
from netcore.analyses.cascade.channels import Idle, biases_in_words, idle_settings, simulations
from netcore.analyses.cascade.runs import SPELT_OUT, shock_of
from netcore.analyses.inputs import LOSSES
from netcore.analyses.question import Question
from netcore.contagion.shock import (
    BIAS,
    RISK_TRANSFERS,
    SPREAD,
    TRIGGER,
    Shock,
)
from netcore.errors import KnockonError
from netcore.network import ASSUME_CAPITAL
from netcore.parameters import Text
from server.jobs import Unfinished

BIAS_SELLER = Text("bias_seller", "Concentrate this seller's protection")
BIAS_ON = Text("bias_on", "On this reference")
SHOCK_PARAMETERS = (*Shock.declared(), BIAS_SELLER, BIAS_ON)


def prepare_shock(view: View) -> None:
    """Open the network, and turn the two boxes that concentrate a seller into one value."""
    view.rests_on(view.network.provenance)
    if not (view.nodes(BIAS_SELLER) and view.nodes(BIAS_ON)):
        return
    seller = view[BIAS_SELLER]
    if seller != view[BIAS_ON]:
        others = [pair for pair in view[BIAS] if not pair.startswith(f"{seller}:")]
        view[BIAS] = (*others, f"{seller}:{view[BIAS_ON]}")
    view[BIAS_SELLER] = view[BIAS_ON] = ""


def shock_controls(view: View) -> list[Component]:
    """Under those of her scenario, on a page that takes one."""
    hers = [scenario_controls(view)] if LOSSES.name in view.parameters else []
    try:
        return [*hers, *_channel_controls(view)]
    except KnockonError:
        return hers


def _channel_controls(view: View) -> list[Component]:
    idle = idle_settings(view)
    return [
        presets_row(view, "presets"),
        *(controls.slider(view, p, _why_idle(idle.get(p))) for p in SPELT_OUT),
        controls.folded("More assumptions", *_transfer_controls(view), capital_control(view)),
    ]


def _why_idle(idle: Idle | None) -> list[str | Component]:
    if idle is None:
        return []
    if idle.offer is None:
        return [idle.reason]
    return [f"{idle.reason} ", controls.button(idle.offer.label, idle.offer.values, look="link")]


def trigger_control(view: View, triggers_of: Callable[[Question], tuple[str, ...]]) -> Component:
    """Until the reader chooses, the box is empty and only names the trigger chosen for her."""
    try:
        names = [view.reported.labels[node] for node in triggers_of(view)]
    except (Unfinished, KnockonError):  # the box stays in sight even if the model cannot run
        names = []
    return controls.name_select(view, TRIGGER, f"{names[0]}, or choose" if names else "Choose")


def capital_control(view: View) -> Component:
    return controls.number(view, ASSUME_CAPITAL, "None")


def presets_row(view: View, look: str) -> Component:
    current = shock_of(view).values().items()
    buttons = [
        controls.button(preset.label, preset.values, pressed=preset.values.items() <= current)
        for preset in simulations(view)
    ]
    return controls.buttons(*buttons, look=look)


def _transfer_controls(view: View) -> list[Component]:
    if not view.network.has_transfers:
        return []
    transfers = view.network.transfers
    parts = [controls.switch(view, RISK_TRANSFERS)]
    unreferenced = set(transfers.loc[transfers["reference"] == "", "seller"])
    if unreferenced:
        sellers = {node: name for node, name in view.network.labels.items() if node in unreferenced}
        parts += [
            controls.select(view, SPREAD),
            controls.select(view, BIAS_SELLER, sellers, blank="None"),
            controls.node_select(view, BIAS_ON, "None"),
            controls.chips(view, BIAS, biases_in_words(view)),
        ]
    return parts
