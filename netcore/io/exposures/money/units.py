"""Every amount of money in one unit, with each conversion reported."""

import re
from dataclasses import dataclass, replace

import pandas as pd

from netcore.columns import BY_NAME
from netcore.errors import AmbiguousError, InputError, Way, listed
from netcore.io.exposures.layout import Layout
from netcore.io.exposures.money import stated
from netcore.io.exposures.money.capital import as_percent, with_capital_column
from netcore.io.headings import candidates
from netcore.io.reading import RATE, UNIT_OF, Reading, ask, pairs_in
from netcore.io.report import Report
from netcore.units import Unit, folded, parse_unit

_CONVERTED = re.compile("equiv|gegenwert|umgerechnet|contre.?valeur|contr[ao]valor|converted")
_BASES = ("rwa", "total_assets", "tier1", "capital")


@dataclass
class _Money:
    """A column of money. `keys` gives each row's key to `units`, unless all rows are alike."""

    layout: Layout
    column: int
    role: str
    units: dict[str, Unit]
    keys: pd.Series | None

    @property
    def name(self) -> str:
        if self.column in self.layout.across:
            return self.layout.sheet.place
        return f"'{self.layout.sheet.headings[self.column]}' in {self.layout.sheet.place}"

    @property
    def percent(self) -> Unit | None:
        return next((unit for unit in self.units.values() if unit.percent), None)

    def multiply(self, factor: float | pd.Series) -> None:
        if isinstance(factor, pd.Series) or factor != 1:
            self.layout.factors[self.column] = self.layout.factors.get(self.column, 1.0) * factor


def in_one_unit(
    layouts: list[Layout], reading: Reading, report: Report
) -> tuple[list[Layout], str]:
    """The tables with factors that bring them into the exposures' unit, and that unit."""
    written = [with_capital_column(layout, reading, report) for layout in layouts]
    layouts = [
        replace(x, sheet=replace(x.sheet, cells=x.sheet.cells.copy()), factors=dict(x.factors))
        for x in written
    ]
    found = [money for layout in layouts for money in _columns(layout, reading, report)]
    found.sort(key=lambda money: money.role != "amount")
    shares = [money for money in found if money.percent]
    amounts = [money for money in found if not money.percent]
    bases = {money.percent for money in shares}
    if not amounts and len(bases) == 1 and not _base_role(shares[0]):
        return layouts, str(shares[0].percent)  # such as % of GDP, which all have in common
    units = [unit for money in amounts for unit in money.units.values()]
    currency, rates = _rates(units, reading)
    target = Unit(currency, stated.filled(*units).scale)
    node_units = (u for money in amounts if money.role != "amount" for u in money.units.values())
    node_target = target
    if reading.node_scale != 1:  # she has bridged the gap between nodes and exposures herself
        node_target = Unit(currency, stated.filled(*node_units).scale)
        exposed = (u for money in amounts if money.role == "amount" for u in money.units.values())
        target = Unit(currency, stated.filled(*exposed).scale)
    for money in amounts:
        of_links = money.role in ("amount", "short_term")
        _convert(money, target if of_links else node_target, rates, report)
    for money in sorted(shares, key=lambda money: money.role == "amount"):
        as_written = next(w for w, x in zip(written, layouts, strict=True) if x is money.layout)
        _multiply_out(money, as_written, amounts, reading, report)
        amounts.append(money)
    return layouts, str(target)


def _columns(layout: Layout, reading: Reading, report: Report) -> list[_Money]:
    """Its columns of money, whose cells lose their affixes."""
    sheet = layout.sheet
    roles = dict.fromkeys(layout.across, "capital" if layout.kind == "nodes" else "amount")
    roles |= {
        i: r for r, i in layout.columns.items() if r in BY_NAME and BY_NAME[r].kind == "money"
    }
    around = stated.sheet_unit(layout)
    beside = stated.unit_columns(layout)
    found = []
    for i, role in roles.items():
        heading = sheet.headings[i]
        said = stated.chosen_unit(reading, heading, sheet.label, sheet.file)
        own = parse_unit(heading)
        if i in layout.across and layout.kind == "matrix":
            own = Unit()  # the heading is a bank's name
        if own.percent and not stated.chosen_unit(reading, heading):
            said = Unit()
        bare, affixes = stated.split(sheet.cells[i])
        keys = None
        if len(affixes) or beside:
            sheet.cells[i] = bare
            keys = affixes.astype("str").reindex(bare.index, fill_value="") + "|"
            for j in beside:
                keys = keys + " " + sheet.cells[j]
            keys = keys[bare.str.contains("[0-9]") & (bare != heading)]
        units = {}
        for key in [""] if keys is None else keys.unique():
            affix, _, label = key.partition("|")
            row = _row_unit(label)
            if around.currency and row.currency not in ("", around.currency):
                row = _denominated(layout, row, bool(said.currency or own.currency), report)
            first = stated.filled(said, parse_unit(affix))
            unit = stated.filled(first, own, row, around)
            if unit.currency and not unit.scale and (own.currency or said.currency):
                unit = replace(unit, scale=1)  # "Amount (EUR)" is in euros
            units[key] = unit
        found.append(_Money(layout, i, role, units, keys))
    return found


