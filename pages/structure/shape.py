"""The network as a whole, its layers, and its distances."""

from dash.development.base_component import Component

from components.answers import caveats, picture
from components.figures.base import figure, heatmap, line, points
from components.grids import grid
from components.view import View
from netcore.analyses.answer import Answer


def draw(view: View, answer: Answer[None]) -> list[Component]:
    parts = [grid(answer, "chance"), grid(answer, "overall", visible=13), caveats(answer)]
    if answer.pictures:
        parts += [
            _mixing(answer),
            _rich_club(answer),
            _distances(answer),
            grid(answer, "distance-table", visible=6),
        ]
    return [*parts, grid(answer, "percentiles")]


def _mixing(answer: Answer[None]) -> Component:
    nodes = answer.pictures["mixing"].rows
    cloud = points("Nodes", nodes["degree"], nodes["neighbour_degree"], nodes["name"])
    drawn = figure([cloud], "Counterparties", "Their mean number of counterparties")
    return picture(answer, "mixing", drawn, width=6, height=300)


def _rich_club(answer: Answer[None]) -> Component:
    density = answer.pictures["rich-club"].rows["density"]
    drawn = figure(
        [line("Density", density.index, density)],
        "Nodes with more counterparties than",
        {"title": "Density among them", "rangemode": "tozero"},
    )
    return picture(answer, "rich-club", drawn, width=6, height=300)


def _distances(answer: Answer[None]) -> Component:
    apart = answer.pictures["distances"].rows
    drawn = heatmap(apart, "Links", "To", "From", hover="From %{y} to %{x}: %{z} links")
    drawn["data"][0]["colorbar"]["dtick"] = 1
    return picture(answer, "distances", drawn, height=460)
