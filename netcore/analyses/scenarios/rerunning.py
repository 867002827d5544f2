"""A saved scenario on any period. It runs as it was saved, or else says why it cannot."""

from dataclasses import dataclass
from functools import cached_property

from netcore.analyses import costs
from netcore.analyses.answer import Answer
from netcore.analyses.cascade import runs as cascade_runs
from netcore.analyses.cascade.in_turn import InTurn
from netcore.analyses.cascade.rankings import RANKINGS
from netcore.analyses.cascade.scenario import SCENARIO
from netcore.analyses.editions import newer_losses
from netcore.analyses.inputs import LOSSES
from netcore.analyses.policy.remedied import Remedied, remedied
from netcore.analyses.policy.what_if import WHAT_IF, WHAT_IF_SCENARIO, remedy_of
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenarios.record import CASCADE, OF_BANKS, SavedScenario
from netcore.analyses.stress import runs as stress_runs
from netcore.analyses.stress.rankings import RANKINGS as STRESS_RANKINGS
from netcore.analyses.stress.scenario import SCENARIO as STRESS_SCENARIO
from netcore.contagion.losses import Losses
from netcore.contagion.result import Contagion
from netcore.contagion.shock import BIAS, TRIGGER
from netcore.errors import InputError, KnockonError, listed
from netcore.network import Network
from netcore.policy.remedy import GUARANTEE, STRENGTHEN
from netcore.store import losses as stored_losses

_ROLES = {
    TRIGGER: "fails first",
    STRENGTHEN: "gets more capital",
    GUARANTEE: "is guaranteed",
    BIAS: "is named in the concentrated protection",
}


@dataclass(frozen=True, eq=False)
class Rerun:
    """`question` holds the scenario's own values, so other analyses can be put to it.

    Where the scenario cannot run as it was saved, `answer` is None and `problem` says why.
    `notes` are about the saving, such as that newer losses exist.
    """

    scenario: SavedScenario
    question: Question
    answer: Answer[object] | None
    problem: str = ""
    notes: tuple[str, ...] = ()

    @property
    def sentence(self) -> str:
        return self.answer.sentence if self.answer else self.problem

    @property
    def caveats(self) -> tuple[str, ...]:
        return (*self.notes, *self.answer.caveats) if self.answer else ()

    @cached_property
    def result(self) -> Contagion | None:
        """Who fails and when, after any remedy: from its triggers, or else from each in turn."""
        if self.answer is None:
            return None
        if isinstance(self.answer.detail, Contagion):
            return self.answer.detail
        return self._remedied.result

    @property
    def in_turn(self) -> InTurn:
        """The same result. Only for a scenario that has run, and in which each fails in turn."""
        if self.scenario.model != CASCADE:
            return self.question.once(stress_runs.each_in_turn)
        if self.scenario.has_remedy:
            return self._remedied.in_turn
        return self.question.once(cascade_runs.each_in_turn)

    @cached_property
    def _remedied(self) -> Remedied:
        question = self.question
        return remedied(question, remedy_of(question), question.nodes(TRIGGER) or None)


def analysis_of(scenario: SavedScenario) -> Analysis[object]:
    if scenario.model != CASCADE:
        return STRESS_RANKINGS if scenario.is_each_in_turn else STRESS_SCENARIO
    if scenario.has_remedy:
        return WHAT_IF if scenario.is_each_in_turn else WHAT_IF_SCENARIO
    return RANKINGS if scenario.is_each_in_turn else SCENARIO


def cost_of(scenario: SavedScenario, network: Network) -> float:
    """Of running it on one period, with its sentence."""
    triggers = None if scenario.is_each_in_turn else 1
    if scenario.model != CASCADE:
        return costs.ANSWER + 4 * costs.stresses(network, 1) + costs.stresses(network, triggers)
    seconds = costs.ANSWER + costs.cascades(network, triggers)
    return seconds + (costs.standing(network) if scenario.has_remedy else 0)


def rerun(question: Question, scenario: SavedScenario, losses: Losses | None = None) -> Rerun:
    """On the question's data and period, and under none of its other values.

    `losses` stand in for the stored ones, as they must for data whose banks have other ids.
    """
    own = question.asking({})
    try:
        own = as_saved(question, scenario, losses)
        answer = own.answer(analysis_of(scenario))
    except KnockonError as error:
        return Rerun(scenario, own, None, f"Not run. {error}")
    notes = (newer_losses(question.dataset, scenario.losses),)
    return Rerun(scenario, own, answer, notes=tuple(filter(None, notes)))


def problem_of(question: Question, scenario: SavedScenario) -> str:
    """Why it cannot be run on this period, as far as can be told without running it."""
    try:
        as_saved(question, scenario)
    except KnockonError as error:
        return f"Not run. {error}"
    return ""


def as_saved(question: Question, scenario: SavedScenario, losses: Losses | None = None) -> Question:
    """The scenario as a question of the same period, or a refusal if it would be another."""
    values = scenario.checked()
    losses = losses or losses_of(question, scenario)
    own = question.asking(values, {LOSSES.name: losses} if losses else {})
    if absent := _absences(own, scenario):
        raise InputError(" ".join(absent))
    return own


def losses_of(question: Question, scenario: SavedScenario) -> Losses | None:
    """Those that it was saved with, in the unit of the question's data."""
    if not scenario.losses:
        return None
    name, _, version = scenario.losses.partition("@")
    dataset = question.dataset
    if name not in stored_losses.names(dataset.name):
        raise InputError(f"Its losses “{name}” have been deleted.")
    kept = [stored_losses.latest(dataset.name, name)["version"]]
    kept += stored_losses.earlier(dataset.name, name)
    try:
        return stored_losses.load(dataset.name, name, version, dataset.unit)
    except InputError:
        if any(other.startswith(version) for other in kept):
            raise
    raise InputError(
        f"The version of the losses “{name}” that it was saved with is no longer kept. It can be "
        "moved to the latest (--latest-losses)."
    )


def _absences(question: Question, scenario: SavedScenario) -> list[str]:
    """A sentence for each part that a bank which is not in the period was to play."""
    present = set(question.whole.ids)
    named = {parameter: scenario.ids(parameter) for parameter in OF_BANKS}
    named[BIAS] = tuple(node for pair in scenario.ids(BIAS) for node in scenario.both_in(pair))
    roles: dict[str, list[str]] = {}
    for parameter, nodes in named.items():
        for node in dict.fromkeys(nodes):
            if node not in present:
                roles.setdefault(node, []).append(_ROLES[parameter])
    sentences = [_absence(question, scenario, node, roles[node]) for node in list(roles)[:3]]
    if len(roles) > len(sentences):
        sentences.append(f"In all, {len(roles):,} of those that it names are missing.")
    return sentences


def _absence(question: Question, scenario: SavedScenario, node: str, roles: list[str]) -> str:
    dataset = question.dataset
    period = question.reported.period
    rows = dataset.exposures
    seen = {
        *dataset.nodes.loc[dataset.nodes["id"] == node, "period"],
        *rows.loc[(rows["lender"] == node) | (rows["borrower"] == node), "period"].unique(),
    }
    place = dataset.periods.index(period)
    earlier = [label for label in dataset.periods[:place] if label in seen]
    later = [label for label in dataset.periods[place + 1 :] if label in seen]
    who = f"{scenario.banks.get(node, node)}, which {listed(roles)},"
    if earlier and not later:
        return f"{who} has left: it was last in {earlier[-1]}."
    if later and not earlier:
        return f"{who} is not in the data until {later[0]}."
    return f"{who} is not in {period if period[:1].isdigit() else 'the data'}."
