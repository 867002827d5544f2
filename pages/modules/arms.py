"""The network before and after each node is split into a credit and a funding arm."""

from typing import Any

import numpy as np
from scipy import sparse

from components import colours, layouts
from components import network_view as drawing
from components.panels import caption, legend, panel, save_image
from components.view import View, compute
from netcore.modules.flow import ARMS
from pages.modules.atlas import atlas_of, current, history_of

_MOST_NODES, _MOST_LINKS, _ROOM = 7, 18, (380, 330)


def draw(view: View) -> list[Any]:
    network, found = view.network, current(view)
    top = drawing.busiest(network.claims, _MOST_NODES)
    ids, claims = [network.ids[i] for i in top], network.claims[top][:, top]
    names, links = (
        [drawing.short_label(node, network.labels[node]) for node in ids],
        drawing.strongest(claims, _MOST_LINKS),
    )
    sizes = drawing.diameters((network.lending + network.borrowing)[top])
    before = drawing.nodes(ids, compute(layouts.ring, claims, _ROOM), sizes, names) + drawing.edges(
        ids, links
    )
    note = (
        f"The {len(top)} busiest of {len(network):,} nodes. "
        f"{drawing.showing(links, network.claims)}"
    )
    arms = found.arms.iloc[np.r_[top, top + len(network)]]
    anchors, palette = view.once(history_of).anchors(found), view.once(atlas_of).palette
    keys, size = [f"{node}:{arm}" for arm in ARMS for node in ids], len(top)
    own = drawing.strongest(sparse.csr_array(sparse.diags_array(network.borrowing[top])), size)
    scale = {"arrow": False, "largest": network.borrowing.max(), "widest": 9}
    after = [
        *drawing.nodes(
            keys,
            np.array([(x, y) for x in (0, _ROOM[0] - 40) for y in np.linspace(0, _ROOM[1], size)]),
            drawing.diameters(arms["prestige_pct"].to_numpy(), 28),
            names * 2,
            colour=[palette.get(anchors[module], colours.MUTED) for module in arms["module"]],
            shape=["ellipse"] * size + ["round-rectangle"] * size,
        ),
        *drawing.edges(
            keys, drawing.Links(links.sources, links.targets + size, links.amounts), **scale
        ),
        *drawing.edges(
            keys,
            drawing.Links(own.sources, own.targets + size, own.amounts),
            colour=colours.ALERT,
            **scale,
        ),
    ]
    return [
        _panel(
            "before", "Before the split", before, legend(("arrow", "From lender to borrower")), note
        ),
        _panel(
            "after",
            "After the split",
            after,
            legend(
                ("line", "A claim"), (colours.ALERT, "A node's own borrowing, which joins its arms")
            ),
            "Credit arms are on the left and funding arms on the right, each in the colour of "
            "its module.",
        ),
    ]


def _panel(name: str, title: str, elements: list[Any], keys: Any, note: str) -> Any:
    read = (
        "Stress passes both ways: a default hurts the lender, and a withdrawal the borrower. So "
        "a lender's credit arm is joined to its borrower's funding arm, and each node's two arms "
        "by all that it has borrowed."
    )
    return panel(
        title,
        drawing.network_view(name, elements, title, height=420),
        keys,
        caption(note),
        read=read,
        tools=[save_image()],
        width=6,
        name=name,
    )
