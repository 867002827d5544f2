"""The unit that is stated for a whole table: above it, under it, in a name or on a cover."""

import re
from collections.abc import Iterable, Sequence

from netcore.errors import Way, listed
from netcore.io.cells.dates import is_period
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.content import is_figure
from netcore.io.exposures.layout import Layout
from netcore.io.exposures.money.stated import filled
from netcore.io.reading import UNIT_OF, ask
from netcore.io.report import Report
from netcore.units import Unit, folded, is_unit, parse_unit

_OF_BANKS = re.compile(
    r"[ck]apita[lł]|kapitaal|own funds|equity|eigenmittel|propr[ei]|propios|patrimon|vermogen|"
    r"fundusze|balan[cs]|bilan|\brwa|\btier|cet1"
)
_OF_LINKS = re.compile(
    r"expo[sz]|espos|ekspoz|claim|forderung|lending|loan|creance|encours|vordering|fordr[ai]n|"
    r"pohledav|naleznos"
)
_SUBJECT = (
    r"amounts?|figures?|values?|data|numbers|units?|currency|scale|angaben|betrage|werte|einheit|"
    r"wahrung|montants?|chiffres|unite|devise|importes|cifras|datos|unidade?|importi|dati|valori|"
    r"unita|valores|montantes|bedragen|eenheid|kwoty|dane|jednostka|belopp|enhet|castky|udaje|"
    r"jednotka|birim|tutarlar|dalam|satuan|единица|суммы|ποσα|sume|adatok|单位|單位|単位|"
    + folded("단위")
)
_STATES = re.compile(rf"\b(?:{_SUBJECT})\b|^\W*(?:notes?\W+)?(?:in|en|em|w|v|i) ")
_IN = re.compile(rf"(?:^\W*|[(,] ?|\b(?:{_SUBJECT}) (?:are )?)(?:in|en|em|w|v|i) \S+\W*$")
_AREA = re.compile(r"(?i)euro[ -](?:area|zone|raum)|(?:zon[ea]|area(?: do| del)?) euro")
_ASIDE = re.compile(r"threshold|schwelle|seuil|umbral|soglia|drempel|\brate|kurs|taux|rounded to")
_QUANTITY = re.compile(
    r"(?<![\w'’.,^-])(?!1?[., ]?000)\d{1,3}(?:[.,]\d+)? ?(?:%|per cent|[^\W\d]+)"
)
_TIMES_ONE = re.compile(r"(?i)((?:\b(?:x|in|units?:?)|×) ?(?:[a-z]{3} |[€$£] ?)?)1 (?=[a-z])")
_CLAUSE = re.compile(r"[;\n]|, |(?<=\w{4}|.[A-Z]{3}|.. m|. bn)\. |\b(?:and|und|et|but|except)\b")


def sheet_unit(layout: Layout, of_links: bool, source: Sheet | None) -> Unit:
    """From a matrix's corner, the titles, the footnotes, the sheet's name and the file's."""
    sheet = layout.sheet
    corner = sheet.headings[:1] if layout.across else ()
    above = _clauses([*corner, *reversed(sheet.titles)])
    under = _clauses([*_footnotes(sheet), *(_footnotes(source) if source else ())])
    texts = [*above, *(text for text in under if _is_statement(text))]
    texts.sort(key=lambda text: -_bearing(text, of_links))
    units = list(map(_unit_in, texts))
    for name in (sheet.name, re.sub(r"\.\w+$", "", sheet.file)):
        named = parse_unit(name)
        if named.currency or parse_unit(" ".join(re.findall(r"[^\W_]{3,}", name))).scale:
            units.append(named)
    shares = [
        unit
        for text, unit in zip(texts, units, strict=False)
        if of_links and unit.base and (_bearing(text, True) >= 0 or _STATES.search(folded(text)))
    ]
    amounts = [text for text in texts if not _unit_in(text).percent]
    if shares and not any(_unit_in(t) and _bearing(t, True) >= 0 for t in amounts):
        return shares[0]
    return _money(units, amounts)


