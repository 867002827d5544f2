"""Codes in place of banks' names, for readers who may not know them.

The dataset itself is renamed before any analysis runs. So no sentence can name a bank, and ties
come in the order of the codes, where the alphabet would give the names away.
"""

import hmac
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import pandas as pd

from netcore import schema
from netcore.analyses.briefing.mentions import (
    NO_SPACES,
    WORD,
    alone,
    mentions,
    parts_of,
    pattern_of,
    unaccented,
)
from netcore.columns import FILED, FILED_LARGE, FILED_NOTHING
from netcore.contagion.losses import Losses
from netcore.contagion.shock import halves
from netcore.dataset import Dataset, Finding
from netcore.errors import InputError
from netcore.io.exposures.money.capital import CET1_AS_TIER1
from netcore.network import OUTSIDE
from netcore.sectors import INVESTMENT_FIRM, is_investment_firm, non_bank

WITHHELD = "[withheld]"
CAVEAT = (
    "Names are replaced by pseudonyms, which stay the same from one period to the next. Amounts "
    "are not disguised, so a reader who knows the system may recognise a bank by its size."
)
_LETTERS = "BCDFGHJKLMNPQRSTVWXZ"  # with no vowel, so that no code is a word
_SHORTEST_CODE = 4
_COMMON = """agricultural bank banking banks building capital central commercial company consumer
cooperative corporation credit development digital eastern export finance financial first general
group holding holdings industrial international investment limited loan loans mortgage municipal
mutual national northern postal private public regional rural savings society southern state trade
trust union united western"""


@dataclass(frozen=True, eq=False)
class Disguise:
    """`codes` are by id. `names` gives the code for each id, full name and former name, and
    `short` for each short name. `words` are those parts of names that would point to a bank.
    """

    codes: Mapping[str, str]
    names: Mapping[str, str]
    short: Mapping[str, str]
    words: frozenset[str]

    def dataset(self, dataset: Dataset) -> Dataset:
        """Its title, its source and the report on its import may name banks too."""
        nodes = self._renamed(dataset.nodes, "id")
        # Who is a bank decides the figures, so that much stays, in our own words.
        kinds = nodes["sector"].map(lambda sector: sector and (non_bank(sector) or "Bank"))
        kinds = kinds.mask(nodes["sector"].map(is_investment_firm).astype(bool), INVESTMENT_FIRM)
        filed = nodes[FILED].where(nodes[FILED].isin([FILED_LARGE, FILED_NOTHING]), "")
        texts = dict.fromkeys(schema.NODE_TEXT, "") | {"sector": kinds, FILED: filed}
        nodes = nodes.assign(**texts)
        doubts = [_withheld(x) for x in dataset.findings if x.weight == "doubt"]
        on_cet1 = [replace(x, action="") for x in dataset.findings if x.kind == CET1_AS_TIER1]
        return Dataset(
            self._renamed(dataset.exposures, "lender", "borrower"),
            nodes,
            self._renamed(dataset.transfers, "buyer", "seller", "reference"),
            title="Banking system",
            unit=dataset.unit,
            quality=dataset.quality,
            findings=(*doubts, *on_cet1),
        )

    def losses(self, losses: Losses | None) -> Losses | None:
        if losses is None:
            return None
        values = {self.codes[node]: loss for node, loss in losses.values.items()}
        return Losses(self.label(losses.name), dict(sorted(values.items())), losses.basis)

    def text(self, text: str) -> str:
        """Her own words. A name becomes its code, and what is only part of one is withheld."""
        return self._replaced(text, any_case=False)

    def label(self, text: str) -> str:
        """A name that she gave to a file or a scenario, which is often in small letters."""
        return self._replaced(text, any_case=True)

    def check(self, texts: Iterable[str]) -> None:
        """The last guard. A short name is let pass here, since "Rounds" may be a heading too."""
        whole = "\n".join(texts)
        for name in self.names:
            is_plain = len(name) >= 12 or (len(name) > 3 and not name.isalpha())
            is_plain = is_plain and any(map(str.isalpha, name))
            is_cjk = len(name) > 1 and re.search(f"[{NO_SPACES}]", name)
            # A letterhead is often in capitals.
            forms = {name, name.upper(), unaccented(name), unaccented(name).upper()}
            found = (form in whole and re.search(alone(form), whole) for form in forms)
            if (is_plain or is_cjk) and any(found):
                raise InputError(
                    f"“{name}” would still be named in the briefing, so none was made. Take it "
                    "out of the template, or of the name of the layer or the unit."
                )

    def _renamed(self, table: pd.DataFrame, *columns: str) -> pd.DataFrame:
        codes = {"": "", **self.codes}
        return table.assign(**{column: table[column].map(codes) for column in columns})

    def _replaced(self, text: str, any_case: bool) -> str:
        if not text:
            return text
        text = unicodedata.normalize("NFC", text)
        plain = unaccented(text)
        codes = self._patterns(plain.lower(), any_case)
        own_words: dict[str, set[str]] = {code: {"and"} for code in codes.values()}
        for name, code in self.names.items():
            if code in own_words:
                own_words[code].update(parts_of(name), parts_of(name.replace(".", "")))
        pieces = []
        done = 0
        for start, end, code in mentions(plain, codes, own_words, any_case):
            pieces += [self._without_parts(text[done:start], any_case), code]
            done = end
        return "".join([*pieces, self._without_parts(text[done:], any_case)])

    def _patterns(self, folded: str, any_case: bool) -> dict[str, str]:
        """The code for each name that may be in the text, the longest first."""
        found = {}
        for terms, ignores_case in ((self.short, any_case), (self.names, True)):
            for term, code in terms.items():
                if _can_name(term) and all(x in folded for x in parts_of(term) if x != "and"):
                    # "IT" is Italy, and "it" is not.
                    pattern = pattern_of(term) if len(term) > 3 else alone(unaccented(term))
                    is_loose = ignores_case and len(term) > 3
                    found[term] = (f"(?i:{pattern})" if is_loose else pattern, code)
        return dict(found[term] for term in sorted(found, key=len, reverse=True))

    @cached_property
    def _familiar(self) -> set[str]:
        return {word for name in self.short for word in parts_of(name)}

    def _without_parts(self, text: str, any_case: bool) -> str:
        """In small letters, only the words of short names are taken for names."""

        def without_part(hit: re.Match[str]) -> str:
            plain = unaccented(hit[0])
            words = {word.casefold() for word in (plain, *re.split("(?<=[a-z])(?=[A-Z])", plain))}
            if not (any_case or plain[0].isupper()):
                words &= self._familiar
            return WITHHELD if words & self.words else hit[0]

        return WORD.sub(without_part, text)


