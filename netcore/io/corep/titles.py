"""What a saved template says of itself: its bank, date, scope and unit."""

import calendar
import re
from collections.abc import Callable, Iterable, Iterator

from netcore.days import read_day
from netcore.errors import listed
from netcore.io.cells.dates import period_in
from netcore.io.corep import codes
from netcore.io.corep.filing import Unreadable
from netcore.units import is_unit, parse_unit

Rows = list[list[str]]
"""One place that may say it: the rows over a template, a cover sheet, or the file's name."""

_LEI = re.compile(rf"(?<![A-Z0-9]){codes.LEI.pattern}(?![A-Z0-9])")
_SCOPE = r"(?:^|[.:(,_-] ?)({0})(?:$|[),_]| basis| level)|\b({0}) (?:basis|level)"
_SCOPES = {"CON": "con|consolidated", "IND": "ind|individual|solo"}
_NOT_THE_DATE = re.compile(r"print|creat|export|submi|generat|sign|previous|prior|version|valid")
_OF_UNIT = re.compile(r"amount|figure|value|unit|currenc|scale|\bin\b|[(\[]|,|000")
_THRESHOLD = re.compile(r"(?<![\d.,'])(?!1\b)[1-9]\d{0,2} ?(m|mn|mio|million|bn|billion)\b")
_FACTOR = re.compile(r"(?:units?|scale|scaling|multiplier|factor):? (1(?:[ ,.]?000)*)$")
_NAME = re.compile(
    r"(?:name of (?:the )?)?(?:reporting )?(?:institution|entity|bank)(?: name)?: ?(.+)",
    re.IGNORECASE,
)


def said(what: str, find: Callable[[Rows], Iterable], places: Iterable[Rows]) -> str:
    """By the first of the places that says anything."""
    for rows in places:
        if found := only(what, find(rows)):
            return found
    return ""


def only(what: str, values: Iterable[object]) -> str:
    found = sorted({str(value) for value in values if value})
    if len(found) > 1:
        raise Unreadable(f"gives more than one {what}: {listed(found, 3)}")
    return "".join(found)


def leis(rows: Rows) -> Iterator[str]:
    for line in map(_line, rows):
        if not re.search("parent|counterpart", line, re.IGNORECASE):
            yield from (found for found in _LEI.findall(line) if not found.isdigit())


def days(rows: Rows) -> Iterator[str]:
    """Returns are for the end of a quarter, so any other day is that of something else."""
    for row in rows:
        for before, cell in zip(["", *row], row, strict=False):
            if not _NOT_THE_DATE.search(f"{before} {cell}".casefold()):
                yield _quarter_end(_LEI.sub(" ", cell))


def _quarter_end(text: str) -> str:
    year = r"(?<!\d)(?P<y>20\d\d)(?!\d)"
    for pattern in (year + r"[ _-]?Q(?P<q>[1-4])", r"Q(?P<q>[1-4])[ _/-]?" + year):
        if found := re.search(pattern, text, re.IGNORECASE):
            month = 3 * int(found["q"])
            return f"{found['y']}-{month:02}-{calendar.monthrange(2001, month)[1]}"
    labels = re.findall(r"(?<!\d)(?:20\d{6}|\d{1,4}[-./]\d\d?[-./]\d{2,4})(?!\d)", text)
    if not labels and re.search(r"20\d\d", text):
        labels = [period_in(text)]
    for label in labels:
        for day in filter(None, (read_day(label, True), read_day(label, False))):
            if day.month % 3 == 0 and day.day == calendar.monthrange(day.year, day.month)[1]:
                return day.isoformat()
    return ""


def scopes(rows: Rows) -> Iterator[str]:
    for cell in _cells(rows):
        for scope, words in _SCOPES.items():
            if re.search(_SCOPE.format(words), cell, re.IGNORECASE):
                yield scope


def currencies(rows: Rows) -> Iterator[str]:
    return (parse_unit(cell).currency for cell in _about_unit(rows))


def scales(rows: Rows) -> Iterator[int]:
    yield from (int(parse_unit(cell).scale) for cell in _about_unit(rows))
    for line in map(_line, rows):
        if found := _FACTOR.search(line.casefold()):
            yield int(re.sub(r"\D", "", found[1]))


def bank_name(rows: Rows) -> str:
    for row in rows:
        cells = [cell.removesuffix(":") for cell in row if cell]
        for text in (*cells, ": ".join(cells[:2])):
            if (found := _NAME.fullmatch(text)) and not _LEI.search(found[1]):
                return found[1]
    return ""


def _about_unit(rows: Rows) -> Iterator[str]:
    """Neither "Euro Bank" nor "claims above EUR 300 million" gives a unit."""
    for cell in _cells(rows):
        lower = cell.casefold()
        if cell.isdigit() or _THRESHOLD.search(lower):
            continue
        cell = _LEI.sub(" ", cell)
        if _OF_UNIT.search(lower) or is_unit(cell) or parse_unit(cell).scale:
            yield cell


def _cells(rows: Rows) -> Iterator[str]:
    return (cell for row in rows for cell in row if cell)


def _line(row: list[str]) -> str:
    return " ".join(filter(None, row))
