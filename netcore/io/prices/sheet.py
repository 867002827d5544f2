"""One sheet of share prices or returns: wide, long, or under the headers of a download."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from netcore.errors import InputError, listed
from netcore.io import headings
from netcore.io.cells.dates import is_period, read_days
from netcore.io.cells.numbers import is_missing, looks_numeric, read_numbers
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.tables import refuser
from netcore.io.reading import Reading
from netcore.io.report import Report

PLACES = ["name", "country", "region"]
_PRICES = (
    "adjclose",
    "adjustedclose",
    "close",
    "closeprice",
    "closingprice",
    "pxlast",
    "price",
    "prices",
    "last",
)
_RETURNS = ("return", "returns", "ret", "logreturn")
_FIELDS = {*_PRICES, *_RETURNS, "value", "open", "high", "low", "volume"}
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


def days_table(
    sheet: Sheet, row: int, date_column: int, reading: Reading, values: str, report: Report
) -> pd.DataFrame:
    header = [
        cells
        for cells in sheet.top[max(row - 3, 0) : row]
        if any(cells[:date_column] + cells[date_column + 1 :])
    ]
    header = [
        cells
        for cells in header
        if not is_missing(pd.Series(cells[date_column + 1 :] or ["?"])).all()
    ]
    if not header:
        raise InputError(f"{sheet.place} needs a row of headings that name the banks.")
    body = _without_notes(replace(sheet.below(row - 1), headings=tuple(header[-1])), date_column)
    dates = body.cells[date_column]
    days = pd.DatetimeIndex(
        dates.map(read_days(dates.unique(), reading, refuser(body, date_column)))
    )
    names = [headings.plain(cell) for cell in header[-1]]
    roles = headings.assign(["id"], header[-1], reading.mapping)
    roles = roles or next(({"id": i} for i, name in enumerate(names) if name in _BANKS), {})
    if roles and len(header[-1]) <= 15 and (dates.duplicated().any() or _best(names, values)):
        column = _value_column(body, _best(names, values), {date_column, roles["id"]}, reading)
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
    columns = _bank_columns(header, date_column, body, values)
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


def _best(names: Sequence[str], values: str) -> str:
    wanted = (*_RETURNS, *_PRICES) if values == "returns" else (*_PRICES, *_RETURNS)
    return next((name for name in (*wanted, "value") if name in names), "")


def _value_column(body: Sheet, best: str, taken: set[int], reading: Reading) -> int:
    if "amount" in reading.mapping and (
        chosen := headings.assign(["amount"], body.headings, reading.mapping)
    ):
        return chosen["amount"]
    names = [headings.plain(cell) for cell in body.headings]
    others = [i for i, name in enumerate(names) if i not in taken and name and name not in PLACES]
    if not best and len(others) != 1:
        raise InputError(
            f"{body.place} has a row for each bank and day, but no column headed close, price or "
            "return. Name it with --amount."
        )
    return names.index(best) if best else others[0]


def _bank_columns(
    header: list[list[str]], date_column: int, body: Sheet, values: str
) -> dict[int, str]:
    """Each bank's column. Where a bank has several, the adjusted close is taken, else the close."""
    beside = range(date_column + 1, len(header[-1]))
    plain = [[headings.plain(cell) for cell in cells] for cells in header]
    fields = next(
        (
            i
            for i, names in enumerate(plain)
            if 2 * sum(names[c] in _FIELDS for c in beside) > sum(bool(names[c]) for c in beside)
        ),
        None,
    )
    if fields is None:
        banks = {c: header[-1][c] for c in range(len(header[-1])) if c != date_column}
        for column in (c for c in beside if not banks[c] and not is_missing(body.cells[c]).all()):
            raise body.error(body.cells.index[0], column, "these figures have no heading.")
        return {
            c: bank
            for c, bank in banks.items()
            if bank
            and not headings.is_remark(bank)
            and not (c < date_column and headings.plain(bank) in ("index", "unnamed0"))
        }
    # A merged cell names only the first of the columns that it spans.
    spread = [pd.Series(cells).replace("", np.nan).ffill().fillna("").tolist() for cells in header]
    kinds = [headings.plain(cell) for cell in spread[fields]]
    others = [cells for i, cells in enumerate(spread) if i != fields]
    banks = {c: others[-1][c] if others else body.label for c in beside}
    filled: dict[str, list[str]] = {bank: [] for bank in banks.values()}
    for column in (
        c for c in beside if kinds[c] in _FIELDS and not is_missing(body.cells[c]).all()
    ):
        filled[banks[column]].append(kinds[column])
    best = {
        bank: _best(own or [kinds[c] for c in beside if banks[c] == bank], values)
        for bank, own in filled.items()
    }
    if lacking := [bank for bank, kind in best.items() if not kind]:
        raise InputError(f"{body.place} has no closing prices for {listed(lacking, 4)}.")
    return {c: bank for c, bank in banks.items() if kinds[c] == best[bank]}


def _once(rows: pd.DataFrame, sheet: Sheet) -> pd.DataFrame:
    """A day that is given twice must have the same figures both times."""
    rows = rows[~rows.reset_index(allow_duplicates=True).duplicated().to_numpy()]
    if rows.index.has_duplicates:
        day = rows.index.get_level_values(0)[rows.index.duplicated()][0]
        raise InputError(f"{sheet.place} has different figures for the same day, {day:%Y-%m-%d}.")
    return rows
