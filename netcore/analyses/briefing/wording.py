"""An answer's sentences as a finding: one claim, what follows it, and its caveat."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from netcore.analyses.briefing.document import Block, Point
from netcore.analyses.cascade.sentences import joined
from netcore.analyses.inputs import INPUTS
from netcore.analyses.scenarios.describing import parts_of
from netcore.analyses.scenarios.record import SavedScenario
from netcore.network import ASSUME_CAPITAL

ONE_FAILURE = "It assumes a failure, and says nothing of how likely that is."
TRENDS = "Every period is measured under today's settings, among the banks that were in it."
CAVEATS = {
    "Most systemic": "Each is failed in turn, however sound it is. Nobody reacts or is rescued.",
    "Most vulnerable": "Every trigger counts alike, however likely or unlikely it is to fail.",
    "Outside names": "Each is failed in turn, however sound it is, at the same loss as a bank.",
    "Nearest tipping point": "It is for one failure at a time. Two together may spread sooner.",
    "Reverse stress test": "The losses keep their pattern across banks, and only their size moves.",
    "What would stop it": "It covers any one failure, and not two at once.",
    "Leakiest module": "Modules come from the pattern of claims, and take no account of capital.",
    "Largest borrowers": "Only claims between those in the data are counted.",
    "What changed": "Both periods are measured under the same settings.",
}
"""What limits each finding on any data, by its title. The data's own caveats follow it."""
_MOST_LETTERS_OF_CAVEATS = 260
_MORE_CAVEATS = "The annex has further caveats."
_FLAG = re.compile(r" \(--[a-z-]+( [^)]*)?\)")


class Wording:
    """It knows the names, since the stop in "St. Brendan's" ends no sentence."""

    def __init__(self, labels: Mapping[str, str]) -> None:
        self._with_stops = [name for name in labels.values() if "." in name]

    def sentences(self, text: str) -> list[str]:
        inside = {
            place
            for name in self._with_stops
            if name in text
            for hit in re.finditer(re.escape(name), text)
            for place in range(*hit.span())
        }
        ends = [hit.end() for hit in re.finditer(r"\. ", text) if hit.start() not in inside]
        spans = zip([0, *ends], [*ends, len(text)], strict=True)
        return [text[start:end].strip() for start, end in spans]

    def point(
        self, subject: str, text: str, caveats: Iterable[str] = (), *blocks: Block | None
    ) -> Point:
        claim, *more = self.sentences(text)
        return Point(
            subject,
            claim,
            more=joined(*more),
            caveat=in_brief(caveats),
            blocks=tuple(block for block in blocks if block is not None),
        )


def in_brief(caveats: Iterable[str]) -> str:
    """As many as leave room for the finding, and always the first two."""
    said: list[str] = []
    for caveat in dict.fromkeys(filter(None, map(without_flags, caveats))):
        if len(said) > 1 and sum(map(len, [*said, caveat])) > _MOST_LETTERS_OF_CAVEATS:
            return joined(*said, _MORE_CAVEATS)
        said.append(caveat)
    return joined(*said)


def settings_line(scenario: SavedScenario, labels: Mapping[str, str]) -> str:
    """Those away from their defaults. Her inputs and assumed capital have lines of their own."""
    apart = {parameter.name for parameter in (*INPUTS, ASSUME_CAPITAL)}
    values = {name: text for name, text in scenario.values.items() if name not in apart}
    words = parts_of(replace(scenario, values=values), labels)["settings"]
    return f"Settings: {words}." if words else ""


def without_flags(words: str) -> str:
    return _FLAG.sub("", words)
