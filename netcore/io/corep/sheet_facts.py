"""The facts on a template's sheet, where people write words and XBRL would have codes."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from netcore.countries import country_code
from netcore.io.cells.numbers import is_missing, looks_numeric, read_numbers
from netcore.io.cells.sheet import Sheet
from netcore.io.corep import codes
from netcore.io.corep.facts import Key
from netcore.io.corep.filing import NUMBER_COLUMNS, TEXT_COLUMNS, Unreadable, quoted
from netcore.io.corep.templates import ROWS, Template, code_in
from netcore.io.reading import Reading
from netcore.io.report import Report

Fact = tuple[int, Key, str | float]
_TOTAL = r"(?i)(grand |sub-?)?(total|sum|summe|gesamt|totale|totaal)s?:?"
_DEDUCTED = {28: (190, 200, *range(240, 330, 10)), 29: (200, 210, *range(250, 340, 10))}
_NEEDED = {27: (), 28: (320, 330), 29: (20,)}
# The first that fits, since "other than credit institutions" names what it is not.
_WORDS = {
    (27, 15): {"national": "nation|non.?lei|other", "lei": r"\blei\b|legal entity"},
    (27, 50): {
        "Non-financial corporations": r"non.?financial|\bnfc",
        "Other financial corporations": r"other than|other financial|\bofc",
        "Central banks": "central bank",
        "General governments": "government",
        "Credit institutions": "credit institution|^banks?$",
        "Investment firms": "investment firm",
        "Households": "household",
    },
    (27, 70): {
        "shadow banking": r"^s\b|shadow",
        "unregulated": r"^u\b|unregulated",
        "institution": r"^i\b|institution",
    },
    (28, 20): {"individual": r"^1\b|individual", "group": r"^2\b|group"},
}


def facts_on(template: Template, scale: float, reading: Reading, report: Report) -> list[Fact]:
    """With money in single units."""
    if template.number in ROWS:
        return list(_own_funds(template, scale, reading, report))
    return list(_counterparties(template, scale, reading, report))


def _own_funds(
    template: Template, scale: float, reading: Reading, report: Report
) -> Iterator[Fact]:
    positions = sorted(template.positions.values())
    sheet = template.sheet.rows(np.isin(np.arange(len(template.sheet.cells)), positions))
    is_ratio = template.number == 3
    values = read_numbers(sheet, [template.amounts], reading, report, 0.01 * is_ratio)[:, 0]
    # No requirement is over 100%, so 9.5 is 9.5%.
    values = np.where(values > 1, values / 100, values).round(10) if is_ratio else values * scale
    for code, position in template.positions.items():
        if not np.isnan(value := values[positions.index(position)]):
            yield code, (), float(value)


def _counterparties(
    template: Template, scale: float, reading: Reading, report: Report
) -> Iterator[Fact]:
    number = template.number
    for code in _NEEDED[number]:
        if code not in template.positions:
            raise Unreadable(f"has no column {code:03} in '{template.sheet.label}'")
    sheet = _without_other_rows(template)
    texts = {code: _texts(template, sheet, code) for code in TEXT_COLUMNS[number]}
    if number == 27:
        guesses = ("lei" if codes.LEI.fullmatch(code) else "national" for code in texts[11])
        pairs = zip(texts[15], guesses, strict=True)
        texts[15] = [given if given in codes.CHOICES[27, 15] else guess for given, guess in pairs]
    width = len(codes.KEYS[number])
    keys = list(zip(*(texts[code] for code in TEXT_COLUMNS[number][:width]), strict=True))
    columns: dict[int, list] = {code: texts[code] for code in TEXT_COLUMNS[number][width:]}
    columns |= _numbers(template, sheet, scale, reading, report)
    for code, values in columns.items():
        for key, value in zip(keys, values, strict=True):
            if value != "" and not pd.isna(value):
                yield code, key, value


def _without_other_rows(template: Template) -> Sheet:
    """Totals, notes, and headings that stand under the codes or again on each page."""
    sheet = template.sheet
    first = TEXT_COLUMNS[template.number][0]
    names = sheet.cells[template.positions[first]]
    coded = sheet.cells[list(template.positions.values())]
    is_heading = (sheet.cells == list(sheet.headings)).all(axis=1)
    again = sheet.cells[(names.map(code_in) == first) & ~is_heading]
    if any(sum(map(bool, map(code_in, row))) > 4 for row in again.to_numpy()):
        raise Unreadable(f"has a second template in '{sheet.label}'. Give each a sheet of its own")
    is_heading |= names.str.fullmatch(r"(?i)(counterparty )?code")
    is_total = names.str.fullmatch(_TOTAL)
    is_total |= (names == "") & sheet.cells.apply(lambda x: x.str.fullmatch(_TOTAL)).any(axis=1)
    is_note = (coded != "").sum(axis=1) <= (names != "")
    kept = ~(is_heading | is_total | is_note)
    if template.number == 28 and kept.sum() > 1 and names[kept].iloc[-1] == "":
        last = coded[kept][template.positions[330]]
        figures = pd.to_numeric(last, errors="coerce")
        if looks_numeric(last.iloc[-1]) and np.isclose(figures.iloc[:-1].sum(), figures.iloc[-1]):
            kept[last.index[-1]] = False
    for row, name in names[kept].items():
        if not name or re.fullmatch(r"#.*[!?]|#N/A|\d[.,]\d+E\+\d+", name):
            where = sheet.cell(row, template.positions[first])
            raise Unreadable(f"has {quoted(name)} for a code in '{sheet.label}', cell {where}")
    return sheet.rows(kept)


def _texts(template: Template, sheet: Sheet, code: int) -> list[str]:
    if code not in template.positions:
        return [""] * len(sheet.cells)
    cells = sheet.cells[template.positions[code]]
    place = (template.number, code)
    if place == codes.COUNTRY:
        meanings = {text: _country(text) for text in set(cells)}
    elif place in _WORDS:
        meanings = {text: _meaning(place, text) for text in set(cells[~is_missing(cells)])}
    else:
        return cells.tolist()
    return [meanings.get(text, "") for text in cells]


def _country(text: str) -> str:
    found = re.match(r"\[?(?:eba_)?(?:GA:)?([A-Z]{2})(?:$|\]| - )", text)
    return found[1] if found else text and country_code(text)


def _meaning(place: tuple[int, int], text: str) -> str:
    """The text itself where it has none that is known."""
    for meaning, choices in codes.CHOICES[place].items():
        if any(re.search(rf"(^|{x.replace(':', ':)')}\b", text) for x in choices):
            return meaning
    words = _WORDS[place].items()
    return next((meaning for meaning, x in words if re.search(x, text.casefold())), text)


def _numbers(
    template: Template, sheet: Sheet, scale: float, reading: Reading, report: Report
) -> dict[int, list]:
    number = template.number
    given = [code for code in NUMBER_COLUMNS[number] if code in template.positions]
    money = [code for code in given if codes.is_money(number, code)]
    shares = [code for code in given if code not in money]
    amounts = read_numbers(sheet, [template.positions[x] for x in money], reading, report) * scale
    ratios = read_numbers(sheet, [template.positions[x] for x in shares], reading, report, 0.01)
    # Under a heading "(-)", many a sheet leaves the minus out.
    deducted = np.isin(money, _DEDUCTED.get(number, ()))
    if (amounts[:, deducted] > 0).any() and not (amounts[:, deducted] < 0).any():
        amounts[:, deducted] *= -1
        message = f"has no minus on exemptions and mitigation in '{sheet.label}'"
        report.doubt("signs", message, "They are read as deductions")
    values = np.hstack([amounts, ratios.round(10)])
    return dict(zip(money + shares, values.T.tolist(), strict=True))
