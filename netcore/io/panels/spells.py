"""Crises that are listed as spells: a start and an end, or spans such as 2007–09 in one cell."""

import re
from collections.abc import Iterator

import pandas as pd

from netcore.countries import country_code
from netcore.errors import InputError
from netcore.io.cells.numbers import MISSING
from netcore.io.cells.sheet import Sheet
from netcore.io.panels.words import key_name
from netcore.io.report import Report
from netcore.words import count

_FIRST_YEAR = 1970
_YEAR = r"(?<!\d)(?:18|19|20)\d\d(?!\d)"
_OPEN = (
    r"(?i:on-?going|present|now|today|continuing|laufend|andauernd|heute|en cours|en curso"
    r"|in corso|em curso|lopend|heden)"
)
_SPANS = (
    r"(banking_|systemic_)*(crisis_)?(cris[ei]s?|krisen?|years|dates|spells?|episodes?|periods?)"
)
_COUNTRY = ("country", "country_name", "economy", "country_code", "iso3", "iso", "iso2")
Spell = tuple[int, int | None]
"""The first and last year. One that has not ended has no last."""


def crisis_dates(sheets: list[Sheet], report: Report, until: int = 0) -> pd.DataFrame | None:
    """Every year of every crisis, from a table of spells; None if there is no such table.

    A country that the workbook lists with no crisis had none, from 1970 to the last year named.
    A list with an ongoing crisis is taken to be current up to `until`, the last year of the panel.
    """
    found = next(_tables(sheets), None)
    if found is None:
        return None
    body, country, columns = found
    covered = []
    spells: list[tuple[str, Spell]] = []
    name = ""
    for row, cells in body.cells.iterrows():
        dates = [cells[column] for column in columns]
        is_note = (cells != "").sum() == 1 and cells[country] and not country_code(cells[country])
        if is_note:
            report.trivia("notes", f"{body.place} has rows with no country or date.", "Left out.")
        if is_note or not (cells[country] or dates[0]):
            continue
        name = _country(cells[country]) or name  # a merged cell names only its first row
        if not name:
            raise body.error(row, country, "it is empty.")
        own = _spells(body, row, columns)
        if own or country_code(name):
            covered.append(name)
        spells += [(name, spell) for spell in own]
    if not spells:
        return None
    years = [year for _, spell in spells for year in spell if year]
    first = min(_FIRST_YEAR, *years)
    for sheet in sheets:
        for row, cells in enumerate(sheet.top[:10]):
            if {"country", "systemic_banking_crisis_starting_date"} <= set(map(key_name, cells)):
                until = 0  # Laeven and Valencia's "ongoing" is as of their own last year
                everyone = sheet.below(row).cells
                covered += [_country(name) for name in everyone[0] if 0 < len(name) < 60]
                text = " ".join(everyone.iloc[:, 1:].to_numpy().ravel())
                years += map(int, re.findall(_YEAR, text))
    unended = sum(ends is None for _, (_, ends) in spells)
    last = max(*years, until if unended else 0)
    whose = "that the file names" if last in years else "of the data imported with it"
    index = pd.RangeIndex(first, last + 1, name="year")
    table = pd.DataFrame(0.0, index, list(dict.fromkeys(covered)))
    for name, (begins, ends) in spells:
        table.loc[begins : ends or last, name] = 1
    report.add(
        "crises",
        f"{body.place} lists {count(len(spells), 'crisis', 'crises')}.",
        f"Each marks all its years. Other years from {first} to {last} count as calm in the "
        f"{count(table.shape[1], 'country', 'countries')} named.",
        len(spells),
    )
    if unended:
        report.add(
            "crises",
            f"{body.place} has {count(unended, 'crisis', 'crises')} with no end yet.",
            f"Marked up to {last}, the last year {whose}. Later years are unknown.",
            unended,
        )
    return table.rename_axis(columns="country").unstack().reset_index(name="crisis")


def _tables(sheets: list[Sheet]) -> Iterator[tuple[Sheet, int, list[int]]]:
    """Each table with its column of countries, and those of start and end or that of spans."""
    for sheet in sheets:
        for row, cells in enumerate(sheet.top[:10]):
            names = list(map(key_name, cells))
            country = next((names.index(name) for name in _COUNTRY if name in names), None)
            if country is None:
                continue
            body = sheet.below(row)
            if "start" in names and "end" in names:
                yield body, country, [names.index("start"), names.index("end")]
            elif "year" not in names:
                for column, name in enumerate(names):
                    # A column headed "period" is a panel's own, unless crises are named.
                    if not re.fullmatch(_SPANS, name) or (name == "period" and len(names) > 2):
                        continue
                    if body.cells[column].str.contains(r"(?:18|19|20)\d\d").any():
                        yield body, country, [column]


def _spells(body: Sheet, row: int, columns: list[int]) -> list[Spell]:
    start, end = (body.cells.at[row, column] for column in (columns[0], columns[-1]))
    if start.lower() in (*MISSING, "no crisis", "no"):
        return []
    spells: list[Spell] = []
    if not re.search(_YEAR, start):
        raise body.error(row, columns[0], f"'{start[:40]}' must have a year in four digits.")
    if len(columns) == 1:
        parts = re.split(r"[;,&]| (?:and|und|et|y|e) ", start)
        spells = [_span(part.strip(), body, row, columns[0]) for part in parts if part.strip()]
    else:
        begins = [int(year) for year in re.findall(_YEAR, start)]
        ends = [int(e) if e.isdigit() else None for e in re.findall(f"{_YEAR}|{_OPEN}", end)]
        if len(ends) != len(begins):
            raise InputError(
                f"{body.place}, row {row}: the end '{end[:40]}' must be a year, or 'ongoing'."
            )
        spells = list(zip(begins, ends, strict=True))
    if any(last is not None and last < first for first, last in spells):
        raise body.error(row, columns[-1], "the crisis ends before it starts.")
    return spells


def _span(text: str, body: Sheet, row: int, column: int) -> Spell:
    years = [int(year) for year in re.findall(_YEAR, text)]
    if len(years) == 2:
        return years[0], years[1]
    if len(years) != 1:
        raise body.error(row, column, f"'{text[:40]}' must be a year or a span, such as 2007–09.")
    first = years[0]
    if re.search(rf"{_OPEN}|[-–—]$|^(?i:since|seit|depuis|desde|dal|sinds) ", text):
        return first, None
    short = re.search(rf"{_YEAR} ?(?:[-–—/]|to) ?(\d\d?)(?![\d/-])", text)
    if not short:
        return first, first
    step = 10 ** len(short[1])
    last = first + (int(short[1]) - first) % step
    if last - first > 25:  # 2008-03 is a month, not a crisis of 95 years
        if not 1 <= int(short[1]) <= 12:
            raise body.error(row, column, "the crisis ends before it starts.")
        return first, first
    return first, last


def _country(name: str) -> str:
    bare = re.sub(r"(\s*\d+/)+$", "", name).strip()
    return country_code(bare) or bare
