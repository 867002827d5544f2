"""Every amount of money in one unit, with each conversion reported."""

import re
from collections.abc import Sequence
from dataclasses import replace

from netcore.columns import CET1
from netcore.errors import AmbiguousError, InputError, Way, listed
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.layout import Layout
from netcore.io.exposures.money import stated
from netcore.io.exposures.money.around import is_cover
from netcore.io.exposures.money.capital import as_percent, headed, with_capital_column
from netcore.io.exposures.money.column import (
    OF_LINKS,
    Money,
    money_in,
    money_roles,
    row_unit,
    units_across,
    with_unit_row,
)
from netcore.io.exposures.money.mismatch import rescaled
from netcore.io.exposures.money.shares import Wholes, base_role, bases_of
from netcore.io.exposures.supervisory.read import Units, with_supervisory
from netcore.io.reading import RATE, UNIT_OF, Reading, ask, pairs_in
from netcore.io.report import Report
from netcore.units import Unit

_DECISIVE = ("amount", "capital", "tier1")


def in_one_unit(
    layouts: list[Layout], reading: Reading, report: Report, sheets: Sequence[Sheet] = ()
) -> tuple[list[Layout], str]:
    """The tables with factors that bring them into the exposures' unit, and that unit.

    `sheets` are the files' sheets as they were read, whose covers and notes may give a unit.
    """
    sources = {sheet.place: sheet for sheet in sheets}
    places = {layout.sheet.place for layout in layouts}
    covers = [sheet for sheet in sheets if sheet.place not in places and is_cover(sheet)]
    tables: list[Layout] = []
    written = {}
    found = []

    def read(layout: Layout, roles: dict[int, str], under: dict[int, Unit]) -> list[Money]:
        source = sources.get(layout.sheet.place)
        return money_in(layout, roles, under, source, covers, reading, report)

    def completed(of_links: Unit, of_nodes: Unit, rates: dict[str, float]) -> list[Layout]:
        units = Units(of_links, of_nodes, rates, lambda x, i, role: read(x, {i: role}, {})[0])
        return [with_supervisory(table, units, reading, report) for table in tables]

    for layout in layouts:
        layout, under = units_across(with_unit_row(layout, report), sources.get(layout.sheet.place))
        layout = with_capital_column(layout, reading, report)
        sheet = replace(layout.sheet, cells=layout.sheet.cells.copy())
        table = replace(
            layout,
            sheet=sheet,
            columns={**layout.columns},
            factors={**layout.factors},
            percentages=set(),
        )
        tables.append(table)
        written[id(table)] = layout
        found += read(table, money_roles(table), under)
    shares = [money for money in found if money.percent]
    if "cet1" in map(base_role, shares):
        for table in (table for table in tables if table.kind == "nodes"):
            if (cet1 := headed(table, CET1)) is not None and cet1 not in table.columns.values():
                found += read(table, {cet1: "cet1"}, {})
    amounts = sorted((x for x in found if not x.percent), key=lambda x: x.role != "amount")
    if (
        not amounts
        and len({str(x.percent).lower() for x in shares}) == 1
        and not base_role(shares[0])
    ):
        common = shares[0].percent or Unit()  # such as % of GDP
        return completed(common, common, {}), str(common)
    target, node_target, rates = _convert_all(amounts, reading, report)
    wholes = Wholes(reading, report)
    for money in sorted(shares, key=lambda money: money.role in OF_LINKS):
        if not bases_of(money, amounts) and _is_spare(money, amounts):
            del money.layout.columns[money.role]
            continue
        whole = wholes.of(money, amounts)
        if money.role in ("capital", "tier1"):
            whole = whole * as_percent(written[id(money.layout)], money.column, reading, report)
        if money.role in OF_LINKS:
            whole = whole * reading.node_scale
        money.multiply(whole / 100)
        money.layout.percentages.add(money.column)
        amounts.append(money)
    return completed(target, node_target, rates), str(target)


def _is_spare(money: Money, amounts: list[Money]) -> bool:
    """A ratio beside capital in money is no reason to stop."""
    has_capital = any(x.layout is money.layout and x.role in ("capital", "tier1") for x in amounts)
    return has_capital and money.role != "amount" and money.role in money.layout.columns


