"""How far the results move when the claims and λ are drawn afresh."""

from typing import Any

import pandas as pd

from components import controls
from components.contagion.controls import shock_of
from components.figures.base import bars
from components.figures.shapes import ranges
from components.grids import table
from components.notices import remarks
from components.panels import chart
from components.view import View, compute
from netcore.contagion.shock import TRIGGER
from netcore.policy.uncertainty import ERROR, Doubt, uncertainty
from netcore.words import percent

_MOST_BARS = 16


def _draws(view: View) -> pd.DataFrame:
    doubt = Doubt.from_values(view.values)
    rows = compute(uncertainty, view.network, shock_of(view), doubt, view.nodes(TRIGGER), slow=True)
    view.provenance = (view.provenance or view.network.provenance).assuming(
        f"{doubt.draws:,} random draws"
    )
    return rows.assign(name=rows.index.map(view.network.labels))


def side(view: View) -> list[Any]:
    shown = [p for p in Doubt.declared() if p != ERROR or view.values["redraw"] == "estimated"]
    return [controls.node_select(view, TRIGGER, "Each in turn"), *controls.each(view, *shown)]


def lead(view: View) -> str:
    rows = view.once(_draws)
    if not rows["spreads_pct"].any():
        return "In no draw does a single failure bring down another."
    row = rows.loc[(rows["failed_capital_p95_pct"] - rows["failed_capital_p5_pct"]).idxmax()]
    return (
        f"The least certain trigger is {row['name']}: in nine draws of ten it fails from "
        f"{percent(row['failed_capital_p5_pct'])} to {percent(row['failed_capital_p95_pct'])} of "
        "all capital."
    )


def draw(view: View) -> list[Any]:
    rows = view.once(_draws).sort_values(
        ["failed_capital_p95_pct", "failed_capital_p50_pct"], ascending=False
    )
    column, cases = (
        ("fails_in_scenario_pct", "draws of the chosen triggers")
        if view[TRIGGER]
        else ("fails_pct", "all draws and triggers")
    )
    worst, weakest = (
        rows.head(_MOST_BARS),
        rows.drop(list(view[TRIGGER])).nlargest(_MOST_BARS, column),
    )
    low, middle, high = (worst[f"failed_capital_p{p}_pct"] for p in (5, 50, 95))
    damage = ranges(
        worst["name"].tolist(),
        low,
        middle,
        high,
        "Failed capital (%)",
    )
    labels = {"name": "Name", column: "Fails (%)", "spreads_pct": "Spreads as a trigger (%)"}
    labels |= {f"induced_failures_p{p}": f"Induced failures, {p}th" for p in (5, 50, 95)} | {
        f"failed_capital_p{p}_pct": f"Failed capital (%), {p}th" for p in (5, 95)
    }
    read = (
        "Each draw reruns every trigger. The dot is the median, and the line runs from the 5th "
        "to the 95th percentile."
    )
    return [
        remarks(Doubt.from_values(view.values).notes(view.network)),
        chart("ranges", "Each trigger's damage", damage, read=read, width=6, height=400),
        chart(
            "frequency",
            "How often each fails",
            bars(
                weakest["name"].tolist(),
                {"Fails": weakest[column]},
                f"Percent of {cases}",
                digits=".1f",
            ),
            read=f"The share of {cases} in which the node is brought down.",
            width=6,
            height=400,
        ),
        table(view, "uncertainty", "Every node", rows, labels, read=read),
    ]
