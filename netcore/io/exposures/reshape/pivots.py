"""Pivot tables in which one party heads a group, and the other parties stand under it."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from netcore.io import headings
from netcore.io.cells.numbers import MISSING
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.content import is_figure
from netcore.io.exposures.layout import Layout, layout_of
from netcore.io.exposures.reshape.edit import has_figures, only_columns, with_cells, with_column
from netcore.io.exposures.sums import speech, words
from netcore.io.exposures.sums.direction import WAYS
from netcore.io.exposures.sums.figures import agree, figures, last_place
from netcore.io.reading import DIRECTION, Reading, ask
from netcore.io.report import Report

_ROW_LABELS = (
    "rowlabels zeilenbeschriftungen etiquettesdelignes etiquetasdefila etichettediriga "
    "rotulosdelinha rijlabels"
)
_SIDES = ("lender", "borrower")
_MOST_IN_GROUP = 5000


def as_list(sheet: Sheet, reading: Reading) -> Layout | None:
    """The list of links. Its first column, made from the groups' heads, has no letter."""
    table = _under_headings(sheet)
    if table is None:
        return None
    is_outline = len(table.headings) > 2 and not (table.cells[[0, 1]] != "").all(axis=1).any()
    is_outline = is_outline and (table.cells[1] != "").any()
    found = _outline(table) if is_outline else _compact(table, reading)
    if found is None:
        return None
    table, heads, (outer, inner) = found
    groups = table.cells[0].where(heads).ffill()
    is_linked = set(groups.dropna()) & set(table.cells.loc[~heads, 0])
    if groups.isna().any() or not (is_linked or _names_parties(table.headings[0])):
        return None  # banks under their countries or under instruments lend nothing to those
    table = replace(table, headings=(inner, *table.headings[1:]))
    table = with_column(table, outer, groups).rows(~heads)
    last = len(table.headings) - 1
    layout = layout_of(only_columns(table, [last, *range(last)]), reading)
    return layout if layout and layout.kind == "links" else None


def check_heads(layout: Layout, reading: Reading, report: Report) -> None:
    """Over groups of names, "Lender" may be said of the heads or of the names under them."""
    table = layout.sheet
    if layout.kind != "links" or reading.direction != "auto" or reading.swap:
        return
    lender, borrower = (layout.columns[side] for side in _SIDES)
    if lender or table.letter(borrower) or table.cells[borrower].nunique() < 2:
        return
    first = table.cells.iloc[0]
    report.doubt(
        "direction",
        f"In {table.place}, '{table.headings[0]}' stands over both the groups and their members.",
        f"Read as: {first[lender]} is owed by {first[borrower]}, and so on. To change that, "
        f"choose {ask(DIRECTION)}.",
        where=table.where(table.cells.index[0], 0),
        ways=WAYS,
    )


def _under_headings(sheet: Sheet) -> Sheet | None:
    top = sheet.top
    first = next((i for i, row in enumerate(top) if has_figures(row[1:])), 0)
    if first and not any(top[first - 1][1:]):
        first -= 1  # a head with no subtotal beside it
    if not first or not any(top[first - 1][1:]):
        return None
    table = sheet.below(first - 1)
    if not all(_holds_figures(table, i) for i in table.cells.columns[2:]):
        return None
    filled = (table.cells.iloc[:, 1:] != "").any(axis=1)
    table = table.rows(table.cells.index <= filled.index[filled].max())  # notes under it
    totals = [x for x in table.cells[0].unique() if words.kind_of(x) == "total"]
    return table.rows(~table.cells[0].isin(totals))


def _holds_figures(table: Sheet, column: int) -> bool:
    return all(is_figure(c) or c.lower() in MISSING for c in table.cells[column].head(50) if c)


def _names_parties(heading: str) -> bool:
    return headings.plain(heading) in _ROW_LABELS.split() or len(_sides_in(heading)) == 2


def _sides_in(heading: str) -> list[str]:
    found = headings.assign(_SIDES, re.split(r"\s*(?:[\\/|>→–]|->| - )\s*", heading), {})
    return sorted(found, key=found.__getitem__)


def _outline(table: Sheet) -> tuple[Sheet, pd.Series, tuple[str, str]] | None:
    """The heads have a column of their own, and so have their subtotals."""
    outer, inner = table.headings[:2]
    subtotals = [x for x in table.cells[0].unique() if words.kind_of(x) == "subtotal"]
    heads = (table.cells[0] != "") & ~table.cells[0].isin(subtotals)
    table = with_cells(table, 0, table.cells[0] + table.cells[1])
    table = only_columns(table, [0, *range(2, len(table.headings))])
    sides = _sides_in(outer) or [s for s in _SIDES if [s] != _sides_in(inner) != []]
    return table, heads, _parties(sides[:1])


def _compact(table: Sheet, reading: Reading) -> tuple[Sheet, pd.Series, tuple[str, str]] | None:
    """A head has no figures, or holds the sum of the rows under it."""
    names = table.cells[0]
    corner = table.headings[0]
    if not _holds_figures(table, 1) or (names.is_unique and not _names_parties(corner)):
        return None
    sides = _sides_in(corner)
    heads = (table.cells.iloc[:, 1:] == "").all(axis=1)
    if heads.empty or (sides == ["lender"] and heads.iloc[0]):
        return None  # a list of creditors under each bank: see `check_heads`
    if len(sides) < 2:
        is_usual = bool(sides) or _names_parties(corner)
        owes = any(map(speech.side_in, (*table.headings[1:], *table.titles)))
        sides = ["lender"] if is_usual and not owes else []
    if not heads.iloc[0]:
        values = figures(table, list(table.cells.columns[1:]), reading)
        heads = pd.Series(_sums_of_next(np.nan_to_num(values)), names.index)
    return (table, heads, _parties(sides[:1])) if heads.any() else None


def _parties(outer: list[str]) -> tuple[str, str]:
    """Where the headings do not say who lends, the words around the table are left to."""
    if not outer:
        return "From", "To"
    return ("Lender", "Borrower") if outer == ["lender"] else ("Borrower", "Lender")


def _sums_of_next(values: np.ndarray) -> np.ndarray:
    """The heads, if every row is either one or a part of one. Otherwise none."""
    step = last_place(values.ravel())
    heads = np.zeros(len(values), dtype=bool)
    row = 0
    while row < len(values):
        added = np.cumsum(values[row + 1 : row + 1 + _MOST_IN_GROUP], axis=0)
        if not len(added):
            return heads & False
        gaps = np.abs(added - values[row]).sum(axis=1)
        size = len(gaps) - int(gaps[::-1].argmin())  # rows of zeros go with the group above
        if not agree(values[row], added[size - 1], size, step).all():
            return heads & False
        heads[row] = True
        row += size + 1
    return heads
