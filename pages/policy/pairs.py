"""The pairs of triggers that do the most damage together."""

from typing import Any

import pandas as pd

from components import colours
from components.contagion.controls import shock_of
from components.figures.base import bars
from components.grids import table
from components.network_view import short_label
from components.panels import chart
from components.view import View, compute
from netcore.policy.pairs import MOST_CANDIDATES, worst_pairs
from netcore.words import percent

_MOST_BARS = 14


def _pairs(view: View) -> pd.DataFrame:
    rows = compute(worst_pairs, view.network, shock_of(view), slow=len(view.network) > 200)
    return rows.assign(
        first=rows["a"].map(view.network.labels), second=rows["b"].map(view.network.labels)
    )


def lead(view: View) -> str:
    rows = view.once(_pairs)
    worst, joint = rows.iloc[0], rows.loc[rows["only_together"].idxmax()]
    more = (
        f" {joint['first']} and {joint['second']} bring down {joint['only_together']:,} that "
        "neither would alone." * bool(joint["only_together"])
    )
    return (
        f"The worst pair, {worst['first']} and {worst['second']}, fails "
        f"{percent(worst['failed_capital_pct'])} of all capital.{more}"
    )


def draw(view: View) -> list[Any]:
    rows, names = view.once(_pairs), view.network.labels
    labels = {
        "first": "Trigger",
        "second": "With",
        "failed_capital_pct": "Failed capital (%)",
        "induced_failures": "Induced failures",
        "only_together": "Fail only together",
    }
    note = f"Only pairs among the {MOST_CANDIDATES} costliest triggers were tried." * (
        len(view.network) > MOST_CANDIDATES
    )
    read = (
        "Both triggers fail in round 0. “Only together” counts the failures that neither causes "
        "alone."
    )
    charts = []
    for column, title, colour in (
        ("failed_capital_pct", "Most damage", colours.ALERT),
        ("only_together", "Worse together than apart", colours.MAIN),
    ):
        top = rows.nlargest(_MOST_BARS, column)
        pairs = [
            " + ".join(short_label(node, names[node], 10) for node in pair)
            for pair in zip(top["a"], top["b"], strict=True)
        ]
        charts.append(
            chart(
                column,
                title,
                bars(pairs, {title: top[column]}, labels[column], shades=[colour]),
                read=read,
                note=note,
                width=6,
                height=400,
            )
        )
    return [*charts, table(view, "pairs", "Every pair", rows, labels, read=read, note=note)]
