"""What one sheet of a workbook says of another: a cover's date, a key to codes, a summary."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from netcore import schema
from netcore.errors import listed
from netcore.io import headings
from netcore.io.cells.dates import ends_month
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.ids import Tables
from netcore.io.exposures.layout import EXPOSURE_KINDS, Layout
from netcore.io.exposures.reshape.book import banks_in
from netcore.io.exposures.reshape.edit import is_return, with_cells, with_column
from netcore.io.exposures.reshape.parties import owner
from netcore.io.exposures.reshape.periods import named_period, period_of
from netcore.io.report import Report
from netcore.units import folded

_MOST_COVER_ROWS = 40
_SUMMARY = re.compile(
    r"\btop|pivot|summar|largest|overview|ubersicht|zusammenf|grosste|synthese|resum|\btcd\b"
    r"|riepilog|sintesi|dinamica|draaitabel|overzicht|samenvat|mayores|maiores|principal"
)


def as_returns(layouts: list[Layout]) -> list[Layout]:
    """Counterparties by period, on a sheet named for one of the banks, are that bank's claims."""

    def as_return(layout: Layout) -> Layout:
        table = layout.sheet
        if layout.kind != "nodes" or not layout.across:
            return layout
        column = layout.columns["id"]
        roles = headings.assign(("lender", "borrower"), [table.headings[column]], {})
        if not roles or owner(table).casefold() not in banks_in(layouts):
            return layout
        side = next(iter(roles))
        other = "lender" if side == "borrower" else "borrower"
        columns = {side: column, other: len(table.headings)}
        table = with_column(table, other.title(), owner(table))
        return Layout(table, "links", columns, layout.across, guessed=True)

    return _named_by_files(list(map(as_return, layouts)))


def _named_by_files(layouts: list[Layout]) -> list[Layout]:
    """Returns on one template share a sheet's name, so each file's name says whose it is."""
    returns = [x for x in layouts if is_return(x) and x.kind == "links" and x.sheet.name]
    if len({x.sheet.file for x in returns}) < 2:
        return layouts
    own = {c.casefold() for x in returns for c in x.sheet.cells.iloc[:, -1].unique()}
    others = {c.casefold() for x in returns for c in x.sheet.cells.iloc[:, :-1].to_numpy().ravel()}
    banks = {x.sheet.file: owner(replace(x.sheet, name="", titles=())) for x in returns}
    if len(own) > 1 or own & others or not others & {bank.casefold() for bank in banks.values()}:
        return layouts

    def named(layout: Layout) -> Layout:
        table = layout.sheet
        if not any(layout is other for other in returns):
            return layout
        bank = pd.Series(banks[table.file], table.cells.index, dtype="str")
        return replace(layout, sheet=with_cells(table, len(table.headings) - 1, bank))

    return list(map(named, layouts))


def dated_by_cover(layouts: list[Layout], sheets: Sequence[Sheet], report: Report) -> list[Layout]:
    """Exposures with no period take the one month's or quarter's end that their cover names."""
    used = {layout.sheet.place for layout in layouts}
    undated = [
        x
        for x in layouts
        if x.kind in EXPOSURE_KINDS
        and "period" not in x.columns
        and (x.kind == "matrix" or not x.across)
        and not named_period(x.sheet)
    ]
    covers: dict[str, dict[str, str]] = {x.sheet.file: {} for x in undated}
    for sheet in sheets:
        if sheet.file in covers and sheet.place not in used and len(sheet.top) <= _MOST_COVER_ROWS:
            period = period_of([cell for row in sheet.top for cell in row if cell])
            if ends_month(period):
                covers[sheet.file][period] = sheet.place
    dated = {
        x.sheet.file
        for x in layouts
        if x.kind in EXPOSURE_KINDS and not any(x is other for other in undated)
    }
    if dated & set(covers) or any(len(found) != 1 for found in covers.values()):
        return layouts
    periods = {}
    for file, found in covers.items():
        periods[file], place = found.popitem()
        report.add("periods", f"{place} is dated {periods[file]}.", "Taken as the period.")

    def with_title(layout: Layout) -> Layout:
        table = layout.sheet
        if table.file not in periods or named_period(table):
            return layout
        return replace(layout, sheet=replace(table, titles=(periods[table.file], *table.titles)))

    return list(map(with_title, layouts))


