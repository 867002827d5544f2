"""One sheet of crisis dates or macro data: Laeven and Valencia's, the World Bank's, or a panel."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from netcore.countries import country_code
from netcore.crises.names import slug, variable_name
from netcore.errors import InputError, listed
from netcore.io.cells.numbers import is_missing, looks_numeric, read_numbers
from netcore.io.cells.sheet import Sheet
from netcore.io.headings import is_total
from netcore.io.panels.words import key_name, outcomes_in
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


def macro_table(
    sheet: Sheet, reading: Reading, report: Report, group: str = ""
) -> pd.DataFrame | None:
    """Country, year and a column a variable; None if the sheet holds no such table."""
    for row, cells in enumerate(sheet.top[:20]):
        names = [key_name(cell) for cell in cells]
        keys = [
            names.index(name)
            for name in ([key_name(group)] if group else _COUNTRY)
            if name in names
        ]
        years = {
            i: int(found[1]) for i, cell in enumerate(cells) if (found := re.match(_A_YEAR, cell))
        }
        year = next((names.index(name) for name in _YEAR if name in names), None)
        if keys and (years or year is not None or group):
            body = _without_subheadings(sheet.below(row), keys, report)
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
    return not group or key_name(group) in _COUNTRY[:-2]


def _without_subheadings(body: Sheet, keys: list[int], report: Report) -> Sheet:
    """Rows straight under the headings that name no country and give no figure are headings too."""
    rows = []
    for row, cells in body.cells.head(3).iterrows():
        if any(map(looks_numeric, cells)) or any(country_code(cells[key]) for key in keys):
            break
        if any(cells[key] for key in keys) and not any(map(_is_key, cells)):
            break
        rows.append(row)
        report.add(
            "headings",
            f"{body.place}, row {row}, has no country and no figures.",
            "Left out, as a second row of headings.",
            where=body.where(row, 0),
        )
    return body.rows(~body.cells.index.isin(rows))


def _is_key(heading: str) -> bool:
    return key_name(heading) in (*_COUNTRY, *_YEAR, "name", "code")


def _words_as_figures(body: Sheet, columns: list[int], report: Report) -> Sheet:
    cells = body.cells.copy()
    for column in columns:
        if words := outcomes_in(cells[column]):
            cells[column] = cells[column].replace(words)
            meanings = listed(f"'{word}' as {value}" for word, value in words.items())
            report.add(
                "outcomes",
                f"{body.place} gives '{body.headings[column]}' in words.",
                f"Read {meanings}.",
            )
    return replace(body, cells=cells)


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
    body = _words_as_figures(body, list(years), report)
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
    ]
    body = _words_as_figures(body, columns, report)
    texts = [i for i in columns if not _has_figures(body.cells[i])]
    columns = [i for i in columns if i not in texts]
    for column in texts:
        outcome = re.search("cris|krise", slug(body.headings[column]))
        (report.doubt if outcome else report.add)(
            "columns",
            f"{body.place} has text, not figures, under '{body.headings[column]}'.",
            "Left out. If it is an outcome, write it as 1 and 0." if outcome else "Left out.",
            where=body.where(body.cells.index[0], column),
        )
    names = [variable_name(body.headings[i]) for i in columns]
    if twice := [name for name in names if names.count(name) > 1]:
        names = [
            slug(body.headings[i]) if name in twice and names.index(name) != at else name
            for at, (i, name) in enumerate(zip(columns, names, strict=True))
        ]
    if len(set(names)) < len(names):
        raise InputError(f"{body.place} has two columns headed '{twice[0]}'.")
    numbers = read_numbers(body, columns, reading, report, percent=1)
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
