"""A sheet that holds nothing but these figures for each bank. It adds no bank and no period."""

from dataclasses import dataclass, replace

import pandas as pd

from netcore.columns import BY_NAME
from netcore.dataset import Dataset
from netcore.errors import InputError, listed
from netcore.io.cells.dates import is_period, read_periods
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.layout import Layout, find_layout
from netcore.io.exposures.money.column import money_in
from netcore.io.exposures.reshape.periods import named_period
from netcore.io.exposures.sums.figures import holds_figures
from netcore.io.exposures.supervisory.cells import Cells
from netcore.io.exposures.supervisory.headings import columns_in
from netcore.io.exposures.supervisory.read import Units, say_effect, usable_figures
from netcore.io.exposures.supervisory.rows import without_clashes
from netcore.io.exposures.tables import body_of
from netcore.io.headings import SUPERVISORY_OF_NODES, assign
from netcore.io.losses.banks import Banks
from netcore.io.reading import Reading
from netcore.io.report import Report
from netcore.periods import UNDATED
from netcore.units import parse_unit


@dataclass(frozen=True)
class Apart:
    """`roles` gives the role of each column of figures. Where they are `across`, all have one."""

    layout: Layout
    roles: dict[int, str]


def table_apart(sheet: Sheet, reading: Reading) -> Apart | None:
    for row, cells in enumerate(sheet.top[:20]):
        if sum(map(bool, cells)) >= 2 and (found := _under(sheet, row, reading)):
            return found
    return None


def _under(sheet: Sheet, row: int, reading: Reading) -> Apart | None:
    table = sheet.below(row)
    across = [i for i, heading in enumerate(table.headings) if i and is_period(heading)]
    named = assign(SUPERVISORY_OF_NODES, [sheet.label, *table.titles[-1:]], {}) if across else {}
    if not named and not assign(SUPERVISORY_OF_NODES, table.headings, reading.mapping):
        return None
    columns = assign(("period", "id", "name"), table.headings, reading.mapping)
    columns.setdefault("id", columns.get("name", 0))
    layout = Layout(table, "nodes", columns, across if named else [])
    roles = {i: role for role, i in columns_in(layout, reading).items()}
    roles |= {i: next(iter(named)) for i in layout.across}
    spare = set(table.cells) - {*roles, *columns.values()}
    if not roles or any(holds_figures(table, i) for i in spare):
        return None
    usual = find_layout(sheet, reading)
    if usual and not usual.guessed and not (named and usual.kind == "nodes"):
        return None  # it has names, countries or links to give as well
    return Apart(layout, roles)


def with_tables_apart(
    dataset: Dataset, tables: list[Apart], reading: Reading, report: Report
) -> Dataset:
    if not tables:
        return dataset
    banks = Banks(dataset, reading)
    parts = []
    for table in tables:
        try:
            parts += _rows(table, dataset, banks, reading, report)
        except InputError as error:
            action = "The table is set aside, and no result uses it."
            report.doubt("set aside", str(error), action, where=table.layout.sheet.place)
    if not parts:
        return dataset
    nodes = without_clashes(pd.concat([dataset.nodes, *parts], ignore_index=True), report)
    return dataset.changed(nodes=nodes.groupby(["period", "id"], as_index=False).first())


def _rows(
    table: Apart, dataset: Dataset, banks: Banks, reading: Reading, report: Report
) -> list[pd.DataFrame]:
    # With their columns counted as figures, a bank's row is not taken for a note.
    sheet = body_of(replace(table.layout, across=list(table.roles)), Report(), reading.keep)
    layout = replace(table.layout, sheet=sheet)
    names = sheet.cells[layout.columns["id"]]
    ids = names.map(banks.id_of)
    if len(strangers := names[ids == ""].unique()):
        message = f"{sheet.place} lists {listed(strangers, 6)}, which the other tables do not."
        report.doubt("unmatched ids", message, "Left out. Check the names.", len(strangers))
    unit = parse_unit(dataset.unit)
    units = Units(
        unit,
        unit,
        {"": 1.0, unit.currency: 1.0},
        lambda x, i, role: money_in(x, {i: role}, {}, None, (), reading, Report())[0],
    )
    parts = []
    for column, role in table.roles.items():
        values = usable_figures(Cells(layout, column, role), units, reading, report)
        if values is None:
            continue
        if BY_NAME[role].kind == "money" and not unit:
            values = values * reading.node_scale
        say_effect(role, sheet.label if layout.across else sheet.headings[column], report)
        rows = pd.DataFrame({"period": _periods(layout, column, reading), "id": ids, role: values})
        parts += _in_each_period(rows.dropna(), dataset, sheet.place, report)
    return parts


def _periods(layout: Layout, column: int, reading: Reading) -> pd.Series:
    sheet = layout.sheet
    if "period" in layout.columns:
        labels = sheet.cells[layout.columns["period"]]
    else:
        label = sheet.headings[column] if layout.across else named_period(sheet)
        labels = pd.Series(label, sheet.cells.index)
    periods = read_periods(
        filter(None, labels.unique()),
        reading,
        lambda label, problem: InputError(f"{sheet.place}: '{label}' {problem}"),
    )
    return labels.map(periods | {"": ""})


def _in_each_period(
    rows: pd.DataFrame, dataset: Dataset, place: str, report: Report
) -> list[pd.DataFrame]:
    """A row with no period would put its bank in periods that lack it."""
    if dataset.periods == (UNDATED,):
        return [rows[rows["id"] != ""].assign(period="")]
    if others := sorted(set(rows["period"]) - {"", *dataset.periods}):
        message = f"{place} has figures for {listed(others, 4)}, which the exposures lack."
        report.doubt("coverage", message, "Left out. Without a date, they hold in every period.")
    parts = []
    for period in dataset.periods:
        is_there = rows["period"].isin(["", period]) & rows["id"].isin(dataset.network(period).ids)
        parts.append(rows[is_there].assign(period=period))
    return parts
