"""Every finding that an order asks for. It is one piece of work, so that it needs only one job."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

from netcore.analyses.briefing import banks, cases
from netcore.analyses.briefing.choices import SECTIONS
from netcore.analyses.briefing.document import Point, Section, Words
from netcore.analyses.briefing.order import Order
from netcore.analyses.briefing.system import REMEDY, System
from netcore.analyses.briefing.wording import Wording
from netcore.analyses.cascade.sentences import joined
from netcore.analyses.changes.measures import MEANINGS
from netcore.analyses.inputs import LOSSES
from netcore.analyses.overview import METHOD
from netcore.analyses.question import DATA, Question
from netcore.errors import listed
from netcore.hashing import content_hash
from netcore.progress import Progress, silent
from netcore.provenance import Provenance

T = TypeVar("T")
_FEWEST_FINDINGS = 3
_MOST_SCENARIOS_UP_FRONT = 3
_CASCADE = (
    "When a bank fails, its creditors lose a share of their claims on it, the loss given default. "
    "One whose losses exceed its capital, or take it under its minimum, fails in the next round, "
    "and so on until no more do. Banks do not react, and nobody is rescued."
)


@dataclass(frozen=True, eq=False)
class Gathered:
    """`sentence`, `inputs` and `caveats` are the overview's. `record` is of the scenarios."""

    sentence: str
    provenance: Provenance
    inputs: str
    caveats: tuple[str, ...]
    summary: tuple[Point, ...]
    sections: tuple[Section, ...]
    annex: tuple[Section, ...]
    record: tuple[tuple[str, str], ...]


class _Steps:
    """Each calculation reports from 0 to 1, which is turned into a share of the whole."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._done = 0.0
        self._end = 0.0

    def begin(self, end: float, message: str) -> None:
        self._done = self._end
        self._end = end
        self._progress(self._done, message)

    def __call__(self, done: float, message: str) -> None:
        self._done += 0.1 * done * (self._end - self._done)
        if message:
            self._progress(self._done, message)


class _Thrifty(Question):
    """Every bank's section needs the same runs of the whole system, so each is made once."""

    def compute(self, function: Callable[..., T], *arguments: object, slow: bool = False) -> T:
        key = (function, content_hash(arguments))
        if key not in self._remembered:
            self._remembered[key] = super().compute(function, *arguments)
        return self._remembered[key]


def gather(order: Order, progress: Progress = silent) -> Gathered:
    steps = _Steps(progress)
    question = _Thrifty(order.values, {DATA.name: order.dataset, LOSSES.name: order.losses}, steps)
    question.short_names = order.short_names
    question.shared.update(order.searches)
    wording = Wording(order.dataset.labels)
    steps.begin(0.5, "Running every cascade")
    system = System(question, wording)
    steps.begin(0.7, "Measuring every period")
    parts = {
        "network": system.network,
        "contagion": system.contagion,
        "changes": system.changes,
        "trends": system.trends,
        "remedy": system.remedy,
    }
    sections = [Section(SECTIONS[x], tuple(parts[x]())) for x in order.sections if x in parts]
    steps.begin(0.85, "Running the saved scenarios")
    told = [cases.told(question, case, wording) for case in order.cases]
    sections += [each.section for each in told]
    sections += cases.compared(question, told, wording)
    steps.begin(1, "Looking at each bank")
    sections += [banks.section_on(question, bank, wording) for bank in order.banks]
    answer = system.answer
    method = filter(None, [METHOD, _CASCADE, answer.detail.shock, MEANINGS])
    annex = [system.tables()] if "tables" in order.sections else []
    annex.append(Section("Method", blocks=tuple(map(Words, method))))
    return Gathered(
        answer.sentence,
        answer.provenance or question.network.provenance,
        answer.inputs,
        answer.caveats,
        _first_page(system, told),
        tuple(section for section in sections if section.points),
        tuple(annex),
        tuple(row for each in told for row in each.record),
    )


def _first_page(system: System, told: list[cases.Told]) -> tuple[Point, ...]:
    """Three to five findings, then what changed and what would stop the fall."""
    up_front = told[:_MOST_SCENARIOS_UP_FRONT]
    points = system.opening()
    filling = [*system.breaches(), *system.filling()]
    points += filling[: max(_FEWEST_FINDINGS - 1 - len(up_front), 1)]
    points += [each.finding for each in up_front]
    points += system.closing()
    if told and points[-1].subject == REMEDY:
        points[-1] = _beside_scenarios(points[-1], up_front)
    if len(told) > len(up_front):
        rest = f"Of {len(told)} scenarios, this page has the first {len(up_front)}."
        points[-1] = replace(points[-1], caveat=joined(points[-1].caveat, rest))
    return tuple(replace(point, blocks=()) for point in points)


def _beside_scenarios(remedy: Point, told: list[cases.Told]) -> Point:
    """Coming after the scenarios, the add-on would be taken to stop them too."""
    theirs = listed(each.add_on for each in told if each.add_on)
    apart = f"{'The first figure' if theirs else 'It'} is without the saved scenarios."
    scenarios = [each.run.scenario for each in told]
    several = listed(f"“{x.name}”" for x in scenarios if len(x.triggers) > 1)
    more = joined(
        remedy.more,
        f"Whichever one fails, the add-on is {theirs}." if theirs else "",
        f"It is not sized for {several}, where several fail together." if several else "",
    )
    return replace(remedy, more=more, caveat=joined(remedy.caveat, apart))
