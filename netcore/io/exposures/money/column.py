"""The columns of money in a table, each with the unit of each of its rows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

import pandas as pd

from netcore.columns import BY_NAME
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.layout import Layout
from netcore.io.exposures.money import stated
from netcore.io.exposures.money.around import cover_unit, sheet_unit
from netcore.io.reading import UNIT_OF, Reading, ask
from netcore.io.report import Report
from netcore.units import Unit, folded, is_unit, parse_unit

OF_LINKS = ("amount", "short_term", "collateral", "exempt")
_CONVERTED = re.compile("equiv|gegenwert|umgerechnet|contre.?valeur|contr[ao]valor|converted")


@dataclass
class Money:
    """A column of money. `keys` gives each row's key to `units`, unless all rows are alike."""

    layout: Layout
    column: int
    role: str
    units: dict[str, Unit]
    keys: pd.Series | None

    @property
    def heading(self) -> str:
        return self.layout.sheet.headings[self.column]

    @property
    def name(self) -> str:
        if self.column in self.layout.across:
            return self.layout.sheet.place
        return f"'{self.heading}' in {self.layout.sheet.place}"

    @property
    def percent(self) -> Unit | None:
        return next((unit for unit in self.units.values() if unit.percent), None)

    def multiply(self, factor: float | pd.Series) -> None:
        if isinstance(factor, pd.Series) or factor != 1:
            self.layout.factors[self.column] = self.layout.factors.get(self.column, 1.0) * factor


def money_roles(layout: Layout) -> dict[int, str]:
    roles = dict.fromkeys(layout.across, "capital" if layout.kind == "nodes" else "amount")
    return roles | {i: r for r, i in layout.columns.items() if BY_NAME[r].kind == "money"}


def with_unit_row(layout: Layout, report: Report) -> Layout:
    """Rows of units or currencies under the headings become part of the headings."""
    sheet = layout.sheet
    roles = money_roles(layout)
    if sheet.cells.empty or layout.across or not roles:
        return layout
    first = sheet.cells.iloc[0]
    said = [first[i] for i in roles if first[i]]
    if not said or not all(map(is_unit, said)):
        return layout
    names = [
        f"{name} ({cell.strip('()[]')})" if is_unit(cell) else name
        for name, cell in zip(sheet.headings, first, strict=True)
    ]
    report.mark(sheet.place, "note", sheet.cells.index[:1])
    sheet = replace(sheet, headings=tuple(names), cells=sheet.cells.iloc[1:])
    return with_unit_row(replace(layout, sheet=sheet), report)


def units_across(layout: Layout, source: Sheet | None) -> tuple[Layout, dict[int, Unit]]:
    """The row of units under headings that are banks or periods, and the table without it."""
    sheet = layout.sheet
    if not layout.across or sheet.cells.empty:
        return layout, {}
    rows = [(sheet.cells.iloc[0].to_dict(), 1)]
    above = sheet.cells.index[0] - 1
    if source and above in source.cells.index:  # it may have been set aside as a row of names
        cells = {source.letter(i): cell for i, cell in enumerate(source.cells.loc[above])}
        rows.append(({i: cells.get(sheet.letter(i), "") for i in sheet.cells}, 0))
    for row, skip in rows:
        said = [i for i in money_roles(layout) if row[i]]
        if said and all(is_unit(row[i]) and row[i] != sheet.headings[i] for i in said):
            table = replace(sheet, cells=sheet.cells.iloc[skip:])
            return replace(layout, sheet=table), {i: parse_unit(row[i]) for i in said}
    return layout, {}


def money_in(
    layout: Layout,
    roles: dict[int, str],
    under: dict[int, Unit],
    source: Sheet | None,
    covers: Sequence[Sheet],
    reading: Reading,
    report: Report,
) -> list[Money]:
    """The columns that `roles` names, whose cells lose their affixes."""
    sheet = layout.sheet
    beside = stated.unit_columns(layout)
    around_for = cache(lambda of_links: sheet_unit(layout, of_links, source))
    cover_for = cache(lambda of_links: cover_unit(layout, of_links, covers, report))
    found = []
    for i, role in roles.items():
        heading = sheet.headings[i]
        around = around_for(role in OF_LINKS)
        said = stated.chosen_unit(reading, heading, sheet.label, sheet.file)
        is_bank = i in layout.across and layout.kind == "matrix"
        own = under.get(i, Unit() if is_bank else stated.written_unit(sheet, heading))
        if own.percent and not stated.chosen_unit(reading, heading):
            said = Unit()
        keys = _row_keys(sheet, i, beside)
        units = {}
        for key in [""] if keys is None else keys.unique():
            affix, _, label = key.partition("|")
            row = row_unit(label)
            if around.currency and row.currency not in ("", around.currency):
                row = _denominated(layout, row, bool(said.currency or own.currency), report)
            unit = stated.filled(said, parse_unit(affix), own, row, around)
            if not unit.percent and not unit.scale and not said:
                cover = cover_for(role in OF_LINKS)
                # Beside a cover's "EUR m", a heading's "(EUR)" is the exception that it allows.
                unit = unit if own.currency and cover.currency else stated.filled(unit, cover)
            if unit.currency and not unit.scale and (own.currency or said.currency):
                unit = replace(unit, scale=1)  # "Amount (EUR)" is in euros
            units[key] = unit
        found.append(Money(layout, i, role, units, keys))
    return found


def _row_keys(sheet: Sheet, column: int, beside: list[int]) -> pd.Series | None:
    """Each row's affix and the cells beside it that give its unit. The affixes are taken off."""
    bare, affixes = stated.split(sheet.cells[column])
    if not len(affixes) and not beside:
        return None
    sheet.cells[column] = bare
    keys = affixes.astype("str").reindex(bare.index, fill_value="") + "|"
    for i in beside:
        keys = keys + " " + sheet.cells[i]
    return keys[bare.str.contains("[0-9]") & (bare != sheet.headings[column])]


def row_unit(label: str) -> Unit:
    unit = parse_unit(label.strip())
    if not unit.scale and (factor := re.search(r"(?<!\S)(1(?:000){0,3}|units?)(?!\S)", label)):
        unit = replace(unit, scale=float(factor[1]) if factor[1].isdigit() else 1)
    code = re.search(r"\b[A-Z]{3}\b", label)
    if code and not unit.currency and not parse_unit(code[0]):
        return replace(unit, currency=code[0])  # a currency that is not among the usual ones
    return unit


def _denominated(layout: Layout, row: Unit, settled: bool, report: Report) -> Unit:
    """A row whose currency is not the title's may have been converted already."""
    sheet = layout.sheet
    if settled or _CONVERTED.search(folded(" ".join((*sheet.titles, *sheet.headings)))):
        return replace(row, currency="")
    report.add(
        "units",
        f"{sheet.place} names one currency for the table and others for its rows.",
        f"Each row is read in its own. If all are converted already, set {ask(UNIT_OF)}.",
    )
    return row
