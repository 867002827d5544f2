"""Choices of reading as single items, which can be added, taken back, kept and typed as flags."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from netcore.errors import Way
from netcore.io.reading import Reading
from netcore.parameters import Choice, Flag, Texts
from netcore.shell import quoted

Chosen = tuple[str, str]
"""The name of a field of `Reading`, and one value as text."""
BLANK = "…"
"""Stands in a remedy for what only she can supply, such as an exchange rate."""
_ONE_FOR_EACH = ("column", "unit_of", "rate", "same", "where")
_OPPOSITES = ({"keep", "leave_out"}, {"keep", "same"}, {"where", "add_up"})


def chosen_in(reading: Reading) -> list[Chosen]:
    """Those that differ from the defaults."""
    chosen = []
    for name, parameter in Reading.parameters.items():
        value = getattr(reading, name)
        if value != parameter.default:
            text = parameter.text(value)
            chosen += [(name, item) for item in ([text] if isinstance(text, str) else text)]
    return chosen


def reading_with(chosen: Iterable[Chosen], reading: Reading | None = None) -> Reading:
    reading = reading or Reading()
    for name, value in chosen:
        several = isinstance(Reading.parameters[name], Texts)
        values = {name: (*getattr(reading, name), value) if several else value}
        reading = replace(reading, **values)  # type: ignore[arg-type]
    return reading


def overrules(new: Chosen, old: Chosen) -> bool:
    """Whether both answer the same question, so that the old one must go."""
    subject, _, answer = (part.strip() for part in new[1].casefold().partition("="))
    old_subject, _, old_answer = (part.strip() for part in old[1].casefold().partition("="))
    if new[0] != old[0]:
        if {new[0], old[0]} in _OPPOSITES:
            return subject == old_subject
        if new[0] == "capital_is":
            return (old[0], old_subject) == ("column", "capital")
        return (new[0], old[0]) == ("direction", "swap")
    if new[0] == "column" and answer == old_answer != "none":
        return True  # a column plays one role
    if new[0] in _ONE_FOR_EACH:
        return subject == old_subject
    return new == old or not isinstance(Reading.parameters[new[0]], Texts)


def not_overruled(kept: Iterable[Chosen], given: Sequence[Chosen]) -> list[Chosen]:
    """What is given now wins, and any sheets that are named now are all the sheets."""
    if any(name == "sheet" for name, _ in given):
        kept = [old for old in kept if old[0] != "sheet"]
    return [old for old in kept if not any(overrules(new, old) for new in given)]


def mended(reading: Reading, new: Chosen) -> Reading:
    """The reading with one more choice, and without any that it contradicts."""
    return reading_with([*(old for old in chosen_in(reading) if not overrules(new, old)), new])


def in_words(chosen: Chosen) -> str:
    name, value = chosen
    parameter = Reading.parameters[name]
    if isinstance(parameter, Flag):
        return parameter.label
    if isinstance(parameter, Choice):
        value = parameter.options.get(value, value)
    return f"{parameter.label}: {value}"


def template_of(way: Way) -> str:
    """Its value with `BLANK` where she must type; empty if the remedy is complete."""
    if not way.value or way.value.endswith("="):
        return way.value + BLANK
    return way.value if re.search(f"={BLANK}|^{BLANK}", way.value) else ""


def as_flag(way: Way) -> str:
    """What to add to the command."""
    flag = "--" + way.choice.replace("_", "-")
    if isinstance(Reading.parameters.get(way.choice), Flag):
        return flag if way.value == "on" else f"--no-{flag[2:]}"
    if template := template_of(way):
        blank = "RATE" if way.choice == "rate" else "VALUE"
        return f"{flag} {_quoted(template.replace(BLANK, blank))}"
    return f"{flag} {_quoted(way.value)}"


def _quoted(value: str) -> str:
    return value if re.fullmatch(r"\w[\w.=-]*", value, re.ASCII) else quoted(value)
