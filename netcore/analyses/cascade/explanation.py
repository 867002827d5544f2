"""Why does this node lose what it does? Its loss, by counterparty and by channel."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from netcore.analyses.amounts import brief
from netcore.analyses.answer import MONEY, Answer, Column, Picture, Table
from netcore.analyses.cascade.runs import scenario, shock_of, triggers_of
from netcore.analyses.cascade.steps import (
    LIQUIDITY_COLUMNS,
    STEP_COLUMNS,
    Steps,
    capital_steps,
    liquidity_steps,
)
from netcore.analyses.cascade.verdict import fate_of, in_a_line, verdict
from netcore.analyses.inputs import INPUTS
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenario_words import inputs_line, scenario_caveats
from netcore.analyses.unjudged import resting_on_capital
from netcore.contagion.inputs import scenario_loss
from netcore.contagion.result import Contagion, outcome_columns
from netcore.contagion.shock import TRIGGER, Shock
from netcore.contagion.split import Split, split_of
from netcore.errors import listed
from netcore.network import Network
from netcore.parameters import Text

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
_WHEN = "A node that fails is shown as it was when it failed, and a survivor as it ends."
_READ = (
    f"The bar is the loss and the mark on it is the capital. {_WHEN} Protection is listed under "
    "the node it refers to."
)
_READ_STEPS = (
    "Each step is what one loss takes from its capital. It is insolvent if what is left is under "
    f"its minimum, which is zero where it has none. {_WHEN}"
)
_READ_CASH = (
    "Funding from failed lenders that is neither replaced nor met from the buffer must be raised "
    f"by selling at a discount. It is illiquid if it must sell more than it can. {_WHEN}"
)
_MOST_SOURCES = 4
Lines = list[tuple[str, ...]]


@dataclass(frozen=True, eq=False)
class Explanation:
    """`breakdowns` are short tables in words, each with its headings as the first line.

    `loss` includes the scenario's. `steps` and `liquidity` are waterfalls, as `capital_steps` and
    `liquidity_steps` give them, and are empty where there is nothing to draw.
    """

    node: str
    loss: float
    capital: float
    failed: bool
    breakdowns: tuple[Lines, ...]
    _steps: Steps
    _liquidity: Steps

    @property
    def steps(self) -> pd.DataFrame:
        return self._steps.rows

    @property
    def liquidity(self) -> pd.DataFrame:
        return self._liquidity.rows


@resting_on_capital
def _work(question: Question) -> Answer[Explanation]:
    result = scenario(question)
    network = result.network
    shock = shock_of(question)
    triggers = triggers_of(question)
    node = chosen_node(question, result, triggers)
    name = network.labels[node]
    fate = fate_of(result, node)
    split = split_of(network, shock, triggers, node)
    steps = capital_steps(network, node, split)
    liquidity = liquidity_steps(network, shock, triggers, node)
    own_loss = scenario_loss(network)[network.position(node)]
    if fate["cause"] == "trigger":
        steps = Steps(more={"ratio_pct": []})
        own_loss = 0
    loss = own_loss + split.columns["total"].sum()
    breakdowns = []
    if own_loss or split.ids:
        breakdowns.append(_by_channel(own_loss, split, network.provenance.unit))
    if split.ids:
        breakdowns.append(_by_source(split, result, node))
    note = result.provenance.unit_note + _estimates(network, node, split)
    way = f"{in_a_line(steps)} {in_a_line(liquidity)}".strip()
    failed = bool(fate["cause"])
    detail = Explanation(node, loss, fate["capital"], failed, tuple(breakdowns), steps, liquidity)
    pictures = {
        "explain": Picture(name, read=_READ, note=note),
        "steps": Picture(
            name, lambda: steps.rows, axis=_axis("Capital", result), read=_READ_STEPS, note=note
        ),
        "liquidity": Picture(
            f"The liquidity of {name}",
            lambda: liquidity.rows,
            axis=_axis("Amount", result),
            read=_READ_CASH,
        ),
    }
    tables = {
        "split": Table(
            f"The loss of {name}", split.table, _COLUMNS, file_caveats=(way,) if way else ()
        ),
        "steps": Table(
            f"The capital of {name}", lambda: steps.rows, STEP_COLUMNS, read=_READ_STEPS
        ),
        "liquidity": Table(
            f"The liquidity of {name}", lambda: liquidity.rows, LIQUIDITY_COLUMNS, read=_READ_CASH
        ),
    }
    return Answer(
        verdict(result, node, loss, steps, liquidity),
        result.provenance,
        detail,
        tables=tables,
        pictures=pictures,
        caveats=scenario_caveats(question, result),
        inputs=inputs_line(question, result),
    )


EXPLANATION = Analysis(
    "explanation", _work, (*Shock.declared(), *INPUTS, TRIGGER, NODE), needs=("capital",)
)


def chosen_node(question: Question, result: Contagion, triggers: tuple[str, ...]) -> str:
    """The node that was asked for; else the first to follow; else the hardest hit.

    Where the triggers fail anyway, they add nothing, and their own failure is what to explain.
    """
    if asked := question.nodes(NODE):
        return asked[0]
    if triggers and set(triggers) <= set(result.fails_anyway):
        return triggers[0]
    outcome = outcome_columns(result)
    rounds = outcome["failed_round"]
    lost = outcome["added_loss_pct"]
    capital = outcome["capital"]
    failed_at_the_start = rounds == 0
    return result.network.ids[np.lexsort((-capital, -lost, rounds, failed_at_the_start))[0]]


def _axis(label: str, result: Contagion) -> str:
    return Column(label, MONEY).heading(result.provenance)


def _by_channel(own_loss: float, split: Split, unit: str) -> Lines:
    sums = {"The scenario's loss": own_loss}
    sums |= {column.label: split.columns[name].sum() for name, column in _CHANNELS.items()}
    lines = [(label, brief(loss, unit)) for label, loss in sums.items() if loss]
    return [("By channel", "Loss"), *lines]


def _by_source(split: Split, result: Contagion, victim: str) -> Lines:
    network = result.network
    unit = network.provenance.unit
    rounds = split.columns["failed_round"]
    totals = split.columns["total"]
    lines: Lines = [("By failed counterparty", "Round", "Loss")]
    for row, node in enumerate(split.ids[:_MOST_SOURCES]):
        is_earlier = node in result.fails_anyway and victim not in result.fails_anyway
        when = "anyway" if is_earlier else f"{rounds[row]:.0f}"
        lines.append((network.labels[node], when, brief(totals[row], unit)))
    rest = totals[_MOST_SOURCES:]
    if len(rest):
        lines.append((f"{len(rest):,} more", "", brief(rest.sum(), unit)))
    return lines


def _estimates(network: Network, node: str, split: Split) -> str:
    if not network.estimated.nnz:
        return ""
    guessed = [network.ids[j] for j in network.estimated[[network.position(node)]].indices]
    costly = set(split.ids)
    names = [network.labels[borrower] for borrower in guessed if borrower in costly]
    if not names:
        return ""
    return f" Estimated, not reported: what it is owed by {listed(names, 3)}."
