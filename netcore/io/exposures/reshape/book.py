"""Which sheets to use, and by which of its codes and names a bank is known in all of them."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from netcore import schema
from netcore.io import headings
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.ids import Tables, unpadded
from netcore.io.exposures.layout import EXPOSURE_KINDS, Layout
from netcore.io.exposures.reshape.edit import has_figures, is_return
from netcore.io.exposures.reshape.parties import name_columns
from netcore.io.reading import COLUMN, SHEET, Reading, ask
from netcore.io.report import Report


def worth_reading(layouts: list[Layout]) -> list[Layout]:
    """Without summaries that only look like links, and covers that only look like banks."""
    exposures = [x for x in layouts if x.kind in EXPOSURE_KINDS]
    sure = {x.sheet.file for x in exposures if not x.guessed}
    guesses = [x for x in exposures if x.guessed]

    def is_wanted(layout: Layout) -> bool:
        table = layout.sheet
        if layout.guessed:
            is_alone = len(guesses) == 1 and is_return(layout)
            return table.file not in sure and not is_alone
        if layout.kind != "nodes" or layout.across or set(layout.columns) & set(schema.NUMBERS):
            return True
        if not table.name or not exposures:
            return True
        return bool(banks_in(exposures) & {c.casefold() for c in table.cells.to_numpy().ravel()})

    return list(filter(is_wanted, layouts))


def banks_in(layouts: Sequence[Layout]) -> set[str]:
    names: set[str] = set()
    for layout in layouts:
        for role in {"lender", "borrower", "id"} & set(layout.columns):
            names.update(layout.sheet.cells[layout.columns[role]].unique())
    return {name.casefold() for name in names if name}


def report_skipped(sheet: Sheet, layouts: Sequence[Layout], report: Report) -> None:
    banks = banks_in(layouts)
    rows = [row for row in sheet.top if has_figures(row)]
    named = [sum(cell.casefold() in banks for cell in row) for row in sheet.top]
    has_capital = any("capital" in x.columns or "tier1" in x.columns for x in layouts)
    report.mark(sheet.place, "left out")
    if rows and (max(named) > 1 or (sum(named) > 1 and not has_capital)):
        report.doubt(
            "sheets",
            f"{sheet.place} has figures for the banks, but its table was not understood.",
            f"Not used. Choose the {ask(COLUMN, 'ROLE=HEADING')} to read it, or the {ask(SHEET)}.",
            where=sheet.place,
        )
    else:
        report.add("sheets", f"{sheet.place} holds no table that was recognised.", "Not used.")


def _joined_on(layout: Layout, parties: set[str]) -> Layout:
    """If the ids are none of the exposures' names, another column may hold those."""
    cells = layout.sheet.cells
    parties = set(map(unpadded, parties))

    def shared(column: int) -> int:
        return len(parties & {unpadded(cell.casefold()) for cell in cells[column].unique()})

    if not parties or shared(layout.columns["id"]):
        return layout
    amounts = [i for role, i in layout.columns.items() if role in schema.NUMBERS] + layout.across
    best = max((i for i in cells.columns if i not in amounts), key=shared)
    if shared(best) < len(parties) / 2:
        return layout
    return replace(layout, columns=layout.columns | {"id": best})


def by_known_names(layouts: list[Layout], reading: Reading) -> tuple[list[Layout], list[Tables]]:
    """Of a code and a name, the id is the one that the banks' own figures use."""
    if "id" not in reading.mapping:
        parties = banks_in([x for x in layouts if x.kind in EXPOSURE_KINDS])
        layouts = [_joined_on(x, parties) if x.kind == "nodes" else x for x in layouts]
    nodes = [x for x in layouts if x.kind == "nodes"]
    known = set(map(unpadded, banks_in(nodes)))
    result = []
    names = []
    for layout in layouts:
        spare = name_columns(layout) if layout.kind in EXPOSURE_KINDS else {}
        cells = layout.sheet.cells
        for role, column in spare.items():
            pairs = (
                cells[[layout.columns[role], column]]
                .drop_duplicates()
                .set_axis(["id", "name"], axis=1)
            )
            pairs = pairs[
                (pairs != "").all(axis=1) & ~pairs["id"].map(headings.is_total).astype(bool)
            ]
            by_id, by_name = (
                pairs[side].str.casefold().map(unpadded).isin(known).sum() for side in pairs
            )
            if by_name > by_id and len(spare) == 2 and role not in reading.mapping:
                layout = replace(layout, columns=layout.columns | {role: column})
            elif by_name > by_id and layout.kind == "matrix" and role not in reading.mapping:
                layout = _named_along_the_top(layout, column, pairs)
            elif pairs["name"].str.len().sum() > pairs["id"].str.len().sum():
                names.append(pairs.assign(place=layout.sheet.place, row=pairs.index))
        result.append(layout)
    if not names or any("name" in x.columns for x in nodes):
        return result, []
    return result, [{"nodes": pd.concat(names).drop_duplicates("id")}]


def _named_along_the_top(matrix: Layout, column: int, pairs: pd.DataFrame) -> Layout:
    """Columns that are headed by the rows' numbers or codes take the rows' names."""
    names = dict(zip(pairs["id"].map(unpadded), pairs["name"], strict=True))
    top = tuple(
        names.get(unpadded(heading), heading) if i in matrix.across else heading
        for i, heading in enumerate(matrix.sheet.headings)
    )
    sheet = replace(matrix.sheet, headings=top)
    return replace(matrix, sheet=sheet, columns=matrix.columns | {"lender": column})
