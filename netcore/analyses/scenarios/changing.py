"""The changes that she can make to saved scenarios, each with what she is told of it."""

from dataclasses import replace

from netcore.analyses.inputs import LOSSES, LOSSES_VERSION, VERSION_LENGTH
from netcore.analyses.question import Question
from netcore.analyses.scenarios import keeping
from netcore.analyses.scenarios.capturing import captured
from netcore.analyses.scenarios.describing import description
from netcore.analyses.scenarios.record import CASCADE, MODELS, SavedScenario, parameters_of_model
from netcore.analyses.scenarios.rerunning import analysis_of, as_saved
from netcore.analyses.stress.runs import ALONE
from netcore.contagion.shock import TRIGGER
from netcore.errors import InputError
from netcore.parameters import Text
from netcore.policy.remedy import GUARANTEE, STRENGTHEN, Remedy
from netcore.store import losses as stored_losses

NAME = Text("scenario_name", "Name")
NOTE = Text("scenario_note", "Note", longest=10 * keeping.LONGEST_NOTE)
"""Longer than can be kept, so that one which is too long stays in its box to be shortened."""
NONE_YET = (
    "Set up a scenario on the Cascade, Stress or Policy page, and press “Save scenario”. It can "
    "then be run on any period, compared with others, and put in a briefing."
)


def from_flags(question: Question, model: str) -> SavedScenario:
    """What a command asks for. It is tried first, so that one which cannot run is not kept."""
    own = parameters_of_model(model)
    for other in MODELS:
        for parameter in parameters_of_model(other):
            if question.given(parameter) and parameter.name not in {p.name for p in own}:
                raise InputError(
                    f"{parameter.flag} is no part of --model {model}. It needs --model {other}."
                )
    if question[TRIGGER] and question[ALONE]:
        raise InputError("--trigger does not go with --no-trigger.")
    triggers = () if question[ALONE] else question.nodes(TRIGGER) or None
    remedy = None
    if model == CASCADE:
        ids = {parameter.name: question.nodes(parameter) for parameter in (STRENGTHEN, GUARANTEE)}
        remedy = Remedy.from_values(question.values | ids)
    scenario = captured(question, model, triggers, remedy)
    as_saved(question, scenario).answer(analysis_of(scenario))
    return scenario


def save(
    question: Question, scenario: SavedScenario, who: str = "", *, replacing: bool = False
) -> str:
    kept = keeping.keep(question, scenario, who, replacing=replacing)
    return f"Saved the scenario “{kept.name}”. {description(kept, question.whole.labels)}"


def reword(
    question: Question,
    name: str,
    new_name: str | None = None,
    note: str | None = None,
    who: str = "",
    *,
    replacing: bool = False,
) -> str:
    new = keeping.reword(question, name, new_name, note, who, replacing=replacing)
    if keeping.is_same_name(name, new.name):
        return f"Saved the scenario “{new.name}”."
    return f"The scenario “{name}” is now called “{new.name}”."


def ask_to_delete(question: Question, name: str) -> str:
    """The question to put first. One that is not there is refused before it is asked."""
    scenario = keeping.find(question, name, renamed=False)
    losses = " Its losses stay." if scenario.losses else ""
    return f"Delete the scenario “{scenario.name}”, for everyone who shares it?{losses}"


def delete(question: Question, name: str, who: str = "") -> str:
    keeping.delete(question, name, who)
    return f"Deleted the scenario “{name}”."


def newer_losses_of(question: Question, scenario: SavedScenario) -> str:
    """The version that its losses' name now stands for; empty if it is its own, or is gone."""
    name, _, version = scenario.losses.partition("@")
    if name not in stored_losses.names(question.dataset.name):
        return ""
    latest = stored_losses.latest(question.dataset.name, name)["version"]
    return "" if latest.startswith(version) else latest[:VERSION_LENGTH]


def take_latest_losses(question: Question, name: str, who: str = "") -> str:
    """A scenario keeps the losses that it was saved with until she asks for this."""
    scenario = keeping.find(question, name, renamed=False)
    version = newer_losses_of(question, scenario)
    if not version:
        raise InputError(f"There are no newer losses for the scenario “{scenario.name}”.")
    values = {**scenario.values, LOSSES_VERSION.name: version}
    keeping.keep(question, replace(scenario, values=values), who, replacing=True)
    return f"The scenario “{scenario.name}” now has the latest losses “{values[LOSSES.name]}”."
