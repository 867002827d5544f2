"""What a column is, by what it holds: names, dates, row numbers, rates or money."""

import re
from collections.abc import Iterable
from itertools import combinations

import pandas as pd

from netcore.io.cells.dates import is_period
from netcore.io.cells.numbers import MISSING, looks_numeric
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.sums import words
from netcore.io.headings import plain
from netcore.units import parse_unit

_MONEY = re.compile(r"(?:[A-Z]{3} |[€$£¥] ?)?-?\d[\d.,]*(?: ?[€$£¥]| [A-Z]{3})?(?: (?:k|m|bn))?")
_OTHER_DATE = re.compile(
    r"matur|expir|due|trade|deal|valu[et]|start|end|settle|issue|origin|incept|effective|until|reset"
    r"|updat|creat|fallig|laufzeit|beginn|abschluss|handel|echeance|debut|fin|vencim|inicio|scadenz"
    r"|inizio|verval|looptijd|ingang|operaci|negoci"
)
_PERIOD_END = re.compile(r"period|quarter|month|year|report|ref|trimest|quartal")
_NOT_MONEY = words.any_of(
    "rates? ratios? yield coupon spread bps? pct days tenor rank rating score count zins(?:satz)? "
    r"\w*quote taux tasa tasso taxa stopa oran* rasio ставка \w*率 \w*利率"
)


def is_figure(cell: str) -> bool:
    """A number, with or without a currency and a scale."""
    return looks_numeric(cell) or bool(_MONEY.fullmatch(cell))


def most(answers: list[bool]) -> bool:
    return sum(answers) > len(answers) / 2


def sample(table: Sheet, column: int) -> list[str]:
    return [cell for cell in table.cells[column].head(50) if cell.lower() not in MISSING]


def holds_dates(cells: list[str]) -> bool:
    """Of bare numbers, only those such as 20260630 are surely dates."""
    if len(cells) > 1 and all(re.fullmatch(r"(19|20)\d{6}", c) and is_period(c) for c in cells):
        return True
    return most([is_period(c) and not looks_numeric(re.sub("[-.]", "x", c)) for c in cells])


def is_other_date(heading: str) -> bool:
    """The day on which a loan was made or falls due is not the day on which it was reported."""
    word = plain(heading)
    return bool(_OTHER_DATE.search(word)) and not _PERIOD_END.search(word)


def holds_instruments(table: Sheet, column: int) -> bool:
    """Loans, repos and the like in every row, perhaps with their totals and parts."""
    heading = words.folded(table.headings[column])
    # "Secured or unsecured" may head layers, but kinds of collateral are no instruments.
    is_security = words.SECURITY.search(heading) and not words.INSTRUMENT.search(heading)
    if words.REMARK.search(heading) or is_security:
        return False
    values = [value for value in table.cells[column].head(2000).unique()[:40] if value]
    names = [words.folded(value) for value in values if not words.kind_of(value)]
    known = [words.INSTRUMENT.search(name) or words.OTHER.search(name) for name in names]
    return len(names) > 1 and all(known)


def numbers_rows(table: Sheet, column: int) -> bool:
    """1, 2, 3 and so on, to the left of the names."""
    if any(most([not is_figure(c) for c in sample(table, i)]) for i in range(column)):
        return False
    cells = [cell.strip("().") for cell in sample(table, column) if is_figure(cell)]
    return len(cells) > 2 and cells == [str(i + 1) for i in range(len(cells))]


def money_columns(table: Sheet, among: Iterable[int]) -> list[int]:
    """The headed columns of figures that are not row numbers, dates, codes, rates or ratios."""
    found = [i for i in among if table.headings[i] and _may_be_money(table, i)]
    sizes = {i: _sizes(table, i) for i in found}
    largest = max((size.median() for size in sizes.values() if len(size)), default=0)
    return [i for i in found if names_money(table.headings[i]) or not _is_rate(sizes[i], largest)]


def names_money(heading: str) -> bool:
    unit = parse_unit(heading)
    return bool(unit.currency or unit.scale)


def _may_be_money(table: Sheet, column: int) -> bool:
    heading = table.headings[column]
    cells = sample(table, column)
    if not most(list(map(is_figure, cells))) or holds_dates(cells) or numbers_rows(table, column):
        return False
    if parse_unit(heading).percent or most([cell.endswith("%") for cell in cells]):
        return False
    if names_money(heading):
        return True
    name = words.folded(heading)
    if words.NUMBER.search(name) or any(re.fullmatch(r"0\d+", cell) for cell in cells):
        return False
    return bool(words.INSTRUMENT.search(name) and "swap" in name) or not _NOT_MONEY.search(name)


def _sizes(table: Sheet, column: int) -> pd.Series:
    """Rough values. A comma before one or two last digits is a decimal mark."""
    cells = [re.sub(r",(?=\d\d?$)", ".", cell) for cell in sample(table, column)]
    return pd.to_numeric(pd.Series(cells, dtype=object), errors="coerce").dropna()


def _is_rate(values: pd.Series, largest: float) -> bool:
    """Small fractional figures that hardly vary, beside a column of far larger ones."""
    if len(values) < 4 or (values % 1 == 0).all():
        return False
    return bool(values.max() <= min(50, 2 * values.min(), largest / 10))


def amount_among(table: Sheet, among: Iterable[int]) -> int | None:
    """The only column of money, or the only one whose heading has a unit of money."""
    found = money_columns(table, among)
    if len(found) > 1:
        found = [i for i in found if names_money(table.headings[i])]
    if len(found) != 1 or words.MEASURE.search(words.folded(table.headings[found[0]])):
        return None  # a limit or collateral is no claim
    return found[0]


def sharing_names(table: Sheet) -> tuple[int, int] | None:
    """The first two headed columns of names in which one bank's name stands under both."""
    rows = table.cells.head(2000)
    figures = [i for i in rows.columns[:40] if most([is_figure(c) for c in rows[i].head(20) if c])]
    labels = [i for i in rows.columns[:12] if table.headings[i] and i not in figures]
    for first, second in combinations(labels if figures else [], 2):
        left, right = (set(rows[i].unique()) - {""} for i in (first, second))
        shared = [name for name in left & right if not is_period(name) and name not in MISSING]
        is_enough = len(shared) >= max(2, min(len(left), len(right)) / 2)
        if is_enough and (rows[first] == rows[second]).mean() < 0.3:
            return first, second
    return None
