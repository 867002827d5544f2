"""One sheet of share prices or returns: wide, long, or under the headers of a download."""

import re
from dataclasses import replace

import pandas as pd

from netcore.errors import InputError
from netcore.io import headings
from netcore.io.cells.dates import is_period, read_days
from netcore.io.cells.numbers import is_missing, looks_numeric, read_numbers
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.tables import refuser
from netcore.io.prices.columns import bank_columns
from netcore.io.prices.fields import best, field_of, without_marks
from netcore.io.reading import Reading
from netcore.io.report import Report

PLACES = ["name", "country", "region"]
_DATES = ("date", "dates", "datum", "fecha", "data", "timestamp", "day", "exchangedate")
_BANKS = ("name", "bankname", "company", "firm", "stock", "security", "isin", "ric", "permno")


def first_date(sheet: Sheet) -> tuple[int, int] | None:
    """The row and column at which a run of dates starts, with figures beside it."""
    top = sheet.top
    for column in sorted(
        range(min(len(top[0]), 8)),
        key=lambda c: not any(headings.candidates("period", [row[c]]) for row in top[:8]),
    ):
        for row in range(1, len(top)):
            run = [cells[column] for cells in top[row : row + 3]]
            figures = any(
                looks_numeric(cell)
                for cells in top[row:]
                for cell in cells[:column] + cells[column + 1 :]
            )
            if all(len(cell) > 4 and is_period(cell) for cell in run) and figures:
                return row, column
    return None


def blocks(sheet: Sheet) -> list[Sheet]:
    """The sheet cut before each column of dates, since each bank may bring its own."""
    starts = [c for c in sheet.cells.columns if _holds_dates(sheet, c)]
    starts = [c for c in starts if c - 1 not in starts]
    if len(starts) < 2:
        return [sheet]
    parts = []
    for start, end in zip([0, *starts[1:]], [*starts[1:], sheet.cells.shape[1]], strict=True):
        columns = range(end - start)
        cells = sheet.cells.iloc[:, start:end].set_axis(columns, axis=1)
        typed = sheet.typed
        if typed is not None:
            typed = typed.iloc[:, start:end].set_axis(columns, axis=1)
        letters = tuple(map(sheet.letter, range(start, end)))
        filled = cells[(cells != "").any(axis=1)]
        parts.append(replace(sheet, cells=filled, typed=typed, letters=letters, merged=()))
    return parts


def _holds_dates(sheet: Sheet, column: int) -> bool:
    given = [cells[column] for cells in sheet.top if cells[column]]
    headed = any(headings.plain(cell) in _DATES for cell in given[:12])
    # A bare number such as 44200 could be a price or a volume, unless it is headed as a date.
    return len(given) > 2 and all(
        len(cell) > 4 and (headed or not re.fullmatch(r"[\d ]*[.,]?\d*", cell)) and is_period(cell)
        for cell in given[-2:]
    )


def days_table(
    sheet: Sheet, row: int, date_column: int, reading: Reading, values: str, report: Report
) -> pd.DataFrame:
    header = [
        cells
        for cells in sheet.top[max(row - 12, 0) : row]
        if any(cells[:date_column] + cells[date_column + 1 :])
    ]
    header = [
        cells
        for cells in header
        if not is_missing(pd.Series(cells[date_column + 1 :] or ["?"])).all()
    ]
    if row and not header and len(sheet.top[0]) == 2 and sheet.top[row - 1][0]:
        header = [["", sheet.top[row - 1][0]]]  # the bank's name stands over its dates
    if not header:
        raise InputError(f"{sheet.place} needs a row of headings that name the banks.")
    body = _without_notes(replace(sheet.below(row - 1), headings=tuple(header[-1])), date_column)
    body = without_marks(body, report)
    dates = body.cells[date_column]
    days = pd.DatetimeIndex(
        dates.map(read_days(dates.unique(), reading, refuser(body, date_column)))
    )
    names = [headings.plain(cell) for cell in header[-1]]
    roles = headings.assign(["id"], header[-1], reading.mapping)
    roles = roles or next(({"id": i} for i, name in enumerate(names) if name in _BANKS), {})
    field = best([field_of(cell) for cell in header[-1]], values)
    if roles and len(header[-1]) <= 15 and (dates.duplicated().any() or field):
        column = _value_column(body, field, {date_column, roles["id"]}, reading)
        rows = pd.DataFrame(
            {
                "day": days,
                "id": body.cells[roles["id"]].to_numpy(),
                "value": read_numbers(body, [column], reading, report, percent=0.01)[:, 0],
            }
        )
        if (rows["id"] == "").any():
            raise refuser(body, roles["id"])("", "")
        return _once(rows.dropna().set_index(["day", "id"]), sheet)["value"].unstack()
    columns = bank_columns(header, date_column, body, values, report)
    numbers = read_numbers(body, list(columns), reading, report, percent=0.01)
    return _once(pd.DataFrame(numbers, days, list(columns.values())), sheet)


def _without_notes(body: Sheet, date_column: int) -> Sheet:
    """A row with no date is a note if it has no figures, or a total or an average if so named."""
    labels = body.cells[date_column]
    undated = body.cells[~labels.isin([label for label in labels.unique() if is_period(label)])]
    notes = [
        row
        for row, cells in zip(undated.index, undated.to_numpy(), strict=True)
        if not any(map(looks_numeric, cells))
        or headings.is_total(cells[date_column])
        or headings.plain(cells[date_column]) in ("mean", "average")
    ]
    return body.rows(~body.cells.index.isin(notes))


def _value_column(body: Sheet, field: str, taken: set[int], reading: Reading) -> int:
    if "amount" in reading.mapping and (
        chosen := headings.assign(["amount"], body.headings, reading.mapping)
    ):
        return chosen["amount"]
    names = [headings.plain(cell) for cell in body.headings]
    others = [i for i, name in enumerate(names) if i not in taken and name and name not in PLACES]
    if not field and len(others) != 1:
        raise InputError(
            f"{body.place} has a row for each bank and day, but no column headed close, price or "
            "return. Name it with --amount."
        )
    return [field_of(cell) for cell in body.headings].index(field) if field else others[0]


def _once(rows: pd.DataFrame, sheet: Sheet) -> pd.DataFrame:
    """A day that is given twice must have the same figures both times."""
    rows = rows[~rows.reset_index(allow_duplicates=True).duplicated().to_numpy()]
    if rows.index.has_duplicates:
        day = rows.index.get_level_values(0)[rows.index.duplicated()][0]
        raise InputError(f"{sheet.place} has different figures for the same day, {day:%Y-%m-%d}.")
    return rows