def _row_unit(label: str) -> Unit:
    unit = parse_unit(label.strip())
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


def _rates(units: list[Unit], reading: Reading) -> tuple[str, dict[str, float]]:
    """The dataset's currency, and what one unit of each currency is worth in it."""
    present = list(dict.fromkeys(unit.currency for unit in units if unit.currency))
    given = []
    for code, text in pairs_in(reading, RATE):
        match = re.fullmatch(r"(\d*[.,]?\d+)\s*([^\d\s.,]*)", text)
        if not match or not (worth := float(match[1].replace(",", "."))):
            raise InputError(f"'{text[:40]}' will not do for {ask(RATE)}. {RATE.help}")
        given.append(
            (_row_unit(code.upper()).currency, worth, _row_unit(match[2].upper()).currency)
        )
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


def _convert(money: _Money, target: Unit, rates: dict[str, float], report: Report) -> None:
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


def _base_role(money: _Money) -> str:
    base = money.percent.base if money.percent else ""
    base = re.sub(r"^(the )?(lender|creditor|bank)(['’]?s)? |^own (?!funds)", "", base)
    if not base and money.role in ("capital", "tier1"):
        return "rwa"
    return next((role for role in _BASES if candidates(role, [base])), "")


def _multiply_out(
    money: _Money, written: Layout, amounts: list[_Money], reading: Reading, report: Report
) -> None:
    """A percentage becomes money through the figure of which it is a percentage."""
    layout = money.layout
    role = _base_role(money)
    bases = [
        x for x in amounts if x.layout.columns.get(role) == x.column and x.layout.kind == "nodes"
    ]
    own = [base for base in bases if base.layout is layout]
    whole = None
    if bases and all(unit.percent for unit in money.units.values()):
        base = (own or bases)[0]
        whole = stated.figures(base.layout.sheet, base.column, reading)
        whole = whole * base.layout.factors.get(base.column, 1.0)
        if not own:
            whole = _by_party(whole, base.layout, layout) if len(bases) == 1 else None
    if whole is None:
        heading = layout.sheet.headings[money.column]
        raise AmbiguousError(
            f"{money.name} is in {money.percent}, which is not money, and the files do not give "
            "the whole for every row. Add that, or give amounts. If it is of something else, "
            f"set {ask(UNIT_OF, f'{heading}=% of total assets')}.",
            [Way("It is a percentage of total assets", "unit_of", f"{heading}=% of total assets")]
            if role != "total_assets" and "total_assets" in layout.columns
            else [],
        )
    if money.role in ("capital", "tier1"):
        whole = whole * as_percent(written, money.column, reading, report)
    if money.role == "amount":
        whole = whole * reading.node_scale
    money.multiply(whole / 100)
    report.add("units", f"{money.name} is a percentage.", f"Multiplied out by {base.name}.")


def _by_party(values: pd.Series, nodes: Layout, layout: Layout) -> pd.Series | None:
    """The figure of each row's lender or node, if every row has exactly one."""
    party = layout.columns.get("lender", layout.columns.get("id"))
    if party is None:
        return None
    for role in {"id", "name"} & set(nodes.columns):
        known = nodes.sheet.cells[nodes.columns[role]].str.casefold()
        wanted = layout.sheet.cells[party].str.casefold()
        named = wanted != ""
        if "period" in nodes.columns and "period" in layout.columns:
            known = known + nodes.sheet.cells[nodes.columns["period"]]
            wanted = wanted + layout.sheet.cells[layout.columns["period"]]
        if known.is_unique:
            found = wanted.map(values.set_axis(known)).astype(float)
            if found[named].notna().all():
                return found
    return None
