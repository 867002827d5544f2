"""Lists that do not name both parties in every row, and matrices that name neither."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from netcore.io import headings
from netcore.io.cells.dates import period_in
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.content import is_figure
from netcore.io.exposures.layout import Layout
from netcore.io.exposures.reshape.edit import with_cells, with_column
from netcore.io.exposures.sums.buckets import is_band
from netcore.io.reading import Reading
from netcore.io.report import Report


def filled_down(layout: Layout, report: Report) -> Layout:
    """A name written once stands for the rows under it, unless the column repeats its names."""
    table = layout.sheet
    if layout.kind == "links":
        roles = ["period", "layer", "lender", "borrower"]
        inner = max(layout.columns["lender"], layout.columns["borrower"])
    else:
        roles = ["period"]
        inner = layout.columns.get("lender", layout.columns.get("id", 0))
    named = table.cells[inner] != ""
    for column in (layout.columns[role] for role in roles if role in layout.columns):
        values = table.cells[column]
        gaps = (values == "") & named
        if column >= inner or not gaps.any() or ((values == values.shift()) & (values != "")).any():
            continue
        is_lone_period = column == layout.columns.get("period") and (values != "").sum() == 1
        if values.iloc[0] == "" or (is_lone_period and not table.merged):
            continue
        gaps &= ~table.cells[inner].map(headings.is_total).astype(bool) | (
            column != layout.columns.get("lender")
        )
        table = with_cells(table, column, values.mask(gaps, values.mask(values == "").ffill()))
        report.add(
            "layout",
            f"In {table.place}, '{table.headings[column]}' is written once for several rows.",
            "Each blank was read as the entry above it.",
            gaps.sum(),
        )
    return replace(layout, sheet=table)


def with_other_party(table: Sheet, reading: Reading) -> Sheet | None:
    """A list of counterparties whose bank is in a row of its own, a title or the sheet's name."""
    roles = headings.assign(("lender", "borrower", "amount"), table.headings, reading.mapping)
    if ("lender" in roles) == ("borrower" in roles):
        return None
    missing = "Borrower" if "lender" in roles else "Lender"
    column = roles.get("lender", roles.get("borrower", 0))
    names = table.cells[column]
    alone = ((table.cells != "").sum(axis=1) == 1) & (names != "")
    if len(alone) and alone.iloc[0] and alone.sum() > 1:
        return with_column(table, missing, names.where(alone).ffill()).rows(~alone)
    if "amount" not in roles and sum(map(is_band, table.headings)) < 2:
        return None
    return with_column(table, missing, owner(table))


def owner(table: Sheet) -> str:
    """The bank whose return this is."""
    for title, following in zip(table.titles, (*table.titles[1:], ""), strict=False):
        key, _, value = title.partition(":")
        name = value.strip() or following
        if name and any(headings.candidates(role, [key]) for role in ("lender", "id", "name")):
            return name
    name = table.label.replace(period_in(table.label), "")
    return re.sub(
        r"(?i)^(exposures?|claims|return)[ _-]+|[ _-]+(exposures?|claims|return)$",
        "",
        name.strip(" _-"),
    )


def bare_matrix(sheet: Sheet) -> Layout | None:
    """A square of figures, with names along the top or none at all."""
    height, width = sheet.cells.shape
    if width < 2 or height - width not in (0, 1):
        return None
    body = sheet.cells.iloc[height - width :]
    if not all(is_figure(cell) or not cell for cell in pd.unique(body.to_numpy().ravel())):
        return None
    if any(cell.strip("0.,") for cell in np.diag(body.to_numpy())):
        return None
    names = sheet.top[0] if height > width else [str(i + 1) for i in range(width)]
    if not all(names) or len(set(names)) < width or headings.assign(headings.LINK_ROLES, names, {}):
        return None
    table = replace(sheet, cells=body, separator="", headings=tuple(names))
    table = with_column(table, "", pd.Series(names, body.index))
    return Layout(table, "matrix", {"lender": width}, list(range(width)))


def name_columns(layout: Layout) -> dict[str, int]:
    """For each party that has a code and a name, the column that is not in use."""
    table = layout.sheet
    used = {*layout.columns.values(), *layout.across}
    found: dict[str, int] = {}
    for role in ("lender", "borrower"):
        if role not in layout.columns:
            continue
        own = table.cells[layout.columns[role]]
        spare = headings.candidates(role, table.headings)
        if layout.kind == "matrix":
            spare = [i for i in range(min(layout.across)) if not is_figure(table.cells[i].iloc[0])]
        for i in (i for i in spare if i not in used):
            pairs = pd.DataFrame({"own": own, "other": table.cells[i]}).drop_duplicates()
            unnamed = (pairs["other"] == "") & ~pairs["own"].map(headings.is_total).astype(bool)
            if layout.kind == "matrix" and (unnamed & (pairs["own"] != "")).any():
                continue  # a group, written once for its members
            pairs = pairs[(pairs != "").all(axis=1)]
            if len(pairs) > 1 and pairs["own"].is_unique and pairs["other"].is_unique:
                found[role] = i
    return found
