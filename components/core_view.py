"""A core inside its periphery, for exposures and for market networks."""

from collections.abc import Mapping

import numpy as np
from dash.development.base_component import Component
from scipy import sparse

from components import colours
from components import network_view as drawing
from components.panels import caption, legend, panel, save_image
from netcore import layouts
from netcore.analyses.network.strongest import busiest, showing, strongest
from netcore.structure.graph import Graph

_ROOM = (540, 400)
_MOST_CORE = 18
_MOST_PERIPHERY = 28


def core_picture(
    graph: Graph, core: np.ndarray, labels: Mapping[str, str], read: str, width: int = 7
) -> Component:
    order = busiest(graph.weights, len(graph))
    inner = order[core[order]][:_MOST_CORE]
    ties = graph.both_ways[inner].toarray()
    closest = np.argsort(-ties.sum(axis=0), kind="stable")
    outer = [i for i in closest if not core[i]][:_MOST_PERIPHERY]
    # Each periphery node stands near the core node that it deals with most.
    outer.sort(key=lambda i: ties[:, i].argmax() if len(inner) else 0)
    shown = np.r_[inner, outer].astype(int)
    ids = graph.nodes.index[shown].tolist()
    weights = graph.weights[shown][:, shown]
    half = np.array(_ROOM) / 2
    places = np.vstack(
        [
            layouts.ellipse(len(inner), half * (0.55 if outer else 1)),
            layouts.ellipse(len(outer), half),
        ]
    )
    everything = graph.weights
    if not graph.directed:  # each link is drawn once
        everything = sparse.triu(everything, format="csr")
        weights = sparse.triu(weights, format="csr")
    links = strongest(weights, 110)
    nodes = drawing.nodes(
        ids,
        places,
        drawing.diameters(graph.degree[shown], 24),
        [labels[node] for node in ids],
        core[shown],
        title=graph.nodes["name"].iloc[shown].tolist(),
        colour=np.where(core[shown], colours.ALERT, colours.MAIN).tolist(),
        shape=np.where(core[shown], "round-rectangle", "ellipse").tolist(),
    )
    note = showing(links, everything)
    if len(shown) < len(graph):
        note += f" Showing {len(shown)} of {len(graph):,} nodes."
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
        caption(note),
        read=read,
        tools=[save_image()],
        width=width,
        name="core-network",
    )
