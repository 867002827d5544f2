"""The controls of a default cascade, which /cascade, /stress and /policy share."""

from collections.abc import Callable
from typing import Any

from components import controls
from components.view import View
from netcore.analyses.cascade.runs import SPELT_OUT, shock_of
from netcore.analyses.question import Question
from netcore.contagion.shock import (
    BIAS,
    DELTA,
    HEDGED,
    LAMBDA,
    RHO,
    RISK_TRANSFERS,
    SPREAD,
    THETA,
    TRIGGER,
    Shock,
    halves,
    presets,
)
from netcore.network import ASSUME_CAPITAL
from netcore.parameters import Text
from server.jobs import Unfinished

BIAS_SELLER = Text("bias_seller", "Concentrate this seller's protection")
BIAS_ON = Text("bias_on", "On this reference")
SHOCK_PARAMETERS = (*Shock.declared(), BIAS_SELLER, BIAS_ON)
__all__ = ["SPELT_OUT", "shock_of"]  # OLD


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


def shock_controls(view: View) -> list[Any]:
    shock, own = shock_of(view), len(view.network.transfers) > 0
    funding = controls.button("Turn it on", {RHO.name: 0.35}, look="link")
    transfers = controls.button(
        "Turn them on", {RISK_TRANSFERS.name: True} if own else {HEDGED.name: 0.1}, look="link"
    )
    return [
        presets_row(view, "presets"),
        controls.slider(view, LAMBDA),
        controls.slider(view, RHO, () if shock.fire_sale else ["No effect while δ is 0."]),
        controls.slider(
            view,
            DELTA,
            () if shock.funding_shortfall else ["No effect without a funding shock. ", funding],
        ),
        controls.slider(
            view,
            THETA,
            ()
            if shock.uses_transfers(view.network)
            else ["No effect without risk transfers. ", transfers],
        ),
        controls.slider(view, HEDGED),
        controls.folded("More assumptions", *_transfer_controls(view), capital_control(view)),
    ]


def trigger_control(view: View, triggers_of: Callable[[Question], tuple[str, ...]]) -> Any:
    """Until the reader chooses, the box is empty and only names the trigger chosen for her."""
    try:
        names = [view.network.labels[node] for node in triggers_of(view)]
    except Unfinished:
        names = []
    return controls.node_select(view, TRIGGER, f"{names[0]}, or choose" if names else "Choose")


def capital_control(view: View) -> Any:
    return controls.number(view, ASSUME_CAPITAL, "None")


def presets_row(view: View, look: str) -> Any:
    shock = shock_of(view)

    def button(label: str, preset: Shock) -> Any:
        values = {p.name: preset.values()[p.name] for p in (*SPELT_OUT, RISK_TRANSFERS)}
        return controls.button(label, values, pressed=values.items() <= shock.values().items())

    return controls.buttons(*(button(*item) for item in presets(view.network).items()), look=look)


def _transfer_controls(view: View) -> list[Any]:
    transfers, labels = view.network.transfers, view.network.labels
    if transfers.empty:
        return []
    parts = [controls.switch(view, RISK_TRANSFERS)]
    if sellers := set(transfers.loc[transfers["reference"] == "", "seller"]):
        pairs = {
            pair: f"{labels[seller]} on {labels[reference]}"
            for pair in view[BIAS]
            for seller, reference in halves(pair)
            if seller in labels and reference in labels
        }
        parts += [
            controls.select(view, SPREAD),
            controls.select(
                view, BIAS_SELLER, {n: labels[n] for n in labels if n in sellers}, blank="None"
            ),
            controls.node_select(view, BIAS_ON, "None"),
            controls.chips(view, BIAS, pairs),
        ]
    return parts
