"""The map of one period (the paper's Chart 5), and two side by side (Chart 8)."""

from typing import Any

import numpy as np
import pandas as pd
from dash import html

from components import colours, controls
from components import network_view as drawing
from components.grids import table
from components.notices import needs_periods, remarks
from components.panels import caption, facts, legend, panel, save_image
from components.view import PERIOD, View
from netcore.modules.findings import odds, reporting
from netcore.modules.map import ModuleMap
from netcore.parameters import Flag, Text
from netcore.words import percent
from pages.modules.atlas import FRAME, atlas_of, current, history_of

MODULE = Text("module", "Show the module of")
BENCHMARK = Text("benchmark", "Benchmark period")
HOLD = Flag(
    "hold",
    "Hold the benchmark's modules fixed",
    False,
    "Draws them on this period's claims, so that the exit flows can be compared.",
)
LABELS = {
    "rank": "Rank",
    "names": "Members",
    "prestige_pct": "Prestige (%)",
    "exit_pct": "Exit flow (%)",
    "stay_odds": "Odds of staying, to 1",
}
READ = (
    "Imagine stress passing at random along claims. A module is a group in which it stays for "
    "long, so its members would have to act together. "
    "A disc's whole area is its prestige, the share of time that stress spends there, and the "
    "grey ring's area is its exit flow. The scale is the same in every period."
)
_MOST_ARROWS, _MOST_MEMBERS = 24, 9


def period_controls(view: View) -> list[Any]:
    periods = view.dataset.periods
    if len(periods) < 2:
        other = controls.button("Open boe-1985-2009", {"data": "boe-1985-2009", "period": "1989Q3"})
        return [
            controls.buttons(other),
            controls.words(
                "This dataset has one period. That one has seven, in which modules merge and split."
            ),
        ]
    steps = controls.stepper(
        PERIOD, periods, periods.index(view.network.period), view.network.period
    )
    return [steps, controls.step_slider(view, PERIOD, periods)]


def benchmark_of(view: View) -> str:
    """By default, the period whose largest module is largest, other than this one."""
    rows = view.once(history_of).table
    others = rows[rows["period"] != view.network.period]
    default = (
        others.loc[others["prestige_pct"].idxmax(), "period"]
        if len(others)
        else view.network.period
    )
    return view.choose(BENCHMARK, view.dataset.periods, default)


def benchmark_control(view: View) -> Any:
    return controls.select(view, BENCHMARK, view.dataset.periods)


def draw(view: View) -> list[Any]:
    history, found = view.once(history_of), current(view)
    rows = history.table[history.table["period"] == view.network.period].reset_index(drop=True)
    chosen = _chosen(view, rows)
    change = reporting(history).get(view.network.period)
    notes = [
        *found.notes,
        *[
            "The lenders changed in this period, which can look like a change of structure. "
            f"{change}."
        ]
        * bool(change),
    ]
    return [
        _map(
            view,
            "map",
            f"Modules in {view.network.period}",
            found,
            8,
            chosen if view[MODULE] else -1,
        ),
        _module(view, found, rows.iloc[chosen], chosen),
        remarks(notes),
        table(
            view,
            "modules",
            f"The modules of {view.network.period}",
            rows.set_index("anchor"),
            LABELS,
            read=READ,
            sets=MODULE,
            decimals={"stay_odds": 1},
        ),
    ]


def compare(view: View) -> list[Any]:
    if len(view.dataset.periods) < 2:
        return [needs_periods()]
    then, now = view.once(history_of).maps[benchmark_of(view)], view.network.period
    if view[HOLD]:
        second = _map(
            view,
            "second",
            f"The modules of {view[BENCHMARK]}, drawn on {now}",
            then.on(view.network),
            6,
        )
    else:
        second = _map(view, "second", f"Modules in {now}", current(view), 6)
    caution = [
        "Exit flows of different partitions cannot be compared. Hold the benchmark's modules "
        "fixed to compare them."
    ] * (not view[HOLD])
    return [_map(view, "first", f"Modules in {view[BENCHMARK]}", then, 6), second, remarks(caution)]


def compare_side(view: View) -> list[Any]:
    return (
        [benchmark_control(view), controls.switch(view, HOLD)]
        if len(view.dataset.periods) > 1
        else []
    )


