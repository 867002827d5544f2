"""An xBRL-CSV package: `report.json`, `parameters.csv`, and a long table for each template."""

import csv
import io
import json
import re
from collections.abc import Iterator
from functools import cache

from netcore.io.corep import codes, identity
from netcore.io.corep.archives import Entry
from netcore.io.corep.facts import Facts
from netcore.io.corep.filing import LARGE_EXPOSURES, UNSAFE, Filing, Unreadable, quoted

MOST_TABLE_BYTES = 50 * 10**6
_TABLE = re.compile(r"c_(0[123]|2[789])\.00(\.a)?\.csv")
_NO_VALUE = ("", "#nil", "#empty", "#none")


def read_package(source: str, name: identity.Named, entries: list[Entry]) -> Filing:
    """`entries` are the files of its folder `reports`."""
    files = {entry.name.lower(): entry for entry in entries}
    facts = Facts(source, *identity.module_of(_taxonomy(files)))
    given = dict(_pairs(_needed(files, "parameters.csv"), "name", "value"))
    for parameter in ("entityID", "refPeriod", "baseCurrency"):
        if not given.get(parameter):
            raise Unreadable(f"has no {parameter} in parameters.csv")
    currency = given["baseCurrency"].rpartition(":")[2].upper()
    if not re.fullmatch("[A-Z]{3}", currency):
        raise Unreadable(f"has {quoted(currency)} for its currency")
    if indicators := files.get("filingindicators.csv"):
        for template, filed in _pairs(indicators, "templateid", "reported"):
            facts.indicate(template, filed)
    for file, entry in files.items():
        found = _TABLE.fullmatch(file)
        if found and (int(found[1]) in codes.KEYS) == (facts.module == LARGE_EXPOSURES):
            _read_table(entry, int(found[1]), currency, facts)
    lei, scope = identity.entity_of(given["entityID"])
    return facts.filing(name, lei, scope, identity.day_of(given["refPeriod"]), currency)


def _needed(files: dict[str, Entry], name: str) -> Entry:
    if name not in files:
        raise Unreadable(f"has no {name}")
    return files[name]


def _taxonomy(files: dict[str, Entry]) -> str:
    try:
        address = json.loads(_text(_needed(files, "report.json")))["documentInfo"]["extends"][0]
    except (ValueError, LookupError, TypeError, RecursionError):
        raise Unreadable("has a report.json that is damaged, or names no module") from None
    return str(address)


def _text(entry: Entry) -> str:
    if entry.size > MOST_TABLE_BYTES:
        raise Unreadable(f"expands past the limit of 50 MB for a table: {entry.name}", UNSAFE)
    try:
        return entry.head(MOST_TABLE_BYTES).decode("utf-8-sig")
    except UnicodeDecodeError:
        raise Unreadable(f"has a {entry.name} that is not in UTF-8, as xBRL-CSV must be") from None


def _rows(entry: Entry) -> Iterator[list[str]]:
    """The headings, and then each row that is not blank."""
    reader = csv.reader(io.StringIO(_text(entry), newline=""), strict=True, skipinitialspace=True)
    width = 0
    try:
        for row in filter(any, reader):
            width = width or len(row)
            if len(row) != width:
                raise Unreadable(
                    f"has {len(row)} cells in row {reader.line_num:,} of {entry.name}, under "
                    f"{width} headings"
                )
            yield row
    except csv.Error:
        raise Unreadable(f"is damaged at row {reader.line_num:,} of {entry.name}") from None


def _positions(entry: Entry, headings: list[str], *wanted: str) -> list[int]:
    for name in wanted:
        if headings.count(name) != 1:
            raise Unreadable(
                f"needs one column '{name}' in {entry.name}, whose headings, between commas, are "
                f"{quoted(','.join(headings))}"
            )
    return [headings.index(name) for name in wanted]


def _headings(rows: Iterator[list[str]]) -> list[str]:
    names = [cell.strip() for cell in next(rows, [])]
    keys = {name.lower(): key for name, key in codes.KEY_OF.items()}
    return [keys.get(name.lower(), name.lower()) for name in names]


def _pairs(entry: Entry, left: str, right: str) -> Iterator[tuple[str, str]]:
    rows = _rows(entry)
    first, second = _positions(entry, _headings(rows), left, right)
    for row in rows:
        yield row[first].strip(), row[second].strip()


def _read_table(entry: Entry, template: int, currency: str, facts: Facts) -> None:
    rows = _rows(entry)
    headings = _headings(rows)
    wanted = ("datapoint", "factvalue", *codes.KEYS.get(template, ()))
    point, value, *keys = _positions(entry, headings, *wanted)
    unit = headings.index("unit") if "unit" in headings else None
    known = _codes_by_id(template)
    for row in rows:
        text = row[value].strip()
        if text in _NO_VALUE:
            continue
        code = known.get(row[point].strip())
        if code is None:
            if keys:
                facts.unknown.append(row[point])
            continue
        if unit is not None and re.fullmatch(f"iso4217:(?!{currency}).*", row[unit].strip()):
            raise Unreadable(f"has amounts in both {currency} and {quoted(row[unit])}")
        key = [_plain(row[position].strip()) for position in keys]
        if template == 27:
            key[1] = facts.meaning(27, 15, key[1])
        facts.add(template, code, tuple(key), _plain(text))


def _plain(text: str) -> str:
    """Text that begins with # has it doubled."""
    if text in _NO_VALUE:
        return ""
    return text[1:] if text.startswith("##") else text


@cache
def _codes_by_id(template: int) -> dict[str, int]:
    """Of frameworks 3.2 to 4.2 at once: no id has two meanings among them."""
    return {point.id: point.code for point in codes.datapoints() if point.template == template}
