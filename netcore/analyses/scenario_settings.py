"""Which of her scenario's settings can have no effect, and why."""

import numpy as np

from netcore.analyses.inputs import LOSS_SCALE, LOSSES, PLAIN
from netcore.analyses.question import Question
from netcore.contagion.inputs import inputs_in
from netcore.network import FAILS_BELOW
from netcore.parameters import Parameter

_ONLY_LOSSES = "No effect in this model, which takes only losses."


def idle_inputs(question: Question, takes_minimum: bool = True) -> dict[Parameter, str]:
    """`takes_minimum` is false for a model in which a bank fails only with no capital left."""
    idle: dict[Parameter, str] = {}
    if not question[LOSSES]:
        idle[LOSS_SCALE] = "No effect until losses are chosen."
    if reason := _why_no_minimum(question, takes_minimum):
        idle[FAILS_BELOW] = reason
    if not takes_minimum:
        idle[PLAIN] = _ONLY_LOSSES
    return idle


def idle_regulatory_minimum(question: Question) -> str:
    """Why the balance-sheet model's own minimum has no effect; "" if it has one."""
    if np.isnan(question.network.column("minimum_ratio_pct")).any():
        return ""
    return "No effect: your scenario gives each its minimum."


def plain_matters(question: Question) -> bool:
    """Whether the paper's model would set anything aside. Once on, it can always be turned off."""
    return (
        question[PLAIN] or question[FAILS_BELOW] is not None or bool(inputs_in(question.reported))
    )


def _why_no_minimum(question: Question, takes_minimum: bool) -> str:
    network = question.reported
    has_rwa = network.column("rwa") > 0
    if not takes_minimum:
        return _ONLY_LOSSES
    if question[PLAIN]:
        return "No effect in the plain model."
    if not has_rwa.any():
        return "It needs RWA, which these data lack."
    if not np.isnan(network.column("minimum_ratio_pct")[has_rwa]).any():
        return "No effect: each has a minimum of its own."
    return ""