def without_group_names(layouts: list[Layout], report: Report) -> list[Layout]:
    """Rows such as "Large banks" head the banks' figures, and are in no exposure."""

    def without(layout: Layout) -> Layout:
        table = layout.sheet
        if layout.kind != "nodes" or not table.name or table.cells.empty:
            return layout
        own = table.cells[[i for i in table.cells.columns if table.letter(i)]]
        alone = (own != "").sum(axis=1) == 1
        heads = alone & ~alone.shift(-1, fill_value=True)
        if heads.sum() < 2 or not heads.iloc[0]:
            return layout
        names = own[heads].max(axis=1)
        parties = banks_in([x for x in layouts if x.kind in EXPOSURE_KINDS])
        if not parties or names.str.casefold().isin(parties).any():
            return layout
        report.mark(table.place, "note", names.index)
        report.add("layout", f"{table.place} has groups: {listed(names, 4)}.", "Not read as banks.")
        return replace(layout, sheet=table.rows(~heads))

    return list(map(without, layouts))


def through_keys(layouts: list[Layout], report: Report) -> list[Layout]:
    """Figures by name meet exposures by code, or the reverse, where a table gives both."""
    nodes = [x for x in layouts if x.kind == "nodes"]
    if len(nodes) < 2:
        return layouts
    parties = banks_in([x for x in layouts if x.kind in EXPOSURE_KINDS])
    keys = [x for x in nodes if banks_in([x]) & parties]

    def translated(layout: Layout) -> Layout:
        if layout.kind != "nodes" or (own := banks_in([layout])) & parties:
            return layout
        ids = layout.sheet.cells[layout.columns["id"]]
        for key in keys:
            cells = key.sheet.cells
            figures = [i for role, i in key.columns.items() if role in schema.NUMBERS] + key.across
            for column in cells.columns.difference(figures):
                pairs = set(
                    zip(cells[column].str.casefold(), cells[key.columns["id"]], strict=True)
                )
                known = {name: code for name, code in pairs if name in own}
                is_one_each = len(known) == sum(name in own for name, _ in pairs)
                if is_one_each and len(known) > len(own) / 2:
                    report.add(
                        "ids",
                        f"{layout.sheet.place} and the exposures name the banks differently.",
                        f"Matched through {key.sheet.place}.",
                    )
                    codes = ids.str.casefold().map(known).fillna(ids)
                    table = with_cells(layout.sheet, layout.columns["id"], codes)
                    return replace(layout, sheet=table)
        return layout

    return list(map(translated, layouts))


def without_summaries(
    layouts: list[Layout], parts: list[Tables], report: Report
) -> tuple[list[Layout], list[Tables]]:
    """A pivot table or a list of the largest claims repeats another sheet, figure for figure."""
    kept = dict(enumerate(layouts))
    exposures = [i for i in kept if layouts[i].kind in EXPOSURE_KINDS]
    for i in reversed(exposures):
        table = layouts[i].sheet
        is_named = _SUMMARY.search(folded(" ".join((table.name, *table.titles))))
        for j in exposures:
            source = layouts[j].sheet
            if j not in kept or source.file != table.file or source.place == table.place:
                continue
            is_pivot = layouts[j].kind == "links" and (
                layouts[i].kind == "matrix" or not table.letter(0)  # see `pivots`
            )
            if (is_named or is_pivot) and repeats_claims(
                parts[i]["exposures"], parts[j]["exposures"]
            ):
                report.findings[:] = [f for f in report.findings if table.place not in f.message]
                report.add(
                    "sheets",
                    f"{table.place} repeats claims of sheet '{source.name}'.",
                    "Counted once.",
                )
                report.mark(table.place, "left out")
                parts[i] = {name: rows for name, rows in parts[i].items() if name == "nodes"}
                del kept[i]
                break
    return list(kept.values()), parts


def repeats_claims(summary: pd.DataFrame, source: pd.DataFrame) -> bool:
    pair = ["lender", "borrower"]
    summary = summary[summary["amount"] > 0]
    if len(summary) < 2 or ("period" in summary and "period" not in source):
        return False
    periods = [source]
    if "period" in summary:
        pair.append("period")
    elif "period" in source:
        periods += [rows for _, rows in source.groupby("period")]
    own = summary.groupby(pair)["amount"].sum()
    return any(
        np.allclose(rows.groupby(pair)["amount"].sum().reindex(own.index), own) for rows in periods
    )
