"""Tables as CSV and as formatted workbooks, in which text never becomes a formula."""

import re
import textwrap
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import IO, TYPE_CHECKING

import pandas as pd

from netcore.errors import InputError
from netcore.version import __version__

if TYPE_CHECKING:
    from xlsxwriter.workbook import Workbook
    from xlsxwriter.worksheet import Worksheet

MOST_SHEET_ROWS = 1_048_575
# Apostrophes already there get one more, so that `unguard` restores every text exactly.
_FORMULA = r"'*[=+\-@\t\r]"


def guard(values: pd.Series) -> pd.Series:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    if values.dtype.kind in "biufmM":
        return values
    if values.dtype != "str":
        return values.astype(object).map(_guard_cell)
    return values.mask(values.str.match(_FORMULA), "'" + values)


def unguard(values: pd.Series) -> pd.Series:
    """Undo `guard` on a column of text."""
    if not values.str.startswith("'").any():
        return values
    return values.mask(values.str.match("'" + _FORMULA), values.str[1:])


def _guard_cell(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and re.match(_FORMULA, cell) else cell


def _flat(values: pd.Series) -> pd.Series:
    """A cell that lists ids becomes one text, with spaces between them."""
    if values.dtype != object:
        return values
    return values.map(lambda cell: " ".join(cell) if isinstance(cell, list | tuple) else cell)


def flattened(table: pd.DataFrame) -> pd.DataFrame:
    """The cells that a file would hold, without the index."""
    columns = {i: _flat(table.iloc[:, i]).reset_index(drop=True) for i in range(table.shape[1])}
    return pd.DataFrame(columns).set_axis(table.columns, axis=1)


def csv_text(table: pd.DataFrame) -> str:
    """The table without its index, at full precision."""
    safe = pd.DataFrame({i: guard(_flat(table.iloc[:, i])) for i in range(table.shape[1])})
    header = [_guard_cell(str(name)) for name in table.columns]
    return safe.to_csv(index=False, header=header, lineterminator="\n")


def csv_bytes(table: pd.DataFrame) -> bytes:
    """For a file. Excel misreads accents without a byte-order mark; plain ASCII needs none."""
    text = csv_text(table)
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def write_workbook(
    target: Path | IO[bytes],
    tables: Mapping[str, pd.DataFrame],
    about: Iterable[tuple[str, str]] = (),
) -> None:
    """One sheet for each table, without its index, then an "About" sheet if there are rows."""
    import xlsxwriter

    sheets = list(tables.items())
    if rows := list(about):
        rows.append(("Knockon version", __version__))
        sheets.append(("About", pd.DataFrame(rows, columns=["Item", "Value"])))
    for name, table in sheets:
        check_fits_sheet(name, table)
    options = {"strings_to_formulas": False, "strings_to_urls": False, "in_memory": True}
    with xlsxwriter.Workbook(target, options | {"default_date_format": "yyyy-mm-dd"}) as book:
        for name, table in sheets:
            _write_sheet(book, _sheet_name(name, book.sheetnames), table)


def check_fits_sheet(name: str, table: pd.DataFrame) -> None:
    if len(table) > MOST_SHEET_ROWS:
        raise InputError(f"'{name}' has {len(table):,} rows, too many for a sheet. Use CSV.")


def _sheet_name(wanted: str, taken: Iterable[str]) -> str:
    stem = re.sub(r"[\[\]:*?/\\']", " ", wanted).strip()
    stem = (textwrap.wrap(stem, 31) or ["Table"])[0].rstrip(",")
    used = {name.casefold() for name in taken}
    names = (stem, *(f"{stem[:26]} {n}" for n in range(2, len(used) + 3)))
    return next(name for name in names if name.casefold() not in used)


def _write_sheet(book: "Workbook", name: str, table: pd.DataFrame) -> None:
    sheet = book.add_worksheet(name)
    heading = book.add_format({"bold": True, "font_color": "white", "bg_color": "#1F3A5F"})
    for index, (title, values) in enumerate(table.items()):
        longest = max((len(str(cell)) for cell in values.head(200)), default=0)
        numeric = values.dtype.kind == "f"
        width = max(len(str(title)) + 4, 14 if numeric else min(longest + 2, 90))
        style = book.add_format({"num_format": _number_format(values)}) if numeric else None
        sheet.set_column(index, index, width, style)
        sheet.write_string(0, index, str(title), heading)
        for row, (cell, blank) in enumerate(
            zip(_flat(values).tolist(), values.isna(), strict=True), 1
        ):
            if not blank:
                _write_cell(sheet, row, index, cell)
    sheet.freeze_panes(1, 1)
    if table.shape[1]:
        sheet.autofilter(0, 0, len(table), table.shape[1] - 1)


def _write_cell(sheet: "Worksheet", row: int, column: int, cell: object) -> None:
    # `write` would still turn "{=…}" into an array formula.
    if isinstance(cell, str) or cell in (float("inf"), float("-inf")):
        sheet.write_string(row, column, str(cell))
    else:
        sheet.write(row, column, cell)


def _number_format(values: pd.Series) -> str:
    sizes = values.abs()
    typical = sizes[sizes > 0].median()
    if typical >= 1000:
        return "#,##0"
    return "#,##0.00" if typical >= 0.1 else "General"
