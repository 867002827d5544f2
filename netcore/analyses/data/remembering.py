"""What is kept with a dataset of how its files were read, so that its next files need no choice."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from netcore.dataset import Dataset, Finding
from netcore.errors import Way
from netcore.io.choices import Chosen, chosen_in
from netcore.io.corep.stamps import unit_of
from netcore.io.describing import UNIT
from netcore.io.folder import choices_in
from netcore.io.kept import KIND, Kept
from netcore.io.kinds import Stored
from netcore.io.parents import grouping
from netcore.io.reading import Reading
from netcore.markets.series import VALUES
from netcore.store import catalogue
from netcore.store.rescaling import factor_between
from netcore.units import parse_unit


def kept_choices(name: str, mode: str) -> list[Chosen]:
    """How the dataset that is to be updated, extended or replaced was last read."""
    return [chosen for chosen in _stored(name, mode) if chosen[0] in Reading.parameters]


def kept_values(name: str, mode: str) -> str:
    """Whether she said that its figures are prices or returns."""
    said = dict(_stored(name, mode)).get(VALUES.name, "")
    return said if said in VALUES.options else VALUES.default


def kept_unit(name: str, mode: str) -> str:
    return dict(_stored(name, mode)).get(UNIT.name, "")


def to_keep(
    name: str, mode: str, reading: Reading, kept: Kept, said: Mapping[str, Any]
) -> list[Chosen]:
    """The choices for next time, when a column that these files lack may be back."""
    # An update may bring one half alone, and the next will have the usual sheets again.
    absent = [old for old in kept.absent if old[0] != "sheet" or mode == "update"]
    choices = [*chosen_in(reading), *absent]
    if unit := said.get(UNIT.name) or kept_unit(name, mode):
        choices.append((UNIT.name, unit))
    if said.get(VALUES.name, VALUES.default) != VALUES.default:
        choices.append((VALUES.name, said[VALUES.name]))
    return choices


def noting(found: Stored, mode: str, kept: Kept, said: Mapping[str, Any]) -> Stored:
    """With the kept unit, unless another is `said` now, and a note of all that was taken over."""
    findings = (*kept.findings, *found.findings)
    if isinstance(found, Dataset):
        if mode == "replace":
            found = grouping.noting_loss(found, _stored(found.name, mode))
            findings = (*kept.findings, *found.findings)
        unit = "" if said.get(UNIT.name) else kept_unit(found.name, mode)
        if mode == "update" and factor_between(found.unit, unit) not in (None, 1):
            unit = ""  # the files state another scale, which the update converts and notes
        if unit_of(found).scale == 1:
            unit = ""  # and so do filings
        return _in_kept_unit(found.changed(findings=findings) if kept.findings else found, unit)
    values = said.get(VALUES.name, VALUES.default)
    if values == kept_values(found.name, mode) != VALUES.default:
        message = f"The figures were said to be {values} at the last import."
        findings = (Finding(KIND, message, "Read as the same."), *findings)
    return replace(found, findings=findings)


def _stored(name: str, mode: str) -> list[Chosen]:
    folder = catalogue.folders().get(name)
    return [] if mode == "new" or folder is None else choices_in(folder)


def _in_kept_unit(dataset: Dataset, unit: str) -> Dataset:
    """A kept unit fills in what the files leave unsaid. It never overrules what they say."""
    if unit in ("", dataset.unit):
        return dataset
    message = f"The unit was given as {unit} at the last import"
    if _is_part_of(dataset.unit, unit):
        note = Finding(KIND, f"{message}.", "These files are read in the same.")
        return dataset.changed(unit=unit, findings=(note, *dataset.findings))
    doubt = Finding(
        KIND,
        f"{message}, and these files say {dataset.unit}.",
        f"Read as {dataset.unit}.",
        weight="doubt",
        ways=tuple(Way(f"They are in {x}", UNIT.name, x) for x in (dataset.unit, unit)),
    )
    return dataset.changed(findings=(doubt, *dataset.findings))


def _is_part_of(stated: str, given: str) -> bool:
    """As nothing, "EUR" and "millions" are each part of "EUR m"."""
    first = parse_unit(stated)
    second = parse_unit(given)
    if not first or not second:
        return not stated
    same_currency = not first.currency or first.currency == second.currency
    same_scale = not first.scale or first.scale == second.scale
    return same_currency and same_scale and first.percent == second.percent
