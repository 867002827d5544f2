"""Whose loss each row gives. Totals and notes are left out, and strangers are reported."""

import pandas as pd

from netcore.errors import AmbiguousError, InputError, Way, listed
from netcore.io.cells.dates import is_period
from netcore.io.cells.numbers import is_missing
from netcore.io.exposures.sums import words
from netcore.io.exposures.sums.figures import holds_figures
from netcore.io.exposures.sums.state import name_of
from netcore.io.losses.banks import Banks
from netcore.io.losses.table import LossTable
from netcore.io.reading import COLUMN, SAME, WHERE, Reading, ask
from netcore.io.report import Report
from netcore.words import count

_AVERAGE = words.any_of(
    "(?:weighted_|simple_)?(?:average|mean) median *durchschnitt mittelwert moyenne media "
    "promedio gemiddelde (?:banking_)?(?:system|sector)"
)
_MOST_NAMED = 8


def banks_by_row(table: LossTable, banks: Banks, reading: Reading, report: Report) -> pd.Series:
    """The id for each row that gives a loss to one of the dataset's banks."""
    sheet = table.sheet
    cells = sheet.cells[table.column]
    rows = sheet.cells[~is_missing(cells) & (cells != sheet.headings[table.column])]
    unwanted = {name.casefold() for name in reading.leave_out}
    ids: dict[int, str] = {}
    totals = []
    strangers: dict[int, str] = {}
    for row, texts in zip(rows.index, rows[table.naming].to_numpy().tolist(), strict=True):
        label = max(texts, key=len)
        if unwanted & {text.casefold() for text in texts}:
            continue
        if node := _one_bank(table, row, texts, banks):
            ids[row] = node
        elif _is_total(label) or (not label and row == rows.index[-1]):
            totals.append(row)
        elif any(map(str.isdigit, cells[row])) and label not in reading.keep:
            strangers[row] = label
    if totals:
        report.add(
            "rows left out",
            f"{sheet.place} has {count(len(totals), 'row')} of totals (row {listed(totals, 5)}).",
            "Left out.",
            len(totals),
        )
    if not ids:
        raise InputError(f"'{table.heading}' in {sheet.place} gives no loss for any known bank.")
    found = pd.Series(ids, dtype="str")
    _check_listed_once(table, found, banks, reading)
    _report_strangers(table, strangers, found, banks, report)
    return found


def _one_bank(table: LossTable, row: int, texts: list[str], banks: Banks) -> str:
    named = {node: text for text in texts if (node := banks.id_of(text))}
    if len(named) > 1:
        headings = [name_of(table.sheet, i) for i in table.naming]
        raise AmbiguousError(
            f"{table.sheet.where(row, table.naming[0])}: {listed(named.values())} are different "
            f"banks in this dataset. Mend the row, or choose the {ask(COLUMN, 'id=HEADING')}.",
            [Way(f"Go by {heading}", "column", f"id={heading}") for heading in headings],
        )
    return next(iter(named), "")


def _is_total(label: str) -> bool:
    kind = words.kind_of(label)
    if kind == "subtotal" and words.FIRM.search(words.bare(label)):
        return False  # Total Bank plc
    return bool(kind or _AVERAGE.fullmatch(words.bare(label)))


def _check_listed_once(table: LossTable, ids: pd.Series, banks: Banks, reading: Reading) -> None:
    """Two rows may be two scenarios, two years or a slip, so only she can have them added up."""
    sheet = table.sheet
    wanted = {heading.casefold() for heading in reading.add_up}
    added = [i for i in sheet.cells if name_of(sheet, i).casefold() in wanted]
    twice = ids[sheet.cells.loc[ids.index, added].assign(bank=ids).duplicated(keep=False)]
    if twice.empty:
        return
    rows = twice.index[twice == twice.iloc[0]]
    problem = (
        f"{banks.labels[twice.iloc[0]]} is listed more than once in {sheet.place}, in cells "
        f"{listed((sheet.cell(row, table.naming[0]) for row in rows), 4)}."
    )
    ways = []
    for i in sheet.cells.columns.difference([table.column, *table.naming]):
        values = [value for value in sheet.cells.loc[ids.index, i].unique() if value]
        is_shared = len(values) < len(ids) or not holds_figures(sheet, i)
        if len(values) <= 12 and is_shared and sheet.cells.loc[rows, i].nunique() > 1:
            ways += [Way(f"Keep only {x}", "where", f"{name_of(sheet, i)}={x}") for x in values]
            if all(map(is_period, values)):
                ways.append(Way(f"Add up across {name_of(sheet, i)}", "add_up", name_of(sheet, i)))
    if ways:
        raise AmbiguousError(f"{problem} Choose {ask(WHERE, 'HEADING=VALUE')}.", ways)
    raise InputError(f"{problem} Keep one row for each bank.")


def _report_strangers(
    table: LossTable, strangers: dict[int, str], ids: pd.Series, banks: Banks, report: Report
) -> None:
    without = sorted(set(banks.labels) - set(ids))
    for row, text in list(strangers.items())[:_MOST_NAMED]:
        where = table.sheet.where(row, table.naming[0])
        if not text:
            message = "A loss has no bank beside it."
            report.doubt("unknown banks", message, "Left out. Fill in the name.", 1, where)
            continue
        message = f"'{text[:80]}' is not a bank of this dataset."
        ways = [Way(f"{text} is another bank", "keep", text)]
        if near := banks.nearest(text, without):
            message += f" Did you mean {banks.labels[near]}?"
            ways.insert(0, Way(f"{text} is {banks.labels[near]}", "same", f"{text}={near}"))
        action = f"Its loss is left out. Mend the name, or set {ask(SAME, 'NAME=NAME')}."
        report.doubt("unknown banks", message, action, 1, where, ways)
    if more := list(strangers.values())[_MOST_NAMED:]:
        report.doubt(
            "unknown banks",
            f"Not in this dataset either: {listed(more, 20)}.",
            "Their losses are left out. Use the dataset's own ids or names.",
            len(more),
        )
