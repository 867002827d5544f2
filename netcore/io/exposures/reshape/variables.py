"""Stata's variables have short names, such as `expo`, and labels that say what they are."""

from dataclasses import replace

from netcore.io import headings
from netcore.io.cells.sheet import Sheet
from netcore.io.reading import Reading


def headed_by_labels(sheet: Sheet, reading: Reading) -> Sheet:
    """A label is the heading where it gives a role, the name gives none, and she uses no name."""
    if not sheet.labels:
        return sheet
    choices = (*reading.column, *reading.where, *reading.add_up, *reading.unit_of)
    named = {part.strip().casefold() for choice in choices for part in choice.split("=")}
    cells = sheet.cells.copy()
    for i, name in enumerate(sheet.top[0]):
        label = sheet.labels.get(name, "")
        if not label or name.casefold() in named or _has_role(name):
            continue
        if _has_role(label) or label.casefold() in named:
            cells.iloc[0, i] = label
    return replace(sheet, cells=cells)


def _has_role(heading: str) -> bool:
    return any(headings.candidates(role, [heading]) for role in headings.ROLES)
