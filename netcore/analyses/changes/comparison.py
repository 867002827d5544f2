"""What changed since an earlier period or version, and why?"""

from dataclasses import dataclass

from netcore.analyses.answer import MONEY, Answer
from netcore.analyses.changes import sentences, tables
from netcore.analyses.changes.measures import MEASURES
from netcore.analyses.changes.runs import Comparison, compare
from netcore.analyses.changes.sides import SINCE, SINCE_VERSION, has_capital, sides_of
from netcore.analyses.doubts import open_doubts
from netcore.analyses.inputs import INPUTS
from netcore.analyses.modules.searches import left_out
from netcore.analyses.policy.runs import model
from netcore.analyses.question import Analysis, Question
from netcore.analyses.refusals import PERIODS
from netcore.analyses.scenario_words import inputs_line, scenario_caveats
from netcore.analyses.unjudged import resting_on_capital
from netcore.changes.measures import OF_CONTAGION
from netcore.contagion.shock import Shock
from netcore.errors import InputError, MissingDataError


@dataclass(frozen=True)
class Move:
    """One measure, in words. `verdict` is "worse", "better", "changed", or "" if too small."""

    measure: str
    label: str
    before: str
    after: str
    verdict: str
    who: str


@dataclass(frozen=True, eq=False)
class Changes:
    """`moves` are in the order of what matters. `periods` are the two that were compared."""

    moves: tuple[Move, ...]
    periods: tuple[str, str]

    @property
    def matter(self) -> bool:
        return any(move.verdict for move in self.moves)


@resting_on_capital
def _work(question: Question) -> Answer[Changes]:
    sides = sides_of(question)
    if sides is None and len(question.dataset.periods) == 1:
        raise MissingDataError("This dataset has one period, so nothing can be compared.", PERIODS)
    if sides is None:
        raise InputError(f"{question.network.period} is the first period: none comes before it.")
    provenance = question.network.provenance
    caveats: tuple[str, ...] = ()
    inputs = ""
    if has_capital(question.network):
        caveats = scenario_caveats(question)
        provenance = model(question).provenance
        inputs = inputs_line(question)
    found = compare(question, sides)
    moves = tuple(_move(found, name) for name in found.rows.index)
    in_doubt, doubts = open_doubts(question.dataset, sides.before.period, sides.after.period)
    return Answer(
        f"{sentences.lead(found)} {in_doubt}".strip(),
        sides.provenance(provenance),
        Changes(moves, (sides.before.period, sides.after.period)),
        tables={
            "changes": tables.changes_table(found),
            "drivers": tables.drivers_table(found, tables.driven_measure(found)),
            "entries": tables.entries_table(sides),
        },
        caveats=(*doubts, *caveats, *sentences.caveats(found), *left_out()),
        inputs=inputs,
    )


CHANGES = Analysis("changes", _work, (SINCE, SINCE_VERSION, *Shock.declared(), *INPUTS))


def _move(found: Comparison, name: str) -> Move:
    measure = MEASURES[name]
    row = found.rows.loc[name]
    provenance = found.sides.after.provenance
    verdict = "changed" if row["matters"] else ""
    # A correction, or capital that goes unreported, leaves no bank better or worse off.
    is_correction = found.sides.before.period == found.sides.after.period
    gaps = [*sentences.capital_gaps(found.sides), *sentences.unlike_inputs(found.sides)]
    is_in_doubt = is_correction or (name in OF_CONTAGION and gaps)
    if row["has_moved"] and measure.rise_is_worse is not None and not is_in_doubt:
        verdict = "worse" if (row["change"] > 0) == measure.rise_is_worse else "better"
    return Move(
        name,
        measure.heading(provenance) if measure.unit == MONEY else measure.label,
        tables.level(found, measure, "before"),
        tables.level(found, measure, "after"),
        verdict,
        sentences.behind(found, name),
    )
