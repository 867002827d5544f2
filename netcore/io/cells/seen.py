"""A workbook's values, changed to what its reader sees."""

import datetime
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
import pandas as pd

from netcore.errors import Way
from netcore.io.cells.formats import Format, written
from netcore.io.cells.sheet import Sheet, letter_of
from netcore.io.reading import Reading
from netcore.io.report import Report

Cell = tuple[int, int]
_no_cells = partial(np.empty, (0, 2), dtype=int)


@dataclass
class Looks:
    """What a sheet shows beyond its values. A cell is a row and a column, counting from 0."""

    formats: dict[Format, np.ndarray] = field(default_factory=dict)
    struck: np.ndarray = field(default_factory=_no_cells)
    local_currency: np.ndarray = field(default_factory=_no_cells)
    broken: dict[Cell, str] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)


def from_values(file: str, name: str, rows: list[list], index: pd.Index, across: pd.Index) -> Sheet:
    values = np.array(rows, dtype=object)
    cells = {}
    typed = {}
    for label, column in zip(across, values.T, strict=False):
        kinds = np.fromiter(map(type, column), dtype=object, count=len(column))
        numbers = _are(kinds, float)
        others = ~numbers & ~_are(kinds, str)
        words = np.where(numbers, "", column)
        words[others] = [_as_text(value) for value in column[others]]
        cells[label] = pd.Series(words, dtype="str")
        if numbers.any():
            figures = written(np.where(numbers, column, 0).astype(float))
            cells[label] = figures.where(numbers, cells[label])
        typed[label] = numbers | _are(kinds, int)
    index = index[: len(rows)]
    return Sheet(file, name, pd.DataFrame(cells).set_axis(index), pd.DataFrame(typed, index))


def _are(kinds: np.ndarray, kind: type) -> np.ndarray:
    return np.equal(kinds, np.array(kind, dtype=object))


def _as_text(value: object) -> str:
    return value.strftime("%Y-%m-%d") if isinstance(value, datetime.date) else str(value)


def as_seen(sheet: Sheet, looks: Looks, reading: Reading, report: Report, units: bool) -> Sheet:
    """The sheet's index and columns are the file's positions, counting from 0.

    Only exposures have `units`: for prices and panels a format's currency is left off.
    """
    cells = sheet.cells
    typed = np.array(sheet.typed, dtype=bool)

    def marked(positions: np.ndarray) -> np.ndarray:
        rows = cells.index.get_indexer(pd.Index(positions[:, 0]))
        columns = cells.columns.get_indexer(pd.Index(positions[:, 1]))
        inside = (rows >= 0) & (columns >= 0)
        mask = np.zeros(cells.shape, dtype=bool)
        mask[rows[inside], columns[inside]] = True
        return mask

    def tell(kind: str, mask: np.ndarray, action: str, *ways: Way) -> None:
        if mask.any():
            row, column = divmod(int(mask.argmax()), mask.shape[1])
            first = f"{letter_of(int(cells.columns[column]))}{cells.index[row] + 1}"
            message = f"{sheet.place} has {kind}, the first at {first}."
            report.add(kind, message, action, int(mask.sum()), f"{sheet.place}, cell {first}", ways)

    for column, errors in _by_column(looks.broken, cells).items():
        words = cells[column].str.match(r"[^\W\d]").sum()
        if units or typed[:, cells.columns.get_loc(column)].any() or words <= len(errors):
            cells.loc[list(errors), column] = list(errors.values())
        else:  # or the error would become a country or a firm
            tell("broken cells", marked(np.array([(r, column) for r in errors])), "Read as blank.")

    if units:
        action = "The file does not say which currency, so none was taken from the format."
        tell("a currency format", marked(looks.local_currency) & typed, action)
    for form, positions in looks.formats.items():
        if not units and form.after != "%":
            form = replace(form, before="", after="")
        if form == Format():
            continue
        mask = marked(positions) & typed
        for i in np.flatnonzero(mask.any(axis=0)):
            texts = cells[cells.columns[i]]
            cells[cells.columns[i]] = form.show(texts.where(mask[:, i], "0")).where(
                mask[:, i], texts
            )
        typed &= ~mask

    filled = (cells != "").to_numpy()
    gone = np.zeros(cells.shape, dtype=bool)
    if reading.struck_out != "keep":
        gone = marked(looks.struck) & filled
        tell("struck-out cells", gone, "Left out.", Way("Keep them", "struck_out", "keep"))
    hidden = cells.index.isin(looks.hidden_rows)[:, None] | cells.columns.isin(looks.hidden_columns)
    hidden &= filled
    if reading.hidden_rows == "drop":
        tell("hidden rows or columns", hidden, "Left out, as asked.")
        gone |= hidden
    else:
        way = Way("Leave them out", "hidden_rows", "drop")
        tell("hidden rows or columns", hidden, "Kept, as a filter may hide them.", way)
    _mark_left_out(sheet, gone, filled, report)
    return replace(
        sheet,
        cells=cells.mask(gone, "") if gone.any() else cells,
        typed=pd.DataFrame(typed & ~gone, cells.index, cells.columns),
        merged=tuple(looks.merged),
    )


def _by_column(broken: dict[Cell, str], cells: pd.DataFrame) -> dict[int, dict[int, str]]:
    columns: dict[int, dict[int, str]] = {}
    for (row, column), text in broken.items():
        if row in cells.index and column in cells.columns:
            columns.setdefault(column, {})[row] = text
    return columns


def _mark_left_out(sheet: Sheet, gone: np.ndarray, filled: np.ndarray, report: Report) -> None:
    if not gone.any():
        return
    numbers = sheet.cells.index + 1
    whole = gone.any(axis=1) & (gone == filled).all(axis=1)
    if whole.any():
        report.mark(sheet.place, "left out", numbers[whole])
    single = gone & ~whole[:, None]
    for i in np.flatnonzero(single.any(axis=0)):
        letter = letter_of(int(sheet.cells.columns[i]))
        report.mark(sheet.place, "left out", numbers[single[:, i]], [letter])
