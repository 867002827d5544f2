"""What the figures are: amounts in some unit, or a percentage of something."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from netcore.errors import AmbiguousError, InputError, Way, listed
from netcore.io.cells.numbers import read_numbers
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.layout import Layout
from netcore.io.exposures.money.around import is_cover
from netcore.io.exposures.money.column import money_in
from netcore.io.exposures.money.stated import chosen_unit
from netcore.io.exposures.sums import words
from netcore.io.losses.table import LossTable
from netcore.io.reading import UNIT_OF, Reading, ask
from netcore.io.report import Report
from netcore.network import Network
from netcore.units import Unit, folded, parse_unit

_BASIS_POINTS = r"bps?|basis ?points?|basispunkte?n?|points? de base|puntos basicos|punti base"
_POINTS = (
    r"pp|p\.p\.?|ppts?|(?:percentage|%)[ -]?(?:points?|pts?|punkte?n?)|prozentpunkte?n?|"
    r"points? de pourcentage|puntos porcentuales|punti percentuali|procentpunt(?:en)?"
)
_BASES = {
    "rwa": words.any_of("rwas? t?rea risk_weighted risk_exposure risiko* apr ponder* risicogew*"),
    "total_assets": words.any_of("assets bilanzsumme bilan actifs? activos? attivo balanstotaal"),
    "tier1": words.any_of("cet_?1 tier_?[1i] t1 kernkapital*"),
    "capital": words.any_of(
        "*[ck]apita(?:l|le|ls|al) equity own_funds eigenmittel* fonds_propres propios "
        "patrimoni* vermogen"
    ),
}
_OVER = re.compile(r"(?i)(?:/|\b(?:to|over|(?:share|fraction|proportion) of|anteil a[mn]) )(.+)")
_BASE_LABELS = {"rwa": "RWA", "total_assets": "total assets", "tier1": "Tier 1 capital"}


def figures_of(
    table: LossTable,
    ids: pd.Series,
    sheets: Sequence[Sheet],
    network: Network,
    reading: Reading,
    report: Report,
) -> tuple[pd.Series, str]:
    """The losses by id, and their basis. Amounts are in the network's unit."""
    sheet = replace(table.sheet, cells=table.sheet.cells.copy())
    points = _points(table, sheet, reading)
    layout = Layout(sheet, "nodes", {"id": table.naming[0]})
    covers = [other for other in sheets if other.place != sheet.place and is_cover(other)]
    said = replace(reading, unit_of=_for_blank_heading(table, reading))
    money = money_in(layout, {table.column: "amount"}, {}, None, covers, said, report)[0]
    values = pd.Series(
        read_numbers(
            sheet.rows(sheet.cells.index.isin(ids.index)), [table.column], reading, report
        )[:, 0],
        ids.index,
    ).dropna()
    keys = pd.Series("", values.index) if money.keys is None else money.keys.reindex(values.index)
    units = [money.units.get(key, Unit()) for key in keys]
    values = values.set_axis(ids[values.index])
    stated = {unit for unit, value in zip(units, values, strict=True) if value} or set(units)
    if points:
        action = "Read as a percentage of RWA, which is taken to stay as it is."
        report.add("units", f"'{table.heading}' is in points of the capital ratio.", action)
        return _of_base(values / points, "rwa", table, network, report)
    if len({unit.percent for unit in stated}) > 1:
        raise InputError(
            f"'{table.heading}' in {sheet.place} has both amounts and percentages. Give one kind."
        )
    share = _share(table, stated, reading)
    if share is None and not any(stated) and _is_quotient(table, reading):
        return _from_fractions(values, table, network, report)
    if share is None:
        factors = {unit: _factor(unit, table, network, report) for unit in stated}
        return values * [factors.get(unit, 1.0) for unit in units], "amount"
    if share.base and folded(str(share)) == folded(str(parse_unit(network.provenance.unit))):
        return values, "amount"  # the dataset's own unit, such as % of GDP
    return _of_base(values, _base(table, share), table, network, report)


def _is_quotient(table: LossTable, reading: Reading) -> bool:
    over = None if chosen_unit(reading, table.heading) else _OVER.search(table.heading)
    return over is not None and any(x.search(words.folded(over[1])) for x in _BASES.values())


def _from_fractions(
    values: pd.Series, table: LossTable, network: Network, report: Report
) -> tuple[pd.Series, str]:
    """A heading such as "Loss / CET1" names no amount, though it has no percent sign."""
    if values.abs().max() > 1:
        raise AmbiguousError(
            f"'{table.heading}' in {table.sheet.place} may be an amount or a percentage. Set "
            f"{ask(UNIT_OF)}.",
            ways_to_percent(table),
        )
    message = f"'{table.heading}' is a share, and no figure is above 1."
    report.add("units", message, "Read as fractions, so that 0.35 is 35%.")
    return _of_base(100 * values, _base(table, Unit(percent=True)), table, network, report)


def ways_to_percent(table: LossTable) -> list[Way]:
    return [
        Way(f"They are percent of {base}", "unit_of", f"{table.heading}=% of {base}")
        for base in ("capital", "RWA")
    ]


def _for_blank_heading(table: LossTable, reading: Reading) -> tuple[str, ...]:
    """A column with no heading is named by its letter, and her choice then holds for its sheet."""
    unit = chosen_unit(reading, table.heading)
    if table.sheet.headings[table.column] or not unit:
        return reading.unit_of
    return (*reading.unit_of, f"{table.sheet.label}={unit}")


