"""A saved scenario in words: what it assumes, and a name for it."""

from collections.abc import Collection, Mapping, Sequence
from itertools import count as from_number

from netcore.analyses.editions import newer_losses
from netcore.analyses.inputs import LOSS_SCALE, LOSSES, LOSSES_VERSION
from netcore.analyses.question import Question
from netcore.analyses.scenarios.keeping import LONGEST_NAME, is_same_name
from netcore.analyses.scenarios.record import CASCADE, MODELS, SavedScenario, parameters_of_model
from netcore.analyses.stress.runs import ALONE, MODEL
from netcore.contagion.shock import BIAS, TRIGGER
from netcore.errors import InputError, listed
from netcore.parameters import Choice, Flag, Number, Parameter
from netcore.policy.limits import BANK_LIMIT, LIMIT
from netcore.policy.remedy import (
    ADD_ONS,
    CAP,
    EXTRA_CAPITAL,
    GUARANTEE,
    STRENGTHEN,
    TO_LIMITS,
    Remedy,
)

_SAID_APART = (TRIGGER, ALONE, LOSSES, LOSSES_VERSION, LOSS_SCALE, *Remedy.declared())
_MOST_NAMED = 4


def parts_of(scenario: SavedScenario, labels: Mapping[str, str]) -> dict[str, str]:
    """Its `model`, `triggers`, `losses`, `settings` and `remedies`; empty where it has none.

    `labels` has the banks' present names. One that has left goes by the name that it had.
    """
    names = {node: labels.get(node, name) for node, name in scenario.banks.items()}
    try:
        values = scenario.checked()
    except InputError:
        return {
            "model": scenario.model,
            "triggers": "",
            "losses": "",
            "settings": "",
            "remedies": "",
        }
    settings = [
        _setting(scenario, parameter, values[parameter.name], names)
        for parameter in parameters_of_model(scenario.model)
        if parameter.name in values and parameter not in _SAID_APART
    ]
    return {
        "model": MODELS[scenario.model],
        "triggers": _triggers(scenario, names),
        "losses": _losses(scenario),
        "settings": "; ".join(settings),
        "remedies": listed(_remedies(scenario, names)),
    }


def description(scenario: SavedScenario, labels: Mapping[str, str]) -> str:
    """All that it assumes, in a line."""
    parts = parts_of(scenario, labels)
    lines = [f"{parts['model']} model", parts["triggers"]]
    for key in ("losses", "settings", "remedies"):
        if parts[key]:
            lines.append(f"{key.capitalize()}: {parts[key]}")
    return " ".join(f"{line.removesuffix('.')}." for line in lines if line)


def notices(question: Question, scenario: SavedScenario, typed: Collection[str]) -> list[str]:
    """What a command says of the scenario that it runs, with the `typed` flags laid over it."""
    lines = [f"The scenario “{scenario.name}”: {description(scenario, question.whole.labels)}"]
    own = (MODEL, *parameters_of_model(scenario.model))
    if flags := [parameter.flag for parameter in own if parameter.name in typed]:
        lines.append(f"These figures are not of the scenario as saved: {listed(flags)} changed it.")
    if LOSSES.name not in typed and (newer := newer_losses(question.dataset, scenario.losses)):
        lines.append(newer)
    return lines


def saved_by(scenario: SavedScenario, with_who: bool) -> str:
    """Only editors see who has changed what."""
    who = f" by {scenario.who}" if with_who and scenario.who else ""
    period = f", on the data of {scenario.period}" if scenario.period[:1].isdigit() else ""
    return f"Saved{who} on {scenario.time[:10]}{period}."


def suggested_name(scenario: SavedScenario, others: Sequence[SavedScenario]) -> str:
    """A bank is named in full or not at all, since a pseudonym could not replace half a name."""
    parts = parts_of(scenario, {})
    extras = []
    if scenario.has_remedy:
        extras.append("with a remedy")
    if scenario.model != CASCADE:
        extras.append(parts["model"])
    if scenario.losses:
        extras.append(f"losses {parts['losses']}")
    unnamed = "Chosen triggers" if scenario.triggers else parts["triggers"]
    # The last of the extras give way before the bank's name does.
    candidates = [
        ", ".join([opening, *extras[:kept]])
        for opening in (parts["triggers"], unnamed)
        for kept in range(len(extras), -1, -1)
    ]
    stem = next((name for name in candidates if len(name) <= LONGEST_NAME - 6), unnamed)
    numbered = (f"{stem} ({number})" if number > 1 else stem for number in from_number(1))
    return next(x for x in numbered if not any(is_same_name(x, other.name) for other in others))


def _named(nodes: Sequence[str], names: Mapping[str, str]) -> str:
    return listed((names.get(node, node) for node in nodes), _MOST_NAMED)


def _triggers(scenario: SavedScenario, names: Mapping[str, str]) -> str:
    if scenario.is_each_in_turn:
        return "Each fails in turn"
    if not scenario.triggers:
        return "No trigger"
    verb = "fails" if len(scenario.triggers) == 1 else "fail together"
    return f"{_named(scenario.triggers, names)} {verb}"


def _losses(scenario: SavedScenario) -> str:
    if not scenario.losses:
        return ""
    scale = scenario.values.get(LOSS_SCALE.name)
    return f"‘{scenario.values[LOSSES.name]}’" + (f" ×{scale}" if scale else "")


def _remedies(scenario: SavedScenario, names: Mapping[str, str]) -> list[str]:
    values = scenario.values
    remedies = []
    if strengthened := scenario.ids(STRENGTHEN):
        extra = values.get(EXTRA_CAPITAL.name, EXTRA_CAPITAL.text(EXTRA_CAPITAL.default))
        remedies.append(f"{extra}% more capital for {_named(strengthened, names)}")
    if ADD_ONS.name in values:
        remedies.append("the capital add-ons")
    if TO_LIMITS.name in values:
        share = values.get(LIMIT.name, LIMIT.text(LIMIT.default))
        own = values.get(BANK_LIMIT.name)
        on_banks = f" (on a bank, {own} if higher)" if own not in (None, "0") else ""
        alike = ", on banks too" if own == "0" else ""
        remedies.append(f"claims cut to their limit of {share}% of Tier 1{on_banks}{alike}")
    if CAP.name in values:
        remedies.append(f"claims capped at {values[CAP.name]}% of capital")
    if guaranteed := scenario.ids(GUARANTEE):
        remedies.append(f"a guarantee for {_named(guaranteed, names)}")
    return remedies


def _setting(
    scenario: SavedScenario, parameter: Parameter, value: object, names: Mapping[str, str]
) -> str:
    if parameter == BIAS:
        pairs = (scenario.both_in(pair) for pair in scenario.ids(BIAS))
        words = listed(" on ".join(names.get(node, node) for node in pair) for pair in pairs)
    elif isinstance(parameter, Choice):
        words = parameter.options[str(value)]
    elif isinstance(parameter, Number):
        gap = "" if parameter.unit.startswith(("%", "×")) else " "
        words = f"{parameter.text(value)}{gap}{parameter.unit}".strip()
    elif isinstance(parameter, Flag) and value:
        return parameter.title
    else:
        words = str(parameter.text(value))
    return f"{parameter.title} = {words}"
