"""What a table's rows and columns add up to, settled before any figure is read."""

from dataclasses import replace

from netcore.io.exposures.layout import Layout
from netcore.io.exposures.sums import amounts, buckets, direction, splits
from netcore.io.exposures.sums.state import Settled, begun, explained, free_columns
from netcore.io.exposures.sums.totals import without_totals
from netcore.io.exposures.supervisory.headings import columns_in, without_roles
from netcore.io.reading import Reading
from netcore.io.report import Report


def settled(layout: Layout, reading: Reading, report: Report) -> list[Layout]:
    """A layout for each instrument or side that the sheet holds, without its totals."""
    table = splits.chosen_rows(begun(without_roles(layout)), reading, report)
    table = explained(table, *columns_in(table, reading).values())
    if table.kind == "nodes":
        return [without_totals(table, [], reading, report)]
    table = splits.without_row_numbers(table)
    labels = splits.labels_of(table)
    if table.kind == "links" and (sides := _sides(table, labels, reading, report)):
        return [_counted_once(side, labels, reading, report) for side in sides]
    if table.kind != "transfers":
        table = direction.directed(table, _notes(table, labels), reading, report)
    layers = buckets.as_parts(table, reading, report) or amounts.as_layers(
        table, amounts.amount_columns(table, reading), reading, report
    )
    return [_counted_once(layer, labels, reading, report) for layer in layers]


def _counted_once(
    layout: Settled, labels: dict[int, list[str]], reading: Reading, report: Report
) -> Settled:
    divisions = splits.divisions(layout, labels, reading)
    layout = without_totals(layout, divisions, reading, report)
    if layout.kind != "matrix":
        splits.check_understood(layout, labels, reading)
        layout = replace(layout, by_deal=layout.by_deal or splits.is_by_deal(layout, reading))
    return explained(layout, *divisions)


def _sides(
    layout: Settled, labels: dict[int, list[str]], reading: Reading, report: Report
) -> list[Settled]:
    """The claims, and the liabilities turned into claims."""
    if found := splits.side_column(layout, labels):
        table, owes = found
        columns = amounts.amount_columns(table, reading)
        layers = buckets.as_parts(table, reading, report)
        layers = layers or amounts.as_layers(table, columns, reading, report)
        claims = [replace(x, sheet=x.sheet.rows(~owes[x.sheet.cells.index])) for x in layers]
        debts = [replace(x, sheet=x.sheet.rows(owes[x.sheet.cells.index])) for x in layers]
        has_roles = direction.parties_backwards(layout) is not None
    elif pair := amounts.side_columns(layout, amounts.amount_columns(layout, reading)):
        claims, debts = ([amounts.of_column(layout, i, list(pair))] for i in pair)
        has_roles = False
    else:
        return []
    debts = [replace(x if has_roles else direction.turned_round(x), mirror=True) for x in debts]
    report.add(
        "sides",
        f"{layout.sheet.place} holds both claims and liabilities.",
        "A liability is read as the other party's claim.",
    )
    return [side for side in (*claims, *debts) if len(side.sheet.cells)]


def _notes(layout: Settled, labels: dict[int, list[str]]) -> list[str]:
    """Lines of text under the table, and labels that every row shares."""
    last = layout.sheet.cells.tail(8).to_numpy().tolist()
    lines = ["".join(row) for row in last if sum(map(bool, row)) == 1]
    shared = [
        values[0]
        for i, values in labels.items()
        if len(values) == 1
        and (i not in free_columns(layout) or (layout.sheet.cells[i] != "").mean() > 0.5)
    ]
    return [*shared, *(line for line in lines if line.count(" ") > 1)]
