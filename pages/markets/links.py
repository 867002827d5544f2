"""The links, as a network and as a signed matrix."""

from typing import Any

import numpy as np
import pandas as pd
from dash.development.base_component import Component

from components import colours
from components import network_view as drawing
from components.answers import picture
from components.figures.base import Figure, heatmap
from components.figures.shapes import dividers
from components.grids import grid
from components.panels import caption, legend, panel, save_image
from components.view import View
from netcore import layouts
from netcore.analyses.answer import Answer
from netcore.analyses.markets.links import Strongest
from netcore.short_names import labels_of, short_names
from pages.markets.parts import caveats, small_table

_ROOM = (620, 410)
_SHADES = [(0, colours.ALERT), (0.5, colours.PAPER), (1, colours.MAIN)]


def draw(view: View, answer: Answer[Strongest]) -> list[Component]:
    brief = answer.tables["brief"]
    facts = [small_table(brief, headed=False)]
    if "truth" in answer.tables:
        facts.append(small_table(answer.tables["truth"]))
    return [
        _network(view, answer),
        panel(brief.title, *facts, caption(brief.note), width=4, name="brief"),
        caveats(view, answer, elsewhere=brief.note),
        grid(answer, "edges"),
    ]


def draw_matrix(view: View, answer: Answer[pd.Series]) -> list[Component]:
    words = answer.pictures["signed"]
    reach = abs(words.rows.fillna(0).to_numpy()).max() or 1
    figure = heatmap(words.rows, words.axis, colorscale=_SHADES, zmin=-reach, zmax=reach)
    if answer.detail.any():
        _label_by_place(figure, answer.detail)
    return [picture(answer, "signed", figure, height=510), caveats(view, answer)]


def _label_by_place(figure: Figure, places: pd.Series) -> None:
    middles = pd.Series(range(len(places))).groupby(places.to_numpy()).mean()
    figure["layout"]["shapes"] = dividers(places.tolist())
    for axis in ("xaxis", "yaxis"):
        figure["layout"][axis] |= {
            "tickvals": middles.tolist(),
            "ticktext": middles.index.tolist(),
            "tickfont": {"size": 12},
        }


def _network(view: View, answer: Answer[Strongest]) -> Component:
    shown = answer.detail
    words = answer.pictures["market"]
    ids = shown.nodes.index.tolist()
    countries = shown.nodes["country"].tolist()
    palette = colours.of_groups(countries)
    plain = colours.NEUTRAL if palette else colours.MAIN
    names = labels_of(ids, [name.removesuffix(".Equity") for name in shown.nodes["name"]])
    degrees = np.diff(shown.matrix.indptr)
    elements = drawing.nodes(
        ids,
        view.compute(layouts.force, shown.matrix, _ROOM),
        drawing.diameters(degrees, 20 if len(ids) > 40 else 30),
        list(short_names(names).values()),
        title=list(names.values()),
        colour=[palette.get(country, plain) for country in countries],
    )
    positive = shown.edges["correlation"] > 0
    elements += _lines(shown, shown.edges[positive])
    elements += _lines(shown, shown.edges[~positive], colour=colours.ALERT, dash="dashed")
    keys = [(colour, country) for country, colour in palette.items()]
    return panel(
        words.title,
        drawing.network_view("market", elements, "The network of correlations", height=430),
        legend(*keys, ("line", "Positive; dashed if negative")),
        caption(words.note),
        read=words.read,
        tools=[save_image()],
        width=8,
        name="market",
    )


def _lines(shown: Strongest, edges: pd.DataFrame, **look: Any) -> list[dict[str, Any]]:
    ids = shown.nodes.index
    links = drawing.Links(
        ids.get_indexer(edges["a"]), ids.get_indexer(edges["b"]), edges["correlation"].to_numpy()
    )
    largest = abs(shown.matrix).max()
    return drawing.edges(
        ids.tolist(), links, arrow=False, widest=3, opacity=0.6, largest=largest, **look
    )
