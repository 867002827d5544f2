"""Which of a file's headings is which column."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from netcore import columns
from netcore.units import folded, parse_unit, without_unit

ROLES = {name: column.headings for name, column in columns.BY_NAME.items()}
LINK_ROLES = tuple(columns.names(columns.EXPOSURES))
NODE_ROLES = tuple(columns.names(columns.NODES))
TRANSFER_ROLES = tuple(columns.names(columns.TRANSFERS))
VAGUE = ("from", "source", "origin", "src", "to", "target", "destination", "dst")
"""Headings that do not say whether the money or the debt goes that way."""

UNIT_HEADINGS = re.compile(
    "units?|scale|einheit|unite|unidade?|unita|eenheid|(reporting)?currency(code)?|ccy|cur|"
    "wahrung|waehrung|devise|monnaie|moneda|divisa|valuta|moeda|munt|waluta|mena|jednostka|"
    "jednotka|enhet|multiplier|(original|transaction|deal|exposure)currency|unitofmeasure"
)

_PARTIES = ("lender", "borrower", "buyer", "seller", "reference")
_TOTAL = re.compile(
    r"(?i)((grand|sub)[ -]?)?(totals?|totale|sum|summe|gesamt|insgesamt|gesamtergebnis)"
    r"( (g[eé]n[eé]ral|claims|lending|borrowing|assets|liabilities|exposures?|all .*))?:?"
    r"|all (banks|countries|lenders|borrowers|counterparties)( \(total\))?"
    r"|(row|column) (total|sum)s?"
)


@lru_cache(maxsize=8192)
def plain(heading: str) -> str:
    """Without case, accents, punctuation, notes in brackets or a unit."""
    text = folded(re.sub(r"(?<=\w\w)[¹²³⁴]+\)?", "", heading))
    text = re.sub(r"\(.*?\)|\[.*?\]|(?<=.)(?:\b(?:in|en|em|w|v|i|as|as a) )?%.*", "", text)
    text = re.sub(r" (?:(?:in|en|as|as a) )?(?:per ?cent(?:age)?|prozent)\b.*| \d\)$", "", text)
    return "".join(without_unit(text)) or re.sub(r"[\W_]+", "", text)


def is_total(label: str) -> bool:
    return bool(_TOTAL.fullmatch(label))


def is_remark(heading: str) -> bool:
    return plain(heading).removesuffix("s") in ("remark", "note", "comment", "footnote")


def _is_only_a_unit(heading: str) -> bool:
    unit = parse_unit(heading)
    return bool(unit.currency and unit.scale) and not without_unit(heading)


def candidates(role: str, headings: Sequence[str]) -> list[int]:
    """The columns that could play the role, best first."""
    endings = ("", "s", "id", "code", "lei", "iso", "name") if role in _PARTIES else ("", "s")
    names = [plain(name) + ending for name in ROLES[role] for ending in endings]
    rank = {name: i for i, name in reversed(list(enumerate(names)))}
    words = [plain(heading) for heading in headings]
    found = [i for i, word in enumerate(words) if word in rank]
    if role == "amount":  # a heading that is only a unit, such as "EUR million"
        bare = [i for i, heading in enumerate(headings) if _is_only_a_unit(heading)]
        found += bare
        rank |= {words[i]: len(names) for i in bare}
    # Money comes before the same figure as a percentage, and beside a column of currencies
    # the converted amount comes before the original one.
    has_currencies = role == "amount" and any(map(UNIT_HEADINGS.fullmatch, words))
    units = {i: parse_unit(headings[i]) for i in found}
    return sorted(
        found,
        key=lambda i: (units[i].percent, has_currencies and not units[i].currency, rank[words[i]]),
    )


def assign(
    roles: Iterable[str], headings: Sequence[str], chosen: Mapping[str, str]
) -> dict[str, int]:
    """A column for each role that has one: the user's choice, else the best of the usual names."""
    lowered = [heading.casefold() for heading in headings]
    wanted = {role: chosen[role].casefold() for role in roles if role in chosen}
    found = {role: lowered.index(name) for role, name in wanted.items() if name in lowered}
    for role in roles:
        if role in found or wanted.get(role) == "none":
            continue
        if free := [i for i in candidates(role, headings) if i not in found.values()]:
            found[role] = free[0]
    # Beside "Counterpart country", a plain "Country" is the one that reports.
    lacks_lender = "lender" in roles and "lender" not in found and "lender" not in wanted
    if lacks_lender and "borrower" in found and "country" in plain(headings[found["borrower"]]):
        ids = [i for i in candidates("id", headings) if i not in found.values()]
        if not ids and (countries := candidates("country", headings)):
            found["lender"] = countries[0]
    return found
