"""Why does this node lose what it does? Its loss, by counterparty and by channel."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from netcore.analyses.amounts import brief
from netcore.analyses.answer import MONEY, Answer, Column, Picture, Table
from netcore.analyses.cascade.runs import scenario, shock_of, triggers_of
from netcore.analyses.inputs import INPUTS
from netcore.analyses.question import Analysis, Question
from netcore.contagion.shock import TRIGGER, Shock
from netcore.contagion.split import loss_split
from netcore.errors import listed
from netcore.network import Network
from netcore.parameters import Text
from netcore.words import percent

NODE = Text("node", "Explain the loss of")
_CHANNELS = {
    "credit": Column("Credit losses", MONEY),
    "funding": Column("Fire sales to replace funding", MONEY),
    "protection_sold": Column("Protection it sold", MONEY),
    "protection_bought": Column("Protection it bought", MONEY),
}
_COLUMNS = {
    "counterparty": Column("Failed counterparty"),
    "failed_round": Column("Round"),
    **_CHANNELS,
    "total": Column("Loss", MONEY),
}
_MOST_SOURCES = 4
Lines = list[tuple[str, ...]]


@dataclass(frozen=True)
class Explanation:
    """`breakdowns` are short tables in words, each with its headings as the first line."""

    node: str
    loss: float
    capital: float
    failed: bool
    breakdowns: tuple[Lines, ...]


def _work(question: Question) -> Answer[Explanation]:
    result = scenario(question)
    network = result.network
    unit = network.provenance.unit
    outcome = result.outcome()
    node = chosen_node(question, outcome)
    split = loss_split(network, shock_of(question), triggers_of(question), node)
    loss = split["total"].sum()
    capital = outcome.at[node, "capital"]
    failed_round = outcome.at[node, "failed_round"]
    breakdowns = (_by_channel(split, unit), _by_source(split, network)) if len(split) else ()
    picture = Picture(
        network.labels[node],
        read="The bar is the loss and the mark on it is the capital. For a node that fails, this "
        "is the loss that failed it; for a survivor, its final loss. Protection is listed under "
        "the node it refers to.",
        note=result.provenance.unit_note + _estimates(network, node, split),
    )
    return Answer(
        _verdict(loss, capital, failed_round, unit),
        result.provenance,
        Explanation(node, loss, capital, not np.isnan(failed_round), breakdowns),
        tables={"split": Table(f"The loss of {network.labels[node]}", split, _COLUMNS)},
        pictures={"explain": picture},
        caveats=result.notes,
    )


EXPLANATION = Analysis(
    "explanation", _work, (*Shock.declared(), *INPUTS, TRIGGER, NODE), needs=("capital",)
)


def chosen_node(question: Question, outcome: pd.DataFrame) -> str:
    """The node that was asked for; else the first to fail; else the hardest hit."""
    if asked := question.nodes(NODE):
        return asked[0]
    rounds = outcome["failed_round"].to_numpy()
    lost = outcome["loss_pct"].to_numpy()
    capital = outcome["capital"].to_numpy()
    is_trigger = rounds == 0
    return outcome.index[np.lexsort((-capital, -lost, rounds, is_trigger))[0]]


def _verdict(loss: float, capital: float, failed_round: float, unit: str) -> str:
    if failed_round == 0:
        return "It is a trigger: it fails in round 0, by assumption."
    lost = brief(loss, unit)
    if np.isnan(capital):
        return f"It loses {lost}. Its capital is unknown, so it is never counted as failed."
    against = f"{lost} against capital of {brief(capital, unit)}"
    if capital > 0:
        against += f" ({percent(100 * loss / capital)})"
    if not np.isnan(failed_round):
        return f"It fails in round {failed_round:.0f}, having lost {against}."
    if not loss:
        return "It survives, and loses nothing."
    return f"It survives, losing {against}."


def _by_channel(split: pd.DataFrame, unit: str) -> Lines:
    sums = dict(zip(split.columns, split.to_numpy().sum(axis=0), strict=True))
    lines = [
        (column.label, brief(sums[name], unit)) for name, column in _CHANNELS.items() if sums[name]
    ]
    return [("By channel", "Loss"), *lines]


def _by_source(split: pd.DataFrame, network: Network) -> Lines:
    unit = network.provenance.unit
    rounds = split["failed_round"].to_numpy()
    totals = split["total"].to_numpy()
    lines: Lines = [("By failed counterparty", "Round", "Loss")]
    for row, node in enumerate(split.index[:_MOST_SOURCES]):
        lines.append((network.labels[node], f"{rounds[row]:.0f}", brief(totals[row], unit)))
    rest = totals[_MOST_SOURCES:]
    if len(rest):
        lines.append((f"{len(rest):,} more", "", brief(rest.sum(), unit)))
    return lines


def _estimates(network: Network, node: str, split: pd.DataFrame) -> str:
    if not network.estimated.nnz:
        return ""
    guessed = [network.ids[j] for j in network.estimated[[network.position(node)]].indices]
    names = [network.labels[borrower] for borrower in guessed if borrower in split.index]
    if not names:
        return ""
    return f" Estimated, not reported: what it is owed by {listed(names, 3)}."
