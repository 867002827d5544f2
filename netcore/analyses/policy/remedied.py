"""The cascade after a remedy, which the what-if and saved scenarios share."""

from dataclasses import dataclass

from netcore.analyses import costs
from netcore.analyses.cascade.in_turn import InTurn, with_tables
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.policy.runs import baseline
from netcore.analyses.question import Question
from netcore.contagion.cascade import cascade
from netcore.contagion.result import Contagion, not_counting
from netcore.contagion.shock import Shock
from netcore.network import Network
from netcore.policy.remedy import Remedy, what_if
from netcore.progress import Progress, silent


@dataclass(frozen=True, eq=False)
class Remedied:
    """One that failed anyway was no induced failure, so saving it must not make it one.

    `like_for_like` is the `result` with those left out of its counts. `in_turn` has the same
    result, and is of use only if each bank was the trigger in turn.
    """

    result: Contagion
    like_for_like: Contagion
    in_turn: InTurn

    @property
    def still_at_risk(self) -> int:
        """How many induced failures are of those that the remedy saves in the baseline."""
        every, counted = (x.summary["induced_failures"] for x in (self.result, self.like_for_like))
        return int(every.sum() - counted.sum())


def remedied(question: Question, remedy: Remedy, triggers: tuple[str, ...] | None) -> Remedied:
    """With no `triggers`, each bank fails in turn."""
    network = question.network
    fails_anyway = bool(baseline(question).fails_anyway)
    seconds = (1 + fails_anyway) * costs.cascades(network, None if triggers is None else 1)
    if remedy.add_ons:
        seconds += costs.tipping_points(network, fails_anyway)
    slow = costs.is_slow(seconds)
    work = _in_full if slow and question.uses_jobs else _solved
    return question.compute(work, network, remedy, shock_of(question), triggers, slow=slow)


def saved(before: Contagion, after: Contagion) -> tuple[str, ...]:
    """Those that fail with no trigger before, and not after."""
    still = set(after.fails_anyway)
    return tuple(node for node in before.fails_anyway if node not in still)


def _solved(
    network: Network, remedy: Remedy, shock: Shock, triggers: tuple[str, ...] | None
) -> Remedied:
    result = what_if(network, remedy, shock, triggers)
    spared = saved(cascade(network, shock, ()), result)
    like_for_like = not_counting(result, spared) if spared else result
    return Remedied(result, like_for_like, InTurn(result, (network, remedy, shock, triggers)))


def _in_full(
    network: Network,
    remedy: Remedy,
    shock: Shock,
    triggers: tuple[str, ...] | None,
    progress: Progress = silent,
) -> Remedied:
    progress(0, "Running the cascades after the remedy")
    found = _solved(network, remedy, shock, triggers)
    progress(0.8, "Adding up the losses")
    with_tables(found.result)
    with_tables(found.like_for_like)
    if triggers is None:
        _ = found.in_turn.worst
    return found
