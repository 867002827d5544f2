"""The tables and charts of a run of every trigger in turn, under any model."""

from typing import Any

import numpy as np
import pandas as pd

from components import colours
from components.figures.base import bars, heatmap
from components.grids import table
from components.panels import chart
from components.view import View
from netcore.contagion.findings import LABELS, ranked, side_by_side
from netcore.contagion.result import Contagion
from netcore.contagion.shock import TRIGGER
from netcore.words import noun

_MOST_SIDE, _MOST_BARS = 30, 20


def hazard_table(view: View, result: Contagion) -> Any:
    return table(
        view,
        "hazard",
        f"Each {noun(result.network)} as the trigger, and as a victim",
        ranked(result),
        LABELS,
        read="Failed capital is the share of all capital that fails, the trigger's own included. "
        "Induced failures counts the others that fail. Absolute hazard is how many other "
        "triggers fail this one, and the hazard rate is that as a share of all the others. Click "
        "a row to make it the trigger.",
        decimals={"failed_capital_pct": 2},
        sets=TRIGGER,
        provenance=result.provenance,
    )


def ranking_charts(result: Contagion) -> list[Any]:
    summary = ranked(result)
    specs = [
        ("induced_failures", "Who is systemic", "Others brought down", colours.ALERT),
        ("absolute_hazard", "Who is vulnerable", "Triggers that bring it down", colours.MAIN),
    ]
    charts = []
    for column, title, axis, colour in specs:
        top = summary.sort_values(column, ascending=False, kind="stable").head(_MOST_BARS)
        figure = bars(
            top["name"].tolist(),
            {axis: top[column]},
            axis,
            ids=top.index.tolist(),
            shades=[colour],
            digits=",d",
        )
        read = (
            f"Each node fails in turn as the only trigger. A bar counts the {axis.lower()}. Click "
            "it to make that node the trigger."
        )
        note = f"The top {len(top)} of {len(summary):,}." if len(top) < len(summary) else ""
        charts.append(
            chart(column, title, figure, read=read, note=note, width=6, height=440, sets=TRIGGER)
        )
    return charts


def impairment_panels(view: View, result: Contagion) -> list[Any]:
    percent, note = _impairment_part(result)
    labels = result.network.labels
    named = percent.rename(index=labels, columns=labels)
    failed = result.rounds_of(percent.index.tolist())[percent.columns] > 0
    full = np.where(failed, "×", "").tolist()
    scale = [(stop * 0.99999, colour) for stop, colour in colours.scale(colours.BLUES)]
    figure = heatmap(
        named,
        "Capital lost (%)",
        "Who loses",
        "Trigger",
        hover="If %{y} fails, %{x} loses %{z:.1f}% of its capital",
        colorscale=[*scale, (0.999999, colours.ROUNDS[2]), (1, colours.ROUNDS[2])],
        zmin=0,
        zmax=100,
        text=full,
        texttemplate="%{text}",
    )
    read = (
        "A row is a trigger and a column is who loses. A cell is the final loss in percent of "
        "capital; "
    )
    columns = {
        f"to {node}": node if len(node) <= 6 and not node.isdigit() else labels[node]
        for node in percent.columns
    }
    rows = percent.add_prefix("to ").assign(name=named.index)
    return [
        chart(
            "impairment",
            "Capital lost, by trigger",
            figure,
            read=read + "a cross on orange is a failure.",
            note=note,
            height=470,
        ),
        table(
            view,
            "impairment-table",
            "Capital lost (%), trigger by victim",
            rows,
            {"name": "Trigger", **columns},
            read=read + "100 is a failure. Click a row to make it the trigger.",
            note=note,
            decimals=dict.fromkeys(columns, 1),
            sets=TRIGGER,
            whole=lambda: result.impairment.rename(index=labels, columns=labels),
            provenance=result.provenance,
            visible=18,
        ),
    ]


def comparison_panels(
    view: View, before: Contagion, after: Contagion, names: tuple[str, str]
) -> list[Any]:
    rows = side_by_side(before, after)
    parts = []
    for column, title in (
        ("induced_failures", "Others brought down"),
        ("absolute_hazard", "Triggers that bring it down"),
    ):
        pair = rows[[f"{column}_before", f"{column}_after"]]
        top = rows.loc[pair.max(axis=1).nlargest(14).index]
        series = {names[0]: top[f"{column}_before"], names[1]: top[f"{column}_after"]}
        figure = bars(
            top["name"].tolist(), series, "", shades=[colours.NEUTRAL, colours.MAIN], digits=",d"
        )
        read = f"The {len(top)} highest in either run. In each pair, the upper bar is “{names[0]}”."
        parts.append(chart(f"compare-{column}", title, figure, read=read, width=6, height=390))
    labels = {"name": "Name"} | {
        f"{column}_{side}": f"{LABELS[column]}, {name.lower()}"
        for column in ("induced_failures", "failed_capital_pct", "absolute_hazard")
        for side, name in zip(("before", "after"), names, strict=True)
    }
    first = before.provenance
    both = (
        after.provenance.assuming(f"for “{names[0].lower()}”, {first.line}")
        if first != after.provenance
        else first
    )
    read = (
        "Each node as the only trigger in both runs, those that changed most first. A dash marks "
        "a node that one run lacks."
    )
    return [
        *parts,
        table(view, "comparison", "Side by side", rows, labels, read=read, provenance=both),
    ]


def _impairment_part(result: Contagion) -> tuple[pd.DataFrame, str]:
    """The trigger's own cell is left empty. A large table is cut to its worst rows and columns."""
    size = len(result.network)
    percent = result.impairment_of(
        ranked(result).index[:_MOST_SIDE].tolist() if size > _MOST_SIDE else None
    )
    percent = percent.mask(percent.index.to_numpy()[:, None] == percent.columns.to_numpy())
    if size <= _MOST_SIDE:
        return percent, ""
    note = (
        f"Showing the {_MOST_SIDE} most systemic of {size:,} triggers, and the {_MOST_SIDE} they "
        "hit hardest."
    )
    return percent[percent.mean().fillna(0).nlargest(_MOST_SIDE).index], note
