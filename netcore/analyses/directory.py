"""Every bank that a dataset has ever held, to be found by any part of what it is called."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import compress

from netcore.analyses.question import Question
from netcore.dataset import Dataset

MOST_MATCHES = 8
MOST_LETTERS = 200
# Letters that Unicode does not split into a plain letter and an accent.
_PLAIN = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"}
    | dict.fromkeys(".'’", "")
)
# As they are typed on a keyboard that lacks them.
_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})
# What stands around a name in a list of banks, or in "A's claim on B".
_BEFORE_A_NAME = re.compile(r"^|(?<=[,;:+] )|(?<= on )|(?<= and )")
_AFTER_A_NAME = re.compile(r"(?=[,;]|'s | and | \+ | \()|$")
_LETTERS_IN_SIGHT = 400


@dataclass(frozen=True)
class Match:
    """`note` tells it from a namesake, or says that the chosen period does not hold it."""

    id: str
    name: str
    note: str


@dataclass(frozen=True)
class Matches:
    """The best few, and a line on what they leave out."""

    banks: list[Match]
    says: str


def ids_by_name(question: Question) -> dict[str, str]:
    """The id behind each name that a table may show. A name that two banks share has none."""
    ids = dict(question.compute(_ids_of_every_name, question.dataset))
    ids.update({label: node for node, label in question.reported.labels.items()})
    outside = _outside_ids(question)  # which have no page
    return {name: node for name, node in ids.items() if node not in outside}


def _outside_ids(question: Question) -> set[str]:
    whole = question.whole
    return set(compress(whole.ids, whole.is_outside))


def split_at_names(cell: str, ids: Mapping[str, str]) -> list[tuple[str, str]]:
    """The cell in parts, each with the id of the bank that it names, if it is a name.

    >>> split_at_names("Nord, Ltd's claim on Sud", {"Nord": "1", "Nord, Ltd": "2", "Sud": "3"})
    [('Nord, Ltd', '2'), ("'s claim on ", ''), ('Sud', '3')]
    """
    ends = [found.start() for found in _AFTER_A_NAME.finditer(cell[: 2 * _LETTERS_IN_SIGHT])]
    parts = []
    done = 0
    for found in _BEFORE_A_NAME.finditer(cell[:_LETTERS_IN_SIGHT]):
        start = found.start()
        if start < done:
            continue
        end = max((end for end in ends if end > start and cell[start:end] in ids), default=0)
        if end:
            parts += [(cell[done:start], ""), (cell[start:end], ids[cell[start:end]])]
            done = end
    parts.append((cell[done:], ""))
    return [part for part in parts if part[0]]


def find(question: Question, asked: str) -> Matches:
    """Banks whose id, name, short name or former name holds every word, the closest first."""
    wanted = folded(asked[:MOST_LETTERS])
    if not wanted:
        return Matches([], "")
    labels = question.reported.labels
    ranked = []
    for node, name, spellings in _spellings(question):
        distances = [_distance(wanted, spelling) for spelling in spellings]
        found = [distance for distance in distances if distance is not None]
        if found:
            ranked.append((min(found), node not in labels, labels.get(node, name), node))
    ranked.sort()
    absent = f"Not in {question.reported.period or 'this layer'}"
    banks = [
        Match(node, name, absent if is_absent else node if node not in name else "")
        for _, is_absent, name, node in ranked[:MOST_MATCHES]
    ]
    return Matches(banks, _says(len(ranked), question.dataset.name))


def called(question: Question, asked: str) -> str:
    """The id of the one bank that goes by these very words, or "". A part of a name is no proof."""
    wanted = folded(asked)
    found = [node for node, _, spellings in _spellings(question) if wanted in spellings]
    return found[0] if wanted and len(found) == 1 else ""


def _spellings(question: Question) -> Iterator[tuple[str, str, tuple[str, ...]]]:
    """Each bank's id, its latest name, and all that it goes by."""
    short_names = question.short_names
    outside = _outside_ids(question)
    for node, (name, spellings) in question.compute(_entries, question.dataset).items():
        if node in outside:
            continue
        if short_names.get(node, name) != name:
            spellings = (*spellings, folded(short_names[node]))
        yield node, name, spellings


def folded(words: str) -> str:
    """Without case, accents or punctuation.

    >>> folded("Société Générale S.A."), folded("Bank Śląski-Łódź")
    ('societe generale sa', 'bank slaski lodz')
    """
    letters = words.casefold()
    if not letters.isascii():
        split = unicodedata.normalize("NFKD", letters)
        letters = "".join(c for c in split if not unicodedata.combining(c)).casefold()
    return " ".join(re.findall(r"[\w&]+", letters.translate(_PLAIN)))


def _distance(wanted: str, spelling: str) -> int | None:
    """0 for the very name, then its start, the starts of its words, and any part. Else None."""
    words = wanted.split()
    if not all(word in spelling for word in words):
        return None
    if spelling.startswith(wanted):
        return 0 if spelling == wanted else 1
    return 2 if all(f" {word}" in f" {spelling}" for word in words) else 3


def _says(found: int, data: str) -> str:
    if not found:
        return f"Nothing in {data} has that name or id."
    if found > MOST_MATCHES:
        return f"The first {MOST_MATCHES} of {found:,}. Type more to narrow them."
    return ""


def _every_name(dataset: Dataset) -> list[tuple[str, str]]:
    """Each id with each name that it has had, and lastly with what it is called now."""
    nodes = dataset.nodes.reindex(columns=["id", "name"]).dropna().drop_duplicates()
    named = [(node, name) for node, name in nodes.to_numpy().tolist() if name]
    now = dataset.labels.items()
    return [pair for pair in named if pair not in now] + list(now)


def _entries(dataset: Dataset) -> dict[str, tuple[str, tuple[str, ...]]]:
    """By id: the latest name, and every spelling to search."""
    entries: dict[str, tuple[str, tuple[str, ...]]] = {}
    for node, name in _every_name(dataset):
        spellings = entries[node][1] if node in entries else (folded(node),)
        if not name.isascii():
            spellings = (*spellings, folded(name.casefold().translate(_SPELT_OUT)))
        entries[node] = (name, (*spellings, folded(name)))
    return entries


def _ids_of_every_name(dataset: Dataset) -> dict[str, str]:
    bearers: dict[str, set[str]] = {}
    for node, name in _every_name(dataset):
        bearers.setdefault(name, set()).add(node)
    # A bare number in a cell is more likely a rank or a year than a bank.
    return {name: min(ids) for name, ids in bearers.items() if len(ids) == 1 and not name.isdigit()}
