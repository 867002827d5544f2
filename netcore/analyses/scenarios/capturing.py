"""From the values of a question to a scenario that can be saved, and back to a command's."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.inputs import LOSS_SCALE, LOSSES, LOSSES_VERSION
from netcore.analyses.question import Question
from netcore.analyses.scenarios.record import (
    CASCADE,
    MODELS,
    OF_BANKS,
    SavedScenario,
    parameters_of_model,
)
from netcore.analyses.scenarios.rerunning import as_saved
from netcore.analyses.stress.runs import ALONE, MODEL
from netcore.contagion.shock import BIAS, TRIGGER, halves
from netcore.errors import InputError
from netcore.policy.limits import Rule
from netcore.policy.remedy import EXTRA_CAPITAL, STRENGTHEN, TO_LIMITS, Remedy

_INSTEAD = {TRIGGER.name: ALONE.name, ALONE.name: TRIGGER.name, LOSSES.name: LOSSES_VERSION.name}
"""A flag that is typed sets this saved value aside, as well as its own."""


def captured(
    question: Question,
    model: str = CASCADE,
    triggers: Sequence[str] | None = None,
    remedy: Remedy | None = None,
) -> SavedScenario:
    """What the question asks of that model, as yet with no name.

    With `triggers` None each bank fails in turn, and with an empty list none does.
    """
    if question.was_handed(LOSSES):
        raise InputError(
            "A saved scenario takes stored losses, and not a file. Store them first, with "
            "`knockon losses DATA --save FILE`."
        )
    labels = question.network.labels  # which also pins the version of the losses
    asked = {p.name: question[p] for p in parameters_of_model(model)}
    asked[TRIGGER.name] = tuple(triggers or ())
    if model == CASCADE:
        asked |= shock_of(question).values() | (remedy or Remedy()).values()
        if not asked[STRENGTHEN.name]:
            asked[EXTRA_CAPITAL.name] = EXTRA_CAPITAL.default
        if not asked[TO_LIMITS.name]:
            asked |= Rule().values()
    else:
        asked[ALONE.name] = triggers is not None and not triggers
    if not asked[LOSSES.name]:
        asked[LOSS_SCALE.name] = LOSS_SCALE.default
    values = {
        p.name: p.text(asked[p.name])
        for p in parameters_of_model(model)
        if asked[p.name] != p.default
    }
    scenario = SavedScenario("", model=model, values=values, period=question.reported.period)
    named = [node for parameter in OF_BANKS for node in scenario.ids(parameter)]
    for pair in scenario.ids(BIAS):
        named += next(both for both in halves(pair) if set(both) <= labels.keys())
    return replace(scenario, banks={node: labels[node] for node in named})


def twin_of(scenario: SavedScenario, others: Sequence[SavedScenario]) -> SavedScenario | None:
    """The first that asks the same, whatever it is called."""
    return next((other for other in others if _essence(other) == _essence(scenario)), None)


def _essence(scenario: SavedScenario) -> tuple[str, dict[str, object]]:
    values = scenario.values.items()
    return scenario.model, {k: v if isinstance(v, str) else sorted(v) for k, v in values}


def laid_under(question: Question, scenario: SavedScenario, typed: Collection[str]) -> Question:
    """The scenario as a question, in which the `typed` parameters keep this one's values."""
    aside = {*typed, *(_INSTEAD[name] for name in typed if name in _INSTEAD)}
    rest = replace(scenario, values={k: v for k, v in scenario.values.items() if k not in aside})
    try:
        own = as_saved(question, rest)
    except InputError as error:
        raise InputError(f"The scenario “{scenario.name}” cannot be run. {error}") from None
    values = question.values | {k: v for k, v in own.values.items() if k in rest.checked()}
    if MODEL.name in typed:
        values[MODEL.name] = question[MODEL]
    losses = (question if LOSSES.name in typed else own).inputs.losses
    return question.asking(values, {LOSSES.name: losses} if losses else {})


def insist_on_command(scenario: SavedScenario, command: str) -> None:
    """A command that lacks its model or its remedies would print another scenario's figures."""
    if scenario.model != CASCADE:
        fitting = ["stress"]
        why = f"uses the {MODELS.get(scenario.model, scenario.model)} model"
    elif scenario.has_remedy:
        fitting = ["policy"]
        why = "has a remedy"
    else:
        fitting = ["cascade", "policy"]
        why = "uses the Cascade model"
    if command not in fitting:
        raise InputError(
            f"The scenario “{scenario.name}” {why}. Run it with `knockon {fitting[0]}`."
        )
