"""Lists with a column for each band of maturity. The bands are parts of one claim."""

import re
from dataclasses import replace

import numpy as np

from netcore.errors import Way, listed
from netcore.io.exposures.sums import amounts, speech, words
from netcore.io.exposures.sums.figures import agree, figures, holds_figures, last_place
from netcore.io.exposures.sums.state import Settled, explained, first_cell, free_columns
from netcore.io.reading import COLUMN, Reading, ask
from netcore.io.report import Report
from netcore.words import number

_SPAN = re.compile(
    r"(?:\d|\b(?:one|three|six|twelve|five|a|un|une|ein\w*)\b) ?(?:[dwmyjta]|wks?|mths?|mos?|yrs?"
    r"|days?|weeks?|months?|years?|tage?n?|wochen?|monate?n?|jahre?n?|jours?|semaines?|mois|ans?"
    r"|dias?|semanas?|mes|meses|anos?|giorn[oi]|mes[ei]|ann[oi]|dagen|weken|maand(?:en)?|jaar"
    r"|dni|mies\w*|rok\w*|lat|manad\w*|ar)\b"
)
_NAMED = words.any_of(
    "o_n t_n overnight (?:on_)?demand (?:at_)?sight (?:at|on)_call taglich* a_vue jour_le_jour "
    "a_(?:la_)?vista direct_opeisbaar (?:short|medium|long)_term (?:kurz|mittel|lang)fristig* "
    "(?:court|moyen|long)_terme (?:corto|medio|largo)_plazo (?:breve|medio|lungo)_termine "
    "(?:curto|longo)_prazo undated perpetual (?:no|open|undefined)_maturity unbefristet* "
    "indetermin*"
)
_RANGE = re.compile(r"\d{1,3} ?[-–] ?\d{1,3}|[<>≤≥]=? ?\d{1,3}|\d{1,3}\+")
_ALONE = ("on", "call", "term", "open", "longer")
_UP_TO = re.compile(r"(?i)^\W*?(?:<|≤|up to|within|bis|jusqu|hasta|fino|at[eé] |tot )")


def as_parts(layout: Settled, reading: Reading, report: Report) -> list[Settled]:
    """A layout for each band, or one for their total. None if the table has no bands."""
    if layout.kind != "links" or layout.across or "amount" in reading.mapping:
        return []
    sheet = layout.sheet
    names = sheet.headings
    roles = [i for role, i in layout.columns.items() if role in ("amount", "short_term")]
    columns = sorted(i for i in (*free_columns(layout), *roles) if names[i])
    bands = [i for i in columns if is_band(names[i])]
    if bands:  # "0-7" beside "8-30 days"
        bands = [i for i in columns if i in bands or _RANGE.fullmatch(names[i])]
    bands = [i for i in bands if holds_figures(sheet, i) or _is_blank(layout, i)]
    if len(bands) < 2 or len({speech.side_in(names[i]) for i in bands}) > 1:
        return []
    others = [i for i in amounts.amount_columns(layout, reading) if i not in bands]
    totals = [i for i in others if words.kind_of(names[i]) == "total"]
    wholes = totals or [i for i in others if i in roles]
    values = np.nan_to_num(figures(sheet, [*bands, *wholes[:1]], reading))
    if wholes:
        added = values[:, :-1].sum(axis=1)
        fits = agree(values[:, -1], added, len(bands), last_place(values.ravel()))
        if totals and not fits.all():
            row = int(fits.argmin())
            report.doubt(
                "totals",
                f"'{names[wholes[0]]}' in {sheet.place} is {number(values[row, -1])}, but its "
                f"maturities add up to {number(added[row])}.",
                f"Used the total. To change that, choose the {ask(COLUMN, 'amount=HEADING')}.",
                where=sheet.where(sheet.cells.index[row], wholes[0]),
                ways=[Way("The total is right", "column", f"amount={names[wholes[0]]}")],
            )
        _say(layout, bands, f"'{names[wholes[0]]}' is the whole claim.", report)
        return [explained(replace(layout, columns=layout.columns | {"amount": wholes[0]}), *bands)]
    if _are_cumulative([names[i] for i in bands], values):
        return []
    if others:
        message = f"{listed(names[i] for i in others)} in {sheet.place} may hold claims too."
        ways = [Way(f"Read only {names[i]}", "column", f"amount={names[i]}") for i in others]
        action = "Not used. Give it a maturity for its heading to add it."
        report.doubt("columns", message, action, 0, first_cell(sheet, others[0]), ways)
    _say(layout, bands, "Added up, as parts of one claim.", report)
    # Beside a currency, the "m" of "1-3 m" would be taken for millions.
    closed = tuple(
        re.sub(r"(?i)(?<=\d) (?=m\b)", "", name) if i in bands else name
        for i, name in enumerate(names)
    )
    is_distinct = not sheet.cells.duplicated().any()
    layout = replace(layout, sheet=replace(sheet, headings=closed), by_deal=is_distinct)
    parts = [amounts.of_column(layout, i, bands) for i in bands]
    return [part for part in parts if len(part.sheet.cells)]


def is_band(heading: str) -> bool:
    name = words.folded(heading)
    if words.kind_of(heading) or "%" in heading or words.MEASURE.search(name):
        return False
    if words.INSTRUMENT.search(name.replace("overnight", "")):
        return False  # "Loans < 1y" is a layer
    if re.search(r"\b(?:rates?|spread|yield|zins\w*|taux|tasa|tasso|average|change)\b", name):
        return False
    return bool(_SPAN.search(name) or _NAMED.search(name) or words.bare(heading) in _ALONE)


def _is_blank(layout: Settled, column: int) -> bool:
    return bool(layout.sheet.cells[column].isin(["", "-", "–", "—"]).all())


def _are_cumulative(names: list[str], values: np.ndarray) -> bool:
    """Up to a month and up to a year overlap, if no row has less in the longer band."""
    open_below = [i for i, name in enumerate(names) if _UP_TO.search(name)]
    return len(open_below) > 1 and bool((np.diff(values[:, open_below]) >= 0).all())


def _say(layout: Settled, bands: list[int], action: str, report: Report) -> None:
    sheet = layout.sheet
    names = listed((sheet.headings[i] for i in bands), 6)
    report.add("maturities", f"{sheet.place} has a column each for {names}.", action, len(bands))
