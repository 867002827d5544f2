"""Any file as sheets of text cells, numbered as a spreadsheet would number them."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from netcore import schema
from netcore.errors import InputError, Way, unknown
from netcore.io.cells import text
from netcore.io.cells.files import File, files_in, zip_members
from netcore.io.cells.older import ods_as_shown, xls_looks
from netcore.io.cells.seen import Looks, as_seen, from_values
from netcore.io.cells.sheet import Sheet, letter_of
from netcore.io.cells.stata import read_stata
from netcore.io.cells.xlsx import Package
from netcore.io.reading import Reading
from netcore.io.report import Report
from netcore.io.sheets import unguard

MOST_WORKBOOK_BYTES = 500 * 10**6
MOST_TEXT_BYTES = 10**9
MOST_CELLS = 40_000_000
_MOST_ROWS = schema.MOST_EXPOSURES + 1000


def sheets_in(paths: Iterable[Path], reading: Reading, report: Report) -> list[Sheet]:
    return chosen(
        [
            s
            for path in paths
            for f in files_in(path)
            for s in read_sheets(f, reading, report, False)
        ],
        reading,
    )


def chosen(sheets: list[Sheet], reading: Reading) -> list[Sheet]:
    """The workbooks' sheets that the user named, and every file that has no sheets."""
    names = [s.name for s in sheets if s.name]
    wanted = [name.casefold() for name in reading.sheet]
    for name in reading.sheet:
        if name.casefold() not in map(str.casefold, names):
            raise unknown("sheet", name, names)
    return [s for s in sheets if not (wanted and s.name) or s.name.casefold() in wanted]


def read_sheets(file: File, reading: Reading, report: Report, units: bool = True) -> list[Sheet]:
    """With `units`, a number keeps the currency and the unit that its format shows."""
    kind = file.kind
    if file.size > MOST_TEXT_BYTES:
        raise InputError(f"{file.name} is over 1 GB, the limit for any file but the BIS's.")
    with file.open() as stream:
        data = stream.read()
    if kind == "text":
        sheets = [
            sheet_from_text(file.name, text.decode(data, file.name, reading.encoding, report))
        ]
    elif kind == "stata":
        sheets = [_from_stata(file.name, data, units)]
    elif kind == "workbook":
        sheets = list(_from_workbook(file.name, data, reading, report, units))
    else:
        sheets = list(_from_parquet(file.name, data))
    filled = [sheet for sheet in sheets if len(sheet.cells)]
    if not filled:
        raise InputError(f"{file.name} is empty.")
    return filled


def sheet_from_text(name: str, content: str) -> Sheet:
    separator = text.separator_of(content)
    width = max(map(len, text.first_rows(content, separator)), default=1) + 1
    _check_size(name, max(content.count("\n"), content.count("\r")), width - 1)
    try:
        cells = pd.read_csv(
            io.BytesIO(content.encode()),
            sep=separator,
            names=range(width),
            index_col=False,
            dtype="str",
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        )
    except pd.errors.EmptyDataError:
        cells = pd.DataFrame()
    except pd.errors.ParserError as error:
        line = re.search(r"(line|row) (\d+)", str(error))
        row = f", row {int(line[2]) + (line[1] == 'row'):,}," if line else ""
        cause = (
            "opens a quotation mark that is never closed"
            if "EOF" in str(error)
            else "has more cells than the rows above it"
        )
        raise InputError(f"{name}{row} {cause}.") from error
    return _tidy(Sheet(name, "", cells, separator=separator))


