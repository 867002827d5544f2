"""An attempt to read some files, with enough of their cells to put it right if it fails."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from netcore.crises.panel import Panel
from netcore.errors import KnockonError
from netcore.io.cells.files import files_in
from netcore.io.cells.grid import read_sheets
from netcore.io.cells.numbers import looks_numeric
from netcore.io.exposures.importer import Imported, Sources, read_dataset
from netcore.io.panels.panel import read_panel
from netcore.io.prices.series import read_series
from netcore.io.reading import Reading, Report
from netcore.markets.series import Series
from netcore.progress import Progress, silent

_MOST_GLIMPSED_BYTES, _MOST_SHEETS, _ROWS, _COLUMNS = 20 * 10**6, 4, 6, 10


@dataclass(frozen=True)
class Preview:
    """Either `found` or `problem` is empty. `glimpses` has the first cells of each sheet."""

    found: Imported | Series | Panel | None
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
    found: Imported | Series | Panel | None
    try:
        if kind == "exposures":
            found, problem = read_dataset(Sources(paths), reading, progress), ""
        else:
            found, problem = (
                read_series(paths, reading, values)
                if kind == "series"
                else read_panel(paths, reading),
                "",
            )
    except KnockonError as error:
        found, problem = None, str(error)
    sheets = []
    for path in paths:
        with suppress(KnockonError):
            small = [file for file in files_in(path) if file.size < _MOST_GLIMPSED_BYTES][
                :_MOST_SHEETS
            ]
            sheets += [sheet for file in small for sheet in read_sheets(file, reading, Report())]
    tops = [
        max(sheet.top[:20], key=lambda row: sum(bool(c) and not looks_numeric(c) for c in row))
        for sheet in sheets
    ]
    known = (
        [heading for table in found.tables for heading in table.headings]
        if isinstance(found, Imported)
        else []
    )
    return Preview(
        found,
        problem,
        {
            sheet.place: [[cell[:40] for cell in row[:_COLUMNS]] for row in sheet.top[:_ROWS]]
            for sheet in sheets[:_MOST_SHEETS]
        },
        list(dict.fromkeys(known or (cell for row in tops for cell in row if cell)))[:300],
        list(dict.fromkeys(sheet.name for sheet in sheets if sheet.name)),
    )
