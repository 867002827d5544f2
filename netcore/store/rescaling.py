"""New periods, brought into the unit of the dataset that they extend."""

from netcore.columns import TABLES, names
from netcore.dataset import Dataset, Finding
from netcore.errors import InputError
from netcore.io.corep.stamps import unit_of
from netcore.units import parse_unit, without_unit


def in_unit_of(old: Dataset, new: Dataset) -> Dataset:
    """Scales of one currency are converted. Any other difference of unit is refused."""
    if not old.unit or not new.unit or old.unit == new.unit:
        return new
    factor = factor_between(new.unit, old.unit)
    given, wanted = unit_of(new), unit_of(old)
    if factor is None and given.currency == wanted.currency and 1 in (given.scale, wanted.scale):
        factor = given.scale / wanted.scale if given.scale and wanted.scale else None
    if factor is None:
        raise InputError(
            f"'{old.name}' is in {old.unit}, and the new data in {new.unit}. Convert the figures "
            "or, if the two mean the same, set “Unit” (--unit)."
        )
    if factor == 1:
        return new
    exposures, nodes, transfers = (
        table.assign(**{c: table[c] * factor for c in names(TABLES[what], "money") if c in table})
        for what, table in new.tables.items()
    )
    note = Finding(
        "units",
        f"The figures for {new.periods[-1]} are in {new.unit}, and the dataset in {old.unit}.",
        f"Multiplied by {factor:,.0f}." if factor > 1 else f"Divided by {1 / factor:,.0f}.",
    )
    return new.changed(
        exposures=exposures,
        nodes=nodes,
        transfers=transfers,
        unit=old.unit,
        findings=(*new.findings, note),
    )


def factor_between(given: str, wanted: str) -> float | None:
    first, second = parse_unit(given), parse_unit(wanted)
    if not first or not second or without_unit(given) != without_unit(wanted):
        return None
    if first.percent or second.percent:
        return 1 if first == second else None
    if first.currency and second.currency and first.currency != second.currency:
        return None
    if not first.scale and not second.scale:
        return 1
    # A bare "EUR" may be euros, or a file that names its currency and not its scale.
    return first.scale / second.scale if first.scale and second.scale else None
