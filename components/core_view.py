"""A core inside its periphery, for exposures and for market networks."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy import sparse

from components import colours, layouts
from components import network_view as drawing
from components.panels import caption, legend, panel, save_image
from netcore.structure.graph import Graph

_ROOM, _MOST_CORE, _MOST_PERIPHERY = (540, 400), 18, 28


def core_picture(graph: Graph, core: np.ndarray, labels: Mapping[str, str], read: str) -> Any:
    order = drawing.busiest(graph.weights, len(graph))
    inner = order[core[order]][:_MOST_CORE]
    ties = graph.both_ways[inner].toarray()
    outer = [i for i in np.argsort(-ties.sum(axis=0), kind="stable") if not core[i]][
        :_MOST_PERIPHERY
    ]
    # Each periphery node stands near the core node that it deals with most.
    outer.sort(key=lambda i: ties[:, i].argmax() if len(inner) else 0)
    shown = np.r_[inner, outer].astype(int)
    ids, weights = graph.nodes.index[shown].tolist(), graph.weights[shown][:, shown]
    half = np.array(_ROOM) / 2
    places = np.vstack(
        [
            layouts.ellipse(len(inner), half * (0.55 if outer else 1)),
            layouts.ellipse(len(outer), half),
        ]
    )
    everything = graph.weights if graph.directed else sparse.triu(graph.weights, format="csr")
    links = drawing.strongest(
        weights if graph.directed else sparse.triu(weights, format="csr"), 110
    )
    nodes = drawing.nodes(
        ids,
        places,
        drawing.diameters(graph.degree[shown], 24),
        [drawing.short_label(node, labels[node], 9) for node in ids],
        core[shown],
        colour=np.where(core[shown], colours.ALERT, colours.MAIN).tolist(),
        shape=np.where(core[shown], "round-rectangle", "ellipse").tolist(),
    )
    cut = f" Showing {len(shown)} of {len(graph):,} nodes." * (len(shown) < len(graph))
    return panel(
        "Core and periphery",
        drawing.network_view(
            "core",
            nodes + drawing.edges(ids, links, arrow=graph.directed, opacity=0.3, widest=4),
            "The core inside its periphery",
            height=420,
        ),
        legend(
            (colours.ALERT, "Core (squares)"),
            (colours.MAIN, "Periphery"),
            ("arrow", "From lender to borrower") if graph.directed else ("line", "Link"),
        ),
        caption(drawing.showing(links, everything) + cut),
        read=read,
        tools=[save_image()],
        width=7,
        name="core-network",
    )
