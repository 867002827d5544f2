"""Names that may be one bank's: another legal form, a word cut short, or a slip of the hand."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations

_LEGAL_FORMS = {"ag", "sa", "spa", "plc", "ltd", "limited", "nv", "bv", "gmbh", "inc", "eg", "llc"}
_SHORTEST_SLIP = 6  # shorter words, such as Nord and Nore, differ by a letter on purpose
_MOST_ALIKE = 200


def resembling(names: Iterable[str]) -> list[tuple[str, str]]:
    """The pairs that differ only in legal form, or slightly in one word."""
    from rapidfuzz.distance import OSA

    groups = defaultdict(list)
    for name in sorted(set(names)):
        words = _words(name)
        for i, word in enumerate(words):
            if word.isalpha():
                groups[words[:i], word[0], words[i + 1 :]].append((word, name))
    pairs = set()
    for (before, _, after), group in groups.items():
        for (one, first), (other, second) in combinations(group[:_MOST_ALIKE], 2):
            short, long = sorted((one, other), key=len)
            slip = len(short) >= _SHORTEST_SLIP and OSA.distance(one, other) == 1
            # BankA and BankB are a series, not a slip.
            slip = slip and one[:-1] != other[:-1]
            marked = f"{short}." in f"{first} {second}".casefold()
            cut = bool(before or after) and marked and len(short) > 2 and long.startswith(short)
            if one == other or slip or cut:
                pairs.add((first, second))
    return sorted(pairs)


def _words(name: str) -> tuple[str, ...]:
    plain = re.sub("[\u0300-\u036f.]", "", unicodedata.normalize("NFKD", name.casefold()))
    words = re.findall(r"[^\W_]+", plain)
    if len(words) > 1 and words[-1] in _LEGAL_FORMS and words[:-1] != ["bank"]:
        words.pop()
    return tuple(words)
