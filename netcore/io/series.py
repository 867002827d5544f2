"""Share prices or returns from files: wide, long, or under the headers of a price download."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from netcore.errors import InputError, listed
from netcore.io import catalogue, headings
from netcore.io.cells import Sheet, sheets_in
from netcore.io.dates import is_period, read_days
from netcore.io.folder import Files, about_beside, as_files, read_about, read_table
from netcore.io.load import Where, is_name
from netcore.io.numbers import is_missing, looks_numeric, read_numbers
from netcore.io.reading import Reading, Report, ask
from netcore.io.tables import refuser
from netcore.markets.series import VALUES, Series
from netcore.periods import natural_key
from netcore.words import count

MOST_SERIES = 2000
_PLACES = ["name", "country", "region"]
_WANTED = (
    "adjclose",
    "adjustedclose",
    "close",
    "closeprice",
    "closingprice",
    "pxlast",
    "price",
    "prices",
    "last",
    "return",
    "returns",
    "ret",
    "logreturn",
    "value",
)
_FIELDS = {*_WANTED, "open", "high", "low", "volume"}


def load_series(
    data: Where, *, nodes: Where | None = None, values: str = "auto", reading: Reading | None = None
) -> Series:
    """Bundled or imported series by name, or a file.

    `nodes` is a table of id, country and region.
    """
    if isinstance(data, str) and is_name(data):
        if not nodes:
            return named_series(data)
        named_series(data)
        data = catalogue.folders()[data] / "series.csv"
    return read_series(
        [Path(p) for p in (data, nodes) if p], reading or Reading(), VALUES.parse(values)
    )


def named_series(name: str) -> Series:
    return catalogue.open_named(name, "series", _from_folder)


def series_files(series: Series) -> Files:
    days = series.values.set_axis(series.values.index.strftime("%Y-%m-%d")).rename_axis("date")
    tables = {
        "series": days.reset_index(allow_duplicates=True),
        "nodes": series.nodes.reset_index(),
    }
    return as_files(series, tables | ({"planted": series.planted} if len(series.planted) else {}))


def read_series(paths: Sequence[Path], reading: Reading, values: str = "auto") -> Series:
    report, tables, places = Report(), [], []
    sheets = sheets_in(paths, reading, report)
    for sheet in sheets:
        if start := _first_date(sheet):
            tables.append(_days_table(sheet, *start, reading, report))
        places.append(_places(sheet, reading))
    if not tables:
        raise InputError(
            f"{sheets[0].place} has no column of dates with prices or returns beside it."
        )
    table = _joined(tables)
    kind = _kind_of(table, sheets[0].place) if values == "auto" else values
    report.add(
        "values",
        f"There are {count(table.shape[1], 'series', 'series')} over {count(len(table), 'day')}.",
        f"Read as {kind}. If not, set {ask(VALUES, 'prices|returns')}.",
    )
    nodes = _nodes(table.columns, pd.concat(places), report)
    about: dict[str, Any] = (
        {"source": listed([p.name for p in paths], 3)}
        | about_beside(paths[0])
        | {"unit": kind, "findings": tuple(report.findings)}
    )
    about.setdefault("title", paths[0].stem)
    series = Series(values=table, nodes=nodes, name=paths[0].stem, **about)
    series.returns()  # refuses negative prices before anything is stored
    return series


def _from_folder(folder: Path) -> Series:
    values = read_table(folder / "series.csv", texts=("date",))
    nodes, planted = (
        read_table(folder / f"{name}.csv", frozenset()) for name in ("nodes", "planted")
    )
    assert values is not None and nodes is not None
    table = values.iloc[:, 1:].set_axis(pd.DatetimeIndex(values["date"]))
    known = {} if planted is None else {"planted": planted}
    return Series(
        values=table, nodes=nodes.set_index("id"), name=folder.name, **known, **read_about(folder)
    )


def _first_date(sheet: Sheet) -> tuple[int, int] | None:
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


def _days_table(
    sheet: Sheet, row: int, date_column: int, reading: Reading, report: Report
) -> pd.DataFrame:
    header = [
        cells
        for cells in sheet.top[max(row - 3, 0) : row]
        if any(cells[:date_column] + cells[date_column + 1 :])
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
    if roles and len(header[-1]) <= 15 and (dates.duplicated().any() or _best(names)):
        column = _value_column(body, names, {date_column, roles["id"]}, reading)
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
    columns = _bank_columns(header, date_column, body)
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


def _best(names: Sequence[str]) -> str:
    return next((name for name in _WANTED if name in names), "")


def _value_column(body: Sheet, names: list[str], taken: set[int], reading: Reading) -> int:
    if "amount" in reading.mapping and (
        chosen := headings.assign(["amount"], body.headings, reading.mapping)
    ):
        return chosen["amount"]
    others = [i for i, name in enumerate(names) if i not in taken and name and name not in _PLACES]
    if not _best(names) and len(others) != 1:
        raise InputError(
            f"{body.place} has a row for each bank and day, but no column headed close, price or "
            "return. Name it with --amount."
        )
    return names.index(_best(names)) if _best(names) else others[0]


def _bank_columns(header: list[list[str]], date_column: int, body: Sheet) -> dict[int, str]:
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
            if bank and not (c < date_column and headings.plain(bank) in ("index", "unnamed0"))
        }
    # A merged cell names only the first of the columns that it spans.
    spread = [pd.Series(cells).replace("", np.nan).ffill().fillna("").tolist() for cells in header]
    kinds = [headings.plain(cell) for cell in spread[fields]]
    others = [cells for i, cells in enumerate(spread) if i != fields]
    if not (wanted := _best(kinds[date_column + 1 :])):
        raise InputError(f"{body.place} has no closing prices.")
    return {c: others[-1][c] if others else body.label for c in beside if kinds[c] == wanted}


def _once(rows: pd.DataFrame, sheet: Sheet) -> pd.DataFrame:
    """A day that is given twice must have the same figures both times."""
    rows = rows[~rows.reset_index(allow_duplicates=True).duplicated().to_numpy()]
    if rows.index.has_duplicates:
        day = rows.index.get_level_values(0)[rows.index.duplicated()][0]
        raise InputError(f"{sheet.place} has different figures for the same day, {day:%Y-%m-%d}.")
    return rows


def _joined(tables: list[pd.DataFrame]) -> pd.DataFrame:
    """Sheets may hold other banks or other days, but never two figures for the same cell."""
    table = pd.DataFrame()
    for part in tables:
        both = part.columns.intersection(table.columns)
        clash = (
            both[(part.reindex(table.index)[both].notna() & table[both].notna()).any()]
            if part.columns.is_unique
            else part.columns[part.columns.duplicated()]
        )
        if len(clash):
            raise InputError(
                f"There are two series for {listed(clash, 4)}. Keep one, or choose the sheet to "
                "read."
            )
        table = (
            table.combine_first(part)
            if len(both)
            else pd.concat([table, part], axis=1, sort=True)
            if table.size
            else part
        )
    if table.shape[1] > MOST_SERIES:
        raise InputError(f"There are {table.shape[1]:,} series. The limit is {MOST_SERIES:,}.")
    return (
        table[sorted(table.columns, key=natural_key)]
        .sort_index()
        .dropna(how="all")
        .rename_axis(index="date", columns=None)
    )


def _kind_of(table: pd.DataFrame, place: str) -> str:
    """Returns are often negative; prices never are, and each is close to the one before."""
    varying = table.loc[:, table.max() > table.min()]
    falls = (varying < 0).any()
    if len(falls) and ((varying < 0).sum() > 0.05 * (varying.fillna(0) != 0).sum()).mean() > 0.9:
        return "returns"
    jumpy = len(varying) > 30 and (varying.diff().var() > 1.5 * varying.var()).mean() > 0.5
    if not falls.any() and not jumpy:
        return "prices"
    doubt = (
        f"{listed(falls.index[falls], 3)} can be negative, but the rest look like prices"
        if falls.any()
        else "the figures are positive, but do not move like prices"
    )
    raise InputError(f"In {place}, {doubt}. Set {ask(VALUES, 'prices|returns')}.")


def _places(sheet: Sheet, reading: Reading) -> pd.DataFrame:
    for row, cells in enumerate(sheet.top[:10]):
        roles = headings.assign(["id", *_PLACES], cells, reading.mapping)
        if "id" not in roles and "name" in roles:
            roles["id"] = roles["name"]
        if "id" in roles and roles.keys() & {"country", "region"}:
            body = sheet.below(row).cells
            return pd.DataFrame({role: body[column] for role, column in roles.items()})
    return pd.DataFrame(columns=["id"])


def _nodes(ids: pd.Index, places: pd.DataFrame, report: Report) -> pd.DataFrame:
    rows = places.reindex(columns=["id", *_PLACES]).astype("str")
    rows = (
        rows.assign(id=rows["id"].str.casefold()).drop_duplicates("id", keep="last").set_index("id")
    )
    nodes = rows.reindex(ids.str.casefold()).set_axis(pd.Index(ids, name="id", dtype="str"))
    if len(rows) and len(lost := ids[~ids.str.casefold().isin(rows.index)]):
        report.add(
            "unmatched ids",
            f"The table of countries lacks {listed(lost, 6)}.",
            "Kept, with no country or region.",
            len(lost),
        )
    nodes = nodes.fillna("")
    return nodes.assign(name=nodes["name"].where(nodes["name"] != "", nodes.index.to_series()))
