"""One node's loss against its capital, by counterparty and channel."""

from typing import Any

import numpy as np
import pandas as pd
from dash import html

from components import colours, controls
from components.contagion.controls import shock_of
from components.contagion.spread import NODE, chosen_node
from components.panels import caption, facts, meter, panel
from components.view import View
from netcore.contagion.cascade import loss_split
from netcore.contagion.result import Contagion
from netcore.contagion.shock import TRIGGER
from netcore.errors import listed
from netcore.network import Network
from netcore.words import number, percent
from pages.cascade.scenario import triggers_of

_CHANNELS = {
    "credit": "Credit losses",
    "funding": "Fire sales to replace funding",
    "protection_sold": "Protection it sold",
    "protection_bought": "Protection it bought",
}
_MOST_SOURCES = 4


def explanation(view: View, result: Contagion) -> Any:
    outcome, labels = result.outcome(), result.network.labels
    node = chosen_node(view, outcome)
    row = outcome.loc[node]
    split = loss_split(result.network, shock_of(view), triggers_of(view), node)
    loss, failed = split["total"].sum(), not np.isnan(row["failed_round"])
    body: list[Any] = [html.P(_verdict(row, loss))]
    if len(split):
        sums = dict(zip(split.columns, split.to_numpy().sum(axis=0), strict=True))
        channels = [(label, number(sums[c])) for c, label in _CHANNELS.items() if sums[c]]
        body += [
            meter(loss, row["capital"], colours.ALERT if failed else colours.MAIN),
            facts(channels, ("By channel", "Loss")),
            facts(_sources(split, labels), ("By failed counterparty", "Round", "Loss")),
            caption(result.provenance.unit_note + _estimates(result.network, node, split)),
        ]
    make = controls.button(
        "Make it the trigger",
        {TRIGGER.name: [node], NODE.name: ""},
        disabled=triggers_of(view) == (node,),
    )
    return panel(
        labels[node],
        *body,
        controls.buttons(make),
        read="The bar is the loss and the mark on it is the capital. For a node that fails, this "
        "is the loss that failed it; for a survivor, its final loss. Protection is listed under "
        "the node it refers to.",
        width=4,
        name="explain",
    )


def _verdict(row: pd.Series, loss: float) -> str:
    capital, when = row["capital"], row["failed_round"]
    if when == 0:
        return "It is a trigger: it fails in round 0, by assumption."
    if np.isnan(capital):
        return f"It loses {number(loss)}. Its capital is unknown, so it is never counted as failed."
    against = f"{number(loss)} against capital of {number(capital)}"
    share = f" ({percent(100 * loss / capital)})" if capital > 0 else ""
    if np.isnan(when):
        return (
            f"It survives, losing {against}{share}." if loss else "It survives, and loses nothing."
        )
    return f"It fails in round {when:.0f}, having lost {against}{share}."


def _sources(split: pd.DataFrame, labels: Any) -> list[tuple[str, ...]]:
    rounds, totals = split["failed_round"].to_numpy(), split["total"].to_numpy()
    top = zip(split.index.tolist()[:_MOST_SOURCES], rounds, totals, strict=False)
    rows: list[tuple[str, ...]] = [
        (labels[node], f"{when:.0f}", number(total)) for node, when, total in top
    ]
    rest = totals[_MOST_SOURCES:]
    return rows + [(f"{len(rest):,} more", "", number(rest.sum()))] * bool(len(rest))


def _estimates(network: Network, node: str, split: pd.DataFrame) -> str:
    if not network.estimated.nnz:
        return ""
    guessed = network.estimated[[network.position(node)]].indices
    names = [network.labels[network.ids[j]] for j in guessed if network.ids[j] in split.index]
    return f" Estimated, not reported: what it is owed by {listed(names, 3)}." * bool(names)
