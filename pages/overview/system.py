"""The picture of the system, and the findings beside it."""

from collections.abc import Iterable

from dash import html
from dash.development.base_component import Component

from components import colours, network_view
from components.bank_links import OPENS_BANK
from components.panels import caption, legend, panel, save_image
from components.view import View
from netcore import layouts
from netcore.analyses.answer import Picture
from netcore.analyses.overview.system import System

_ROOM = (660, 320)
_COLOURS = {
    "anyway": colours.ROUNDS[0],
    "both": colours.ROUNDS[1],
    "spreads": colours.ROUNDS[2],
    "falls": colours.ROUNDS[4],
    "neither": colours.BLUES[2],
    "unknown": colours.PAPER,
}


def picture(view: View, system: System) -> Component:
    words = system.picture
    ids = words.rows.index.tolist()
    roles = words.rows["role"]
    matters = ~roles.isin(["neither", "unknown"])
    nodes = network_view.nodes(
        ids,
        view.compute(layouts.force, system.weights, _ROOM),
        network_view.diameters(words.rows["size"].to_numpy(), 38),
        [view.short_names[node] for node in ids],
        (2 * words.rows["named"] + matters).to_numpy(),
        colour=[_COLOURS[role] for role in roles],
    )
    claims = network_view.edges(ids, system.claims, arrow=False, opacity=0.22, widest=4)
    blows = network_view.edges(ids, system.blows, colour=colours.ALERT, opacity=0.8, widest=1.6)
    blows += network_view.edges(
        ids, system.later, colour=colours.ALERT, opacity=0.6, widest=1.1, dash="dashed"
    )
    return panel(
        words.title,
        network_view.network_view(
            "system", nodes + claims + blows, words.title, sets=OPENS_BANK, height=372
        ),
        legend(*((_COLOURS.get(key, key), says) for key, says in system.keys.items())),
        caption(words.note),
        read=words.read,
        tools=[save_image()],
        width=7,
        name="system",
    )


def findings(each: Iterable[tuple[Picture, Component]]) -> Component:
    """Each finding, with the link to the page that it comes from."""
    items = [
        html.Li([html.Div([html.H3(finding.title), link]), html.P(finding.says)])
        for finding, link in each
    ]
    return panel("Findings", html.Ul(items, className="findings"), width=5, name="findings")
