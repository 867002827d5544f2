"""The network before and after each node is split into a credit and a funding arm."""

import numpy as np
from dash.development.base_component import Component
from scipy import sparse

from components import colours
from components import network_view as drawing
from components.answers import caveats
from components.panels import caption, legend, panel, save_image
from components.view import View
from netcore import layouts
from netcore.analyses.answer import Answer, Picture
from netcore.analyses.modules.arms import UNSETTLED, Split
from netcore.analyses.network.strongest import strongest
from pages.modules.atlas import atlas_of
from pages.modules.filling import filling_in

_ROOM = (380, 330)


def draw(view: View, answer: Answer[Split]) -> list[Component]:
    split = answer.detail
    network = split.found.network
    ids = [network.ids[position] for position in split.busiest]
    names = [view.short_names[node] for node in ids]
    claims = network.claims[split.busiest][:, split.busiest]
    links = strongest(claims, split.links)
    sizes = drawing.diameters((network.lending + network.borrowing)[split.busiest])
    places = view.compute(layouts.ring, claims, _ROOM)
    whole = drawing.nodes(ids, places, sizes, names) + drawing.edges(ids, links)
    whole_keys = legend(("arrow", "From lender to borrower"))
    arm_keys = legend(
        ("line", "A claim"), (colours.ALERT, "A node's own borrowing, which joins its arms")
    )
    return [
        filling_in(split.filling, UNSETTLED),
        _panel("before", answer.pictures["before"], whole, whole_keys),
        _panel("after", answer.pictures["after"], _arms(view, split, names, links), arm_keys),
        caveats(answer),
    ]


def _arms(
    view: View, split: Split, names: list[str], links: drawing.Links
) -> list[drawing.Element]:
    """Credit arms in a column on the left, and funding arms on the right."""
    network = split.found.network
    size = len(split.busiest)
    arms = split.found.arms.iloc[np.concatenate([split.busiest, split.busiest + len(network)])]
    keys = (arms["id"] + ":" + arms["arm"]).tolist()
    anchors = split.history.anchors(split.found)
    atlas = atlas_of(view, split.history)
    places = [(x, y) for x in (0, _ROOM[0] - 40) for y in np.linspace(0, _ROOM[1], size)]
    elements = drawing.nodes(
        keys,
        np.array(places),
        drawing.diameters(arms["prestige_pct"].to_numpy(), 28),
        names + names,
        members=[[node] for node in arms["id"]],
        colour=[atlas.colour(anchors[module]) for module in arms["module"]],
        shape=["ellipse" if arm == "credit" else "round-rectangle" for arm in arms["arm"]],
    )

    def across(joined: drawing.Links, colour: str) -> list[drawing.Element]:
        to_funding = drawing.Links(joined.sources, joined.targets + size, joined.amounts)
        largest = network.borrowing.max()
        return drawing.edges(
            keys, to_funding, colour=colour, arrow=False, largest=largest, widest=9
        )

    borrowing = sparse.csr_array(sparse.diags_array(network.borrowing[split.busiest]))
    own = strongest(borrowing, size)
    return elements + across(links, colours.MUTED) + across(own, colours.ALERT)


def _panel(
    name: str, picture: Picture, elements: list[drawing.Element], keys: Component
) -> Component:
    return panel(
        picture.title,
        drawing.network_view(name, elements, picture.title, height=420),
        keys,
        caption(picture.note),
        read=picture.read,
        tools=[save_image()],
        width=6,
        name=name,
    )
