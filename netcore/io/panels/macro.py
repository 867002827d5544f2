"""One sheet of crisis dates or macro data: Laeven and Valencia's, the World Bank's, or a panel."""

import re
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from netcore.countries import country_code
from netcore.crises.names import slug, variable_name
from netcore.errors import InputError
from netcore.io.cells.numbers import is_missing, looks_numeric, read_numbers
from netcore.io.cells.sheet import Sheet
from netcore.io.headings import is_total
from netcore.io.reading import Reading
from netcore.io.report import Report

_COUNTRY = (
    "country_code",
    "iso3",
    "iso",
    "iso2",
    "country",
    "country_name",
    "economy",
    "group",
    "id",
)
_YEAR = ("year", "time", "period", "date")
_INDICATOR = (
    "indicator_code",
    "series_code",
    "indicator_name",
    "series_name",
    "indicator",
    "variable",
)
_A_YEAR = r"^((?:18|19|20)\d\d)(?:\.0| \[YR\d{4}\]|Q4|-12-31|-01-01)?$"
_FIRST_CRISIS_YEAR = 1970


def crisis_dates(sheets: list[Sheet], report: Report) -> pd.DataFrame | None:
    """Every year of every crisis, from a table of country, start and end.

    A country that the workbook lists with no crisis had none, from 1970 to the last year named.
    """
    spells = _table_with(sheets, "start", "end")
    if spells is None:
        return None
    names, start, end = (
        spells.cells[list(map(slug, spells.headings)).index(c)] for c in ("country", "start", "end")
    )
    dated = start.str.match(r"\d{4}")
    covered = list(names[dated])
    years = _years_in([*start[dated], *end[dated]])
    if everyone := _table_with(sheets, "systemic_banking_crisis_starting_date"):
        covered += [name for name in everyone.cells[0] if 0 < len(name) < 60]
        years += _years_in(everyone.cells.iloc[:, 1:].to_numpy().ravel())
    last = max(years, default=0)
    first = min(_FIRST_CRISIS_YEAR, start[dated].str[:4].astype(int).min())
    table = pd.DataFrame(
        0.0,
        pd.RangeIndex(first, last + 1, name="year"),
        list(dict.fromkeys(map(_country, covered))),
    )
    for row in names.index[dated]:
        if not re.match(r"(?i)\d{4}|ongoing", end[row]):
            raise InputError(
                f"{spells.place}, row {row}: the end '{end[row][:40]}' must be a year, or "
                "'ongoing'."
            )
        begins = int(start[row][:4])
        ends = int(end[row][:4]) if end[row][0].isdigit() else last
        table.loc[begins:ends, _country(names[row])] = 1
    report.add(
        "crises",
        f"{spells.place} lists {dated.sum():,} crises.",
        f"Each marks all its years. Other years from {first} to {last} count as calm in the "
        f"{table.shape[1]} countries named.",
        dated.sum(),
    )
    return table.rename_axis(columns="country").unstack().reset_index(name="crisis")


def macro_table(
    sheet: Sheet, reading: Reading, report: Report, group: str = ""
) -> pd.DataFrame | None:
    """Country, year and a column a variable; None if the sheet holds no such table."""
    for row, cells in enumerate(sheet.top[:20]):
        names = [slug(cell) for cell in cells]
        keys = [
            names.index(name) for name in ([slug(group)] if group else _COUNTRY) if name in names
        ]
        years = {
            i: int(found[1]) for i, cell in enumerate(cells) if (found := re.match(_A_YEAR, cell))
        }
        year = next((names.index(name) for name in _YEAR if name in names), None)
        if keys and (years or year is not None or group):
            body = sheet.below(row)
            body = body.rows(
                ((body.cells != "").sum(axis=1) > 1) & ~body.cells[0].map(is_total).astype(bool)
            )
            groups = _countries(body, keys, are_countries(group))
            if years and year is None:
                return _years_across(body, groups, years, reading, report)
            if group and year is not None and not _has_years(body.cells[year]):
                year = None  # only lags need one, and they say so
            return _years_down(body, groups, year, keys, reading, report)
    return None


def are_countries(group: str) -> bool:
    """A group of another name is taken as it is, even if its ids look like country codes."""
    return not group or slug(group) in _COUNTRY[:-2]


