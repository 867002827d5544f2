"""Core and periphery, as a sorted matrix and as a network."""

from typing import Any

import numpy as np
import pandas as pd

from components import controls
from components.core_view import core_picture
from components.figures.base import heatmap
from components.figures.shapes import dividers
from components.grids import table
from components.panels import chart
from components.view import View, compute
from netcore.network import Network
from netcore.parameters import SEED
from netcore.progress import Progress, silent
from netcore.structure.core import FORGIVE, Core, fit_core
from netcore.structure.findings import core_sentence
from netcore.structure.graph import Graph

_MOST_SIDE = 125


def _fitted(network: Network, forgive: str, seed: int, progress: Progress = silent) -> Core:
    return fit_core(Graph.of(network), forgive, seed)


def _core(view: View) -> Core:
    return compute(
        _fitted, view.network, view[FORGIVE], view[SEED], slow=view.network.claims.nnz > 40_000
    )


def side(view: View) -> list[Any]:
    return controls.each(view, FORGIVE)


def lead(view: View) -> str:
    return core_sentence(view.network, view.once(_core))


def draw(view: View) -> list[Any]:
    network, core, graph = view.network, view.once(_core), Graph.of(view.network)
    place = network.nodes["country" if view[FORGIVE] == "none" else view[FORGIVE]]
    chosen = np.lexsort((-graph.degree, ~core.members))[:_MOST_SIDE]
    order = chosen[np.lexsort((pd.factorize(place, sort=True)[0][chosen], ~core.members[chosen]))]
    names = np.array(list(network.labels.values()))
    cells = pd.DataFrame(
        graph.links[order][:, order].toarray(), names[order], names[order]
    ).replace(0, np.nan)
    matrix = heatmap(
        cells, "", "Borrower", "Lender", hover="%{y} lends to %{x}", showscale=False, zmin=0, zmax=1
    )
    matrix["layout"]["shapes"] = dividers(core.members[order].tolist())
    for axis in ("xaxis", "yaxis"):
        matrix["layout"][axis] |= {} if len(order) <= 30 else {"showticklabels": False, "ticks": ""}
    read = (
        "In a perfect tiering all core nodes lend to each other, the periphery deals only with "
        "the core, and each core node both lends to it and borrows from it."
    )
    rows = pd.DataFrame(
        {
            "name": names,
            "core": core.members,
            "degree": graph.degree,
            "lending": network.lending,
            "borrowing": network.borrowing,
        },
        network.nodes.index,
    )
    labels = {
        "name": "Name",
        "core": "In the core",
        "degree": "Counterparties",
        "lending": "Lending",
        "borrowing": "Borrowing",
    }
    note = (
        f"The core is the top left block. There are {core.errors:,} errors in {graph.links.nnz:,} "
        "links." + f" Showing {len(order)} of {len(network):,} nodes." * (len(order) < len(network))
    )
    return [
        core_picture(graph, core.members, network.labels, read),
        chart(
            "core-matrix",
            "Links, with the core first",
            matrix,
            read=read,
            note=note,
            width=5,
            height=420,
        ),
        table(
            view,
            "core",
            "Who is in the core",
            rows.sort_values(["core", "degree"], ascending=False),
            labels,
            read=read,
        ),
    ]
