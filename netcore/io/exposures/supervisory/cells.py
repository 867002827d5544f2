"""One column's cells as figures, or the reason why it cannot be used."""

from dataclasses import dataclass, replace

import pandas as pd

from netcore import schema
from netcore.columns import BY_NAME, HIGHEST_MINIMUM
from netcore.errors import InputError, Way, listed
from netcore.io.cells.numbers import is_missing, read_numbers
from netcore.io.exposures.layout import Layout
from netcore.io.exposures.money import stated
from netcore.io.exposures.sums import words
from netcore.io.reading import UNIT_OF, Reading, ask
from netcore.io.report import Report

_RATIO = words.any_of("*ratio *quote pct coeficiente coefficiente racio wspolczynnik")


class UnusableError(InputError):
    """Sets a column aside. It never reaches the user as an error."""

    def __init__(self, problem: str, remedy: str, where: str = "", *ways: Way) -> None:
        super().__init__(problem)
        self.remedy = remedy
        self.where = where
        self.ways = ways


@dataclass(frozen=True)
class Cells:
    """A column of a table that has lost its totals and notes."""

    layout: Layout
    column: int
    role: str

    @property
    def heading(self) -> str:
        return self.layout.sheet.headings[self.column]

    @property
    def name(self) -> str:
        return f"'{self.heading}' in {self.layout.sheet.place}"

    @property
    def texts(self) -> pd.Series:
        return self.layout.sheet.cells[self.column]

    def unusable(self, wrong: pd.Series, rule: str, remedy: str, *ways: Way) -> UnusableError:
        """Names the first of the wrong cells, and whose it is."""
        row = wrong.idxmax()
        more = f", and {wrong.sum() - 1:,} more like it" if wrong.sum() > 1 else ""
        problem = f"{self.name} has '{self.texts[row][:40]}' for {self._whose(row)}{more}: {rule}."
        return UnusableError(problem, remedy, self.layout.sheet.where(row, self.column), *ways)

    def _whose(self, row: int) -> str:
        roles = self.layout.columns
        cells = self.layout.sheet.cells.loc[row]
        if "borrower" in roles:
            return f"the claim of {cells[roles['lender']]} on {cells[roles['borrower']]}"
        return next(filter(None, (cells[roles[x]] for x in ("name", "id", "lender") if x in roles)))


def numbers_in(cells: Cells, reading: Reading) -> pd.Series:
    """Without their signs of percent or currency. NaN where none is given."""
    sheet = cells.layout.sheet
    bare = stated.split(cells.texts)[0].mask(is_missing(cells.texts), "")
    table = sheet.cells.copy()
    table[cells.column] = bare
    sheet = replace(sheet, cells=table)
    beside = [i for role, i in cells.layout.columns.items() if role in schema.NUMBERS]
    # The columns beside it help to tell the decimal mark, unless they have another.
    for columns in ([cells.column, *beside], [cells.column]):
        try:
            return pd.Series(read_numbers(sheet, columns, reading, Report())[:, 0], table.index)
        except InputError as error:
            problem = str(error)
    wordy = (bare != "") & ~bare.str.fullmatch(r"[-−+(]?[\d.,'’ ]+(?:[eE][-+]?\d+)?\)?")
    if wordy.any():
        raise cells.unusable(wordy, "that is not a number", "Give figures, or leave cells empty")
    raise UnusableError(problem, "Mend the cell")


def check_bounds(cells: Cells, values: pd.Series, remedy: str = "Mend it", *ways: Way) -> None:
    column = BY_NAME[cells.role]
    if (wrong := schema.out_of_bounds(values, column)).any():
        raise cells.unusable(wrong, f"it must be {schema.bounds_in_words(column)}", remedy, *ways)


def share_in(cells: Cells, reading: Reading, report: Report) -> pd.Series:
    """From 0 to 1. A bare 45 may be a percentage or an amount, so it is not guessed at."""
    _check_not_money(cells, reading)
    values = numbers_in(cells, reading)
    in_percent = cells.texts.str.contains("%", regex=False)
    bare = values[~in_percent]
    is_chosen = stated.chosen_unit(reading, cells.heading).percent
    if is_chosen or (_is_headed_percent(cells) and bare.max() > 1):
        in_percent[:] = True
    elif _is_headed_percent(cells) and bare.max() > 0:
        _doubt_shares(cells, bare.max(), report)
    values = values.mask(in_percent, values / 100)
    if in_percent.all() or values.min() < 0 or values.max() > 100:
        check_bounds(cells, values)
    remedy = f"Mend it or, if all are percentages, set {ask(UNIT_OF, f'{cells.heading}=%')}"
    check_bounds(cells, values, remedy, _way_to_percent(cells))
    return values


def ratio_in(cells: Cells, reading: Reading, report: Report) -> pd.Series:
    """In percent, whether it is written as 8, 8% or 0.08."""
    _check_not_money(cells, reading)
    values = numbers_in(cells, reading)
    check_bounds(cells, values, "Give a percentage of RWA")
    if stated.chosen_unit(reading, cells.heading).percent:
        return values
    is_bare = ~cells.texts.str.contains("%", regex=False) & (values > 0)
    are_shares = is_bare & (values <= HIGHEST_MINIMUM / 100)
    way = _way_to_percent(cells)
    if are_shares.any() and (is_bare & ~are_shares).any():
        rule = "it looks like a share, and others like percentages"
        raise cells.unusable(are_shares, rule, "Write them all one way", way)
    if are_shares.any():
        example = values[are_shares].max()
        message = f"{cells.name} has ratios such as {example:g}."
        report.add("units", message, f"Read as {100 * example:g}%.", ways=[way])
        return values.mask(are_shares, (values * 100).round(10))
    if is_bare.any() and not _is_headed_percent(cells) and not _says_ratio(cells):
        if (high := is_bare & (values > HIGHEST_MINIMUM)).any():
            rule = "that looks like an amount, and not a ratio"
            raise cells.unusable(high, rule, "Give a percentage of RWA", way)
        message = f"{cells.name} does not say whether it is a ratio or an amount."
        report.doubt("units", message, "Read as a percentage of RWA.", ways=[way, left_out(cells)])
    return values


def left_out(cells: Cells) -> Way:
    return Way(f"Do not use {cells.heading}", "column", f"{cells.role}=none")


def _way_to_percent(cells: Cells) -> Way:
    return Way("They are percentages", "unit_of", f"{cells.heading}=%")


def _says_ratio(cells: Cells) -> bool:
    return bool(_RATIO.search(words.folded(f"{cells.heading} {cells.layout.sheet.name}")))


def _is_headed_percent(cells: Cells) -> bool:
    return stated.written_unit(cells.layout.sheet, cells.heading.replace("_", " ")).percent


def _doubt_shares(cells: Cells, largest: float, report: Report) -> None:
    report.doubt(
        "units",
        f"{cells.name} is headed as a percentage, but no figure is over 1.",
        f"Read as shares, so that {largest:g} is {100 * largest:g}%.",
        ways=[_way_to_percent(cells)],
    )


def _check_not_money(cells: Cells, reading: Reading) -> None:
    unit = stated.heading_unit(cells.layout.sheet, cells.column, reading)
    affixes = [x for x in stated.split(cells.texts)[1].unique() if x != "%"]
    if affixes or (unit and not unit.percent):
        problem = f"{cells.name} is in {listed(affixes) or unit}, and must be a percentage."
        raise UnusableError(problem, "Give it as one")
