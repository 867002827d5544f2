"""An attempt to read some files, with enough of their cells to put it right if it fails."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from netcore.dataset import Finding
from netcore.errors import AmbiguousError, KnockonError, Way
from netcore.io.cells.files import files_in
from netcore.io.cells.grid import read_sheets
from netcore.io.cells.sheet import Sheet
from netcore.io.corep.packages import is_corep
from netcore.io.dropped import doubting_folders
from netcore.io.exposures.importer import Imported, Sources, Understood
from netcore.io.glimpse import Glimpse, glimpse, wordiest_row
from netcore.io.kinds import Found, data_in, read_kind
from netcore.io.reading import Reading
from netcore.io.report import Mark, Report
from netcore.progress import Progress, silent

_MOST_GLIMPSED_BYTES = 20 * 10**6
_MOST_FILES = 40
_MOST_SHEETS = 60


@dataclass(frozen=True)
class Preview:
    """Either `found` or `problem` is empty. Any of the `ways` answers the problem."""

    found: Found | None
    problem: str
    ways: tuple[Way, ...]
    glimpses: list[Glimpse]
    headings: list[str]
    sheets: list[str]


def preview(
    paths: tuple[Path, ...],
    stamps: tuple[int, ...],
    kind: str,
    reading: Reading,
    values: str,
    partial: bool = False,
    progress: Progress = silent,
) -> Preview:
    """`stamps` is there so that a cache can tell when the files have changed.

    Files for an update are `partial`, as in `Sources`.
    """
    found = None
    problem = ""
    ways: tuple[Way, ...] = ()
    try:
        found = read_kind(kind, Sources(paths, partial=partial), reading, values, progress)
    except KnockonError as error:
        problem = str(error)
        ways = error.ways if isinstance(error, AmbiguousError) else ()
    if isinstance(found, Imported):
        found = replace(found, dataset=doubting_folders(found.dataset, paths))
    sheets = _small_sheets(paths, reading)
    tables, marks = (found.tables, found.marks) if isinstance(found, Imported) else ([], [])
    findings = data_in(found).findings if found is not None else ()
    doubts = [problem, *doubts_in(findings)]
    headings = [heading for table in tables for heading in table.headings]
    if not headings:
        headings = [cell for sheet in sheets for cell in wordiest_row(sheet) if cell]
    return Preview(
        found,
        problem,
        ways,
        glimpses=[glimpse(sheet, tables, marks, doubts) for sheet in sheets[:_MOST_SHEETS]],
        headings=list(dict.fromkeys(headings))[:300],
        sheets=list(dict.fromkeys(sheet.name for sheet in sheets if sheet.name)),
    )


def doubts_in(findings: Iterable[Finding]) -> list[str]:
    """Texts that may name cells."""
    return [f"{f.where} {f.message}" for f in findings if f.weight == "doubt"]


def marked(
    paths: tuple[Path, ...],
    stamps: tuple[int, ...],
    reading: Reading,
    tables: Sequence[Understood],
    marks: Sequence[Mark],
    doubts: Sequence[str],
    progress: Progress = silent,
) -> list[Glimpse]:
    """The cells of files that have been read, under other doubts than the reader's own."""
    progress(0, "Finding the doubted cells")
    sheets = _small_sheets(paths, reading)[:_MOST_SHEETS]
    return [glimpse(sheet, tables, marks, doubts) for sheet in sheets]


def _small_sheets(paths: tuple[Path, ...], reading: Reading) -> list[Sheet]:
    """With every cell that she has, including those that the import leaves out."""
    whole = Reading(
        encoding=reading.encoding, hidden_rows="keep", struck_out="keep", skip_errors=True
    )
    files = []
    for path in paths[:_MOST_FILES]:
        with suppress(KnockonError):
            if not is_corep(path):  # a package's tables are datapoints, which nobody can read
                files += files_in(path)
    sheets = []
    room = _MOST_GLIMPSED_BYTES
    for file in files[:_MOST_FILES]:
        if file.size < room:
            room -= file.size
            with suppress(KnockonError):
                sheets += read_sheets(file, whole, Report())
    return sheets