def _map(view: View, name: str, title: str, found: ModuleMap, width: int, chosen: int = -1) -> Any:
    atlas, rows = view.once(atlas_of), view.once(history_of).described(found)
    rows = rows[rows["prestige_pct"] > 0]
    shown = rows[rows["anchor"].isin(list(atlas.places))]
    outer = np.maximum(atlas.scale * shown["prestige_pct"].to_numpy() ** 0.5, 5)
    inner = outer * np.sqrt(1 - (shown["exit_pct"] / shown["prestige_pct"]).fillna(0).to_numpy())
    anchors = shown["anchor"].tolist()
    largest = max(m.flows.max() for m in view.once(history_of).maps.values())
    links = drawing.strongest(found.flows[shown.index][:, shown.index], _MOST_ARROWS)
    nodes = drawing.nodes(
        anchors,
        np.array([atlas.places[anchor] for anchor in anchors]).reshape(-1, 2),
        (outer + inner) / 2,
        [
            _label(view, ids, share)
            for ids, share in zip(shown["ids"], shown["prestige_pct"], strict=True)
        ],
        (shown["prestige_pct"] >= 5).to_numpy(),
        ring=((outer - inner) / 2).round(1).tolist(),
        colour=[atlas.palette.get(anchor, colours.MUTED) for anchor in anchors],
        chosen=(shown.index == chosen).tolist(),
    )
    elements = nodes + drawing.edges(
        anchors, links, largest=max(largest, found.flows.max()), widest=7, opacity=0.4
    )
    cut = (
        f" Showing {len(shown)} of {len(rows):,} modules, with "
        f"{percent(shown['prestige_pct'].sum())} of the prestige." * (len(shown) < len(rows))
    )
    return panel(
        title,
        drawing.network_view(
            name, elements, title, sets=MODULE, height=420 if width > 6 else 380, frame=FRAME
        ),
        legend(
            (colours.MAIN, "Whole area: prestige"),
            (colours.NEUTRAL, "Ring: exit flow"),
            ("arrow", "Largest flows between modules"),
        ),
        caption(f"Total exit flow: {percent(rows['exit_pct'].sum())}.{cut}"),
        read=READ,
        tools=[save_image()],
        width=width,
        name=name,
    )


def _label(view: View, ids: list[str], prestige: float) -> str:
    if len(" ".join(ids)) <= 20 and max(map(len, ids)) <= 4:
        words = " ".join(ids)
    else:
        words = drawing.short_label(ids[0], view.network.labels.get(ids[0], ids[0]))[
            :15
        ] + f" +{len(ids) - 1}" * (len(ids) > 1)
    return f"{words}\n{percent(prestige)}" if prestige >= 5 else words


def _chosen(view: View, rows: pd.DataFrame) -> int:
    """The module that was clicked, or that its anchor has since joined; else the largest."""
    matches = rows.index[rows["anchor"] == view[MODULE]].tolist() or [
        i for i, ids in enumerate(rows["ids"]) if view[MODULE] in ids
    ]
    return matches[0] if matches else 0


def _module(view: View, found: ModuleMap, row: pd.Series, module: int) -> Any:
    arms = found.arms[found.arms["module"] == module]
    members = (
        arms.groupby("id")
        .agg(prestige=("prestige_pct", "sum"), arms=("arm", list))
        .sort_values("prestige", ascending=False)
    )
    lines = [
        (view.network.labels[node] + f" ({kinds[0]} arm)" * (len(kinds) == 1), percent(share))
        for node, share, kinds in members.itertuples()
    ]
    rest = [
        (
            f"{len(lines) - _MOST_MEMBERS:,} more",
            percent(members["prestige"].iloc[_MOST_MEMBERS:].sum()),
        )
    ] * (len(lines) > _MOST_MEMBERS)
    words = (
        f"It holds {percent(row['prestige_pct'])} of the stress, {odds(row)}. Its exit flow is "
        f"{percent(row['exit_pct'])}."
        if row["prestige_pct"]
        else "It has no links, so no stress reaches it."
    )
    return panel(
        f"Module {module + 1}",
        html.P(words),
        facts(lines[:_MOST_MEMBERS] + rest, ("Member", "Prestige")),
        caption("Click a module on the map to see it here."),
        width=4,
        name="module",
    )