def _from_workbook(
    name: str, data: bytes, reading: Reading, report: Report, units: bool
) -> Iterator[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

    members = zip_members(io.BytesIO(data), name) if data.startswith(b"PK") else []
    if max(len(data), sum(member.file_size for member in members)) > MOST_WORKBOOK_BYTES:
        raise InputError(
            f"{name} unpacks to over 500 MB, the limit for a workbook. Save it as CSV."
        )
    try:
        package = None
        older: dict[str, Looks] = {}
        if any(member.filename == "xl/workbook.xml" for member in members):
            package = Package(data)
            data = package.for_reading()
            if package.footnotes:
                report.add(
                    "footnote marks", f"{name} has raised footnote marks.", "Read without them."
                )
            for rows_kept, columns_kept in package.kept.values():
                _check_size(name, len(rows_kept), len(columns_kept))
        elif any(member.filename == "content.xml" for member in members):
            data = ods_as_shown(data)
            _unseen(name, "scaled or currency formats, struck-out cells and hidden rows", report)
        elif members or not (older := xls_looks(data)):
            _unseen(name, "number formats, errors, struck-out cells and hidden rows", report)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        asked = [title.casefold() for title in reading.sheet]
        for about in book.sheets_metadata:
            title = about.name
            place = f"{name}, sheet '{title}'"
            if about.visible != SheetVisibleEnum.Visible and title.casefold() not in asked:
                way = Way("Read that sheet alone", "sheet", title)
                report.add("hidden sheet", f"{place} is hidden.", "Skipped.", ways=[way])
                continue
            with ThreadPoolExecutor(1) as pool:  # calamine parses while the looks are searched
                parsing = pool.submit(book.get_sheet_by_name, title)
                looks = package.looks(title) if package else older.get(title, Looks())
            sheet = parsing.result()
            if sheet.end:
                _check_size(name, sheet.end[0] + 1, sheet.end[1] + 1)
                rows = sheet.to_python(skip_empty_area=False)
                index = pd.Index(range(len(rows)))
                across = pd.Index(range(sheet.end[1] + 1))
                if package and title in package.kept:
                    index, across = (pd.Index(kept) for kept in package.kept[title])
                values = from_values(name, title, rows, index, across)
                del rows
                yield _tidy(as_seen(values, looks, reading, report, units))
    except (CalamineError, zipfile.BadZipFile, zlib.error, SyntaxError, EOFError) as error:
        raise InputError(f"{name} cannot be opened: it is damaged, or has a password.") from error


def _unseen(name: str, what: str, report: Report) -> None:
    action = "Read by its values. If it has any of those, save it as xlsx."
    report.add("formats not seen", f"In {name}, {what} cannot be seen.", action)


def _from_parquet(name: str, data: bytes) -> Iterator[Sheet]:
    import pyarrow
    from pyarrow import parquet

    try:
        file = parquet.ParquetFile(io.BytesIO(data))
        _check_size(name, file.metadata.num_rows, file.metadata.num_columns)
        table = file.read().to_pandas()
    except (pyarrow.ArrowException, OSError) as error:
        raise InputError(f"{name} is damaged or was cut short.") from error
    yield _from_frame(name, table)


def _from_stata(name: str, data: bytes, periods: bool) -> Sheet:
    table, labels = read_stata(name, data, periods)
    _check_size(name, *table.shape)
    return replace(_from_frame(name, table), labels=labels)


def _from_frame(name: str, table: pd.DataFrame) -> Sheet:
    if any(table.index.names) or table.index.dtype.kind != "i":
        table = table.rename_axis([n or "" for n in table.index.names]).reset_index(
            allow_duplicates=True
        )
    columns = {}
    kinds = []
    for i, (heading, values) in enumerate(table.items()):
        kinds.append(values.dtype.kind in "iuf")
        texts = values.astype("str").fillna("")
        texts = texts.str.removesuffix(".0") if kinds[-1] else texts
        columns[i] = pd.concat([pd.Series([str(heading)], dtype="str"), texts], ignore_index=True)
    typed = pd.DataFrame(np.tile(kinds, (len(table) + 1, 1)))
    return _tidy(Sheet(name, "", pd.DataFrame(columns), typed))


def _tidy(sheet: Sheet) -> Sheet:
    """Without stray spaces, blank rows or blank columns."""
    cells = pd.DataFrame({i: _clean(values) for i, values in sheet.cells.items()})
    cells.index += 1
    filled = cells != ""
    rows = filled.any(axis=1).to_numpy()
    columns = filled.any(axis=0).to_numpy()

    def cut(table: pd.DataFrame) -> pd.DataFrame:
        return table.set_axis(cells.index).loc[rows, columns].set_axis(range(columns.sum()), axis=1)

    kept = cells.columns.to_numpy()[columns]
    letters = tuple(map(letter_of, kept.tolist()))
    typed = None if sheet.typed is None else cut(sheet.typed)
    merged = []
    for top, left, bottom, right in sheet.merged:
        first, end = np.searchsorted(kept, [left, right + 1]).tolist()
        if first < end:
            merged.append((top + 1, first, bottom + 1, end - 1))
    return replace(sheet, cells=cut(cells), typed=typed, letters=letters, merged=tuple(merged))


def _clean(values: pd.Series) -> pd.Series:
    values = values.fillna("")
    odd = values.str.contains(r"[^ -~€£¥]|^['= ]| $|  ")
    if odd.any():
        codes, texts = pd.factorize(values.where(odd, ""))
        texts = (
            pd.Series(texts)
            .str.normalize("NFC")
            .str.replace("[\u200b\u200e\u200f\ufeff\u00ad]", "", regex=True)
        )
        texts = texts.str.replace("[\\s\u00a0\u2009\u202f]+", " ", regex=True).str.strip()
        # ="007" is how a CSV tells Excel to keep the zeros.
        texts = unguard(texts.str.replace(r'^="(.*)"$', r"\1", regex=True))
        values = values.mask(odd, texts.take(codes).set_axis(values.index))
    return values


def _check_size(name: str, rows: int, columns: int) -> None:
    if rows > _MOST_ROWS:
        raise InputError(f"{name} has {rows:,} rows. The limit is 5 million.")
    if rows * columns > MOST_CELLS:
        raise InputError(
            f"{name} has {rows:,} rows of {columns:,} cells. The limit is 40 million cells: list "
            "only the links that exist."
        )
