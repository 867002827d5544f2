"""Why banks fail: one bank's waterfall, failures by round and cause, and assets destroyed."""

from typing import Any

import numpy as np
import pandas as pd

from components import colours
from components.figures.base import bars, categories, figure, rule
from components.grids import table
from components.notices import undefined
from components.panels import chart
from components.view import View, compute
from netcore.analyses.cascade.explanation import chosen_node
from netcore.contagion.balance_sheet import BalanceSheet
from netcore.contagion.causes import CAUSES, Causes, failure_causes, ratio_steps
from netcore.contagion.findings import LABELS
from netcore.contagion.result import NO_TRIGGER, Contagion
from netcore.words import count, percent
from pages.stress import runs

_MOST_BARS = 18


def waterfall(view: View, result: Contagion) -> Any:
    settings, node = BalanceSheet.from_values(view.values), chosen_node(view, result.outcome())
    steps, name = (
        ratio_steps(view.network, settings, runs.triggers_of(view), node),
        view.network.labels[node],
    )
    if node in runs.triggers_of(view) or np.isnan(steps["Start"]):
        return undefined(
            f"The capital ratio of {name}",
            "It is a trigger, or its figures are missing. Click another node.",
            width=4,
        )
    steps = steps[(steps != 0) | (steps.index != "Common shock")]
    labels, values = [*steps.index.str.replace(" ", "\n"), "End"], [*steps, steps.sum()]
    trace = {
        "type": "waterfall",
        "x": labels,
        "y": values,
        "measure": ["absolute", *["relative"] * (len(steps) - 1), "total"],
        "text": [f"{value:.2f}".replace("-", "−") for value in values],
        "textposition": "outside",
        "cliponaxis": False,
        "decreasing": {"marker": {"color": colours.ALERT}},
        "totals": {"marker": {"color": colours.MAIN}},
        "connector": {"line": {"color": colours.NEUTRAL, "width": 1}},
        "hoverinfo": "skip",
    }
    picture = figure(
        [trace],
        categories(labels, tickangle=0, tickfont={"size": 10}),
        "Capital ratio (%)",
        shapes=[rule(y=settings.threshold)],
        margin={"l": 10, "r": 6, "t": 20, "b": 10},
    )
    read = (
        "Each step is what one kind of loss takes from the ratio, in points. A failed bank is "
        "shown as it was when it failed. Click a node in the network to see its own."
    )
    return chart(
        "waterfall",
        name,
        picture,
        read=read,
        note=f"It fails under the dotted line, at {settings.threshold:g}%.",
        width=4,
        height=390,
    )


def hardest_hit(result: Contagion) -> Any:
    outcome = result.outcome()
    others = outcome[outcome["failed_round"] != 0].dropna(subset="loss_pct")
    failed, standing = others.dropna(subset="failed_round"), others[others["failed_round"].isna()]
    # Every failure is 100, so the largest few leave room for the survivors.
    room = max(_MOST_BARS // 3, _MOST_BARS - len(standing))
    top = pd.concat(
        [failed.nlargest(room, "capital"), standing.nlargest(_MOST_BARS, "loss_pct")]
    ).head(_MOST_BARS)
    note = f"The {room} largest of {len(failed):,} failures, then survivors." * (len(failed) > room)
    shades = [np.where(top["failed_round"].notna(), colours.ALERT, colours.MAIN).tolist()]
    picture = bars(
        [result.network.labels[node] for node in top.index],
        {"Lost": top["loss_pct"]},
        "Capital lost (%)",
        shades=shades,
        digits=".0f",
    )
    return chart(
        "hardest-hit",
        "Hardest hit",
        picture,
        read="The share of its capital that each loses in the end. A failure counts as 100.",
        note=note,
        width=4,
        height=390,
    )


def beside_no_trigger(view: View, result: Contagion) -> Any:
    results = [result, view.once(runs.untriggered)] if runs.triggers_of(view) else [result]
    rows = pd.concat([r.summary.join(r.damage) for r in results])
    labels = {
        "id": "Trigger",
        **{c: LABELS[c] for c in ("failed_capital_pct", "induced_failures", "rounds")},
        "capital_lost_pct": "Capital that others lose (%)",
        "distress_pct": "Distress, by size (%)",
    }
    read = (
        "What happens with no trigger is the common shock's doing. Distress is the others' share "
        "of capital lost, weighted by total assets or else by capital: under DebtRank, it is the "
        "DebtRank."
    )
    return table(view, "scenario", "Beside the run with no trigger", rows, labels, read=read)


def _causes(view: View) -> Causes:
    settings = BalanceSheet.from_values(view.values)
    return compute(failure_causes, view.network, settings, slow=runs.is_slow(view))


def lead(view: View) -> str:
    causes = view.once(_causes)
    counts = causes.by_round.drop(NO_TRIGGER, errors="ignore")[list(CAUSES)].sum()
    if not counts.any():
        return "Under the balance-sheet model, no trigger takes another bank under the minimum."
    alone = causes.assets.loc[NO_TRIGGER, "total_pct"]
    common = (
        f"The common shock alone destroys {percent(alone)} of assets."
        if alone
        else "With no trigger, nobody fails."
    )
    return (
        f"Over all triggers, credit losses cause {count(counts['credit'], 'failure')} and funding "
        f"losses {counts['funding']:,}. {common}"
    )


def draw(view: View) -> list[Any]:
    causes, names = view.once(_causes), {NO_TRIGGER: "No trigger", **view.network.labels}
    assets = pd.concat(
        [
            causes.assets.iloc[:1],
            causes.assets.iloc[1:].sort_values("total_pct", ascending=False, kind="stable"),
        ]
    )
    top = assets.head(min(max((assets["total_pct"].iloc[1:] > 0).sum() + 1, 6), _MOST_BARS))
    picture = bars(
        top.index.map(names).tolist(),
        {label: top[f"{cause}_pct"] for cause, label in CAUSES.items()},
        "Assets of the banks brought down (% of all assets)",
        stacked=True,
        shades=[colours.NEUTRAL, *colours.SERIES],
    )
    read = (
        "The cause is the common shock if the bank fails with no trigger too; credit if its "
        "credit losses on top of that suffice; and otherwise funding. The trigger's own assets "
        "are not counted."
    )
    shares = {f"{cause}_pct": f"{label} (%)" for cause, label in CAUSES.items()}
    return [
        chart(
            "assets",
            "Assets destroyed, by trigger and cause",
            picture,
            read=read,
            note=f"The {len(top) - 1} worst triggers.",
            height=420,
        ),
        table(
            view,
            "causes",
            "Failures by round and cause",
            causes.by_round.assign(name=causes.by_round.index.map(names)),
            {"name": "Trigger", "round": "Round", **CAUSES},
            read=read,
            width=6,
        ),
        table(
            view,
            "assets-table",
            "Assets destroyed",
            assets.assign(name=assets.index.map(names)),
            {"name": "Trigger", **shares},
            read=read,
            width=6,
        ),
    ]
