"""The unit that a file states for a column, wherever it states it."""

from dataclasses import replace

import pandas as pd

from netcore.errors import InputError
from netcore.io.cells.numbers import looks_numeric, read_numbers
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.layout import Layout
from netcore.io.headings import UNIT_HEADINGS, plain
from netcore.io.reading import UNIT_OF, Reading, ask, pairs_in
from netcore.io.report import Report
from netcore.units import Unit, is_unit, parse_unit

_AFFIXED = r"^([-−(]?)([^\d(+−.,-]*)([-−(]?[\d.,](?:[\d.,'’ ]*\d)?(?:[eE][+-]?\d+)?)([^\d)]*)(\)?)$"


def split(cells: pd.Series) -> tuple[pd.Series, pd.Series]:
    """The bare numbers, and the unit written beside each of those that have one."""
    odd = cells[cells.str.contains(r"[^0-9.,+' -]")]
    signs = odd.str[:1]
    if len(odd) and odd.str.fullmatch(r"[$€£¥][0-9]+(\.[0-9]+)?").all():  # a currency format
        return cells.str.lstrip("$€£¥"), signs
    parts = odd.str.extract(_AFFIXED).dropna()
    affixes = (parts[1] + " " + parts[3]).str.strip()
    units = [a for a in affixes.unique() if is_unit(a)]
    parts = parts[affixes.isin(units)]
    if parts.empty:
        return cells, affixes.iloc[:0]
    bare = cells.copy()
    bare.loc[parts.index] = parts[0] + parts[2] + parts[4]
    return bare, affixes.loc[parts.index]


def figures(sheet: Sheet, column: int, reading: Reading) -> pd.Series:
    """A column's numbers by row. A heading that is repeated in it gives none."""
    cells = sheet.cells.copy()
    for i in cells:
        bare = split(cells[i])[0]
        cells[i] = bare if i == column else bare.where(bare.map(looks_numeric), "")
    cells[column] = cells[column].mask(cells[column] == sheet.headings[column], "")
    # The columns beside it help to tell the decimal mark.
    beside = [i for i in cells if i != column and cells[i].str.fullmatch(r"\d*[.,]?\d*").all()]
    values = read_numbers(replace(sheet, cells=cells), [column, *beside], reading, Report())
    return pd.Series(values[:, 0], index=cells.index)


def chosen_unit(reading: Reading, *names: str) -> Unit:
    """What the user said of the first of these names of which she said anything."""
    said = {name.casefold(): text for name, text in pairs_in(reading, UNIT_OF)}
    for text in (said[name.casefold()] for name in names if name.casefold() in said):
        if not parse_unit(text):
            raise InputError(f"'{text[:40]}' is not a unit for {ask(UNIT_OF)}. {UNIT_OF.help}")
        return parse_unit(text)
    return Unit()


def heading_unit(sheet: Sheet, column: int, reading: Reading) -> Unit:
    heading = sheet.headings[column]
    return chosen_unit(reading, heading) or written_unit(sheet, heading)


def written_unit(sheet: Sheet, heading: str) -> Unit:
    return filled(parse_unit(heading), parse_unit(sheet.labels.get(heading, "")))


def filled(*units: Unit) -> Unit:
    """The first unit, with what it leaves unsaid taken from those that follow."""
    first = next(filter(None, units), Unit())
    if first.percent:
        return next((unit for unit in units if unit.percent and unit.base), first)
    return Unit(
        next((unit.currency for unit in units if unit.currency), ""),
        next((unit.scale for unit in units if unit.scale), 0),
    )


def unit_columns(layout: Layout) -> list[int]:
    used = {*layout.columns.values(), *layout.across}
    names = enumerate(layout.sheet.headings)
    return [i for i, name in names if i not in used and UNIT_HEADINGS.fullmatch(plain(name))]
