"""The sub-networks, the three cores, and the network over rolling windows."""

from dash.development.base_component import Component

from components import answers, colours
from components.answers import picture
from components.core_view import core_picture
from components.figures.base import figure, heatmap, over_time, points
from components.grids import grid
from components.panels import panel
from components.view import View
from netcore.analyses.answer import Answer
from netcore.analyses.markets.cores import ChosenCore
from netcore.short_names import labels_of, short_names
from pages.markets.parts import caveats, small_table


def draw(view: View, answer: Answer[None]) -> list[Component]:
    words = answer.pictures["mixing"]
    banks = words.rows
    palette = colours.of_groups(banks["region"].tolist())
    dots = [
        points(
            region or "Banks",
            group["degree"],
            group["neighbour_degree"],
            group["name"],
            colour=palette.get(region, colours.NEUTRAL if palette else colours.MAIN),
        )
        for region, group in banks.groupby("region")
    ]
    mixing = figure(dots, answer.tables["banks"].columns["degree"].label, words.axis)
    return [
        grid(answer, "sub-networks", visible=14),
        picture(answer, "mixing", mixing, height=300),
        caveats(view, answer),
        grid(answer, "banks"),
        grid(answer, "sample"),
    ]


def draw_cores(view: View, answer: Answer[ChosenCore]) -> list[Component]:
    core = answer.detail
    summary = answer.tables["three-cores"]
    nodes = core.graph.nodes
    names = short_names(labels_of(nodes.index.tolist(), nodes["name"].tolist()))
    return [
        core_picture(core.graph, core.members, names, answer.pictures["core-network"].read),
        panel(summary.title, small_table(summary), read=summary.read, width=5),
        caveats(view, answer),
        *([grid(answer, "chance")] if len(answer.tables["chance"].rows) else []),
        grid(answer, "cores"),
        *([grid(answer, "regional-cores")] if nodes["region"].any() else []),
    ]


def draw_rolling(view: View, answer: Answer[None]) -> list[Component]:
    density = answer.pictures["density"]
    membership = heatmap(
        answer.pictures["membership"].rows,
        "",
        hover="%{y} is in the core on %{x}",
        showscale=False,
        zmin=0,
        zmax=1,
    )
    return [
        picture(answer, "density", over_time(density.rows, density.axis), width=6),
        picture(answer, "membership", membership, width=6),
        answers.caveats(answer),
        grid(answer, "windows"),
    ]
