"""The network as a picture, and one node's largest claims and debts."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from components import colours, controls, layouts
from components import network_view as drawing
from components.measures import ATTRIBUTES, node_values
from components.panels import caption, facts, legend, page_link, panel, save_image
from components.view import View, compute
from netcore.errors import KnockonError
from netcore.network import Network
from netcore.parameters import Choice, Number, Text
from netcore.words import number, percent

NODE = Text("node", "Find", help="Shows its links, and its largest claims and debts.")
LAYOUT = Choice(
    "layout",
    "Layout",
    "auto",
    options={
        "auto": "Whatever suits",
        "force": "Close if strongly linked",
        "ring": "Ring",
        "concentric": "Largest in the middle",
        "groups": "By country",
    },
)
SIZE = Choice("size", "Size by", "lending", options=ATTRIBUTES)
COLOUR = Choice(
    "colour",
    "Colour by",
    "auto",
    options={"auto": "Whatever suits", "country": "Country", "region": "Region"} | ATTRIBUTES,
)
LINKS = Number(
    "links",
    "Strongest links",
    60,
    "Only this many are drawn.",
    low=0,
    high=drawing.MOST_LINKS,
    step=5,
    whole=True,
)
PARAMETERS = (NODE, LAYOUT, SIZE, COLOUR, LINKS)
_ROOM, _MOST_NODES, _LISTED = (600, 400), 60, 5
_SHAPES = ("ellipse", "round-rectangle", "round-diamond", "round-hexagon")


def side(view: View) -> list[Any]:
    return [
        controls.node_select(view, NODE, "Type a name"),
        *controls.each(view, LINKS, LAYOUT, SIZE, COLOUR),
    ]


def draw(view: View) -> list[Any]:
    network = view.network
    found = network.positions(view.nodes(NODE))
    shown = _shown(network, found)
    ids, claims = [network.ids[i] for i in shown], network.claims[shown][:, shown]
    sizes = _values(view, SIZE, "lending")[shown]
    shades, shapes, keys = _colours(view, shown)
    is_found = np.isin(shown, found)
    own = drawing.strongest(
        sparse.csr_array(claims * (is_found[:, None] | is_found)), min(view[LINKS], 16)
    )
    links = drawing.strongest(
        sparse.csr_array(claims * ~(is_found[:, None] | is_found)), view[LINKS] - len(own.amounts)
    )
    labels = [drawing.short_label(node, network.labels[node]) for node in ids]
    elements = [
        *drawing.nodes(
            ids,
            _places(view, shown, claims),
            drawing.diameters(sizes),
            labels,
            2 * is_found + np.isin(range(len(ids)), drawing.busiest(claims, 6)),
            colour=shades,
            shape=shapes,
            chosen=is_found.tolist(),
        ),
        *drawing.edges(ids, links, opacity=0.2 if len(found) else 0.45, largest=claims.max()),
        *drawing.edges(ids, own, colour=colours.ALERT, opacity=0.85, largest=claims.max()),
    ]
    both = drawing.Links(links.sources, links.targets, np.r_[links.amounts, own.amounts])
    cut = f" Of {len(network):,} nodes, the {len(shown)} with the strongest links." * (
        len(shown) < len(network)
    )
    picture = panel(
        "Who has lent to whom",
        drawing.network_view("network", elements, "The network of claims", sets=NODE, height=430),
        legend(*keys, ("arrow", "From lender to borrower")),
        caption(
            f"{drawing.showing(both, network.claims)}{cut} Area: {ATTRIBUTES[view[SIZE]].lower()}."
        ),
        read="An arrow runs from the lender to the borrower, and is wider for a larger claim. "
        "Click a node for its claims and debts; drag it to move it; hold Ctrl and scroll to "
        "zoom.",
        tools=[save_image()],
        width=8,
        name="network",
    )
    return [
        picture,
        _details(view, int(found[0] if len(found) else drawing.busiest(network.claims, 1)[0])),
    ]


def _shown(network: Network, found: np.ndarray) -> np.ndarray:
    """The ends of the strongest links, and the node sought with its main counterparties."""
    links = drawing.strongest(network.claims, drawing.MOST_LINKS)
    ends = np.column_stack([links.sources, links.targets]).ravel()
    top = pd.unique(np.r_[ends, drawing.busiest(network.claims, _MOST_NODES)])[:_MOST_NODES]
    if not len(found) or found[0] in top:
        return np.sort(top)
    ties = network.claims[found].toarray()[0] + network.claims[:, found].toarray()[:, 0]
    return np.unique(np.r_[top[:-9], found, np.argsort(-ties)[: min(8, np.count_nonzero(ties))]])


def _places(view: View, shown: np.ndarray, claims: sparse.csr_array) -> np.ndarray:
    weight, countries = (
        claims.sum(axis=0) + claims.sum(axis=1),
        view.network.nodes["country"].iloc[shown],
    )
    grouped = 1 < countries.nunique() <= 12
    layout = view[LAYOUT] if view[LAYOUT] != "auto" else "ring" if len(shown) <= 26 else "force"
    if layout == "groups" and not grouped:
        view.notify("The layout by country needs from 2 to 12 countries among the nodes drawn.")
    if layout == "groups" and grouped:
        return layouts.clusters(countries.tolist(), weight, _ROOM)
    if layout == "concentric":
        return layouts.concentric(weight, _ROOM)
    return compute(layouts.ring if layout == "ring" else layouts.force, claims, _ROOM)


def _values(view: View, parameter: Choice, otherwise: str) -> np.ndarray:
    try:
        return node_values(view, view[parameter])
    except KnockonError as reason:
        view.notify(f"{ATTRIBUTES[view[parameter]]} is undefined. {reason}")
        view[parameter] = otherwise
        return node_values(view, otherwise)


def _colours(view: View, shown: np.ndarray) -> tuple[list[str], list[str], list[tuple[str, str]]]:
    """Each node's colour and shape, and the legend."""
    nodes, by = view.network.nodes.iloc[shown], view[COLOUR]
    if by == "auto":
        by = "country" if 1 < nodes["country"].nunique() <= 8 else "borrowing"
    if by in ("country", "region"):
        groups = nodes[by].tolist()
    else:
        values = (
            node_values(view, by) if view[COLOUR] == "auto" else _values(view, COLOUR, "borrowing")
        )[shown]
        by = by if view[COLOUR] == "auto" else view[COLOUR]
        if by not in ("core", "community"):
            return _graded(values, ATTRIBUTES[by])
        groups = [
            ("Core" if v else "Periphery") if by == "core" else f"Community {v:.0f}" for v in values
        ]
    palette = colours.of_groups(groups)
    shapes = {name: _SHAPES[i % len(_SHAPES)] for i, name in enumerate(palette)}
    others = [(colours.NEUTRAL, "Other or not given")] * any(
        group not in palette for group in groups
    )
    keys = [*((colour, name) for name, colour in palette.items()), *others]
    return (
        [palette.get(g, colours.NEUTRAL) for g in groups],
        [shapes.get(g, "ellipse") for g in groups],
        keys,
    )


