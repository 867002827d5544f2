"""The figures of these columns in each table, in the dataset's unit, and what they will do."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

import pandas as pd

from netcore.columns import BY_NAME
from netcore.errors import InputError
from netcore.io.cells.numbers import is_missing
from netcore.io.exposures.layout import Layout
from netcore.io.exposures.money.column import Money
from netcore.io.exposures.money.stated import filled
from netcore.io.exposures.supervisory.cells import (
    Cells,
    UnusableError,
    check_bounds,
    left_out,
    numbers_in,
    ratio_in,
    share_in,
)
from netcore.io.exposures.supervisory.headings import columns_in
from netcore.io.exposures.tables import body_of
from netcore.io.headings import PARTS_OF_CLAIMS, SUPERVISORY_OF_NODES, assign
from netcore.io.reading import RATE, Reading, ask
from netcore.io.report import Report
from netcore.units import Unit

_EFFECTS = {
    "lgd": "In a cascade, a default costs the lender this share of its claim, times λ",
    "collateral": "In a cascade, only the part of a claim that it does not cover can be lost, "
    "unless the claim has its own loss given default",
    "minimum_ratio_pct": "In a cascade and in the balance sheets, a bank fails below this share of "
    "its RWA, and not at zero",
    "liquidity_buffer": "In a cascade, a bank meets lost funding from this before it sells assets",
    "saleable_assets": "In a cascade, a bank that must sell more than this fails as illiquid",
}


@dataclass(frozen=True)
class Units:
    """What the other columns have settled. `find` gives the units that a column states."""

    of_links: Unit
    of_nodes: Unit
    rates: Mapping[str, float]
    find: Callable[[Layout, int, str], Money]


def with_supervisory(layout: Layout, units: Units, reading: Reading, report: Report) -> Layout:
    if layout.kind == "matrix":  # rows under it are read with its amounts
        labels = layout.sheet.cells[layout.columns["lender"]].tail(30)
        others = [label for label in labels if label not in layout.sheet.headings]
        for role, i in assign(SUPERVISORY_OF_NODES, others, {}).items():
            say_effect(role, others[i], report)
    columns = columns_in(layout, reading)
    if not columns:
        return layout
    body = replace(layout, sheet=body_of(layout, Report(), reading.keep))
    figures = {}
    for role, column in columns.items():
        values = usable_figures(Cells(body, column, role), units, reading, report)
        if values is not None:
            figures[role] = values
            say_effect(role, layout.sheet.headings[column], report)
    if layout.kind == "links" and figures:
        figures["secured_in"] = pd.Series(min(columns.values()), body.sheet.cells.index)
    return replace(layout, supervisory=figures)


def usable_figures(
    cells: Cells, units: Units, reading: Reading, report: Report
) -> pd.Series | None:
    """None if the column is empty, or is set aside."""
    if is_missing(cells.texts).all():
        return None
    read = {"share": share_in, "ratio": ratio_in}.get(BY_NAME[cells.role].kind)
    own = Report()
    try:
        values = read(cells, reading, own) if read else _money_in(cells, units, reading, own)
    except UnusableError as error:
        action = f"The column is set aside, and no result uses it. {error.remedy}."
        ways = [*error.ways, left_out(cells)]
        report.doubt("set aside", str(error), action, 0, error.where, ways)
        return None
    report.findings += [finding for finding in own.findings if finding not in report.findings]
    return values


def say_effect(role: str, heading: str, report: Report) -> None:
    label = BY_NAME[role].label.removesuffix(" (%)").lower()
    if role == "exempt":
        effect = "It does not count towards the large-exposure limit, but can be lost in a cascade."
    else:
        effect = f"{_EFFECTS[role]}. The paper's plain model ignores it (--plain)."
    report.add("supervisory columns", f"'{heading}' is read as the {label}.", effect)


def _money_in(cells: Cells, units: Units, reading: Reading, report: Report) -> pd.Series:
    layout = cells.layout
    if cells.role in PARTS_OF_CLAIMS and len(layout.across) > 1:
        problem = f"{cells.name} does not say for which of the periods it is held."
        raise UnusableError(problem, "Give a row for each period")
    values = numbers_in(cells, reading)
    if cells.role in PARTS_OF_CLAIMS and "amount" in layout.columns:
        # A debt that is written with a minus sign may have its collateral written so too.
        is_debt = layout.sheet.cells[layout.columns["amount"]].str.match("[-−(]")
        values = values.mask(is_debt, values.abs())
    check_bounds(cells, values)
    sheet = replace(layout.sheet, cells=layout.sheet.cells.copy())
    try:
        money = units.find(replace(layout, sheet=sheet), cells.column, cells.role)
    except InputError as error:
        raise UnusableError(str(error), "Mend it") from error
    target = units.of_links if cells.role in PARTS_OF_CLAIMS else units.of_nodes
    if not any(money.units.values()):
        return values * _like_its_neighbour(layout)
    factors = {
        key: _factor(cells, unit, target, units, report) for key, unit in money.units.items()
    }
    if money.keys is None:
        return values * factors[""]
    return values * money.keys.map(factors).astype(float).reindex(values.index, fill_value=1.0)


def _like_its_neighbour(layout: Layout) -> float | pd.Series:
    """With no unit of its own, it is in that of the amount or the capital beside it."""
    roles = [
        role for role in ("amount", "rwa", "total_assets", "capital") if role in layout.columns
    ]
    if not roles:
        return 1.0
    column = layout.columns[roles[0]]
    factor = layout.factors.get(column, 1.0)
    if column in layout.percentages:
        return 1.0
    return factor.reindex(layout.sheet.cells.index) if isinstance(factor, pd.Series) else factor


def _factor(cells: Cells, unit: Unit, target: Unit, units: Units, report: Report) -> float:
    if unit.percent or target.percent:
        if str(filled(unit, target)).lower() == str(target).lower():
            return 1.0
        wanted = f"in {target}" if target.percent else "an amount"
        raise UnusableError(f"{cells.name} is in {unit}, and must be {wanted}.", "Convert it")
    if target.currency and unit.currency not in units.rates:
        problem = f"{cells.name} is in {unit}, and the other amounts in {target}."
        choice = ask(RATE, f"{unit.currency}=RATE {target.currency}")
        raise UnusableError(problem, f"Convert it, or give an {choice}")
    scale = unit.scale / target.scale if unit.scale and target.scale else 1
    factor = scale * units.rates.get(unit.currency, 1.0)
    if factor != 1:
        action = f"Multiplied by {factor:,.12g} to give {target}."
        report.add("units", f"{cells.name} has amounts in {unit}.", action)
    return factor
