"""Rows that arrange a table and are no part of it: column numbers, and the heads of groups."""

from dataclasses import replace

import numpy as np
import pandas as pd

from netcore.errors import listed
from netcore.io.exposures.content import is_figure, money_columns
from netcore.io.exposures.layout import Layout
from netcore.io.exposures.reshape.edit import labelled, with_cells
from netcore.io.exposures.reshape.periods import period_of, titled_period
from netcore.io.exposures.sums.figures import agree, figures, last_place
from netcore.io.exposures.sums.words import TOTAL, folded, kind_of
from netcore.io.headings import is_total
from netcore.io.reading import Reading
from netcore.io.report import Report


def without_numbering(layout: Layout, report: Report) -> Layout:
    """Forms number their columns under the headings: 1, 2, 3 or 010, 020, 030."""
    table = layout.sheet
    if len(table.cells) < 2 or not table.letter(0):
        return layout
    cells = [cell for i, cell in enumerate(table.top[0]) if table.letter(i)]
    first = [cell.split("=")[0].strip("()- ") for cell in cells]  # "(6) = (4) + (5)"
    if len(first) < 2 or not all(cell.isdecimal() for cell in first):
        return layout
    step = int(first[0])
    if step not in (1, 10) or any(int(c) != step * (i + 1) for i, c in enumerate(first)):
        return layout
    party = layout.columns.get("lender", layout.columns.get("id", 0))
    if any(row[party].isdecimal() for row in table.top[1:]):
        return layout  # the banks go by numbers, so this may be one of them
    row = table.cells.index[0]
    report.mark(table.place, "note", [row])
    report.trivia("rows left out", f"In {table.place}, row {row} numbers the columns.", "Left out.")
    return replace(layout, sheet=table.rows(table.cells.index != row))


def dated_by_rows(layout: Layout, report: Report) -> Layout:
    """A period on a row of its own dates the rows under it."""
    table = layout.sheet
    cells = table.cells
    if "period" in layout.columns or (layout.across and layout.kind != "matrix"):
        return layout
    own = [i for i in cells.columns if table.letter(i)]
    if len(own) < 2:
        return layout
    sparse = cells.loc[(cells[own[-2:]] == "").any(axis=1), own]
    alone = sparse[(sparse != "").sum(axis=1) == 1]
    if alone.empty:
        return layout
    last = cells.index.difference(alone.index).max()
    texts = alone[alone.index < last].max(axis=1)
    heads = texts.map({text: period_of([text]) for text in texts.unique()})
    heads = heads[heads != ""]
    if heads.empty:
        return layout
    above = titled_period(table)
    if heads.index[0] != cells.index[0] and not above:
        return layout
    report.mark(table.place, "period", heads.index)
    layout = labelled(layout, "period", heads.reindex(cells.index).ffill().fillna(above))
    return replace(layout, sheet=layout.sheet.rows(~cells.index.isin(heads.index)))


def with_totals_named(layout: Layout) -> Layout:
    """The word for a total may stand to the left of the names, under No. or Group."""
    table = layout.sheet
    column = min(
        (i for role, i in layout.columns.items() if role in ("lender", "borrower", "id")), default=0
    )
    names = table.cells[column]
    for i in (i for i in range(column) if i not in layout.columns.values()):
        words = table.cells[i][names == ""]
        totals = words[
            words.isin([x for x in words.unique() if is_total(x) or kind_of(x) == "total"])
        ]
        if len(totals):
            names = names.mask(names.index.isin(totals.index), totals)
            table = with_cells(table, column, names)
    return replace(layout, sheet=table)


def without_group_sums(layout: Layout, report: Report) -> Layout:
    """A row that names only one party, and holds the sum of that party's other rows."""
    if layout.kind != "links" or not ("amount" in layout.columns or layout.across):
        return layout
    table = layout.sheet
    outer, inner = sorted(layout.columns[role] for role in ("lender", "borrower"))
    names = table.cells[outer]
    bare = (table.cells[inner] == "") & (names != "")
    if not bare.any():
        return layout
    above = names.shift(fill_value="")
    for row in names.index[bare]:
        if above[row] and above[row] in names[row] and TOTAL.search(folded(names[row])):
            names = names.mask(names.index == row, above[row])  # "Subtotal Alpha" is Alpha's
    column = layout.columns["amount"] if "amount" in layout.columns else layout.across[-1]
    amounts = pd.to_numeric(table.cells[column], errors="coerce")
    others = amounts.mask(bare).groupby((names != names.shift()).cumsum()).transform("sum")
    sums = bare & np.isclose(amounts, others, rtol=0.005) & (others > 0)
    if not sums.any():
        return layout
    report.mark(table.place, "total", names.index[sums])
    report.add(
        "totals",
        f"{table.place} has a subtotal beside the name in '{table.headings[outer]}'.",
        "Left out, so that nothing is counted twice.",
        sums.sum(),
    )
    return replace(layout, sheet=table.rows(~sums))


def without_lone_sums(layout: Layout, reading: Reading, report: Report, most: int = 500) -> Layout:
    """A row with a label of its own and no pair, that sums the list or the rows above it."""
    if layout.kind != "links":
        return layout
    table = layout.sheet
    cells = table.cells
    bare = (cells[[layout.columns["lender"], layout.columns["borrower"]]] == "").any(axis=1)
    if not 0 < bare.sum() <= most:
        return layout
    free = [i for i in cells.columns if i not in layout.columns.values()]
    given = [i for role, i in layout.columns.items() if role == "amount"]
    money = given or layout.across or money_columns(table, free)
    if not money:
        return layout
    amounts = pd.Series(figures(table, money[-1:], reading)[:, 0], cells.index)
    claims = amounts.mask(bare)
    step = last_place(amounts.to_numpy())
    runs = claims.groupby(bare.shift(fill_value=False).cumsum())
    fits = pd.Series(False, cells.index)
    for added, parts in (
        (claims.sum(), claims.count()),
        (runs.transform("sum"), runs.transform("count")),
    ):
        fits |= agree(amounts.to_numpy(), np.asarray(added), np.asarray(parts), step) & (parts > 2)
    sums = [row for row in cells.index[bare & fits] if _has_own_label(cells.loc[row], cells[~bare])]
    if not sums:
        return layout
    report.mark(table.place, "total", sums)
    report.add(
        "totals",
        f"In {table.place}, a row names no pair and is the sum of others (row {listed(sums, 5)}).",
        "Left out, so that nothing is counted twice.",
        len(sums),
    )
    return replace(layout, sheet=table.rows(~cells.index.isin(sums)))


def _has_own_label(row: pd.Series, links: pd.DataFrame) -> bool:
    """Totals that say what they are are checked against their parts later."""
    labels = [cell for cell in row if cell and not is_figure(cell)]
    if any(map(kind_of, labels)):
        return False
    return any(not (links == label).any(axis=None) for label in labels)