def cover_unit(layout: Layout, of_links: bool, covers: Sequence[Sheet], report: Report) -> Unit:
    """What the sheets of notes in the same workbook say of these figures."""
    sheet = layout.sheet
    said = {
        text: cover
        for cover in covers
        if cover.file == sheet.file or cover.file.lower().startswith("readme")
        for text in _clauses(_lines(cover))
        if _is_statement(text) and _unit_in(text) and not _unit_in(text).percent
    }
    bearings = {text: _bearing(text, of_links, sheet.name) for text in said}
    texts = [text for text in said if bearings[text] >= 0]
    texts.sort(key=lambda text: -bearings[text])
    if not texts:
        return Unit()
    unit = _money(map(_unit_in, texts), texts)
    best = [_unit_in(text) for text in texts if bearings[text] == bearings[texts[0]]]
    rivals = list(dict.fromkeys(str(filled(x, unit)) for x in best if x.scale))
    place = said[texts[0]].place
    if len(rivals) > 1:
        report.doubt(
            "units",
            f"{place} names {listed(rivals)}, and {sheet.place} names no unit.",
            f"Read in {unit}. To change that, set {ask(UNIT_OF)}.",
            where=place,
            ways=[Way(f"It is in {x}", "unit_of", f"{sheet.label}={x}") for x in rivals],
        )
    else:
        report.add("units", f"{place} gives the unit.", f"{sheet.place} is read in {unit}.")
    return unit


def is_cover(sheet: Sheet) -> bool:
    """A summary has a unit too, but that is the unit of its own figures."""
    figures = [any(is_figure(c) and not is_period(c) for c in row[1:]) for row in sheet.top]
    return sum(figures) < max(2, len(figures) / 2)


def _money(units: Iterable[Unit], texts: list[str]) -> Unit:
    unit = filled(*(unit for unit in units if not unit.percent))
    spelt_out = any(_unit_in(text).currency and _IN.search(folded(text)) for text in texts)
    if unit.currency and not unit.scale and spelt_out:
        return Unit(unit.currency, 1)  # "Amounts in EUR" are in euros
    return unit


def _lines(sheet: Sheet) -> list[str]:
    return [" ".join(filter(None, row)) for row in sheet.top]


def _footnotes(sheet: Sheet) -> list[str]:
    lines = []
    for row in reversed(sheet.cells.tail(8).to_numpy().tolist()):
        if any(map(is_figure, row)):
            break
        lines.append(" ".join(filter(None, row)))
    return lines


def _clauses(texts: Iterable[str]) -> list[str]:
    """A line such as "Claims in EUR m, capital in EUR bn" makes two statements."""
    found: list[str] = []
    for text in texts:
        parts = [part for part in _CLAUSE.split(text[:600]) if _unit_in(part)]
        kinds = {(unit.percent, unit.scale) for unit in map(_unit_in, parts)} - {(False, 0)}
        found += parts if len(kinds) > 1 else [text[:600]]
    return found


def _unit_in(text: str) -> Unit:
    """In "Exposures above EUR 5 m" there is a threshold, and no scale."""
    if (unit := parse_unit(text)).scale in (1e4, 1e8):
        return unit
    text = _TIMES_ONE.sub(r"\1", text)
    return parse_unit(_QUANTITY.sub("", _AREA.sub("", text)))


def _is_statement(text: str) -> bool:
    """As against a remark on one bank, a threshold or an exchange rate."""
    words = folded(text)
    if (_ASIDE.search(words) or _QUANTITY.search(text)) and not _unit_in(text).scale:
        return is_unit(text)
    if re.search(r"^\W*(?:threshold|schwelle|seuil)", words):
        return False
    return is_unit(text) or any(x.search(words) for x in (_STATES, _OF_BANKS, _OF_LINKS))


def _bearing(text: str, of_links: bool, name: str = "") -> int:
    """Above 0 if the text is about these figures, and below 0 if it is about the others."""
    words = folded(text).split("%")[0]
    if name and words.startswith(f"{folded(name)} "):
        return 2
    own, other = (_OF_LINKS, _OF_BANKS) if of_links else (_OF_BANKS, _OF_LINKS)
    if own.search(words):
        return 1
    is_general = re.search(rf"\b(?:all|alle|tous|todos|tutti) (?:\w+ )?(?:{_SUBJECT})\b", words)
    return -1 if other.search(words) and not is_general else 0
