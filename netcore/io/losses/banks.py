"""Which of a dataset's banks a cell names."""

import re
from collections import defaultdict
from difflib import get_close_matches

from netcore.countries import country_code
from netcore.dataset import Dataset
from netcore.io.exposures.ids import name_key, unpadded
from netcore.io.reading import SAME, Reading, pairs_in

_MARK = re.compile(r" ?(?:\*+|[†‡]|[⁰¹²³⁴-⁹]+\)?|\([a-z1-9]\)|\[[a-z1-9]\]| [1-9]\))$")
_CODE_AND_NAME = re.compile(r"(.+?) [-–|] (.+)|(.+) \((.+)\)")


class Banks:
    """Those of every period, since losses may be laid on any. `labels` are by id."""

    def __init__(self, dataset: Dataset, reading: Reading) -> None:
        self.labels: dict[str, str] = {}
        by_id = defaultdict(set)
        by_name = defaultdict(set)
        for period in dataset.periods:
            network = dataset.network(period)
            self.labels |= network.labels
            for node, name in zip(network.ids, network.names, strict=True):
                by_id[_key(node)].add(node)
                by_name[_key(name)].add(node)
                by_name[_key(network.labels[node])].add(node)
        # A spelling that two banks share names neither.
        self._known = {key: min(ids) for key, ids in (by_name | by_id).items() if len(ids) == 1}
        self._same = {name_key(text): bank for text, bank in pairs_in(reading, SAME)}
        is_coded = all(re.fullmatch("[A-Z]{2}", node) for node in list(self.labels)[:50])
        self._are_countries = is_coded and reading.ids != "text"
        self._found = {"": ""}

    def id_of(self, text: str) -> str:
        """Empty if it names none."""
        if text not in self._found:
            meant = self._same.get(name_key(text), text)
            node = self._named(meant) or self._named(_MARK.sub("", meant))
            self._found[text] = node or self._named_twice(meant)
        return self._found[text]

    def nearest(self, text: str, among: list[str]) -> str:
        """The id of the bank that may have been meant, if any is close."""
        spellings = {name_key(self.labels[node]): node for node in among}
        spellings |= {name_key(node): node for node in among}
        key = name_key(text)
        close = get_close_matches(key, spellings, n=1, cutoff=0.7)
        close += [other for other in spellings if len(key) > 4 and other.startswith(key)]
        return spellings[close[0]] if close else ""

    def _named(self, text: str) -> str:
        if text in self.labels:
            return text
        if node := self._known.get(_key(text)):
            return node
        code = country_code(text) if self._are_countries else ""
        return code if code and code in self.labels else ""

    def _named_twice(self, text: str) -> str:
        """As in "012 - Alpha". Both must agree, for "Alpha (UK)" may be another bank."""
        found = _CODE_AND_NAME.fullmatch(text)
        ids = {self._named(part) for part in found.groups() if part} if found else set()
        return ids.pop() if len(ids) == 1 else ""


def _key(text: str) -> str:
    return unpadded(name_key(text))
