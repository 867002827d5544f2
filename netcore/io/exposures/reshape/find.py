"""The plain tables that one sheet holds."""

from collections.abc import Sequence
from dataclasses import replace

from netcore import schema
from netcore.io.cells.dates import period_in
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.layout import EXPOSURE_KINDS, Layout, find_layout, layout_of
from netcore.io.exposures.likely_capital import gives_capital
from netcore.io.exposures.reshape import (
    banks,
    blocks,
    book,
    figures,
    groups,
    parties,
    periods,
    pivots,
    repeats,
    tiers,
)
from netcore.io.exposures.reshape.edit import has_figures, is_return, labelled
from netcore.io.reading import Reading
from netcore.io.report import Report


def layouts_in(sheet: Sheet, reading: Reading, report: Report, role: str = "") -> list[Layout]:
    def find(piece: Sheet) -> list[Layout]:
        return _in_block(piece, reading, role)

    pieces = [
        piece
        for strip in blocks.stacked(sheet, find)
        for beside in blocks.side_by_side(strip, find)
        for piece in ([strip] if beside is strip else blocks.stacked(beside, find))
    ]
    by_piece = [find(piece) for piece in pieces]
    found = [layout for layouts in by_piece for layout in layouts]
    for piece in (piece for piece, own in zip(pieces, by_piece, strict=True) if found and not own):
        found += filter(None, [banks.table_of(piece, book.banks_in(found))])
    found = [_tidied(layout, reading, report) for layout in found]
    return _told_apart(found, report) if len(pieces) > 1 else found


def by_names(
    sheets: Sequence[Sheet], found: list[Layout], reading: Reading, report: Report
) -> list[Layout]:
    """In sheets whose headings say nothing: returns, or else the banks' figures."""
    exposures = [x for x in found if x.kind in EXPOSURE_KINDS]
    if not sheets or any(gives_capital(x, reading) for x in found):
        return []
    if exposures:
        parties = book.banks_in(exposures)
        tables = [x for sheet in sheets if (x := banks.table_of(sheet, parties))]
    else:
        tables = banks.as_returns(sheets)
    return [_tidied(layout, reading, report) for layout in tables]


def _tidied(layout: Layout, reading: Reading, report: Report) -> Layout:
    table = layout.sheet
    if layout.kind == "matrix" and period_in(corner := table.headings[layout.columns["lender"]]):
        layout = replace(layout, sheet=replace(table, titles=(*table.titles, corner)))
    pivots.check_heads(layout, reading, report)
    layout = groups.with_totals_named(groups.without_numbering(layout, report))
    layout = periods.dated_by_content(periods.with_year(layout), reading)
    layout = groups.dated_by_rows(layout, report)
    # A total's label under the second party would otherwise be given the first party above it.
    layout = groups.without_lone_sums(layout, reading, report, most=1)
    layout = parties.filled_down(layout, report)
    layout = groups.without_group_sums(repeats.with_pairs(layout, reading, report), report)
    return groups.without_lone_sums(layout, reading, report)


def _in_block(sheet: Sheet, reading: Reading, role: str) -> list[Layout]:
    plain = find_layout(sheet, reading, role)
    is_sure = plain and plain.kind != "nodes" and not plain.guessed
    if plain and plain.kind == "matrix" and has_figures(plain.sheet.headings):
        is_sure = plain.sheet.cells[0].is_unique  # else a row of figures was taken for codes
    if not (role or is_sure) and (pivot := pivots.as_list(sheet, reading)):
        return [pivot]
    if plain and _is_whole(plain):
        return [plain]

    def read(tables: list[Sheet]) -> list[Layout]:
        return [x for table in tables if (x := layout_of(table, reading, role))]

    if not role and (bare := parties.bare_matrix(sheet)):
        return [bare]
    flat = tiers.flattened(sheet)
    if (found := read(flat)) and not (plain and plain.kind == "matrix" and len(found) == 1):
        return found
    if plain and plain.kind != "nodes" and not plain.guessed:
        return [plain]
    for row, cells in enumerate(sheet.top[:20]):
        if sum(map(bool, cells)) < 2 or figures.is_entry(cells):
            continue
        if has_figures(cells):
            break
        table = sheet.below(row)
        if found := read(figures.by_item(table, reading)):
            return found
        both = None if role else parties.with_other_party(table, reading)
        if both and (found := read([both])):
            banks = both.cells.iloc[:, -1].unique()
            if len(banks) != 1:
                return found
            return [replace(found[0], guessed=True), *read(figures.in_head(sheet, row, banks[0]))]
    if (across := figures.banks_across(sheet, reading)) and (found := read([across])):
        return found
    return [plain] if plain else []


def _is_whole(layout: Layout) -> bool:
    """Whether one row of headings says all there is to say."""
    table = layout.sheet
    used = [table.headings[i] for i in (*layout.columns.values(), *layout.across)]
    if layout.guessed or any(table.headings.count(name) > 1 for name in used if name):
        return False
    if layout.kind == "matrix" or table.cells.empty:
        return True
    first = table.cells.iloc[0].tolist()
    if not has_figures(first) and any(
        c and not h for c, h in zip(first, table.headings, strict=True)
    ):
        return False
    amounts = [i for role, i in layout.columns.items() if role in schema.NUMBERS] + layout.across
    if not has_figures(first) and not first[0] and any(first[i] for i in amounts):
        return False
    return bool(amounts)


def _told_apart(layouts: list[Layout], report: Report) -> list[Layout]:
    """Tables on one sheet differ by the periods in their titles, or else by their titles."""
    result = []
    period = ""
    for layout in layouts:
        # A date over several banks' returns holds for each of them.
        period = periods.titled_period(layout.sheet) or (period if is_return(layout) else "")
        is_wide = layout.across and layout.kind != "matrix"
        if period and "period" not in layout.columns and not is_wide:
            layout = labelled(layout, "period", period)
        result.append(layout)
    undated = [
        i
        for i, x in enumerate(result)
        if x.kind in EXPOSURE_KINDS and not x.guessed and not {"period", "layer"} & set(x.columns)
    ]
    titles = [title for i in undated for title in result[i].sheet.titles[-1:]]
    if len(set(titles)) == len(undated) > 1:
        for i, title in zip(undated, titles, strict=True):
            result[i] = labelled(result[i], "layer", title)
        report.doubt(
            "layout",
            f"{layouts[0].sheet.place} has several tables of exposures: {', '.join(titles[:5])}.",
            "Each was read as a layer, and they add up. If they are versions of one table, keep "
            "one on the sheet.",
        )
    return result
