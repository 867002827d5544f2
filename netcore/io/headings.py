"""Which of a file's headings is which column."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence

from netcore import columns

ROLES = {name: column.headings for name, column in columns.BY_NAME.items()}
LINK_ROLES = tuple(columns.names(columns.EXPOSURES))
NODE_ROLES = tuple(columns.names(columns.NODES))
TRANSFER_ROLES = tuple(columns.names(columns.TRANSFERS))
VAGUE = ("from", "source", "origin", "src", "to", "target", "destination", "dst")
"""Headings that do not say whether the money or the debt goes that way."""

_PARTIES = ("lender", "borrower", "buyer", "seller", "reference")
_UNIT = re.compile(
    r"\b(in|of|eur|usd|us|gbp|chf|jpy|m|mn|mm|mio|mln|millions?"
    r"|bn|mrd|billions?|k|thousands?|000s?)\b"
)
_TOTAL = re.compile(
    r"(?i)((grand|sub)[ -]?)?(totals?|totale|sum|summe|gesamt|insgesamt|gesamtergebnis)"
    r"( (g[eé]n[eé]ral|claims|lending|borrowing|assets|liabilities|exposures?|all .*))?:?"
    r"|all (banks|countries|lenders|borrowers|counterparties)( \(total\))?"
    r"|(row|column) (total|sum)s?"
)


def plain(heading: str) -> str:
    """Without case, accents, punctuation, notes in brackets or a unit."""
    text = unicodedata.normalize("NFKD", heading.casefold())
    text = re.sub(r"[\u0300-\u036f]|\(.*?\)|\[.*?\]", "", text)
    words = re.sub(r"[\W_]+", " ", text)
    return (_UNIT.sub("", words).strip() or words).replace(" ", "")


def is_total(label: str) -> bool:
    return bool(_TOTAL.fullmatch(label))


def is_remark(heading: str) -> bool:
    return plain(heading).removesuffix("s") in ("remark", "note", "comment", "footnote")


def candidates(role: str, headings: Sequence[str]) -> list[int]:
    """The columns that could play the role, best first."""
    endings = ("", "s", "id", "code", "lei", "iso", "name") if role in _PARTIES else ("", "s")
    names = [plain(name) + ending for name in ROLES[role] for ending in endings]
    rank = {name: i for i, name in reversed(list(enumerate(names)))}
    words = [plain(heading) for heading in headings]
    return sorted((i for i, word in enumerate(words) if word in rank), key=lambda i: rank[words[i]])


def assign(
    roles: Iterable[str], headings: Sequence[str], chosen: Mapping[str, str]
) -> dict[str, int]:
    """A column for each role that has one: the user's choice, else the best of the usual names."""
    folded = [heading.casefold() for heading in headings]
    wanted = {role: chosen[role].casefold() for role in roles if role in chosen}
    found = {role: folded.index(name) for role, name in wanted.items() if name in folded}
    for role in roles:
        if role in found or wanted.get(role) == "none":
            continue
        if free := [i for i in candidates(role, headings) if i not in found.values()]:
            found[role] = free[0]
    return found