def _years_in(cells: Iterable[str]) -> list[int]:
    return [int(year) for year in re.findall(r"\b(?:19|20)\d\d\b", " ".join(cells))]


def _has_years(cells: pd.Series) -> bool:
    return cells.str.match(_A_YEAR).all() or cells.str.fullmatch(r"\d{1,3}").all()


def _years_across(
    body: Sheet, countries: pd.Series, years: dict[int, int], reading: Reading, report: Report
) -> pd.DataFrame:
    names = list(map(slug, body.headings))
    column = next((names.index(name) for name in _INDICATOR if name in names), None)
    variables = pd.Series(body.label, countries.index) if column is None else body.cells[column]
    index = pd.MultiIndex.from_arrays(
        [countries, variables.map(variable_name)], names=["country", "variable"]
    )
    table = pd.DataFrame(
        read_numbers(body, list(years), reading, report, percent=1),
        index,
        pd.Index(years.values(), name="year"),
    )
    table = table.dropna(how="all")
    if table.index.has_duplicates:
        raise InputError(
            f"{body.place} has two rows for {', '.join(table.index[table.index.duplicated()][0])}."
        )
    return table.stack().unstack("variable").rename_axis(columns=None).reset_index()


def _years_down(
    body: Sheet,
    countries: pd.Series,
    year: int | None,
    keys: list[int],
    reading: Reading,
    report: Report,
) -> pd.DataFrame:
    years = (
        pd.Series(np.nan, countries.index)
        if year is None
        else body.cells[year].str.extract(_A_YEAR)[0].astype(float)
    )
    if year is not None and years.isna().any():
        if not body.cells[year].str.fullmatch(r"\d{1,3}").all():
            raise body.error(years.index[years.isna()][0], year, "it must be a year.")
        years = body.cells[year].astype(float)
    columns = [
        i
        for i, heading in enumerate(body.headings)
        if slug(heading)
        and i not in (*keys, year)
        and slug(heading) not in (*_COUNTRY, "year", "imfn")
        and _has_figures(body.cells[i])
    ]
    names = [variable_name(body.headings[i]) for i in columns]
    if twice := [name for name in names if names.count(name) > 1]:
        names = [
            slug(body.headings[i]) if name in twice and names.index(name) != at else name
            for at, (i, name) in enumerate(zip(columns, names, strict=True))
        ]
    if len(set(names)) < len(names):
        raise InputError(f"{body.place} has two columns headed '{twice[0]}'.")
    cells = body.cells.replace(
        {i: {"TRUE": "1", "True": "1", "FALSE": "0", "False": "0"} for i in columns}
    )
    numbers = read_numbers(replace(body, cells=cells), columns, reading, report, percent=1)
    return pd.concat(
        [
            pd.DataFrame({"country": countries, "year": years}),
            pd.DataFrame(numbers, countries.index, names),
        ],
        axis=1,
    )


def _has_figures(cells: pd.Series) -> bool:
    given = cells[cells != ""].head(500)
    given = given[~is_missing(given)].head(50)
    return (
        given.empty
        or given.map(lambda cell: looks_numeric(cell) or cell.lower() in ("true", "false")).mean()
        > 0.5
    )


def _countries(body: Sheet, keys: list[int], expected: bool) -> pd.Series:
    """By code where that is known, else by name. What is no country keeps its longest label."""
    labels = body.cells[keys]
    if (blank := (labels == "").all(axis=1)).any():
        raise body.error(
            labels.index[blank][0],
            keys[0],
            "it is empty. Every row needs its own name; fill in merged cells.",
        )
    found = {
        tuple(row): next(filter(None, map(country_code, row)), "")
        for row in labels.drop_duplicates().to_numpy()
    }
    mostly = expected and 2 * sum(map(bool, found.values())) > len(found)
    return pd.Series(
        [
            (found[tuple(row)] or max(row, key=len)) if mostly else row[0]
            for row in labels.to_numpy()
        ],
        labels.index,
        dtype="str",
    )


def _country(name: str) -> str:
    bare = re.sub(r"(\s*\d+/)+$", "", name).strip()
    return country_code(bare) or bare


def _table_with(sheets: list[Sheet], *wanted: str) -> Sheet | None:
    for sheet in sheets:
        for row, cells in enumerate(sheet.top[:10]):
            if {"country", *wanted} <= set(map(slug, cells)):
                return sheet.below(row)
    return None
