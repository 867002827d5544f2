"""Columns that divide a pair's rows: chosen values, sides, and those that were not understood."""

from dataclasses import replace

import pandas as pd

from netcore import schema
from netcore.errors import AmbiguousError, Way, listed, unknown
from netcore.io.cells.dates import is_period
from netcore.io.exposures.content import numbers_rows
from netcore.io.exposures.layout import Layout
from netcore.io.exposures.sums import speech, words
from netcore.io.exposures.sums.figures import holds_figures
from netcore.io.exposures.sums.state import Settled, explained, free_columns, name_of
from netcore.io.exposures.supervisory.headings import columns_in
from netcore.io.reading import ADD_UP, WHERE, Reading, ask, pairs_in
from netcore.io.report import Report
from netcore.words import count

_KEYS = ("period", "lender", "borrower", "layer", "buyer", "seller", "reference")
_MOST_VALUES = 40
_INITIALS = ({"a", "l"}, {"a", "p"}, {"c", "l"})
_SIDE = words.any_of("side seite sens lado lato position a_l a_p")


def chosen_rows(layout: Settled, reading: Reading, report: Report) -> Settled:
    """Several values for one heading are alternatives."""
    wanted: dict[str, list[str]] = {}
    for heading, value in pairs_in(reading, WHERE):
        wanted.setdefault(heading.casefold(), []).append(value)
    for i in range(len(layout.sheet.headings)) if wanted else ():
        sheet = layout.sheet
        if not (values := wanted.get(name_of(sheet, i).casefold())):
            continue
        kept = sheet.cells[i].str.casefold().isin([value.casefold() for value in values])
        if not kept.any():
            raise unknown(f"value of {name_of(sheet, i)}", values[0], sheet.cells[i].unique()[:200])
        if not kept.all():
            report.mark(sheet.place, "left out", sheet.cells.index[~kept])
            report.add(
                "rows left out",
                f"{sheet.place} has {count((~kept).sum(), 'row')} where {name_of(sheet, i)} is not "
                f"{' or '.join(values)}.",
                "Left out, as you chose.",
                (~kept).sum(),
            )
        layout = replace(layout, sheet=sheet.rows(kept))
    return layout


def without_row_numbers(layout: Settled) -> Settled:
    """They neither sort the rows nor add to a claim. Deals' numbers still tell deals apart."""
    sheet = layout.sheet
    found = [i for i in free_columns(layout)[:2] if numbers_rows(sheet, i)]
    found = [i for i in found if not words.VIEW.search(words.folded(sheet.headings[i]))]
    return explained(layout, *(i for i in found if not _is_deal_number(sheet.headings[i])))


def labels_of(layout: Settled) -> dict[int, list[str]]:
    """The values of each column that sorts the rows into a few kinds."""
    layer = [i for role, i in layout.columns.items() if role == "layer"]
    values = {i: layout.sheet.cells[i].unique() for i in [*layer, *free_columns(layout)]}
    return {i: [x for x in some if x] for i, some in values.items() if len(some) <= _MOST_VALUES}


def side_column(layout: Settled, labels: dict[int, list[str]]) -> tuple[Settled, pd.Series] | None:
    """Which rows are liabilities, if a column says of each whether it is one."""
    for i, values in labels.items():
        sides = {value: speech.side_in(value) for value in values}
        heading = layout.sheet.headings[i]
        names_sides = _SIDE.search(words.folded(heading)) or speech.OWES.search(
            words.folded(heading)
        )
        if names_sides and {value.casefold() for value in values} in _INITIALS:
            sides = {value: value.casefold() in "lp" for value in values}
        if set(sides.values()) != {True, False}:
            continue
        if len({words.folded(value).removesuffix("s") for value in values}) > 2:
            continue
        owes = layout.sheet.cells[i].isin([value for value in values if sides[value]])
        roles = {role: column for role, column in layout.columns.items() if column != i}
        return explained(replace(layout, columns=roles), i), owes
    return None


def divisions(layout: Settled, labels: dict[int, list[str]], reading: Reading) -> list[int]:
    """Columns whose rows may be added, and so may hold a total of their own."""
    added = {heading.casefold() for heading in reading.add_up}
    return [
        i
        for i, values in labels.items()
        if i in free_columns(layout)
        and any(words.kind_of(value) in ("total", "part") for value in values)
        and (name_of(layout.sheet, i).casefold() in added or _is_breakdown(layout, i))
    ]


def _is_breakdown(layout: Settled, column: int) -> bool:
    name = words.folded(layout.sheet.headings[column])
    return bool(words.DETAIL.search(name)) and not words.REMARK.search(name)


