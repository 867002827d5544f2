"""Short names for pictures. Each is made of a bank's own words, and fits no other bank."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

LONGEST = 19
"""In Latin letters. A name is longer only if nothing shorter would tell it from another."""

_LEGAL_FORMS = re.compile(
    r"(?:[\s,]+(?:plc|ltd|limited|llc|llp|inc|corp|co|ag|se|kg|kgaa|gmbh|eg|sa|sae|sau|spa|scpa|sas"
    r"|s\.a|s\.a\.u|s\.p\.a|nv|n\.v|bv|b\.v|n\.a|ab|as|asa|a/s|a\.ş|oyj|abp|pjsc|ojsc|jsc|bhd"
    r"|berhad|tbk|pty|dac|zrt|nyrt|d\.d|aktiengesellschaft|\(publ\))\.?)+$"
    r"|股份有限公司|有限责任公司|有限責任公司|有限公司|株式会社|주식회사",
    re.IGNORECASE,
)
_JOINING = re.compile(
    r"of|and|the|for|in|de|del|della|di|do|da|du|des|la|le|les|et|e|y|der|die|und|für|van|von|\W+"
)
_GENERIC = re.compile(
    r"(?:banks?|banking|banco|banca|banque|banka|банк|group|holdings?|company|corporation),?"
)
_DOTTED = re.compile(r"\w{1,3}\.")


def labels_of(ids: Sequence[str], names: Sequence[str]) -> dict[str, str]:
    """The full names, made unique, and never a bare number."""
    uses = Counter(names)
    labels = {}
    for node, name in zip(ids, names, strict=True):
        if uses[name] > 1:
            labels[node] = f"{name} ({node})"
        elif name.isdigit():
            labels[node] = f"Bank {name}"
        else:
            labels[node] = name
    return labels


def short_names(
    names: Mapping[str, str], own: Mapping[str, str] | None = None, longest: int = LONGEST
) -> dict[str, str]:
    """A short name for each id, from distinct full `names`. Her `own` take their place.

    >>> names = ["Meridian International Banking Corporation", "Nova Digital Bank of Valdoria AG"]
    >>> short_names(dict(zip("mn", names)))
    {'m': 'Meridian', 'n': 'Nova Digital'}
    """
    own = {node: name for node, name in (own or {}).items() if node in names}
    if not own and all(width(name) <= longest for name in names.values()):
        return dict(names)
    words = {node: _words(name) for node, name in names.items()}
    # Sister banks may differ only in their legal form.
    uses = Counter(as_read("".join(each)) for each in words.values())
    words |= {n: names[n].split() for n, each in words.items() if uses[as_read("".join(each))] > 1}
    crowd = _Crowd(list(words.values()))
    short = {}
    for node, name in names.items():
        is_short = width(name) <= longest
        short[node] = name if is_short else next(crowd.ways(words[node], longest), name)
    short |= own
    # Two that still read alike go back to their full names, and hers give way last.
    while alike := _alike(short, names):
        for node in [node for node in alike if node not in own] or alike:
            short[node] = names[node]
    return short


def width(text: str) -> int:
    """In Latin letters, of which a Chinese character takes the room of two."""
    if text.isascii():
        return len(text)
    letters = (letter for letter in text if not unicodedata.combining(letter))
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in letters)


def as_read(name: str) -> str:
    """Without the accents, case and punctuation by which nobody tells two names apart."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", name.casefold())) or name


class _Crowd:
    """Which words, and which first words, the names have in common."""

    def __init__(self, names: list[list[str]]) -> None:
        self._holders: dict[str, set[int]] = {}
        self._starts: Counter[tuple[str, ...]] = Counter()
        for position, words in enumerate(names):
            keys = [as_read(word) for word in words]
            self._starts.update(tuple(keys[: i + 1]) for i in range(len(keys)))
            for key in keys:
                self._holders.setdefault(key, set()).add(position)

    def ways(self, words: list[str], longest: int) -> Iterator[str]:
        """Ways to call a bank that fit no other, the most natural first."""
        start = _start(words, longest)
        if start and self._starts[tuple(map(as_read, start))] == 1:
            yield " ".join(start)
        telling = [word for word in words if _is_telling(word)]
        rest = _start(telling, longest)
        if rest and not start and self._is_one_bank(rest):
            yield " ".join(rest)
        if telling:
            rarest = min(telling, key=lambda word: len(self._holders[as_read(word)]))
            pair = list(dict.fromkeys([telling[0], rarest]))
            if self._is_one_bank(pair) and width(" ".join(pair)) <= longest:
                yield " ".join(pair)
            if self._is_one_bank([rarest]) and rarest.isalpha() and width(rarest) > 3:
                yield rarest
            if self._is_one_bank(pair):
                yield " ".join(pair)
        if words and self._starts[tuple(map(as_read, words))] == 1:
            yield " ".join(words)

    def _is_one_bank(self, words: list[str]) -> bool:
        holders = sorted((self._holders[as_read(word)] for word in words), key=len)
        others = (one for one in holders[0] if all(one in more for more in holders[1:]))
        return next(others, None) is not None and next(others, None) is None


def _words(name: str) -> list[str]:
    return (_LEGAL_FORMS.sub("", name).strip() or name).removeprefix("The ").split()


def _is_telling(word: str) -> bool:
    return not (_JOINING.fullmatch(word.lower()) or _GENERIC.fullmatch(word.lower()))


def _start(words: list[str], longest: int) -> list[str]:
    """The first words that fit, ending where a speaker would. Empty if they say only "Bank"."""
    taken: list[str] = []
    for word in words:
        is_full = width(" ".join([*taken, word])) > longest
        has_enough = sum(map(_is_telling, taken)) >= 2
        if taken and (is_full or word.startswith("(") or (has_enough and not _is_telling(word))):
            break
        taken.append(word)
    while taken and (_JOINING.fullmatch(taken[-1].lower()) or _DOTTED.fullmatch(taken[-1])):
        taken.pop()
    if not any(map(_is_telling, taken)):
        return []
    return [*taken[:-1], taken[-1].rstrip(",")]


def _alike(short: Mapping[str, str], names: Mapping[str, str]) -> list[str]:
    """Those that read like another, and have a fuller name to go back to."""
    read = {node: as_read(name) for node, name in short.items()}
    uses = Counter(read.values())
    return [node for node in short if uses[read[node]] > 1 and short[node] != names[node]]