def disguise_of(
    dataset: Dataset, short_names: Mapping[str, str], others: Mapping[str, str], key: bytes
) -> Disguise:
    """`others` are names by id, of banks that losses or scenarios name and the data may lack."""
    labels = {**others, **dataset.labels}
    labels.pop(OUTSIDE, None)
    codes = _codes(labels, key)
    for node in _never_banks(dataset):
        codes[node] = codes[node].replace("Bank", "Outsider", 1)
    former = dataset.nodes[["id", "name"]].drop_duplicates().itertuples(index=False)
    named = [*others.items(), *former, *labels.items(), *zip(labels, labels, strict=True)]
    names = {name: codes[node] for node, name in named if name and node in codes}
    short = {name: codes[node] for node, name in short_names.items() if node in codes}
    bearers: dict[str, set[str]] = {}
    for name, code in (names | short).items():
        for word in WORD.findall(unaccented(name)):
            if word[0].isupper():
                bearers.setdefault(word.casefold(), set()).add(code)
    telling = {word for word, banks in bearers.items() if len(banks) <= 2}
    words = frozenset(telling - set(_COMMON.split()))
    return Disguise({**codes, OUTSIDE: OUTSIDE}, names, short, words)


def renamed_pair(pair: str, ids: Mapping[str, str]) -> str:
    """SELLER:REFERENCE under other ids."""
    both = next((both for both in halves(pair) if all(node in ids for node in both)), None)
    return ":".join(ids[node] for node in both) if both else pair


def _never_banks(dataset: Dataset) -> set[str]:
    """The ids that are outside names in every period that has them."""
    outside: set[str] = set()
    banks: set[str] = set()
    for network in map(dataset.network, dataset.periods):
        outside.update(network.nodes.index[network.is_outside])
        banks.update(network.nodes.index[network.is_bank])
    return outside - banks - {OUTSIDE}


def _codes(ids: Iterable[str], key: bytes) -> dict[str, str]:
    """Each depends on its own id alone, but two that begin alike both get more letters."""
    long = {
        node: "".join(
            _LETTERS[x % len(_LETTERS)] for x in hmac.digest(key, node.encode(), "sha256")
        )
        for node in ids
    }
    codes: dict[str, str] = {}
    length = _SHORTEST_CODE
    while long:
        uses = Counter(letters[:length] for letters in long.values())
        for node in [node for node, letters in long.items() if uses[letters[:length]] == 1]:
            codes[node] = f"Bank {long.pop(node)[:length]}"
        length += 1
    return codes


def _withheld(doubt: Finding) -> Finding:
    message = "The import raised a doubt, whose words are withheld since they may name a bank."
    return replace(doubt, message=message, action="", where="", ways=())


def _can_name(term: str) -> bool:
    """In running text, "A" is an article and "12" a figure."""
    return len(term) > 4 if term.isdigit() else len(term) > 1