def _graded(values: np.ndarray, label: str) -> tuple[list[str], list[str], list[tuple[str, str]]]:
    known = values[np.isfinite(values)]
    cuts = (
        np.unique(np.quantile(known, [0.25, 0.5, 0.75, 1], method="higher"))
        if len(known)
        else np.zeros(0)
    )
    blues = colours.BLUES[len(colours.BLUES) - len(cuts) :]
    shades = [blues[np.searchsorted(cuts, v)] if np.isfinite(v) else colours.PAPER for v in values]
    keys = [
        (blue, f"{label + ' ' if not i else ''}up to {number(cut)}")
        for i, (blue, cut) in enumerate(zip(blues, cuts, strict=True))
    ]
    return (
        shades,
        ["ellipse"] * len(values),
        keys + [(colours.PAPER, "Undefined")] * (len(known) < len(values)),
    )


def _details(view: View, i: int) -> Any:
    network = view.network
    node, capital = network.ids[i], network.capital[i]

    def largest(amounts: np.ndarray, estimated: np.ndarray, heading: str) -> Any:
        order = np.argsort(-amounts, kind="stable")[: min(_LISTED, np.count_nonzero(amounts))]
        rows = [
            (
                network.labels[network.ids[j]],
                number(amounts[j]) + " e" * bool(estimated[j]),
                percent(100 * amounts[j] / capital) if capital > 0 else "–",
            )
            for j in order
        ]
        return facts(rows or [("None", "", "")], (heading, "Amount", "Of capital"))

    totals = [
        ("Lending", number(network.lending[i])),
        ("Borrowing", number(network.borrowing[i])),
        ("Capital", number(capital)),
    ]
    return panel(
        network.labels[node],
        facts(totals),
        largest(
            network.claims[[i]].toarray()[0],
            network.estimated[[i]].toarray()[0],
            "Largest claims on",
        ),
        largest(
            network.claims[:, [i]].toarray()[:, 0],
            network.estimated[:, [i]].toarray()[:, 0],
            "Largest debts to",
        ),
        caption(
            network.provenance.unit_note + " An e marks an estimate." * bool(network.estimated.nnz)
        ),
        page_link(view, "What if it fails?", "/cascade", trigger=node),
        width=4,
        name="node",
    )