def check_understood(layout: Settled, labels: dict[int, list[str]], reading: Reading) -> None:
    """Stops rather than add rows that differ in a column whose meaning is not known."""
    sheet = layout.sheet
    settled = {heading.casefold() for heading in reading.add_up}
    settled |= {heading.casefold() for heading, _ in pairs_in(reading, WHERE)}
    keys = [layout.columns[role] for role in _KEYS if role in layout.columns]
    suspects = [i for i in free_columns(layout) if not _is_detail(layout, i)]
    layer = layout.columns.get("layer", -1)
    if "layer" not in reading.mapping and _are_views(labels.get(layer, [])):
        suspects.append(layer)
    suspects = [i for i in suspects if name_of(sheet, i).casefold() not in settled]
    if not suspects:
        return
    cells = sheet.cells[sheet.cells[layout.columns[_party(layout)]] != ""]
    deals = [i for i in free_columns(layout) if _is_deal_number(sheet.headings[i])]
    for i in sorted(suspects, key=lambda i: i not in labels):
        is_view = words.VIEW.search(words.folded(sheet.headings[i])) or _are_views(
            labels.get(i, [])
        )
        same = [key for key in [*keys, *([] if is_view else deals)] if key != i]
        rows = cells[cells.duplicated(same, keep=False)].drop_duplicates([*same, i])
        rows = rows[rows.duplicated(same, keep=False)]
        if len(rows) and (is_view or not _is_particular(layout, i)):
            raise _not_understood(layout, i, rows[i])


def _party(layout: Settled) -> str:
    return "lender" if "lender" in layout.columns else "buyer"


def _are_views(values: list[str]) -> bool:
    """Gross and net, or assets and liabilities, are views of a claim and not parts of it."""
    names = [words.folded(value) for value in values]
    measures = [x for x in names if words.MEASURE.search(x) and not words.INSTRUMENT.search(x)]
    sides = {speech.side_in(value) for value in values}
    return (bool(measures) and len(values) > 1) or {True, False} <= sides


def _is_deal_number(heading: str) -> bool:
    name = words.folded(heading)
    if words.NUMBER.search(name):
        return bool(words.DEAL.search(name)) or not words.NUMBER.sub("", name).strip()
    return bool(words.DEAL.fullmatch(name)) or heading == "#"


def _is_detail(layout: Settled, column: int) -> bool:
    heading = layout.sheet.headings[column]
    name = words.folded(heading)
    if words.SECURITY.search(name):
        return True  # claims on one borrower are secured in different ways
    if words.VIEW.search(name):
        return False
    is_amount = words.MEASURE.search(name) or words.INSTRUMENT.search(name)
    if (is_amount or words.kind_of(heading)) and holds_figures(layout.sheet, column):
        return True
    return bool(words.DETAIL.search(name) or words.DEAL.search(name) or _is_deal_number(heading))


def _is_particular(layout: Settled, column: int) -> bool:
    """Figures, dates or codes that seldom recur describe a row, and do not sort the rows."""
    cells = layout.sheet.cells[column]
    cells = cells[cells != ""]
    if not cells.str.contains(r"\d").all() or cells.str.count(" ").max() > 2:
        return False
    if cells.nunique() > max(3, len(cells) / 2):
        return True
    is_small = cells.str.fullmatch(r"\d").all() or all(map(is_period, cells.unique()[:50]))
    return holds_figures(layout.sheet, column) and not is_small


def _not_understood(layout: Settled, column: int, cells: pd.Series) -> AmbiguousError:
    sheet = layout.sheet
    name = name_of(sheet, column)
    values = [value for value in sheet.cells[column].unique()[:_MOST_VALUES] if value]
    ways = [Way(f"Keep only {value}", "where", f"{name}={value}") for value in values[:12]]
    shown = listed((f"'{value[:60]}'" for value in values), 6)
    return AmbiguousError(
        f"Rows for the same pair differ in '{name}' ({sheet.where(cells.index[0], column)}), "
        f"which holds {shown}. Adding them could count a claim twice. Choose "
        f"{ask(WHERE, 'HEADING=VALUE')} or, if they are parts of one claim, "
        f"{ask(ADD_UP, 'HEADING')}.",
        [*ways, Way(f"Add up across {name}", "add_up", name)],
    )


def is_by_deal(layout: Settled, reading: Reading) -> bool:
    has_details = bool(free_columns(layout) or columns_in(layout, reading))
    return has_details and not layout.sheet.cells.duplicated().any()


def check_listed_once(layout: Layout) -> None:
    """Stops if a column tells apart two sets of figures, such as solo and consolidated."""
    if layout.kind != "nodes":
        return
    sheet = layout.sheet
    keys = [i for role, i in layout.columns.items() if role in ("id", "name", "period")]
    money = [i for role, i in layout.columns.items() if role in schema.NUMBERS] + layout.across
    rows = sheet.cells[sheet.cells[layout.columns["id"]] != ""]
    rows = rows[rows.duplicated(keys, keep=False)]
    if rows.empty or not any(
        rows[rows[i] != ""].drop_duplicates([*keys, i]).duplicated(keys).any() for i in money
    ):
        return
    for i in (i for i in rows.columns if i not in (*layout.columns.values(), *layout.across)):
        values = [value for value in sheet.cells[i].unique() if value]
        if len(values) > 12 or holds_figures(sheet, i) or rows.duplicated([*keys, i]).any():
            continue
        name = name_of(sheet, i)
        raise AmbiguousError(
            f"Banks are listed more than once, in rows that differ in '{name}' "
            f"({sheet.where(rows.index[0], i)}), which holds {listed(values, 6)}. Choose "
            f"{ask(WHERE, 'HEADING=VALUE')}.",
            [Way(f"Keep only {value}", "where", f"{name}={value}") for value in values],
        )