def _convert_all(
    amounts: list[Money], reading: Reading, report: Report
) -> tuple[Unit, Unit, dict[str, float]]:
    """Gives the unit of the links, that of the nodes' figures, and the rates of exchange."""
    units = [unit for money in amounts for unit in money.units.values()]
    currency, rates = rates_for(units, reading)
    target = node_target = _shown(currency, stated.filled(*units).scale)
    if reading.node_scale != 1:  # she has bridged the gap between nodes and exposures herself
        own = (u for money in amounts if money.role not in OF_LINKS for u in money.units.values())
        node_target = Unit(currency, stated.filled(*own).scale)
        exposed = (u for money in amounts if money.role in OF_LINKS for u in money.units.values())
        target = Unit(currency, stated.filled(*exposed).scale)
        if node_target.scale and not target.scale:
            target = rescaled(node_target, 1 / reading.node_scale)
    for money in amounts:
        _convert(money, target if money.role in OF_LINKS else node_target, rates, report)
    bridged = [x for x in amounts if x.role in OF_LINKS or reading.node_scale == 1]
    _note_borrowed_unit(bridged, target, report)
    return target, node_target, rates


def _shown(currency: str, scale: float) -> Unit:
    """An amount cannot be written in ten thousands, nor in hundred millions of most currencies."""
    is_eastern = currency in ("CNY", "JPY", "KRW")
    is_awkward = scale == 1e4 or scale == (1e7 if is_eastern else 1e8)
    return Unit(currency, 1e6 if is_awkward else scale)


def _note_borrowed_unit(amounts: list[Money], target: Unit, report: Report) -> None:
    bare = [x for x in amounts if x.role in _DECISIVE and not any(x.units.values())]
    if target and bare:
        report.borrowed = [(x.role in OF_LINKS, _name_for_choice(x), target) for x in bare]
        report.add(
            "units",
            f"No unit is given for {listed(dict.fromkeys(x.name for x in bare), 3)}.",
            f"Taken to be {target}, like the other amounts. See {ask(UNIT_OF)}.",
        )


def _name_for_choice(money: Money) -> str:
    is_headed = money.heading and money.column not in money.layout.across
    return money.heading if is_headed else money.layout.sheet.label


def rates_for(units: list[Unit], reading: Reading) -> tuple[str, dict[str, float]]:
    """The dataset's currency, and what one unit of each currency is worth in it."""
    present = list(dict.fromkeys(unit.currency for unit in units if unit.currency))
    given = []
    for code, text in pairs_in(reading, RATE):
        match = re.fullmatch(r"(\d*[.,]?\d+)\s*([^\d\s.,]*)", text)
        if not match or not (worth := float(match[1].replace(",", "."))):
            raise InputError(f"'{text[:40]}' will not do for {ask(RATE)}. {RATE.help}")
        given.append((row_unit(code.upper()).currency, worth, row_unit(match[2].upper()).currency))
    quoted = [code for code, _, _ in given]
    home = [into for code, _, into in given if into and code in present]
    currency = [*home, *(code for code in present if code not in quoted), *present, ""][0]
    rates = {"": 1.0, currency: 1.0}
    for _ in given:  # one rate may lead to another
        for code, worth, into in given:
            if into in rates:
                rates.setdefault(code, worth * rates[into])
            elif code in rates:
                rates[into] = rates[code] / worth
    if missing := [code for code in present if code not in rates]:
        raise AmbiguousError(
            f"The amounts are in {listed(present)}, which cannot be added up. Give an "
            f"{ask(RATE, f'{missing[0]}=RATE {currency}')} for {listed(missing)}. If they are "
            f"converted already, set {ask(UNIT_OF, f'HEADING={currency}')}.",
            [Way(f"Value of one {c} in {currency}", "rate", f"{c}=… {currency}") for c in missing],
        )
    return currency, rates


def _convert(money: Money, target: Unit, rates: dict[str, float], report: Report) -> None:
    factors = {}
    for key, unit in money.units.items():
        scale = unit.scale / target.scale if unit.scale and target.scale else 1
        factors[key] = scale * rates[unit.currency]
        if factors[key] != 1:
            report.add(
                "units",
                f"{money.name} has amounts in {unit}.",
                f"Multiplied by {factors[key]:,.12g} to give {target}.",
            )
    if len(set(factors.values())) > 1 and money.keys is not None:
        rows = money.layout.sheet.cells.index
        money.multiply(money.keys.map(factors).astype(float).reindex(rows, fill_value=1.0))
    else:
        money.multiply(next(iter(factors.values()), 1))