def _points(table: LossTable, sheet: Sheet, reading: Reading) -> float:
    """How many of the figures' points make one percent, or 0. Cells lose their "pp"."""
    cells = sheet.cells[table.column]
    suffix = rf"(?i)(\d\)?) ?({_BASIS_POINTS}|{_POINTS})$"
    texts = [*cells.str.extract(suffix)[1].dropna().unique(), table.heading]
    sheet.cells[table.column] = cells.str.replace(suffix, r"\1", regex=True)
    if chosen_unit(reading, table.heading):
        return 0
    unit = parse_unit(table.heading)
    if not unit or (unit.percent and not unit.base):
        is_money = any(parse_unit(title).currency for title in sheet.titles)
        texts += [] if is_money else sheet.titles
    for text in texts:
        name = folded(text).replace("_", " ")
        for form, in_one in ((_BASIS_POINTS, 100), (_POINTS, 1)):
            if re.search(rf"(?<!\d )(?<!\w)(?:{form})(?!\w)", name):
                return in_one
    return 0


def _share(table: LossTable, stated: set[Unit], reading: Reading) -> Unit | None:
    """The percentage that the figures are, or None if they are money."""
    if chosen := chosen_unit(reading, table.heading):
        return chosen if chosen.percent else None
    own = [*stated, parse_unit(table.heading.replace("_", " "))]
    if any(unit and not unit.percent for unit in stated) and not own[-1].percent:
        return None
    titles = [x for x in table.sheet.titles if not re.search(r"\d ?(?:%|per ?cent)", x)]
    shares = [unit for unit in (*own, *map(parse_unit, titles)) if unit.percent]
    return next((unit for unit in shares if unit.base), shares[0]) if shares else None


def _base(table: LossTable, share: Unit) -> str:
    name = words.folded(share.base)
    if not name:  # "Loss / RWA (%)". A fall of "the ratio" in percent may be points, or not.
        over = _OVER.search(table.heading)
        name = words.folded(over[1]) if over else ""
    is_unclear = re.search(r"\b(?:ratio|\w*quote|combined)\b", name)
    base = next((base for base, form in _BASES.items() if form.search(name)), "")
    if base and not is_unclear:
        return base
    what = f"in {share}" if share.base else "in percent, and does not say of what"
    raise AmbiguousError(
        f"'{table.heading}' in {table.sheet.place} is {what}. Losses are amounts, or a percentage "
        "of capital or of RWA; points of the capital ratio are a percentage of RWA. Set "
        f"{ask(UNIT_OF)}.",
        ways_to_percent(table),
    )


def _of_base(
    values: pd.Series, base: str, table: LossTable, network: Network, report: Report
) -> tuple[pd.Series, str]:
    """A percentage of capital or of RWA stays one, and so follows them from period to period."""
    if base == "tier1":
        tier1 = network.column("tier1")
        if (np.isnan(tier1) | (tier1 == network.capital)).all():
            base = "capital"
            message = f"'{table.heading}' is a percentage of Tier 1 or CET1 capital."
            report.add("units", message, "Taken of the dataset's one measure of capital.")
    wholes = network.nodes[base].reindex(values.index)
    label = _BASE_LABELS.get(base, base)
    if wholes.isna().all():
        raise InputError(
            f"'{table.heading}' is a percentage of {label}, which the dataset does not give for "
            f"{listed((network.labels.get(node, node) for node in values.index), 3)}. Import it "
            f"with {label}, or give the losses as amounts."
        )
    lacking = [node for node in wholes.index[wholes.isna()] if node in network.labels]
    if lacking:
        report.doubt(
            "missing banks",
            f"The dataset gives no {label} for {listed(map(network.labels.get, lacking), 20)}.",
            f"They take no loss. Import their {label}, or give the losses as amounts.",
            len(lacking),
        )
    if base in ("capital", "rwa"):
        return values, base
    action = f"Multiplied out by the {label} of {network.period}, and kept as amounts."
    report.add("units", f"'{table.heading}' is a percentage of {label}.", action)
    return (values * wholes / 100).dropna(), "amount"


def _factor(unit: Unit, table: LossTable, network: Network, report: Report) -> float:
    written = network.provenance.unit
    target = parse_unit(written)
    subject = f"'{table.heading}' in {table.sheet.place}"
    if not unit:
        if written:
            action = f"Taken to be {written}, like the dataset. See {ask(UNIT_OF)}."
            report.add("units", f"No unit is given for {subject}.", action)
        return 1
    is_foreign = unit.currency and target.currency not in ("", unit.currency)
    if is_foreign or target.percent:
        raise InputError(
            f"{subject} is in {unit}, and the dataset in {written}. Convert the losses, or give "
            "them as a percentage of capital."
        )
    if not target.scale and not target.currency:
        message = f"{subject} is in {unit}, and the dataset does not state its unit."
        report.add("units", message, "Taken to be in the same unit.")
        return 1
    # A dataset in plain "EUR" is in euros.
    factor = unit.scale / (target.scale or 1) if unit.scale else 1
    if factor != 1:
        action = f"Multiplied by {factor:,.12g} to give {written}."
        report.add("units", f"{subject} has amounts in {unit}.", action)
    return factor
