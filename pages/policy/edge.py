"""Tipping points, and the capital that would remove them."""

from dataclasses import replace
from typing import Any

import pandas as pd

from components import colours, controls
from components.contagion.controls import shock_of, trigger_control
from components.figures.base import Figure, bars, figure, line, rule
from components.grids import table
from components.notices import remarks
from components.panels import chart, figures
from components.view import View, compute
from netcore.contagion.result import capital_notes
from netcore.contagion.shock import TRIGGER
from netcore.errors import listed
from netcore.policy.margins import (
    add_on_sentence,
    failure_map,
    margins,
    staircase,
    tipping_sentence,
)
from netcore.words import number

_MOST_BARS, _MOST_MAPPED = 15, 150


def _margins(view: View) -> pd.DataFrame:
    return compute(margins, view.network, shock_of(view))


def _named(view: View) -> pd.DataFrame:
    rows, labels = view.once(_margins), {"": "", **view.network.labels}
    return rows.assign(
        name=rows.index.map(labels),
        capital=view.network.capital,
        victim=rows["first_to_fail"].map(labels),
        source=rows["worst_trigger"].map(labels),
    )


def lead(view: View) -> str:
    return tipping_sentence(view.network, view.once(_margins))


def side(view: View) -> list[Any]:
    return [trigger_control(view, _triggers)]


def _triggers(view: View) -> tuple[str, ...]:
    return view.nodes(TRIGGER) or (view.once(_margins)["tipping_lambda"].fillna(2).idxmin(),)


def draw(view: View) -> list[Any]:
    network, shock, rows = (
        view.network,
        shock_of(view),
        _named(view).sort_values("tipping_lambda", kind="stable"),
    )
    triggers, at_zero = _triggers(view), (rows["tipping_lambda"] == 0).sum()
    who, top = (
        listed((network.labels[node] for node in triggers), 2),
        rows[rows["tipping_lambda"] > 0].head(_MOST_BARS),
    )
    nearest = bars(
        top["name"].tolist(),
        {"λ": top["tipping_lambda"]},
        "Largest λ at which nobody follows",
        ids=top.index.tolist(),
        digits=".2f",
    )
    nearest["layout"]["shapes"] = [rule(x=shock.lgd)]
    steps = compute(staircase, network, shock, triggers)
    stairs = line(
        "Failures",
        [*steps.index, 1],
        [*steps, steps.iloc[-1]],
        mode="lines",
        line={"shape": "hv"},
        fill="tozeroy",
        fillcolor=colours.BAND,
    )
    counts = {
        "title": "Others brought down",
        "rangemode": "tozero",
        **({"dtick": 1} if steps.max() < 6 else {}),
    }
    read = (
        "Up to its tipping point a trigger brings down nobody. It is 0 if funding losses alone "
        "fail someone, and empty if nobody fails even at λ = 1. Click to choose the trigger."
    )
    maps = {
        "map": (who, triggers),
        **({"map-all": ("all triggers, added up", None)} if len(network) <= _MOST_MAPPED else {}),
    }
    return [
        chart(
            "tipping",
            "Nearest the edge",
            nearest,
            read=read,
            note=f"Not drawn: {at_zero:,} that spread at any λ."
            if at_zero
            else "The dotted line is the current λ."
            if len(top)
            else "No trigger has a tipping point.",
            sets=TRIGGER,
            width=5,
            height=400,
        ),
        chart(
            "staircase",
            f"Failures as λ rises: {who}",
            figure([stairs], "Loss given default λ", counts, shapes=[rule(x=shock.lgd)]),
            read="The first step is exact; the others are found to 0.002.",
            note="The dotted line is the current λ.",
            width=7,
            height=400,
        ),
        *(
            chart(
                name,
                f"Failures by λ and ρ: {title}",
                _map(view, chosen),
                read="Darker cells have more induced failures. The cross is the current setting.",
                width=12 // len(maps),
                height=340,
            )
            for name, (title, chosen) in maps.items()
        ),
        remarks(capital_notes(network)),
        table(
            view,
            "tipping-table",
            "Every trigger's tipping point",
            rows,
            {"name": "Trigger", "tipping_lambda": "Tipping λ", "victim": "First to follow"},
            read=read,
            blank="none",
            decimals={"tipping_lambda": 3},
            sets=TRIGGER,
        ),
    ]


def _map(view: View, triggers: tuple[str, ...] | None) -> Figure:
    """The map does not depend on the current λ and ρ, so dragging them only moves the cross."""
    shock, size = shock_of(view), len(view.network)
    others = replace(shock, lgd=1, funding_shortfall=0)
    counts = compute(
        failure_map,
        view.network,
        others,
        triggers,
        slow=size > 3000 or (triggers is None and size > 125),
    )
    cells = {
        "type": "heatmap",
        "x": counts.columns.tolist(),
        "y": counts.index.tolist(),
        "z": counts.to_numpy().tolist(),
        "zmin": 0,
        "zmax": max(counts.max(axis=None), 1),
        "colorscale": colours.scale(colours.BLUES),
        "colorbar": {
            "thickness": 12,
            "outlinewidth": 0,
            "title": {"text": "Induced failures", "side": "right"},
        },
        "hovertemplate": "λ %{x}, ρ %{y}: %{z:,} failures<extra></extra>",
    }
    cross = {
        "symbol": "x",
        "size": 13,
        "color": colours.ALERT,
        "line": {"color": colours.PAPER, "width": 1.5},
    }
    here = {
        "type": "scatter",
        "mode": "markers",
        "x": [shock.lgd],
        "y": [shock.funding_shortfall],
        "marker": cross,
        "hoverinfo": "skip",
        "cliponaxis": False,
    }
    edges = {"range": [-0.025, 1.025], "zeroline": False}
    return figure(
        [cells, here],
        {"title": "Loss given default λ", **edges},
        {"title": "Funding shortfall ρ", **edges},
    )


def add_on_lead(view: View) -> str:
    return add_on_sentence(view.network, view.once(_margins))


def add_ons(view: View) -> list[Any]:
    rows, unit = (
        _named(view).sort_values("capital_add_on", ascending=False, kind="stable"),
        view.network.provenance.unit,
    )
    needed = rows[rows["capital_add_on"] > 0]
    top = needed.head(_MOST_BARS)
    picture = bars(
        top["name"].tolist(),
        {"Capital now": top["capital"], "Add-on": top["capital_add_on"]},
        unit,
        stacked=True,
        shades=[colours.NEUTRAL, colours.MAIN],
    )
    read = (
        "The add-on is the least extra capital with which a node survives the first round of "
        "every single trigger. If all hold it, nothing spreads."
    )
    labels = {
        "name": "Name",
        "capital": "Capital",
        "capital_add_on": "Add-on",
        "add_on_pct": "Add-on (% of capital)",
        "source": "Its worst trigger",
    }
    totals = figures(
        (number(needed["capital_add_on"].sum()), "Total cost" + f", {unit}" * bool(unit)),
        (f"{len(needed):,} of {len(rows):,}", "Need more capital"),
    )
    tried = controls.button("Try it", {"add_ons": True, "tab": "what-if"}, look="quiet")
    charts = (
        [chart("add-ons", "Who needs most", picture, read=read, tools=[tried], height=350)]
        if len(top)
        else []
    )
    return [
        totals,
        *charts,
        remarks(capital_notes(view.network)),
        table(view, "add-on-table", "Every node's add-on", rows, labels, read=read),
    ]
