"""A new name that may be that of a bank which has left."""

import re
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass

from netcore.io.exposures.checks.resemblance import resembling
from netcore.io.updates.period import Period

_SMALL_WORDS = {"of", "and", "the", "for", "de", "du", "des", "la", "di", "der", "und", "fur", "y"}
_LEGAL_FORMS = {"ag", "sa", "spa", "plc", "ltd", "limited", "nv", "bv", "gmbh", "inc", "eg", "llc"}
_GENERIC = {"bank", "banco", "banca", "banque", "group", "holding", "holdings"}
_CLOSE_CAPITAL = 1.25
_SHARED_PARTNERS = 0.6
_LOOSELY_ALIKE = 70
_MOST_PAIRS = 50_000


@dataclass(frozen=True)
class Rename:
    new: str
    old: str
    evidence: tuple[str, ...]
    strength: float


def likely_renames(
    given: Period, earlier: Period, arrived: Collection[str], left: Collection[str]
) -> list[Rename]:
    """Each name is in one pair at most, the likeliest first."""
    if not arrived or not left:
        return []
    now = {node: _Bank(given, node) for node in sorted(arrived)[: _MOST_PAIRS // len(left)]}
    then = {node: _Bank(earlier, node) for node in sorted(left)}
    _add_partners(now, given, earlier.ids)
    _add_partners(then, earlier, given.ids)
    pairs = [_weighed(new, old) for new in now.values() for old in then.values()]
    chosen = []
    taken: set[str] = set()
    for pair in sorted(filter(None, pairs), key=lambda pair: -pair.strength):
        if not {pair.new, pair.old} & taken:
            chosen.append(pair)
            taken |= {pair.new, pair.old}
    return chosen


class _Bank:
    def __init__(self, period: Period, node: str) -> None:
        self.id = node
        self.name = period.name_of(node)
        self.words = _words(self.name)
        self.capital = float(period.nodes["capital"].loc[node])
        self.partners: set[tuple[str, str]] = set()


def _add_partners(banks: dict[str, _Bank], period: Period, in_both: set[str]) -> None:
    for side, other in (("lender", "borrower"), ("borrower", "lender")):
        links = period.links[period.links[side].isin(banks) & period.links[other].isin(in_both)]
        for node, partner in zip(links[side].tolist(), links[other].tolist(), strict=True):
            banks[node].partners.add((side, partner))


def _weighed(new: _Bank, old: _Bank) -> Rename | None:
    """A name that is plainly the old one needs no more. Any other needs the figures to agree."""
    from rapidfuzz.fuzz import token_set_ratio

    likeness = token_set_ratio(" ".join(new.words), " ".join(old.words))
    is_short = _shortens(new.words, old.words) or _shortens(old.words, new.words)
    is_plain = is_short or (likeness >= _LOOSELY_ALIKE and bool(resembling([new.name, old.name])))
    # Bank 12 and Bank 13, or Bank A and Bank B, are a series.
    differing = set(new.words) ^ set(old.words)
    is_series = all(len(word) == 1 or not word.isalpha() for word in differing)
    is_loose = likeness >= _LOOSELY_ALIKE and not is_series
    has_capital = (
        old.capital > 0 and 1 / _CLOSE_CAPITAL <= new.capital / old.capital <= _CLOSE_CAPITAL
    )
    shared = len(new.partners & old.partners) / max(len(new.partners | old.partners), 1)
    has_partners = shared >= _SHARED_PARTNERS and len(new.partners) > 1
    signs = {
        "the names are alike": is_plain or is_loose,
        "their capital is similar": has_capital,
        "they have much the same counterparties": has_partners,
    }
    evidence = tuple(sign for sign, holds in signs.items() if holds)
    if not is_plain and len(evidence) < 2:
        return None
    return Rename(new.id, old.id, evidence, len(evidence) + is_plain + shared + likeness / 100)


def _shortens(short: list[str], long: list[str]) -> bool:
    """By leaving words out, cutting them, or giving their initials, as FNB Valdoria does."""
    if len("".join(set(short) - _GENERIC)) < 2 or not short or short[0][0] != "".join(long)[:1]:
        return False
    position = 0
    for word in short:
        while position < len(long) and not (used := _stands_for(word, long[position:])):
            position += 1
        if position == len(long):
            return False
        position += used
    return True


def _stands_for(word: str, words: list[str]) -> int:
    """How many of these words, from the first."""
    if word == words[0]:
        return 1
    if not word.isalpha() or len(word) < 2 or word[0] != words[0][0]:
        return 0
    if word == "".join(other[0] for other in words[: len(word)]):
        return len(word)
    letters = iter(words[0])
    is_contraction = word[-1] == words[0][-1] and all(letter in letters for letter in word)
    return int(len(word) > 2 and (words[0].startswith(word) or is_contraction))


def _words(name: str) -> list[str]:
    plain = re.sub("[\u0300-\u036f.]", "", unicodedata.normalize("NFKD", name.casefold()))
    words = re.findall(r"[^\W_]+", plain)
    return [word for word in words if word not in _SMALL_WORDS | _LEGAL_FORMS] or words
