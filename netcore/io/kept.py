"""The choices that were kept with a dataset, applied to its next files."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from netcore.dataset import Finding
from netcore.errors import KnockonError
from netcore.io.bis.read import is_bis
from netcore.io.cells.files import files_in
from netcore.io.cells.grid import read_sheets
from netcore.io.cells.sheet import Sheet
from netcore.io.choices import Chosen, in_words, not_overruled
from netcore.io.corep.packages import is_corep
from netcore.io.corep.read import FOR_FILINGS
from netcore.io.export import own_labels
from netcore.io.folder import about_beside
from netcore.io.parents.gleif import is_register
from netcore.io.reading import BIS_CHOICES, KEEP, LEAVE_OUT, RATE, SAME, Reading, ask
from netcore.io.report import Report
from netcore.progress import Progress, silent

KIND = "kept choices"


@dataclass(frozen=True)
class Kept:
    """`absent` name something that the new files lack. They are still kept for later ones."""

    used: tuple[Chosen, ...] = ()
    absent: tuple[Chosen, ...] = ()

    @property
    def findings(self) -> tuple[Finding, ...]:
        found = []
        if self.used:
            action = "Any choice that you make now wins."
            if any(name == RATE.name for name, _ in self.used):
                action = f"If rates have moved since, give a new {ask(RATE)}."
            message = f"Used the choices kept from the last import. {_listed(self.used)}."
            found.append(Finding(KIND, message, action, len(self.used)))
        if self.absent:
            message = f"Some kept choices do not fit these files. {_listed(self.absent)}."
            found.append(Finding(KIND, message, "Read without them.", len(self.absent)))
        return tuple(found)


def fitted(
    kept: Sequence[Chosen],
    given: Sequence[Chosen],
    paths: Sequence[Path],
    progress: Progress = silent,
) -> Kept:
    """Those of the `kept` choices that were not `given` anew, sorted by whether they fit."""
    left = not_overruled(kept, given)
    if not left:
        return Kept()
    if any(map(is_corep, paths)):
        fitting = tuple(chosen for chosen in left if chosen[0] in FOR_FILINGS)
        return Kept(fitting, tuple(chosen for chosen in left if chosen not in fitting))
    progress(0, "Trying the kept choices")
    encoding = dict([*left, *given]).get("encoding", "")
    sheets = _sheets(paths, Reading(encoding=encoding, skip_errors=True))
    if about_beside(paths[0]) or own_labels(sheets):
        return Kept(absent=tuple(left))  # an export is already the right way round, and in scale
    absent = [chosen for chosen in left if not _fits(chosen, sheets)]
    if any(name == "sheet" for name, _ in absent):
        # The sheets that remain might be the capital without the exposures.
        absent = [chosen for chosen in left if chosen in absent or chosen[0] == "sheet"]
    return Kept(tuple(chosen for chosen in left if chosen not in absent), tuple(absent))


def fitted_to_fetch(kept: Sequence[Chosen], given: Sequence[Chosen]) -> Kept:
    """Choices about the cells of her own files say nothing of what the BIS sends."""
    names = {parameter.name for parameter in (*BIS_CHOICES, KEEP, LEAVE_OUT, SAME)}
    left = not_overruled(kept, given)
    used = tuple(chosen for chosen in left if chosen[0] in names)
    return Kept(used, tuple(chosen for chosen in left if chosen not in used))


def _listed(chosen: Iterable[Chosen]) -> str:
    return "; ".join(map(in_words, chosen))


def _sheets(paths: Sequence[Path], reading: Reading) -> list[Sheet]:
    sheets = []
    for file in (file for path in paths for file in files_in(path)):
        with suppress(KnockonError):  # the import itself will say what is wrong
            if not (file.kind == "text" and (is_bis(file) or is_register(file))):
                sheets += read_sheets(file, reading, Report())
    return sheets


def _fits(chosen: Chosen, sheets: list[Sheet]) -> bool:
    name, value = chosen
    left, _, right = (part.strip() for part in value.casefold().partition("="))
    if name == "sheet":
        return any(sheet.name.casefold() == value.casefold() for sheet in sheets)
    if name == "column":
        return right == "none" or _is_heading(right, sheets)
    if name == "unit_of":
        labels = [label.casefold() for sheet in sheets for label in (sheet.label, sheet.file)]
        return left in labels or _is_heading(left, sheets)
    if name == "where":
        columns = (cells for sheet in sheets for _, cells in sheet.cells.items())
        return _is_heading(left, sheets) and any(
            cells.drop_duplicates().str.casefold().eq(right).any() for cells in columns
        )
    return True


def _is_heading(heading: str, sheets: list[Sheet]) -> bool:
    """It may be one cell, or two that stand one above the other."""
    cells = {cell.casefold() for sheet in sheets for row in sheet.top for cell in row if cell}
    return heading in cells or any(
        heading.startswith(cell) and heading[len(cell) :].strip(" /:,-") in cells for cell in cells
    )
