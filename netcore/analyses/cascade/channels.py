"""Which settings of the shock can have no effect, and the paper's four simulations."""

from dataclasses import dataclass

import numpy as np

from netcore.analyses.cascade.runs import SPELT_OUT, shock_of
from netcore.analyses.question import Question
from netcore.analyses.refusals import Offer
from netcore.contagion.shock import BIAS, DELTA, HEDGED, RHO, RISK_TRANSFERS, THETA, halves, presets
from netcore.parameters import Parameter


@dataclass(frozen=True)
class Idle:
    """Why a setting has no effect, and how to turn its channel on."""

    reason: str
    offer: Offer | None = None


def idle_settings(question: Question) -> dict[Parameter, Idle]:
    shock = shock_of(question)
    network = question.network
    idle: dict[Parameter, Idle] = {}
    can_run_out = not np.isnan(network.column("saleable_assets")).all()
    if not (shock.fire_sale or can_run_out):
        idle[RHO] = Idle("No effect while δ is 0.")
    if not shock.funding_shortfall:
        offer = Offer("Turn it on", {RHO.name: 0.35})
        idle[DELTA] = Idle("No effect without a funding shock.", offer)
    if not shock.uses_transfers(network):
        values = {RISK_TRANSFERS.name: True} if network.has_transfers else {HEDGED.name: 0.1}
        idle[THETA] = Idle("No effect without risk transfers.", Offer("Turn them on", values))
    return idle


def simulations(question: Question) -> list[Offer]:
    names = [parameter.name for parameter in (*SPELT_OUT, RISK_TRANSFERS)]
    settings = {label: shock.values() for label, shock in presets(question.network).items()}
    return [
        Offer(label, {name: values[name] for name in names}) for label, values in settings.items()
    ]


def biases_in_words(question: Question) -> dict[str, str]:
    labels = question.network.labels
    return {
        pair: f"{labels[seller]} on {labels[reference]}"
        for pair in question[BIAS]
        for seller, reference in halves(pair)
        if seller in labels and reference in labels
    }
