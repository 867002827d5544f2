"""Which of a sheet's two parties is owed, from its words."""

import re
from dataclasses import replace

from netcore.errors import Way
from netcore.io import headings
from netcore.io.exposures.sums import speech
from netcore.io.exposures.sums.state import Settled, first_cell
from netcore.io.exposures.sums.words import folded, kind_of
from netcore.io.reading import DIRECTION, Reading, ask
from netcore.io.report import Report

WAYS = tuple(Way(DIRECTION.options[v], "direction", v) for v in ("first-lends", "first-owes"))

# The headings that the first release knew. Users of --swap chose it by how those were read.
_ENDING = "(?:s|id|code|lei|iso|name)?"
_WAS_LENDER = re.compile(
    "(?:lender|creditor|reporter|lendingbank|creditorbank|reporting(?:bank|country|institution)?|"
    "lendingcountry|holder|glaubiger|kreditgeber|preteur|creancier|acreedor|prestamista|from|"
    f"source|origin|src|bank|node|institution|entity|id|code|lei){_ENDING}"
)
_WAS_BORROWER = re.compile(
    "(?:borrower|debtor|counterparty(?:bank|country)?|borrowing(?:bank|country)|debtorbank|"
    "counterpart|obligor|schuldner|kreditnehmer|emprunteur|debiteur|deudor|prestatario|to|target|"
    f"destination|dst){_ENDING}"
)


def directed(layout: Settled, notes: list[str], reading: Reading, report: Report) -> Settled:
    """`notes` are texts in the table's body that may say what its figures are."""
    if layout.kind == "matrix":
        return _matrix(layout, notes, reading, report)
    lender, borrower = layout.columns["lender"], layout.columns["borrower"]
    if reading.direction != "auto":
        wrong = (lender < borrower) == (reading.direction == "first-owes")
        return turned_round(layout) if wrong else layout
    if {"lender", "borrower"} & set(reading.mapping):
        return layout
    names = layout.sheet.headings
    amount = [names[layout.columns["amount"]]] if "amount" in layout.columns else []
    texts = [*amount, *notes]
    backwards = parties_backwards(layout)
    if backwards is not None:
        said = _said(layout, texts, Report())
        layout = replace(layout, mirror=bool(said))
    else:
        backwards = _said(layout, texts, report)
        layout = replace(layout, mirror=bool(backwards))
    if backwards is None and not speech.REPORTER.search(
        folded(f"{names[lender]} {names[borrower]}")
    ):
        layout = replace(layout, unsaid=first_cell(layout.sheet, lender))
    layout = turned_round(layout) if backwards else layout
    return replace(layout, turned=layout.columns["lender"] != _released_lender(layout))


def parties_backwards(layout: Settled) -> bool | None:
    """Whether the parties' own headings say that the column taken for the lender owes."""
    names = layout.sheet.headings
    first, second = (speech.role_in(names[layout.columns[r]]) for r in ("lender", "borrower"))
    if first == second:
        return None
    return first if first is not None else not second


def turned_round(layout: Settled) -> Settled:
    roles = layout.columns
    sides = {"lender": roles["borrower"], "borrower": roles["lender"]}
    return replace(layout, columns=roles | sides)


def _released_lender(layout: Settled) -> int:
    left, right = sorted(layout.columns[role] for role in ("lender", "borrower"))
    first, second = (headings.plain(layout.sheet.headings[i]) for i in (left, right))
    if _WAS_BORROWER.fullmatch(first) and _WAS_LENDER.fullmatch(second):
        return right
    return left


def _matrix(layout: Settled, notes: list[str], reading: Reading, report: Report) -> Settled:
    sheet = layout.sheet
    corner = sheet.headings[layout.columns["lender"]]
    side = re.split(r"[\\/|]", corner)[0]
    as_read = bool(headings.candidates("borrower", [side]))
    if reading.direction != "auto":
        return replace(layout, transposed=as_read != (reading.direction == "first-owes"))
    was = bool(_WAS_BORROWER.fullmatch(headings.plain(side)))
    margins = [name for name in sheet.headings if kind_of(name) in ("total", "subtotal")]
    owes = speech.corner_owes(corner)
    named = owes is not None and speech.side_in(corner) is None
    said = _said(layout, [corner, *notes, *margins], Report() if named else report)
    if owes is None and said is not None:
        owes = said != bool(as_read and speech.REPORTER.search(folded(side)))
    if owes is None and not speech.REPORTER.search(folded(corner)):
        layout = replace(layout, unsaid=first_cell(sheet, layout.columns["lender"]))
    owes = as_read if owes is None else owes
    return replace(layout, transposed=owes != as_read, turned=owes != was, mirror=bool(said))


def _said(layout: Settled, texts: list[str], report: Report) -> bool | None:
    """Whether the first party owes. The words nearest to the figures count for most."""
    sheet = layout.sheet
    texts = [*texts, *sheet.titles, sheet.name, re.sub(r"\.\w+$", "", sheet.file)]
    said = [(text, owes) for text in texts if (owes := speech.rows_owe(text[:400])) is not None]
    if not said:
        return False if any(speech.EXPOSURE.search(folded(text)) for text in texts) else None
    spelt_out = [pair for pair in said if speech.names_an_axis(pair[0])]
    text, owes = (spelt_out or said)[0]
    who = "each row" if layout.kind == "matrix" else "the first party"
    action = (
        f"Read as: {who} {'owes' if owes else 'is owed'}. To change that, see {ask(DIRECTION)}."
    )
    where = first_cell(sheet, layout.columns["lender"])
    against = [other for other, says in spelt_out or said if says != owes and other != texts[-1]]
    if against:
        message = f"{sheet.place} says both '{text[:80]}' and '{against[0][:80]}'."
        report.doubt("direction", message, action, 0, where, WAYS)
    elif owes:
        report.add("direction", f"{sheet.place} says '{text[:80]}'.", action, 0, where, WAYS[:1])
    return owes
