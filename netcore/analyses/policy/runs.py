"""The steps that several analyses of policy share."""

import pandas as pd

from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.question import Question
from netcore.contagion.cascade import Cascade, model_of
from netcore.contagion.shock import TRIGGER
from netcore.errors import listed
from netcore.network import Network
from netcore.policy.margins import margins

MOST_BARS = 15


def model(question: Question) -> Cascade:
    """The cascade model, whose `provenance` and `notes` hold for all that is worked from it."""
    return question.once(_model)


def _model(question: Question) -> Cascade:
    return model_of(question.network, shock_of(question))


def margins_of(question: Question) -> pd.DataFrame:
    return question.once(_margins)


def _margins(question: Question) -> pd.DataFrame:
    return question.compute(margins, question.network, shock_of(question))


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
