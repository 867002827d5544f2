"""Lists with several columns of amounts: one for each instrument, or one for each side."""

from dataclasses import replace

import numpy as np

from netcore.errors import Way, listed
from netcore.io.exposures.sums import speech, words
from netcore.io.exposures.sums.figures import agree, figures, holds_figures, last_place, telling
from netcore.io.exposures.sums.state import Settled, explained, first_cell, free_columns
from netcore.io.reading import COLUMN, Reading, ask
from netcore.io.report import Report
from netcore.words import number


def amount_columns(layout: Settled, reading: Reading) -> list[int]:
    """Those that could be added to one another, as gross and net or a rate cannot."""
    if layout.kind != "links" or layout.across or "amount" in reading.mapping:
        return []
    sheet = layout.sheet
    free = [i for i in free_columns(layout) if sheet.headings[i] and holds_figures(sheet, i)]
    free = [i for i in free if _is_addable(sheet.headings[i])]
    return sorted([*free, *(i for role, i in layout.columns.items() if role == "amount")])


def _is_addable(heading: str) -> bool:
    name = words.bare(heading)
    if words.kind_of(heading) == "part" or words.NUMBER.search(name) or "%" in heading:
        return False
    is_rate = any(word in name.split() for word in ("rate", "spread", "maturity"))
    if words.INSTRUMENT.search(name) and (not is_rate or "swap" in name or "deriv" in name):
        return not words.MEASURE.search(name)
    return not (words.DETAIL.search(name) or words.MEASURE.search(name))


def side_columns(layout: Settled, columns: list[int]) -> tuple[int, int] | None:
    """The column of claims and the column of liabilities, if there is one of each."""
    sides = [speech.side_in(layout.sheet.headings[i]) for i in columns]
    if sides.count(True) != 1:
        return None
    if False not in sides:  # "Loans" beside "Borrowings"
        names = [words.folded(layout.sheet.headings[i]) for i in columns]
        lent = [bool(speech.EXPOSURE.search(name)) for name in names]
        sides = [
            side or (False if is_lent else None) for side, is_lent in zip(sides, lent, strict=True)
        ]
    if sides.count(False) != 1:
        return None
    return columns[sides.index(False)], columns[sides.index(True)]


def of_column(layout: Settled, column: int, siblings: list[int]) -> Settled:
    """A blank among several amounts means that there is none of that kind."""
    roles = {role: i for role, i in layout.columns.items() if role != "short_term"}
    sheet = layout.sheet.rows(~layout.sheet.cells[column].isin(["", "-", "–", "—"]))
    return explained(replace(layout, sheet=sheet, columns=roles | {"amount": column}), *siblings)


def as_layers(
    layout: Settled, columns: list[int], reading: Reading, report: Report
) -> list[Settled]:
    if len(columns) < 2:
        return [layout]
    sheet = layout.sheet
    names = {i: sheet.headings[i] for i in columns}
    values = dict(zip(columns, np.nan_to_num(figures(sheet, columns, reading)).T, strict=True))
    totals = [i for i in columns if words.kind_of(names[i]) in ("total", "subtotal")]
    known = [i for i in columns if i not in totals and _is_instrument(names[i])]
    given = [i for role, i in layout.columns.items() if role == "amount" and i not in known]
    whole = max(totals or given or columns, key=lambda i: values[i].sum())
    others = [i for i in columns if i != whole and i not in totals]
    for parts in (others, known):
        adds_up = len(parts) > 1 and whole not in parts and _fits(values, whole, parts).all()
        if adds_up and (totals or known or telling(values[whole]) >= 4):
            return _layers(layout, parts, [whole, *totals], report)
    if not totals and not given:
        if len(known) < 2:
            return [layout]
        if unknown := [i for i in columns if i not in known]:
            message = f"{listed(names[i] for i in unknown)} in {sheet.place} may hold claims too."
            ways = [Way(f"Read only {names[i]}", "column", f"amount={names[i]}") for i in unknown]
            action = "Not used. Give it an instrument's name to make it a layer."
            report.doubt("columns", message, action, 0, first_cell(sheet, unknown[0]), ways)
        return _layers(layout, known, [], report)
    if len(known) > 1 and totals:
        parts = max((known, others), key=lambda some: _fits(values, whole, some).sum())
        row = int(_fits(values, whole, parts).argmin())
        report.doubt(
            "totals",
            f"'{names[whole]}' in {sheet.place} is {number(values[whole][row])}, but its parts add "
            f"up to {number(sum(values[i][row] for i in parts))}.",
            f"Used the parts. To use the total, choose the {ask(COLUMN, 'amount=HEADING')}.",
            where=sheet.where(sheet.cells.index[row], whole),
            ways=[Way(f"Use {names[whole]}", "column", f"amount={names[whole]}")],
        )
        return _layers(layout, parts, totals, report)
    if totals and not given:
        return [replace(layout, columns=layout.columns | {"amount": whole})]
    return [layout]


def _is_instrument(heading: str) -> bool:
    name = words.folded(heading)
    return bool(words.INSTRUMENT.search(name) or words.OTHER.search(name))


def _fits(values: dict[int, np.ndarray], whole: int, parts: list[int]) -> np.ndarray:
    added = np.sum([values[i] for i in parts], axis=0)
    return agree(values[whole], added, len(parts), last_place(np.append(values[whole], added)))


def _layers(layout: Settled, parts: list[int], totals: list[int], report: Report) -> list[Settled]:
    sheet = layout.sheet
    names = [sheet.headings[i] for i in parts]
    action = "Read as layers."
    if totals:
        action += f" '{sheet.headings[totals[0]]}' is their total, and is left out."
        report.mark(sheet.place, "total", letters=[sheet.letter(i) for i in dict.fromkeys(totals)])
    report.add(
        "layers", f"{sheet.place} has a column each for {listed(names)}.", action, len(parts)
    )
    return [
        replace(of_column(layout, i, [*parts, *totals]), instrument=name.split(" (")[0])
        for i, name in zip(parts, names, strict=True)
    ]
