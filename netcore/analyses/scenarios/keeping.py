"""Saving, finding, renaming and deleting a dataset's scenarios. All who share it see them."""

import unicodedata
from collections.abc import Callable
from dataclasses import asdict, fields, replace

from netcore.analyses.question import DATA, Question
from netcore.analyses.scenarios.record import SavedScenario
from netcore.errors import InputError, unknown
from netcore.store import beside, catalogue, log, versions

KIND = "scenarios"
MOST_SCENARIOS = 100
LONGEST_NAME = 80
LONGEST_NOTE = 1000
_MOST_FORMER_NAMES = 10
_NOT_STORED = "Scenarios are kept with a stored dataset. Import these data first."
_FIELDS = [field.name for field in fields(SavedScenario)]


def saved(question: Question) -> list[SavedScenario]:
    """Those of the question's dataset, in the order in which they were first saved."""
    data = stored_name(question)
    return _scenarios_in(beside.read(data, KIND)) if data else []


def find(question: Question, name: str, *, renamed: bool = True) -> SavedScenario:
    """By its name in any letter case or, so that kept briefings outlive a rename, a former one."""
    if not stored_name(question):
        raise InputError(_NOT_STORED)
    scenarios = saved(question)
    matches = called(scenarios, name) if renamed else []
    return matches[0] if len(matches) == 1 else scenarios[_place(scenarios, name)]


def called(scenarios: list[SavedScenario], name: str) -> list[SavedScenario]:
    """Those that have this name or, if none has, once had it."""
    present = [x for x in scenarios if is_same_name(x.name, name)]
    return present or [x for x in scenarios if any(is_same_name(y, name) for y in x.former_names)]


def using_losses(data: str, losses: str) -> list[str]:
    """The names of the scenarios that need these stored losses."""
    scenarios = _scenarios_in(beside.read(data, KIND))
    return [x.name for x in scenarios if x.losses.partition("@")[0] == losses]


def stored_name(question: Question) -> str:
    """Empty for data that are read from a file, even one named like a stored dataset."""
    dataset = question.dataset
    if not catalogue.holds(dataset.name):
        return ""
    if question.was_handed(DATA) and dataset.content_hash not in versions.kept(dataset.name):
        return ""
    return dataset.name


def keep(
    question: Question, scenario: SavedScenario, who: str = "", *, replacing: bool = False
) -> SavedScenario:
    """A colleague may have saved one of that name, so it is replaced only on request."""
    scenario = _tidied(replace(scenario, who=log.user(who), time=log.now()))

    def add(scenarios: list[SavedScenario]) -> None:
        namesake = _namesake(scenarios, scenario.name)
        if namesake is not None:
            _refuse_unless(replacing, scenarios[namesake])
            scenarios[namesake] = _in_place_of(scenarios[namesake], scenario)
        elif len(scenarios) >= MOST_SCENARIOS:
            raise InputError(f"A dataset keeps at most {MOST_SCENARIOS} scenarios. Delete one.")
        else:
            scenarios.append(scenario)

    _change(question, add, who, "saved a scenario")
    return scenario


def reword(
    question: Question,
    name: str,
    new_name: str | None = None,
    note: str | None = None,
    who: str = "",
    *,
    replacing: bool = False,
) -> SavedScenario:
    """Give it another name, another note, or both. It can still be found by its former name."""
    changed = []

    def edit(scenarios: list[SavedScenario]) -> None:
        place = _place(scenarios, name)
        old = scenarios[place]
        new = replace(old, note=old.note if note is None else note)
        new = _tidied(new if new_name is None else replace(new, name=new_name))
        if new.name != old.name:
            new = replace(new, former_names=[*old.former_names, old.name][-_MOST_FORMER_NAMES:])
        namesake = _namesake(scenarios, new.name)
        scenarios[place] = new
        if namesake is not None and namesake != place:
            _refuse_unless(replacing, scenarios[namesake])
            scenarios[place] = _in_place_of(scenarios[namesake], new)
            del scenarios[namesake]
        changed.append(new)

    _change(question, edit, who, "changed a scenario's name or note")
    return changed[0]


def delete(question: Question, name: str, who: str = "") -> None:
    """Its losses stay, since others may use them."""

    def remove(scenarios: list[SavedScenario]) -> None:
        del scenarios[_place(scenarios, name)]

    _change(question, remove, who, "deleted a scenario")


def is_same_name(first: str, second: str) -> bool:
    return _one_line(first).casefold() == _one_line(second).casefold()


def _change(
    question: Question, edit: Callable[[list[SavedScenario]], None], who: str, action: str
) -> None:
    """The log outlives the dataset and a scenario may be named for a bank, so it gets no name."""
    if not question.is_editor:
        raise InputError("Only an editor may change the saved scenarios.")
    data = stored_name(question)
    if not data:
        raise InputError(_NOT_STORED)

    def edited(record: beside.Record) -> beside.Record:
        scenarios = _scenarios_in(record)
        edit(scenarios)
        # A name that another has taken must not lead back here once that other is deleted.
        for place, scenario in enumerate(scenarios):
            free = [old for old in scenario.former_names if _namesake(scenarios, old) is None]
            scenarios[place] = replace(scenario, former_names=free)
        return {KIND: [asdict(scenario) for scenario in scenarios]}

    beside.change(data, KIND, edited, who, action)


def _refuse_unless(replacing: bool, namesake: SavedScenario) -> None:
    if not replacing:
        raise InputError(
            f"There is already a scenario named “{namesake.name}”. Choose another name, or "
            "replace it (--replace)."
        )


def _in_place_of(old: SavedScenario, new: SavedScenario) -> SavedScenario:
    return replace(new, note=new.note or old.note, former_names=old.former_names)


def _scenarios_in(record: beside.Record) -> list[SavedScenario]:
    try:
        return [
            SavedScenario(**{key: entry[key] for key in _FIELDS if key in entry})
            for entry in record.get(KIND, [])
        ]
    except TypeError as error:
        raise InputError("The saved scenarios are damaged. Restore them from a backup.") from error


def _namesake(scenarios: list[SavedScenario], name: str) -> int | None:
    return next((n for n, other in enumerate(scenarios) if is_same_name(other.name, name)), None)


def _place(scenarios: list[SavedScenario], name: str) -> int:
    place = _namesake(scenarios, name)
    if place is None:
        raise unknown("scenario", name, [scenario.name for scenario in scenarios])
    return place


def _tidied(scenario: SavedScenario) -> SavedScenario:
    name = _one_line(scenario.name)
    note = _one_line(scenario.note)
    if not name:
        raise InputError("Give the scenario a name.")
    if len(name) > LONGEST_NAME:
        raise InputError(f"A scenario's name has at most {LONGEST_NAME} characters.")
    if len(note) > LONGEST_NOTE:
        raise InputError(f"A scenario's note has at most {LONGEST_NOTE:,} characters.")
    return replace(scenario, name=name, note=note)


def _one_line(text: str) -> str:
    """Without the control characters that a document cannot hold, and with accents composed."""
    letters = (" " if unicodedata.category(x) in ("Cc", "Cs") else x for x in text)
    return " ".join(unicodedata.normalize("NFC", "".join(letters)).split())
