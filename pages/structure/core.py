"""Core and periphery, as a sorted matrix and as a network."""

from dash.development.base_component import Component

from components import controls
from components.answers import caveats, picture
from components.core_view import core_picture
from components.figures.base import heatmap
from components.figures.shapes import dividers
from components.grids import grid
from components.view import View
from netcore.analyses.answer import Answer
from netcore.structure.core import FORGIVE, Core
from netcore.structure.graph import Graph

_MOST_LABELS = 30


def side(view: View) -> list[Component]:
    return controls.each(view, FORGIVE)


def draw(view: View, answer: Answer[Core]) -> list[Component]:
    members = answer.detail.members
    words = answer.pictures["core-matrix"]
    shown = len(words.rows)
    matrix = heatmap(
        words.rows,
        "",
        "Borrower",
        "Lender",
        hover="%{y} lends to %{x}",
        showscale=False,
        zmin=0,
        zmax=1,
    )
    matrix["layout"]["shapes"] = dividers(sorted(members.tolist(), reverse=True)[:shown])
    for axis in ("xaxis", "yaxis"):
        matrix["layout"][axis] |= {"showticklabels": shown <= _MOST_LABELS, "ticks": ""}
    return [
        core_picture(Graph.of(view.network), members, view.short_names, words.read, width=6),
        picture(answer, "core-matrix", matrix, width=6, height=470),
        grid(answer, "chance"),
        caveats(answer),
        grid(answer, "core"),
    ]
