"""What she chooses for a briefing, and the choice that is kept for the next one."""

from collections.abc import Mapping
from dataclasses import dataclass

from netcore.analyses.inputs import INPUTS
from netcore.analyses.question import LAYER, Question
from netcore.analyses.scenarios import SavedScenario
from netcore.analyses.scenarios.keeping import saved, stored_name
from netcore.contagion.shock import TRIGGER, Shock
from netcore.errors import InputError, unknown
from netcore.network import ASSUME_CAPITAL
from netcore.parameters import Flag, Parameter, Text, Texts
from netcore.store import beside

KIND = "briefing"
MOST_SCENARIOS = 8
MOST_BANKS = 25
_FIRST_SCENARIOS = 3
_MOST_TYPED = 20_000
"""Far more than fits, so that a page can refuse a long text and still keep it in its box."""


@dataclass(frozen=True)
class _Several(Texts):
    """Plural in an address, which may also carry one chosen bank, and singular as a flag."""

    @property
    def flag(self) -> str:
        return f"--{self.name.removesuffix('s')}"


SECTIONS = {
    "network": "The network",
    "contagion": "If a bank fails",
    "changes": "What changed",
    "trends": "Trends",
    "remedy": "What would stop it",
    "tables": "Tables",
}
SCENARIOS = _Several("scenarios", "Saved scenarios", help="Each is run on the chosen period.")
BANKS = _Several("banks", "Banks", help="Each gets a section of its own.")
WITHOUT = Texts("without", "Sections to leave out", help=f"Of {', '.join(SECTIONS)}.")
TITLE = Text("title", "Title", longest=_MOST_TYPED)
TEXT = Text("text", "Your own text", help="It opens the first page.", longest=_MOST_TYPED)
MARKING = Text(
    "marking", "Confidentiality marking", help="On every page and slide.", longest=_MOST_TYPED
)
PSEUDONYMS = Flag(
    "pseudonyms", "Pseudonyms", help="Replace each bank's name by a code that stays the same."
)
AS_REPORTED = Flag(
    "as_reported",
    "Main findings on reported figures",
    help="Losses, triggers and settings then apply only in the saved scenarios.",
)
CHOICES = (SCENARIOS, BANKS, WITHOUT, TITLE, TEXT, MARKING, PSEUDONYMS)
SETTINGS = (*Shock.declared(), *INPUTS, TRIGGER)
"""Those of the main findings. A saved scenario has its own."""
_OF_THE_DATA = (LAYER, ASSUME_CAPITAL)
_ROOM = {TITLE: 120, MARKING: 80, TEXT: 800}


def her_words(question: Question) -> dict[Parameter, str]:
    words: dict[Parameter, str] = {parameter: question[parameter].strip() for parameter in _ROOM}
    for parameter, room in _ROOM.items():
        if len(words[parameter]) > room:
            raise InputError(
                f"{parameter.label} has {len(words[parameter]):,} characters, and the first page "
                f"has room for {room}. Shorten it ({parameter.flag})."
            )
    return words


def sections_of(question: Question) -> tuple[str, ...]:
    for name in question[WITHOUT]:
        if name not in SECTIONS:
            question.reject(unknown("section", name, SECTIONS), "It was ignored.")
    question[WITHOUT] = tuple(name for name in SECTIONS if name in question[WITHOUT])
    return tuple(name for name in SECTIONS if name not in question[WITHOUT])


def has_settings(question: Question) -> bool:
    return any(question[parameter] != parameter.default for parameter in SETTINGS)


def keep(question: Question, who: str = "") -> None:
    """All but the period, so that the next briefing is of the latest."""
    data = stored_name(question)
    if not data:
        raise InputError("A choice is kept with a stored dataset. Import these data first.")
    parameters: tuple[Parameter, ...] = (*CHOICES, *_OF_THE_DATA)
    if not question[AS_REPORTED]:
        parameters += SETTINGS
    words = {p.name: p.text(question[p]) for p in parameters if question[p] != p.default}
    if beside.read(data, KIND) != {"choice": words}:
        beside.change(data, KIND, lambda _: {"choice": words}, who, "kept a briefing's choice")


def kept(question: Question) -> dict[Parameter, object] | None:
    """The values of the last briefing, or None if there was none."""
    data = stored_name(question)
    words: Mapping[str, object] | None = beside.read(data, KIND).get("choice") if data else None
    if words is None:
        return None
    known = (*CHOICES, *_OF_THE_DATA, *SETTINGS)
    return {p: p.parse(words[p.name]) for p in known if p.name in words}


def first_choice(question: Question) -> dict[Parameter, object]:
    """What a page opens on: the kept choice, or else the scenarios that were saved last.

    The settings that have followed her from another page must not change next quarter's briefing,
    nor count twice beside the scenario that she has just saved from them.
    """
    values = kept(question)
    if values is None:
        latest = saved(question)[-_FIRST_SCENARIOS:]
        is_saved = any(_has_settings_of(question, scenario) for scenario in latest)
        return {SCENARIOS: tuple(scenario.name for scenario in latest), AS_REPORTED: is_saved}
    if values.keys().isdisjoint(SETTINGS):
        return values | {AS_REPORTED: True}
    return {p: p.default for p in SETTINGS} | values


def _has_settings_of(question: Question, scenario: SavedScenario) -> bool:
    given = [p for p in SETTINGS if question[p] != p.default]
    return all(p.text(question[p]) == scenario.values.get(p.name) for p in given)
