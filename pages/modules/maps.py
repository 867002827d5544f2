"""The map of one period, and two side by side."""

from collections.abc import Mapping

import numpy as np
from dash import html
from dash.development.base_component import Component

from components import colours
from components import network_view as drawing
from components.answers import caveats
from components.grids import grid
from components.panels import caption, facts, legend, panel, save_image
from components.view import View
from netcore.analyses.answer import Answer, Picture
from netcore.analyses.modules.comparison import Compared
from netcore.analyses.modules.discs import UNSETTLED
from netcore.analyses.modules.map import MODULE, Mapped
from netcore.analyses.network.strongest import strongest
from netcore.modules.map import ModuleMap
from netcore.words import count, percent
from pages.modules.atlas import FRAME, Atlas, atlas_of
from pages.modules.filling import filling_in

_MOST_ARROWS = 24
_LEAST_DIAMETER = 5
_HALF_PAGE = 6
_NAMED = 2
_NAMED_IN_LARGEST = 4  # as many as the page's sentence names
_NAMED_ON_HOVER = 10
# A disc of this prestige has room for its figure.
_ROOMY_PCT = 5


def draw(view: View, answer: Answer[Mapped]) -> list[Component]:
    mapped = answer.detail
    atlas = _atlas(view, mapped)
    chosen = mapped.chosen if view[MODULE] else None
    return [
        filling_in(mapped.filling, UNSETTLED),
        _map("map", answer.pictures["map"], mapped.found, atlas, view.short_names, 8, 420, chosen),
        _module(answer.pictures["module"]),
        grid(answer, "chance"),
        caveats(answer),
        grid(answer, "modules", sets=MODULE),
    ]


def compare(view: View, answer: Answer[Compared]) -> list[Component]:
    atlas = _atlas(view, answer.detail)
    maps = [
        _map(name, answer.pictures[name], found, atlas, view.short_names, 6, 380)
        for name, found in answer.detail.maps.items()
    ]
    return [filling_in(answer.detail.filling, UNSETTLED), *maps, caveats(answer)]


def _atlas(view: View, detail: Mapped | Compared) -> Atlas:
    atlas = atlas_of(view, detail.history)
    return atlas.unsettled() if detail.filling else atlas


def _map(
    name: str,
    picture: Picture,
    found: ModuleMap,
    atlas: Atlas,
    names: Mapping[str, str],
    width: int,
    height: int,
    chosen: int | None = None,
) -> Component:
    shown = picture.rows
    anchors = shown["anchor"].tolist()
    prestige_pct = shown["prestige_pct"].to_numpy()
    outer = np.maximum(atlas.scale * prestige_pct**0.5, _LEAST_DIAMETER)
    inner = outer * np.sqrt(1 - shown["exit_pct"].to_numpy() / prestige_pct)
    named = _NAMED if width > _HALF_PAGE else 1
    labels = [
        _label(names, ids, share, _NAMED_IN_LARGEST if module == 0 else named)
        for module, ids, share in zip(shown.index, shown["ids"], prestige_pct, strict=True)
    ]
    discs = drawing.nodes(
        anchors,
        np.array([atlas.places[anchor] for anchor in anchors]).reshape(-1, 2),
        (outer + inner) / 2,
        labels,
        prestige_pct >= _ROOMY_PCT,
        members=[ids[:_NAMED_ON_HOVER] for ids in shown["ids"]],
        note=[count(len(ids), "member") for ids in shown["ids"]],
        ring=((outer - inner) / 2).round(1).tolist(),
        colour=[atlas.colour(anchor) for anchor in anchors],
        chosen=[module == chosen for module in shown.index],
    )
    flows = found.flows
    links = strongest(flows[shown.index][:, shown.index], _MOST_ARROWS)
    largest = max(atlas.largest_flow, flows.max())
    arrows = drawing.edges(anchors, links, largest=largest, widest=7, opacity=0.4)
    return panel(
        picture.title,
        drawing.network_view(
            name, discs + arrows, picture.title, sets=MODULE, height=height, frame=FRAME
        ),
        legend(
            (colours.MAIN, "Whole area: prestige"),
            (colours.NEUTRAL, "Ring: exit flow"),
            ("arrow", "Largest flows between modules"),
        ),
        caption(picture.note),
        read=picture.read,
        tools=[save_image()],
        width=width,
        name=name,
    )


def _label(names: Mapping[str, str], ids: list[str], prestige_pct: float, most: int) -> str:
    """The `most` leading members, a line each, and how many more there are."""
    words = ",\n".join(names[node] for node in ids[:most])
    if len(ids) > most:
        words += f" +{len(ids) - most}"
    if prestige_pct >= _ROOMY_PCT:
        words += f"\n{percent(prestige_pct)}"
    return words


def _module(picture: Picture) -> Component:
    members = picture.rows
    return panel(
        picture.title,
        html.P(picture.says),
        facts(members.itertuples(index=False), members.columns.tolist()),
        caption(picture.note),
        width=4,
        name="module",
    )
