"""Which column holds each bank's prices, under one or several rows of headings."""

import re

from netcore.errors import InputError, listed
from netcore.io import headings
from netcore.io.cells.dates import is_period
from netcore.io.cells.numbers import is_missing
from netcore.io.cells.sheet import Sheet
from netcore.io.prices.fields import best, field_of, split_field
from netcore.io.report import Report

_ASIDE = re.compile(
    "currency|curr|ccy|crncy|wahrung|devise|moneda|divisa|valuta|moeda|waluta|units?|country"
    "|exchange|sector|frequency|start(date)?|end(date)?|source|datatype|period"
)
_NAMES = ("name", "nom", "nombre", "nome", "naam", "bank", "company")
_CURRENCY = re.compile(r"EUR|USD|GB[PpX]|CHF|JPY|SEK|NOK|DKK|PLN|CAD|AUD|HKD|CNY|[A-Z]{0,2}[$€£¥]")
_DOWNLOAD = re.compile(
    r"(?i)(_[dwm]|[ _-]+((stock price )?history|historical[ _]data|historische daten"
    r"|donn.es historiques))?( \(\d+\))?$"
)
_CALLED = {"adjusted": "adjusted close"}


def bank_columns(
    header: list[list[str]], date_column: int, body: Sheet, values: str, report: Report
) -> dict[int, str]:
    """Each bank's column. Where a bank has several, the adjusted close is taken, else the close."""
    beside = range(date_column + 1, len(header[-1])) or range(date_column)
    header = [cells for cells in header if not _is_aside(cells, date_column)] or header[-1:]
    fields = next((cells for cells in reversed(header) if _are_fields(cells, beside)), None)
    others = [cells for cells in header if not _are_fields(cells, beside)]
    named = [cells for cells in others if headings.plain(cells[date_column]) in _NAMES]
    if fields is not None:
        # A merged cell names only the first of the columns that it spans.
        kinds = {c: field_of(cell) for c, cell in enumerate(_spread(fields)) if c in beside}
        names = _spread((named or others)[-1]) if others else [_title(body)] * len(fields)
        banks = {c: names[c] for c in beside}
    else:
        split = {c: split_field(header[-1][c]) for c in beside}
        kinds = {c: field for c, (_, field) in split.items()}
        banks = {c: bank for c, (bank, _) in split.items()}
        if not banks or not all(banks.values()) or len(set(banks.values())) == len(banks):
            return _one_each((named or header)[-1], date_column, body)
    own: dict[str, list[int]] = {}
    for column, bank in banks.items():
        own.setdefault(bank, []).append(column)
    chosen: dict[int, str] = {}
    for bank, columns in own.items():
        filled = [c for c in columns if kinds[c] and not is_missing(body.cells[c]).all()]
        field = best([kinds[c] for c in filled or columns], values)
        if not field:
            raise InputError(f"{body.place} has no closing prices for {bank}.")
        matching = [c for c in columns if kinds[c] == field]
        chosen |= dict.fromkeys(matching, bank)
    if len(chosen) < len(banks):
        used = listed(dict.fromkeys(_CALLED.get(kinds[c], kinds[c]) for c in chosen))
        report.add("fields", "A bank has several columns of figures.", f"Used the {used}.")
    return chosen


def _one_each(names: list[str], date_column: int, body: Sheet) -> dict[int, str]:
    for column in range(date_column + 1, len(names)):
        if not names[column] and not is_missing(body.cells[column]).all():
            raise body.error(body.cells.index[0], column, "these figures have no heading.")
    return {
        c: bank
        for c, bank in enumerate(names)
        if bank
        and c != date_column
        and not headings.is_remark(bank)
        and not (c < date_column and headings.plain(bank) in ("index", "unnamed0"))
    }


def _is_aside(cells: list[str], date_column: int) -> bool:
    """A row that describes the banks, or the request, and names none."""
    given = [cell for c, cell in enumerate(cells) if cell and c != date_column]
    if _ASIDE.fullmatch(headings.plain(cells[date_column])) and not any(map(field_of, given)):
        return True
    return all(_CURRENCY.fullmatch(cell) or (len(cell) > 7 and is_period(cell)) for cell in given)


def _are_fields(cells: list[str], beside: range) -> bool:
    fields = [field_of(cells[c]) for c in beside if cells[c]]
    # One bank's download may have columns of the user's own beside its close.
    download = "close" in fields or "adjusted" in fields
    return download or 2 * sum(map(bool, fields)) > len(fields)


def _spread(cells: list[str]) -> list[str]:
    spread: list[str] = []
    for cell in cells:
        spread.append(cell or (spread[-1] if spread else ""))
    return spread


def _title(body: Sheet) -> str:
    """The bank of a table that names none: a ticker over its dates, or else the file's name."""
    tickers = [title for title in body.titles if title.endswith(" Equity")]
    if tickers:
        return tickers[-1]
    if len(body.titles) == 1 and body.letter(0) != "A":
        return body.titles[0]
    if re.fullmatch(r"(?i)(sheet|tabelle|feuil|hoja|foglio|planilha|blad) ?1", body.name):
        return _DOWNLOAD.sub("", body.file.rsplit(".", 1)[0], count=1)
    return _DOWNLOAD.sub("", body.label, count=1)
