"""The network as a whole, its layers, and its distances."""

from typing import Any

import pandas as pd

from components.figures.base import figure, heatmap, line, points
from components.grids import measures_table, table
from components.network_view import busiest
from components.panels import chart
from components.view import LAYER, View, compute, is_large
from netcore.parameters import SEED
from netcore.structure import findings
from netcore.structure.graph import Graph
from netcore.structure.tables import by_layer, distances, percentiles
from netcore.structure.topology import rich_club
from pages.structure.central import structure

_MOST_SIDE = 30


def lead(view: View) -> str:
    return findings.shape_sentence(view.once(structure))


def draw(view: View) -> list[Any]:
    network, found = view.network, view.once(structure)
    columns = found.overall.to_frame(view[LAYER] or "Value")
    if view.dataset.layers and not view[LAYER]:
        layers = compute(
            by_layer, view.dataset, network.period, view[SEED], slow=len(network) > 250
        )
        columns = pd.concat([found.overall.rename("All layers"), layers], axis=1)
    spread = {
        "measure": "Of",
        "min": "Least",
        "p10": "10th",
        "p30": "30th",
        "p50": "Median",
        "p75": "75th",
        "p90": "90th",
        "max": "Most",
        "mean": "Mean",
        "sd": "Standard deviation",
    }
    return [
        measures_table(view, "overall", "The network as a whole", columns, found.undefined),
        *(_charts(view) if network.claims.nnz else []),
        table(
            view,
            "percentiles",
            "Percentiles",
            percentiles(network),
            spread,
            read="Each row's values, in order: the 10th percentile is the value that a tenth of "
            "them do not exceed.",
            decimals=dict.fromkeys(spread, 2),
        ),
    ]


def _charts(view: View) -> list[Any]:
    network, nodes = view.network, view.once(structure).nodes
    club, top = (
        rich_club(Graph.of(network)),
        [network.ids[i] for i in busiest(network.claims, _MOST_SIDE)],
    )
    apart = distances(network, top).rename(index=network.labels, columns=network.labels)
    shown = nodes.nlargest(1000, "degree")
    mixing = points(
        "Nodes", shown["degree"], shown["neighbour_degree"], shown.index.map(network.labels)
    )
    cut = f"Among the {len(top)} busiest nodes." * (len(top) < len(network))
    grid = heatmap(apart, "Links", "To", "From", hover="From %{y} to %{x}: %{z} links")
    grid["data"][0]["colorbar"]["dtick"] = 1
    whole = None if is_large(network) else lambda: distances(network)
    names = {f"to {node}": node for node in top}
    return [
        chart(
            "mixing",
            "Degree against neighbour degree",
            figure([mixing], "Counterparties", "Their mean number of counterparties"),
            read="A falling cloud means that well-linked nodes deal mostly with poorly linked "
            "ones.",
            width=6,
            height=300,
        ),
        chart(
            "rich-club",
            "Rich club",
            figure(
                [line("Density", club.index, club)],
                "Nodes with more counterparties than",
                {"title": "Density among them", "rangemode": "tozero"},
            ),
            read="A line that rises to 1 means that the best-linked nodes all deal with each "
            "other.",
            width=6,
            height=300,
        ),
        chart(
            "distances",
            "Distances",
            grid,
            read="The fewest loans in a chain from the row to the column. A blank means that no "
            "chain leads there.",
            note=cut,
            height=460,
        ),
        table(
            view,
            "distance-table",
            "Distances, from row to column",
            distances(network, top).add_prefix("to ").assign(name=apart.index),
            {"name": "From", **names},
            read="A dash means that no chain of loans leads there.",
            note=cut,
            whole=whole,
            visible=6,
        ),
    ]
