"""The links, as a network and as a signed matrix."""

from typing import Any

import numpy as np
import pandas as pd

from components import colours, controls, layouts
from components import network_view as drawing
from components.figures.base import heatmap
from components.figures.shapes import dividers
from components.grids import table
from components.notices import remarks
from components.panels import caption, chart, facts, legend, panel, save_image
from components.view import View, compute
from netcore.markets import notes
from netcore.markets.network import PART, signed_matrix
from netcore.markets.topology import recovery
from netcore.words import count, percent
from pages.markets.fitted import fit_of, network_of, series_of

_ROOM, _MOST_NODES, _MOST_LINKS, _MOST_SIDE = (620, 410), 120, 220, 150
_READ = (
    "Two banks are linked if their returns still move together, or against each other, once the "
    "common factors are removed. A correlation is not an exposure, so no cascade runs on it."
)


def side(view: View) -> list[Any]:
    return [controls.select(view, PART)]


def lead(view: View) -> str:
    network, factors = view.once(network_of), view.once(fit_of).factors
    edges, names = network.edges, network.nodes["name"]
    start = (
        f"With {'the averages' if factors is None else count(factors, 'common factor')} removed, "
        f"{count(len(names), 'bank')} have {count(len(edges), 'link')}."
    )
    if edges.empty:
        return start
    return (
        f"{start} The strongest joins {names[edges['a'][0]]} and {names[edges['b'][0]]}, at "
        f"{edges['correlation'][0]:.2f}."
    ).replace(" -", " −")


def draw(view: View) -> list[Any]:
    network = view.once(network_of)
    edges, names = network.part(view[PART]), network.nodes["name"]
    rows = edges.assign(first=edges["a"].map(names), second=edges["b"].map(names))
    labels = {
        "first": "Bank",
        "second": "With",
        "correlation": "Correlation",
        "p_value": "p-value",
        "noise": "Noise could give it",
    }
    return [
        _picture(view, edges),
        _summary(view),
        remarks(notes.remarks(view.once(fit_of))),
        table(
            view,
            "edges",
            "Every link",
            rows,
            labels,
            read=_READ,
            decimals={"correlation": 3, "p_value": 4},
        ),
    ]


def matrix(view: View) -> list[Any]:
    network = view.once(network_of)
    signed = signed_matrix(network.nodes, network.part(view[PART]))
    nodes = (
        network.nodes.assign(at=range(len(network.nodes)))
        .iloc[drawing.busiest(signed, _MOST_SIDE if network.nodes["country"].any() else 36)]
        .sort_values(["region", "country", "at"])
    )
    values = signed[nodes["at"].to_numpy()][:, nodes["at"].to_numpy()].toarray()
    reach, shades = (
        abs(values).max() or 1,
        [(0, colours.ALERT), (0.5, colours.PAPER), (1, colours.MAIN)],
    )
    figure = heatmap(
        pd.DataFrame(values, nodes.index, nodes.index).replace(0, np.nan),
        "Correlation",
        colorscale=shades,
        zmin=-reach,
        zmax=reach,
    )
    groups = "region" if nodes["country"].nunique() > 14 else "country"
    if nodes[groups].any():
        middles = pd.Series(range(len(nodes))).groupby(nodes[groups].to_numpy()).mean()
        figure["layout"]["shapes"] = dividers(nodes[groups].tolist())
        for axis in ("xaxis", "yaxis"):
            figure["layout"][axis] |= {
                "tickvals": middles.tolist(),
                "ticktext": middles.index.tolist(),
                "tickfont": {"size": 12},
            }
    note = f"The {len(nodes)} most linked of {len(network.nodes):,} banks." * (
        len(nodes) < len(network.nodes)
    )
    return [
        chart(
            "signed",
            "Correlations that pass the test, by region and country",
            figure,
            read=f"Blue is positive and orange negative. {_READ}",
            note=note,
            height=510,
        )
    ]


def _picture(view: View, edges: pd.DataFrame) -> Any:
    nodes = view.once(network_of).nodes
    top = edges.head(min(2 * len(nodes), _MOST_LINKS))
    linked = pd.unique(top[["a", "b"]].to_numpy().ravel())[:_MOST_NODES]
    nodes = nodes[nodes.index.isin(linked)] if len(linked) else nodes.head(_MOST_NODES)
    top = top[top["a"].isin(nodes.index) & top["b"].isin(nodes.index)]
    signed, ids, palette = (
        signed_matrix(nodes, top),
        nodes.index.tolist(),
        colours.of_groups(nodes["country"].tolist()),
    )
    sizes = drawing.diameters(np.diff(signed.indptr), 20 if len(ids) > 40 else 30)
    names = [
        drawing.short_label(node, name.removesuffix(".Equity"), 8)
        for node, name in nodes["name"].items()
    ]
    elements = drawing.nodes(
        ids,
        compute(layouts.force, signed, _ROOM),
        sizes,
        names,
        colour=[
            palette.get(c, colours.NEUTRAL if palette else colours.MAIN) for c in nodes["country"]
        ],
    )
    for part, look in (
        (top[top["correlation"] > 0], {}),
        (top[top["correlation"] < 0], {"colour": colours.ALERT, "dash": "dashed"}),
    ):
        links = drawing.Links(
            nodes.index.get_indexer(part["a"]),
            nodes.index.get_indexer(part["b"]),
            part["correlation"].to_numpy(),
        )
        elements += drawing.edges(
            ids, links, arrow=False, widest=3, opacity=0.6, largest=abs(signed).max(), **look
        )
    return panel(
        PART.options[view[PART]],
        drawing.network_view("market", elements, "The network of correlations", height=430),
        legend(
            *((colour, name) for name, colour in palette.items()),
            ("line", "Positive; dashed if negative"),
        ),
        caption(
            f"Showing the strongest {len(top):,} of {count(len(edges), 'link')}, and the banks "
            "that have one."
        ),
        read=_READ,
        tools=[save_image()],
        width=8,
        name="market",
    )


def _summary(view: View) -> Any:
    network, series, fit = view.once(network_of), view.once(series_of), view.once(fit_of)
    edges = network.edges
    rows = [
        ("Read as", series.unit if view.values["values"] == "auto" else view.values["values"]),
        ("Days", f"{fit.days:,}"),
        ("Positive links", f"{(edges['correlation'] > 0).sum():,}"),
        ("Negative links", f"{(edges['correlation'] < 0).sum():,}"),
        ("Noise alone could give", f"{edges['noise'].sum():,}"),
    ]
    if network.nodes["country"].any():
        rows.append(("Across countries", f"{len(network.part('cross-country')):,}"))
    parts = [facts(rows)]
    if len(series.planted):
        known = recovery(network, series.planted)
        truth = [
            ("Planted", f"{known.planted:,}"),
            ("Of those, found", percent(100 * known.found / max(known.planted, 1))),
            ("Reported, but false", f"{known.false:,}"),
        ]
        parts.append(facts(truth, ("Against the known truth", "Links")))
    return panel("In brief", *parts, caption(notes.stopping_rule(fit)), width=4, name="brief")
