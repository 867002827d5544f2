"""The sub-networks, the three cores, and both over rolling windows."""

from typing import Any

import numpy as np
import pandas as pd

from components import controls
from components.core_view import core_picture
from components.figures.base import figure, heatmap, over_time, points
from components.grids import measures_table, table
from components.panels import chart, facts, panel
from components.view import View, compute
from netcore.errors import listed
from netcore.markets import rolling, topology
from netcore.markets.method import MarketMethod
from netcore.markets.network import LEVEL, graph_of
from netcore.structure.core import FORGIVE
from netcore.words import count, percent
from pages.markets.fitted import network_of, series_of

_CORES = {
    "none": "Original",
    "country": "Forgiving links within a country",
    "region": "Forgiving links within a region",
}
_MOST_ROWS = 20


def draw(view: View) -> list[Any]:
    network = view.once(network_of)
    banks = topology.bank_measures(network).sort_values("degree", ascending=False, kind="stable")
    mixing = figure(
        [points("Banks", banks["degree"], banks["neighbour_degree"], banks["name"])],
        "Links",
        "Mean links of its neighbours",
    )
    labels = {
        "name": "Bank",
        "country": "Country",
        "degree": "Links",
        "neighbour_degree": "Neighbour degree",
        "clustering": "Clustering",
        "betweenness": "Betweenness",
        "eigenvector_gross": "Eigenvector",
        "community": "Community",
    }
    return [
        measures_table(
            view,
            "sub-networks",
            "The shape of each sub-network",
            topology.sub_networks(network),
            {},
        ),
        chart(
            "mixing",
            "Degree against neighbour degree",
            mixing,
            read="A rising cloud means that well-linked banks are linked to each other.",
            height=300,
        ),
        table(
            view,
            "banks",
            "Every bank",
            banks,
            labels,
            read="The measures of the Structure page, on the strength of each link whatever its "
            "sign.",
            blank="undefined",
        ),
    ]


def _cores(view: View) -> pd.DataFrame:
    return topology.cores(view.once(network_of))


def core_side(view: View) -> list[Any]:
    return controls.each(view, FORGIVE)


def _members(view: View) -> pd.DataFrame:
    network, rows = view.once(network_of), view.once(_cores)
    if view[FORGIVE] != "none":
        graph_of(network.nodes, network.edges).groups(view[FORGIVE])
    return rows[rows["forgive"] == view[FORGIVE]]


def core_lead(view: View) -> str:
    members = view.once(_members)
    return (
        f"The core holds {count(len(members), 'bank')}: {listed(members['name'], 5)}."
        if len(members)
        else "No core fits this network better than none."
    )


def draw_cores(view: View) -> list[Any]:
    network, rows = view.once(network_of), view.once(_cores)
    read = (
        "Core banks are linked to each other and to the periphery, which has few links of its "
        "own. An error score of 0 is a perfect fit, and 1 is none."
    )
    summary = [
        (
            _CORES[name],
            f"{len(part)}",
            f"{part['community'].nunique()}",
            f"{part['error_score'].iloc[0]:.2f}",
        )
        for name, part in rows.groupby("forgive", sort=False)
    ]
    labels = {
        "core": "Core",
        "community": "Community",
        "name": "Bank",
        "country": "Country",
        "region": "Region",
    }
    return [
        core_picture(
            graph_of(network.nodes, network.edges),
            network.nodes.index.isin(view.once(_members).index),
            network.nodes["name"].to_dict(),
            read,
        ),
        panel(
            "The three cores",
            facts(summary, ("Core", "Banks", "Communities", "Error")),
            read=read,
            width=5,
        ),
        table(
            view,
            "cores",
            "Members of each core, by community",
            rows.assign(core=rows["forgive"].map(_CORES)),
            labels,
            read="Communities are Louvain's, on the links within the core.",
        ),
    ]


def _rolling(view: View) -> pd.DataFrame:
    windows = compute(
        rolling.fit_windows,
        view.once(series_of),
        MarketMethod.from_values(view.values),
        view[rolling.WINDOW],
        slow=True,
    )
    return rolling.rolling(windows, view[LEVEL])


def rolling_side(view: View) -> list[Any]:
    return controls.each(view, rolling.WINDOW)


def rolling_lead(view: View) -> str:
    density = 100 * view.once(_rolling)["density"]
    if density.min() == density.max():
        return f"Density is {percent(density.min())} in all {len(density)} windows."
    return (
        f"Over {count(len(density), 'window')}, density runs from {percent(density.min())} to "
        f"{percent(density.max())}. It peaks in the window that ends on {density.idxmax()}."
    )


def draw_rolling(view: View) -> list[Any]:
    rows, names = view.once(_rolling), view.once(series_of).nodes["name"]
    rows = rows.assign(
        density_pct=100 * rows["density"],
        members=[", ".join(names[list(core)]) for core in rows["core"]],
    )
    often = rows["core"].explode().value_counts().index[:_MOST_ROWS]
    inside = pd.DataFrame(
        {day: np.where(often.isin(core), 1, np.nan) for day, core in rows["core"].items()}, often
    )
    read = "The whole method is run again on each window, which is dated by its last day."
    labels = {
        "end": "Window ends",
        "nodes": "Banks",
        "factors": "Factors",
        "links": "Links",
        "density_pct": "Density (%)",
        "core_size": "Core size",
        "members": "Core",
    }
    membership = heatmap(
        inside, "", hover="%{y} is in the core on %{x}", showscale=False, zmin=0, zmax=1
    )
    return [
        chart(
            "density",
            "Density",
            over_time(rows[["density_pct"]].set_axis(["Density"], axis=1), "Of possible links (%)"),
            read=read,
            width=6,
        ),
        chart(
            "membership",
            "Who is in the core",
            membership,
            read=read,
            note=f"The {len(often)} most often in it.",
            width=6,
        ),
        table(view, "windows", "Every window", rows.drop(columns="core"), labels, read=read),
    ]
