"""The steps that several analyses of policy share."""

import pandas as pd

from netcore.analyses import costs
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.cascade.sentences import left_standing
from netcore.analyses.inputs import INPUTS
from netcore.analyses.question import Question
from netcore.analyses.scenario_words import (
    baseline_sentence,
    scenario_caveats,
    with_no_trigger,
)
from netcore.contagion.cascade import Cascade, model_of
from netcore.contagion.result import Contagion, run
from netcore.contagion.shock import TRIGGER, Shock
from netcore.errors import listed
from netcore.network import Network
from netcore.policy.margins import margins
from netcore.words import count, noun

MOST_BARS = 15
SETTINGS = (*Shock.declared(), *INPUTS)
"""Every analysis of policy takes these."""


def model(question: Question) -> Cascade:
    """The cascade model, whose `provenance` holds for all that is worked from it."""
    return question.once(_model)


def _model(question: Question) -> Cascade:
    return model_of(question.network, shock_of(question))


def baseline(question: Question) -> Contagion:
    """The run with no trigger."""
    return question.once(_baseline)


def _baseline(question: Question) -> Contagion:
    return run(question.network, model(question), ())


def caveats_of(question: Question) -> tuple[str, ...]:
    """Gaps in the figures and who fails anyway, or a refusal of her inputs."""
    gaps = scenario_caveats(question)
    anyway = baseline_sentence(baseline(question))
    return (*gaps, anyway) if anyway else gaps


def with_uncounted(question: Question, sentence: str) -> str:
    """A sentence on what triggers add, after the failures that it leaves out."""
    alone = baseline(question)
    if not (fallen := len(alone.fails_anyway)):
        return sentence
    among = f"{fallen:,} of {count(question.network.bank_count, noun(question.network))}"
    fails = "fails" if fallen == 1 else "fail"
    left = left_standing(alone)
    only = f", which leaves only {question.network.labels[left[0]]}" if len(left) == 1 else ""
    return f"At these settings, {among} {fails} {with_no_trigger(alone)}{only}. {sentence}"


def all_fail_sentence(question: Question) -> str:
    """In place of any finding on triggers, where there is nobody left for them to fail."""
    alone = baseline(question)
    if len(alone.fails_anyway) < question.network.bank_count:
        return ""
    thing = noun(question.network)
    return f"Every {thing} fails {with_no_trigger(alone)}, so a trigger has nothing to add."


def margins_of(question: Question) -> pd.DataFrame:
    return question.once(_margins)


def _margins(question: Question) -> pd.DataFrame:
    slow = costs.is_slow(tipping_cost(question))
    return question.compute(margins, question.network, shock_of(question), slow=slow)


def tipping_cost(question: Question, triggers: int | None = None) -> float:
    """Of finding the tipping points of so many scenarios: by default, one for each node."""
    return costs.tipping_points(question.network, bool(baseline(question).fails_anyway), triggers)


def standing_cost(question: Question) -> float:
    """Of every cascade and every tipping point, whether or not any capital is known."""
    network = question.network
    has_capital = network.nodes["capital"].notna().any()
    return costs.standing(network, has_capital and bool(baseline(question).fails_anyway))


def named_margins(question: Question) -> pd.DataFrame:
    """The margins, with capital, and with a name beside each id."""
    network = question.network
    rows = margins_of(question)
    labels = {"": "", **network.labels}
    return rows.assign(
        name=rows.index.map(labels),
        capital=network.capital,
        victim=rows["first_to_fail"].map(labels),
        source=rows["worst_trigger"].map(labels),
        drained_by=rows["illiquid_after"].map(labels),
    )


def triggers_of(question: Question) -> tuple[str, ...]:
    """Those chosen; or else the nearest the edge; or, if no failure spreads, the first node."""
    if chosen := question.nodes(TRIGGER):
        return chosen
    points = margins_of(question)["tipping_lambda"].dropna()
    if points.empty:
        return question.network.ids[:1]
    return (str(points.idxmin()),)


def names_of(network: Network, nodes: tuple[str, ...]) -> str:
    """Few enough for a title."""
    return listed((network.labels[node] for node in nodes), 2)
