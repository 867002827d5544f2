"""Which of a file's headings is which column."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from netcore import columns
from netcore.io.phrases import phrase_in
from netcore.units import folded, parse_unit, without_unit

ROLES = {name: column.headings for name, column in columns.BY_NAME.items()}
LINK_ROLES = tuple(column.name for column in columns.EXPOSURES if not column.bounds)
LABELS = ("group", "sector", "parent", columns.FILED)
"""These take a column only if no other role wants it."""
NODE_ROLES = tuple(c.name for c in columns.NODES if not c.bounds and c.name not in LABELS)
"""Those that mark a table of banks. A group takes only a column that they leave."""
SUPERVISORY_OF_LINKS = tuple(column.name for column in columns.EXPOSURES if column.bounds)
PARTS_OF_CLAIMS = ("collateral", "exempt")
SUPERVISORY_OF_NODES = tuple(column.name for column in columns.NODES if column.bounds)
TRANSFER_ROLES = tuple(columns.names(columns.TRANSFERS))
VAGUE = ("from", "source", "origin", "src", "to", "target", "destination", "dst")
"""Headings that do not say whether the money or the debt goes that way."""

UNIT_HEADINGS = re.compile(
    "units?|scale|einheit|unite|unidade?|unita|eenheid|(reporting)?currency(code)?|ccy|cur|"
    "wahrung|waehrung|devise|monnaie|moneda|divisa|valuta|moeda|munt|waluta|mena|jednostka|"
    "jednotka|enhet|multiplier|(original|transaction|deal|exposure)currency|unitofmeasure"
)

_PARTIES = ("lender", "borrower", "buyer", "seller", "reference")
_PARTY_ENDINGS = ("", "s", "id", "code", "lei", "iso", "name")
# Too loose to be known among other words: "Total reserve buffer" is not capital.
_ONLY_ALONE = ("buffer", "assets", "weight", "index", "label", "lending", "borrowing")
_TOTAL = re.compile(
    r"(?i)((grand|sub)[ -]?)?(totals?|totale|sum|summe|gesamt|insgesamt|gesamtergebnis)"
    r"( (g[eé]n[eé]ral|claims|lending|borrowing|assets|liabilities|exposures?|all .*))?:?"
    r"|all (banks|countries|lenders|borrowers|counterparties)( \(total\))?"
    r"|(row|column) (total|sum)s?"
)


_KINDS = {"amount": "amount", "capital": "capital", "tier1": "capital"}
_KINDS |= {"id": "label", "name": "label"} | dict.fromkeys(_PARTIES, "party")

_SHORT = {
    short: word
    for word, shorts in {
        "amount": "amt",
        "balance": "bal",
        "borrower": "borr brwr",
        "capital": "cap",
        "code": "cd",
        "counterparty": "cpty cpt ctpy cp",
        "date": "dt",
        "exposure": "exp expo",
        "institution": "inst",
        "instrument": "instr",
        "lender": "lndr",
        "name": "nm",
        "outstanding": "outst",
        "regulatory": "reg",
        "reporting": "rpt rptg rep",
        "total": "tot",
        "value": "val",
    }.items()
    for short in shorts.split()
}


@lru_cache(maxsize=8192)
def _words(heading: str) -> tuple[str, ...]:
    heading = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", heading)  # BalAmt
    text = folded(re.sub(r"(?<=\w\w)[¹²³⁴]+\)?", "", heading))
    text = re.sub(r"\(.*?\)|\[.*?\]|(?<=.)(?:\b(?:in|en|em|w|v|i|as|as a) )?%.*", "", text)
    text = re.sub(r" (?:(?:in|en|as|as a) )?(?:per ?cent(?:age)?|prozent)\b.*| \d\)$", "", text)
    words = without_unit(text) or re.split(r"[\W_]+", text)
    if len(words) > 1 or words[0] in ("amt", "bal", "cpty", "instr"):
        return tuple(_SHORT.get(word, word) for word in words)
    return tuple(words)


def plain(heading: str) -> str:
    """Without case, accents, punctuation, notes in brackets or a unit."""
    return "".join(_words(heading))


@lru_cache(maxsize=2**16)
def rank_among(usual: tuple[str, ...], heading: str, kind: str) -> int | None:
    """Its place among the usual headings. One that only holds such a heading comes after all."""
    places = _places(usual, kind == "party")
    if plain(heading) in places:
        return places[plain(heading)]
    phrase = phrase_in(_words(heading), places, kind) if kind else ""
    if not phrase or phrase in _ONLY_ALONE:
        return None
    return len(usual) * len(_PARTY_ENDINGS) + places[phrase]


@lru_cache
def _places(usual: tuple[str, ...], is_party: bool) -> dict[str, int]:
    endings = _PARTY_ENDINGS if is_party else _PARTY_ENDINGS[:2]
    names = [plain(name) + ending for name in usual for ending in endings]
    return {name: i for i, name in reversed(list(enumerate(names)))}


def is_total(label: str) -> bool:
    return bool(_TOTAL.fullmatch(label))


def is_remark(heading: str) -> bool:
    return plain(heading).removesuffix("s") in ("remark", "note", "comment", "footnote")


def is_supervisory(heading: str) -> bool:
    """Whether it heads a minimum, liquidity, `lgd` or collateral, which no other role may take."""
    return any(candidates(role, [heading]) for role in columns.SUPERVISORY)


def _is_only_a_unit(heading: str) -> bool:
    unit = parse_unit(heading)
    return bool(unit.currency and unit.scale) and not without_unit(heading)


def candidates(role: str, headings: Sequence[str]) -> list[int]:
    """The columns that could play the role, best first."""
    kind = _KINDS.get(role, "figure" if columns.BY_NAME[role].is_number else "")
    ranks = (rank_among(ROLES[role], heading, kind) for heading in headings)
    rank: dict[int, float] = {i: place for i, place in enumerate(ranks) if place is not None}
    if role == "amount":  # a heading that is only a unit, such as "EUR million"
        rank |= {i: math.inf for i, heading in enumerate(headings) if _is_only_a_unit(heading)}
    # Money comes before the same figure as a percentage, and beside a column of currencies
    # the converted amount comes before the original one.
    has_currencies = role == "amount" and any(UNIT_HEADINGS.fullmatch(plain(h)) for h in headings)
    units = {i: parse_unit(headings[i]) for i in rank}
    return sorted(
        rank, key=lambda i: (units[i].percent, has_currencies and not units[i].currency, rank[i])
    )


def assign(
    roles: Iterable[str], headings: Sequence[str], chosen: Mapping[str, str]
) -> dict[str, int]:
    """A column for each role that has one: the user's choice, else the best of the usual names."""
    lowered = [heading.casefold() for heading in headings]
    wanted = {role: chosen[role].casefold() for role in roles if role in chosen}
    found = {role: lowered.index(name) for role, name in wanted.items() if name in lowered}
    kept = {chosen[role].casefold() for role in columns.SUPERVISORY if role in chosen}
    for role in roles:
        if role in found or wanted.get(role) == "none":
            continue
        free = [i for i in candidates(role, headings) if i not in found.values()]
        if free := [i for i in free if lowered[i] not in kept]:
            found[role] = free[0]
    # Beside "Counterpart country", a plain "Country" is the one that reports.
    lacks_lender = "lender" in roles and "lender" not in found and "lender" not in wanted
    if lacks_lender and "borrower" in found and "country" in plain(headings[found["borrower"]]):
        ids = [i for i in candidates("id", headings) if i not in found.values()]
        if not ids and (countries := candidates("country", headings)):
            found["lender"] = countries[0]
    return found
