"""Rows that name neither party, since they go on with the pair above."""

from dataclasses import replace

import numpy as np
import pandas as pd

from netcore.io import headings
from netcore.io.exposures.content import is_figure
from netcore.io.exposures.layout import Layout
from netcore.io.exposures.reshape.edit import with_cells
from netcore.io.exposures.sums import words
from netcore.io.exposures.sums.figures import figures
from netcore.io.reading import Reading
from netcore.io.report import Report


def with_pairs(layout: Layout, reading: Reading, report: Report) -> Layout:
    """Such a row says what it holds, an instrument or a maturity. A bare sum does not."""
    if layout.kind != "links":
        return layout
    table = layout.sheet
    parties = [layout.columns["lender"], layout.columns["borrower"]]
    blank = (table.cells[parties] == "").all(axis=1)
    if not blank.any():
        return layout
    pairs = table.cells[parties]
    named = (pairs != "").all(axis=1) & ~_are_totals(pairs)
    if (named & (pairs == pairs.shift()).all(axis=1)).any():
        return layout  # pairs are written out again elsewhere, so a blank is a slip
    goes_on = blank & named.astype(float).mask(blank).ffill().eq(1)
    goes_on &= _are_claims(layout, named, goes_on, reading)
    if not goes_on.any():
        return layout
    outer = [i for role, i in layout.columns.items() if role in ("period", "layer")]
    for i in (i for i in (*parties, *outer) if i <= max(parties)):
        cells = table.cells[i]
        above = cells.mask(cells == "").ffill().fillna("")
        table = with_cells(table, i, cells.mask(goes_on, above))
    report.add(
        "layout",
        f"In {table.place}, a pair is written once for several rows.",
        "A row with no names was read as the pair above it.",
        goes_on.sum(),
    )
    return replace(layout, sheet=table)


def _are_totals(cells: pd.DataFrame) -> pd.Series:
    labels = pd.unique(cells.to_numpy().ravel())
    return cells.isin([x for x in labels if words.kind_of(x) in ("total", "subtotal")]).any(axis=1)


def _are_claims(layout: Layout, named: pd.Series, blank: pd.Series, reading: Reading) -> pd.Series:
    table = layout.sheet
    cells = table.cells
    parties = (layout.columns["lender"], layout.columns["borrower"])
    others = [i for i in cells.columns if i not in parties]
    numeric = [i for i in others if any(map(is_figure, cells.loc[named, i].head(20)))]
    amounts = [layout.columns["amount"]] if "amount" in layout.columns else layout.across or numeric
    details = [i for i in others if i not in amounts and (cells.loc[named, i] != "").mean() > 0.8]
    texts = [i for i in details if i not in numeric]
    kinds = [
        i for i in texts if not headings.UNIT_HEADINGS.fullmatch(headings.plain(table.headings[i]))
    ]
    if not amounts:
        return blank & False
    values = pd.DataFrame(figures(table, amounts, reading), cells.index)
    blank = blank & (cells[amounts] != "").any(axis=1)
    is_new = ((cells[kinds] != "") & (cells[kinds] != cells[kinds].shift())).any(axis=1)
    is_total = _are_totals(cells[others])
    sizes = values.sum(axis=1)
    is_sum = _are_sums(sizes.where((named | blank) & ~is_total, 0), blank & ~is_new)
    claims = blank & (cells[details] != "").any(axis=1) & (is_new | ~is_sum)
    last = cells.index == blank.index[named | blank].max()
    is_habit = (claims & ~last).any()
    return claims & ~(last & (is_total | ~(is_new | is_habit)))


def _are_sums(sizes: pd.Series, asked: pd.Series) -> pd.Series:
    """Whether each row that is asked about holds the sum of some rows just above it."""
    found = pd.Series(False, sizes.index)
    running = [0.0]
    for row, size, is_asked in zip(sizes.index, sizes, asked, strict=True):
        if is_asked and size:
            starts = np.array([0.0, *running[-200:-1]])
            if np.isclose(running[-1] - starts, size, rtol=1e-3).any():
                found[row] = True
                continue
        running.append(running[-1] + size)
    return found
