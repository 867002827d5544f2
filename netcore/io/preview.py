"""An attempt to read some files, with enough of their cells to put it right if it fails."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from netcore.errors import KnockonError
from netcore.io.cells.files import files_in
from netcore.io.cells.grid import read_sheets
from netcore.io.cells.numbers import looks_numeric
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.importer import Imported, Sources
from netcore.io.kinds import Found, read_kind
from netcore.io.reading import Reading
from netcore.io.report import Report
from netcore.progress import Progress, silent

_MOST_GLIMPSED_BYTES = 20 * 10**6
_MOST_SHEETS = 4
_ROWS = 6
_COLUMNS = 10


@dataclass(frozen=True)
class Preview:
    """Either `found` or `problem` is empty. `glimpses` has the first cells of each sheet."""

    found: Found | None
    problem: str
    glimpses: dict[str, list[list[str]]]
    headings: list[str]
    sheets: list[str]


def preview(
    paths: tuple[Path, ...],
    stamps: tuple[int, ...],
    kind: str,
    reading: Reading,
    values: str,
    progress: Progress = silent,
) -> Preview:
    """`stamps` is there so that a cache can tell when the files have changed."""
    found = None
    problem = ""
    try:
        found = read_kind(kind, Sources(paths), reading, values, progress)
    except KnockonError as error:
        problem = str(error)
    sheets = _small_sheets(paths, reading)
    headings = []
    if isinstance(found, Imported):
        headings = [heading for table in found.tables for heading in table.headings]
    if not headings:
        headings = [cell for sheet in sheets for cell in _wordiest_row(sheet) if cell]
    return Preview(
        found,
        problem,
        glimpses={sheet.place: _corner(sheet) for sheet in sheets[:_MOST_SHEETS]},
        headings=list(dict.fromkeys(headings))[:300],
        sheets=list(dict.fromkeys(sheet.name for sheet in sheets if sheet.name)),
    )


def _small_sheets(paths: tuple[Path, ...], reading: Reading) -> list[Sheet]:
    sheets = []
    for path in paths:
        with suppress(KnockonError):
            small = [file for file in files_in(path) if file.size < _MOST_GLIMPSED_BYTES]
            for file in small[:_MOST_SHEETS]:
                sheets += read_sheets(file, reading, Report())
    return sheets


def _wordiest_row(sheet: Sheet) -> list[str]:
    def words(row: list[str]) -> int:
        return sum(not looks_numeric(cell) for cell in row if cell)

    return max(sheet.top[:20], key=words)


def _corner(sheet: Sheet) -> list[list[str]]:
    return [[cell[:40] for cell in row[:_COLUMNS]] for row in sheet.top[:_ROWS]]
