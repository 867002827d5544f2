"""Modules through all the periods: the paper's Charts 1, 6 and 7, and its Tables 1 and 2."""

from typing import Any

from components.figures.alluvial import alluvial
from components.figures.base import over_time
from components.grids import table
from components.notices import ONE_PERIOD, needs_periods
from components.panels import chart
from components.view import LAYER, View, compute
from netcore.modules.findings import changes, reporting
from netcore.modules.history import History
from netcore.words import percent
from pages.modules.atlas import atlas_of, history_of
from pages.modules.maps import LABELS, READ, benchmark_control, benchmark_of

_MOST_LINES = 5


def side(view: View) -> list[Any]:
    return [benchmark_control(view)] if len(view.dataset.periods) > 1 else []


def lead(view: View) -> str:
    if len(view.dataset.periods) < 2:
        return ONE_PERIOD
    benchmark = benchmark_of(view)
    flows = compute(History.held_fixed, view.once(history_of), benchmark).dropna()
    if benchmark not in flows:
        return f"There are no links in {benchmark}, so it has no modules to hold fixed."
    return (
        f"With the modules of {benchmark} held fixed, {percent(flows[benchmark])} of the stress "
        f"crosses their borders then. It peaks at {percent(flows.max())} in {flows.idxmax()}."
    )


def draw(view: View) -> list[Any]:
    if len(view.dataset.periods) < 2:
        return [needs_periods()]
    view.rests_on(view.dataset.provenance_of(view[LAYER]))
    history, palette = view.once(history_of), view.once(atlas_of).palette
    labels = {
        node: name for found in history.maps.values() for node, name in found.network.labels.items()
    }
    names = {anchor: labels.get(anchor, anchor) for anchor in palette}
    marked = list(reporting(history))
    note = "A dotted line marks a period in which a lender starts or stops reporting." * bool(
        marked
    )
    fixed = compute(History.held_fixed, history, benchmark_of(view)).to_frame("Total exit flow")
    by_module = history.by_period("anchor", "exit_pct")[list(palette)[:_MOST_LINES]].rename(
        columns=names
    )
    by_rank = history.by_period("rank", "prestige_pct").iloc[:, :_MOST_LINES].add_prefix("Rank ")
    lines = [
        (
            "fixed",
            f"Exit flow under the modules of {benchmark_of(view)}",
            fixed,
            "Total exit flow (%)",
            "One period's modules are drawn on every period's claims. A rise means that stress "
            "escapes them more easily.",
        ),
        (
            "exits",
            "Exit flow by module",
            by_module,
            "Exit flow (%)",
            "A module is named for its most prestigious member. A gap is a period in which that "
            "member is inside another module.",
        ),
        (
            "ranks",
            "Prestige by rank",
            by_rank,
            "Prestige (%)",
            "The prestige of each period's largest module, its second largest, and so on.",
        ),
    ]
    if len(growth := history.growth()):
        lines.append(
            (
                "growth",
                "Growth of all claims",
                growth.reindex(list(history.maps)).to_frame("Growth"),
                "Percent a year",
                "From the latest period that ended at least a year before.",
            )
        )
    streams = chart(
        "alluvial",
        "Modules merging and splitting",
        alluvial(history.table, history.streams, palette, names, reporting(history)),
        read="Each column is a period, and a block's height is a module's prestige. A band that "
        "changes colour is a member that moves. Periods are evenly spaced here, whatever "
        "their dates.",
        note="Modules are named for their most prestigious member."
        + " ▾ A lender starts or stops reporting." * bool(marked)
        + " Growth cannot be shown, since amounts are shares." * view.network.provenance.in_shares,
        height=420,
    )
    return [
        streams,
        *(
            chart(
                name,
                title,
                over_time(rows, axis, marked),
                read=read,
                note=note,
                width=6,
                height=300,
            )
            for name, title, rows, axis, read in lines
        ),
    ]


def tables(view: View) -> list[Any]:
    view.rests_on(view.dataset.provenance_of(view[LAYER]))
    history = view.once(history_of)
    labels = {
        "period": "Period",
        "modules": "Modules of several members",
        "formed": "Formed",
        "ended": "Ended",
        "reporting": "Lenders that report",
    }
    rows = (
        history.table.drop(columns=["ids", "anchor"]).iloc[::-1].sort_values("rank", kind="stable")
    )
    rows = rows.set_index("period").loc[list(history.maps)[::-1]].reset_index()
    return [
        table(
            view,
            "changes",
            "Periods in which membership changed",
            changes(history),
            labels,
            read="The first period, and each in which a module gained or lost a member. Point at "
            "a cell to read all of it.",
            visible=7,
        ),
        table(
            view,
            "history",
            "Every module of every period",
            rows,
            {"period": "Period", **LABELS, "codelength_bits": "Codelength (bits)"},
            read=READ,
            decimals={"stay_odds": 1, "codelength_bits": 3},
        ),
    ]
