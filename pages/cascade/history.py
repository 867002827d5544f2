"""Hazard and induced failures, period by period."""

from typing import Any

import pandas as pd

from components import controls
from components.contagion.controls import shock_of
from components.figures.base import heatmap, over_time
from components.grids import table
from components.notices import ONE_PERIOD, needs_periods
from components.panels import chart
from components.view import LAYER, View, compute
from netcore.contagion.findings import LABELS
from netcore.contagion.history import cascade_history
from netcore.errors import MissingDataError
from netcore.network import ASSUME_CAPITAL
from netcore.parameters import Texts

FOLLOW = Texts("follow", "Follow over time", help="By default, those with the highest figures.")
_MOST_LINES, _MOST_ROWS = 5, 25


def _history(view: View) -> pd.DataFrame:
    dataset = view.dataset
    slow = len(dataset.periods) * (len(view.network) + 300) ** 2 > 8e6
    rows = compute(
        cascade_history, dataset, shock_of(view), view[LAYER], view[ASSUME_CAPITAL], slow=slow
    )
    if rows.empty:
        raise MissingDataError("Capital is not known for any node in any period.", "capital")
    return rows


def lead(view: View) -> str:
    if len(view.dataset.periods) < 2:
        return ONE_PERIOD
    totals = view.once(_history).groupby("period", sort=False)["induced_failures"].sum()
    if not totals.any():
        return "In no period does a single failure bring down another."
    return (
        f"Contagion peaks in {totals.idxmax()}, with {totals.max():,} induced failures over all "
        f"triggers. In {totals.index[-1]} there are {totals.iloc[-1]:,}."
    )


def side(view: View) -> list[Any]:
    return (
        [controls.node_select(view, FOLLOW, "The highest")] if len(view.dataset.periods) > 1 else []
    )


def draw(view: View) -> list[Any]:
    if len(view.dataset.periods) < 2:
        return [needs_periods()]
    rows = view.once(_history)
    names = rows.groupby("id")["name"].last().to_dict() | dict(view.network.labels)
    lines, maps = [], []
    for column in ("induced_failures", "absolute_hazard"):
        wide = rows.pivot(index="period", columns="id", values=column).reindex(
            rows["period"].unique()
        )
        order = wide.sum().sort_values(ascending=False, kind="stable").index
        followed = wide.reindex(columns=list(view.nodes(FOLLOW) or order[:_MOST_LINES]))
        read = (
            "Each period is run on its own, with every node as the trigger in turn. A gap is a "
            "period that lacks the node."
        )
        title = LABELS[column]
        lines.append(
            chart(
                f"{column}-lines",
                f"{title} over time",
                over_time(followed.rename(columns=names), title),
                read=read,
                width=6,
            )
        )
        grid = heatmap(wide[order[:_MOST_ROWS]].rename(columns=names).T, title)
        note = f"The top {_MOST_ROWS} of {len(order):,}." if len(order) > _MOST_ROWS else ""
        maps.append(
            chart(
                f"{column}-map",
                f"{title}, by node and period",
                grid,
                read=read,
                note=note,
                width=6,
                height=460,
            )
        )
    labels = {"period": "Period", **LABELS}
    return [
        *lines,
        *maps,
        table(
            view,
            "history",
            "Every period",
            rows.iloc[::-1],
            labels,
            read="The hazard table of each period, the latest first.",
        ),
    ]
