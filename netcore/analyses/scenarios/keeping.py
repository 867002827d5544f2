"""Saving, finding, renaming and deleting a dataset's scenarios. All who share it see them."""

import unicodedata
from collections.abc import Callable
from dataclasses import asdict, fields, replace

from netcore.analyses.question import DATA, Question
from netcore.analyses.scenarios.record import SavedScenario
from netcore.errors import InputError, unknown
from netcore.store import beside, catalogue, log

KIND = "scenarios"
MOST_SCENARIOS = 100
LONGEST_NAME = 80
LONGEST_NOTE = 1000
_FIELDS = [field.name for field in fields(SavedScenario)]


def saved(question: Question) -> list[SavedScenario]:
    """Those of the question's dataset, in the order in which they were first saved."""
    data = stored_name(question)
    return _scenarios_in(beside.read(data, KIND)) if data else []


def find(question: Question, name: str) -> SavedScenario:
    """By its name, in any letter case."""
    scenarios = saved(question)
    return scenarios[_place(scenarios, name)]


def stored_name(question: Question) -> str:
    """Empty for data that are read from a file, even one that is named like a stored dataset."""
    name = question.dataset.name
    is_stored = name in catalogue.names() and not question.is_from_file(DATA)
    return name if is_stored else ""


def keep(
    question: Question, scenario: SavedScenario, who: str = "", *, replacing: bool = False
) -> SavedScenario:
    """A colleague may have saved one of that name, so it is replaced only on request."""
    scenario = _tidied(replace(scenario, who=log.user(who), time=log.now()))

    def add(scenarios: list[SavedScenario]) -> None:
        namesake = _namesake(scenarios, scenario.name)
        if namesake is not None and not replacing:
            raise InputError(
                f"There is already a scenario named “{scenarios[namesake].name}”. Choose another "
                "name, or replace it (--replace)."
            )
        if namesake is not None:
            scenarios[namesake] = replace(scenario, note=scenario.note or scenarios[namesake].note)
        elif len(scenarios) >= MOST_SCENARIOS:
            raise InputError(f"A dataset keeps at most {MOST_SCENARIOS} scenarios. Delete one.")
        else:
            scenarios.append(scenario)

    _change(question, add, who, "saved a scenario")
    return scenario


def reword(
    question: Question, name: str, new_name: str = "", note: str | None = None, who: str = ""
) -> None:
    """Give it another name, another note, or both. It keeps the names that it has had."""

    def edit(scenarios: list[SavedScenario]) -> None:
        place = _place(scenarios, name)
        old = scenarios[place]
        new = replace(old, name=new_name or old.name, note=old.note if note is None else note)
        new = _tidied(new)
        if _namesake(scenarios, new.name) not in (None, place):
            raise InputError(f"There is already a scenario named “{new.name}”. Choose another.")
        scenarios[place] = new

    _change(question, edit, who, "renamed a scenario" if new_name else "changed a scenario's note")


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
        raise InputError("Scenarios are kept with a stored dataset. Import these data first.")

    def edited(record: beside.Record) -> beside.Record:
        scenarios = _scenarios_in(record)
        edit(scenarios)
        return {KIND: [asdict(scenario) for scenario in scenarios]}

    beside.change(data, KIND, edited, who, action)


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
