"""Files of share prices or returns as one `Series`, and that series as a folder."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from netcore.dataset import About
from netcore.errors import InputError, listed
from netcore.io import headings
from netcore.io.cells.grid import sheets_in
from netcore.io.cells.sheet import Sheet
from netcore.io.folder import Files, about_beside, as_files, read_about, read_table
from netcore.io.prices.sheet import PLACES, blocks, days_table, first_date
from netcore.io.prices.slips import check_splits, without_slips
from netcore.io.reading import Reading, ask
from netcore.io.report import Report
from netcore.markets.series import VALUES, Series
from netcore.periods import natural_key
from netcore.words import count

MOST_SERIES = 2000


def series_files(series: Series) -> Files:
    days = series.values.set_axis(series.values.index.strftime("%Y-%m-%d")).rename_axis("date")
    tables = {
        "series": days.reset_index(allow_duplicates=True),
        "nodes": series.nodes.reset_index(),
    }
    return as_files(series, tables | ({"planted": series.planted} if len(series.planted) else {}))


def read_series(paths: Sequence[Path], reading: Reading, values: str = "auto") -> Series:
    report = Report()
    tables = []
    places = []
    sheets = sheets_in(paths, reading, report)
    for sheet in sheets:
        places.append(_places(sheet, reading))
        for block in blocks(sheet):
            if start := first_date(block):
                tables.append(days_table(block, *start, reading, values, report))
            elif places[-1].empty:
                part = block.place
                if block is not sheet:
                    part = f"{part}, from column {block.letter(0)},"
                report.add("sheets", f"{part} has no dates with figures beside them.", "Left out.")
    if not tables:
        raise InputError(
            f"{sheets[0].place} has no column of dates with prices or returns beside it."
        )
    table = _joined(tables)
    kind = _kind_of(table, sheets[0].place) if values == "auto" else values
    if kind == "prices":
        table = without_slips(table, reading, report)
        check_splits(table, reading, report)
    report.add(
        "values",
        f"There are {count(table.shape[1], 'series', 'series')} over {count(len(table), 'day')}.",
        f"Read as {kind}. If not, set {ask(VALUES, 'prices|returns')}.",
    )
    nodes = _nodes(table.columns, pd.concat(places), report)
    about: About = {"title": paths[0].stem, "source": listed([p.name for p in paths], 3)}
    about.update(about_beside(paths[0]))
    about.update({"unit": kind, "findings": tuple(report.findings)})
    series = Series(values=table, nodes=nodes, name=paths[0].stem, **about)
    series.returns()  # refuses negative prices before anything is stored
    return series


def series_in_folder(folder: Path) -> Series:
    values = read_table(folder / "series.csv", texts=("date",))
    nodes, planted = (
        read_table(folder / f"{name}.csv", frozenset()) for name in ("nodes", "planted")
    )
    assert values is not None and nodes is not None
    table = values.iloc[:, 1:].set_axis(pd.DatetimeIndex(values["date"]))
    series = Series(
        values=table, nodes=nodes.set_index("id"), name=folder.name, **read_about(folder)
    )
    return series if planted is None else replace(series, planted=planted)


def _joined(tables: list[pd.DataFrame]) -> pd.DataFrame:
    """Sheets may hold other banks or other days, but never two figures for the same cell."""
    table = pd.DataFrame()
    for part in tables:
        both = part.columns.intersection(table.columns)
        if part.columns.is_unique:
            given_twice = part.reindex(table.index)[both].notna() & table[both].notna()
            clash = both[given_twice.any()]
        else:
            clash = part.columns[part.columns.duplicated()]
        if len(clash):
            raise InputError(
                f"There are two series for {listed(clash, 4)}. Keep one, or choose the sheet to "
                "read."
            )
        if len(both):
            table = table.combine_first(part)
        elif table.size:
            table = pd.concat([table, part], axis=1, sort=True)
        else:
            table = part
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
    moves = (varying.fillna(0) != 0).sum()
    often_negative = (varying < 0).sum() > 0.05 * moves
    if len(falls) and often_negative.mean() > 0.9:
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
        roles = headings.assign(["id", *PLACES], cells, reading.mapping)
        if "id" not in roles and "name" in roles:
            roles["id"] = roles["name"]
        if "id" in roles and roles.keys() & {"country", "region"}:
            body = sheet.below(row).cells
            return pd.DataFrame({role: body[column] for role, column in roles.items()})
    return pd.DataFrame(columns=["id"])


def _nodes(ids: pd.Index, places: pd.DataFrame, report: Report) -> pd.DataFrame:
    rows = places.reindex(columns=["id", *PLACES]).astype("str")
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
