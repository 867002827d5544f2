"""The network as a picture, and one node's largest claims and debts."""

from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
from dash.development.base_component import Component

from components import colours, controls, network_view
from components.answers import caveats
from components.panels import caption, facts, legend, page_link, panel, save_image
from components.view import View
from netcore import layouts
from netcore.analyses.amounts import brief
from netcore.analyses.answer import Answer
from netcore.analyses.network.node import Profile
from netcore.analyses.network.picture import COLOUR, LAYOUT, LINKS, NODE, SIZE, Drawing, Graded
from netcore.analyses.network.strongest import busiest

_ROOM = (600, 400)
_ALWAYS_LABELLED = 6
_SHAPES = ("ellipse", "round-rectangle", "round-diamond", "round-hexagon")
_QUARTILES = (0.25, 0.5, 0.75, 1)


@dataclass(frozen=True)
class Looks:
    """Each node's colour and shape, and the legend."""

    shades: list[str]
    shapes: list[str]
    keys: list[tuple[str, str]]


def side(view: View) -> list[Component]:
    return [
        controls.name_select(view, NODE, "Type a name"),
        *controls.each(view, LINKS, LAYOUT, SIZE, COLOUR),
    ]


def draw(view: View, answer: Answer[Drawing]) -> list[Component]:
    drawing = answer.detail
    words = answer.pictures["network"]
    looks = _looks(drawing)
    elements = [*_nodes(view, drawing, looks), *_edges(drawing)]
    picture = panel(
        words.title,
        network_view.network_view(
            "network", elements, "The network of claims", sets=NODE, height=430
        ),
        legend(*looks.keys, ("arrow", "From lender to borrower")),
        caption(words.note),
        read=words.read,
        tools=[save_image()],
        width=8,
        name="network",
    )
    return [picture, _profile(view, drawing.profile), caveats(answer)]


def _looks(drawing: Drawing) -> Looks:
    """The banks alone decide the colours. An outside name is a grey triangle."""
    colouring = drawing.colouring
    is_bank = ~drawing.is_outside
    if isinstance(colouring, Graded):
        banks = _graded(replace(colouring, values=colouring.values[is_bank]))
    else:
        banks = _grouped(list(compress(colouring, is_bank)))
    if is_bank.all():
        return banks
    shades = np.full(len(is_bank), colours.NEUTRAL, dtype=object)
    shapes = np.full(len(is_bank), network_view.OUTSIDE_SHAPE, dtype=object)
    shades[is_bank] = banks.shades
    shapes[is_bank] = banks.shapes
    return Looks(shades.tolist(), shapes.tolist(), [*banks.keys, ("triangle", "Outside name")])


def _nodes(view: View, drawing: Drawing, looks: Looks) -> list[network_view.Element]:
    ids = drawing.nodes.index.tolist()
    labels = [view.short_names[node] for node in ids]
    label_priority = np.zeros(len(ids), dtype=int)
    label_priority[busiest(drawing.claims, _ALWAYS_LABELLED)] += 1
    label_priority[drawing.is_sought] += 2
    return network_view.nodes(
        ids,
        _places(view, drawing),
        network_view.diameters(drawing.sizes),
        labels,
        label_priority,
        colour=looks.shades,
        shape=looks.shapes,
        chosen=drawing.is_sought.tolist(),
    )


def _edges(drawing: Drawing) -> list[network_view.Element]:
    ids = drawing.nodes.index.tolist()
    largest = drawing.links.joined(drawing.own_links).amounts.max(initial=0)
    opacity = 0.2 if drawing.is_sought.any() else 0.45
    others = network_view.edges(ids, drawing.links, opacity=opacity, largest=largest)
    own = network_view.edges(
        ids, drawing.own_links, colour=colours.ALERT, opacity=0.85, largest=largest
    )
    outside = network_view.edges(ids, drawing.outside_links, opacity=0.3, dash="dashed", widest=2.5)
    return [*outside, *others, *own]


def _places(view: View, drawing: Drawing) -> np.ndarray:
    claims = drawing.claims
    weights = claims.sum(axis=0) + claims.sum(axis=1)
    if drawing.layout == "groups":
        return layouts.clusters(drawing.nodes["country"].tolist(), weights, _ROOM)
    if drawing.layout == "concentric":
        return layouts.concentric(weights, _ROOM)
    layout = layouts.ring if drawing.layout == "ring" else layouts.force
    return view.compute(layout, claims, _ROOM)


def _grouped(groups: list[str]) -> Looks:
    palette = colours.of_groups(groups)
    shapes = {group: _SHAPES[i % len(_SHAPES)] for i, group in enumerate(palette)}
    keys = [(colour, group) for group, colour in palette.items()]
    if any(group not in palette for group in groups):
        keys.append((colours.NEUTRAL, "Other or not given"))
    return Looks(
        [palette.get(group, colours.NEUTRAL) for group in groups],
        [shapes.get(group, "ellipse") for group in groups],
        keys,
    )


def _graded(graded: Graded) -> Looks:
    values = graded.values
    known = values[np.isfinite(values)]
    cuts = np.zeros(0)
    if len(known):
        cuts = np.unique(np.quantile(known, _QUARTILES, method="higher"))
    blues = colours.BLUES[len(colours.BLUES) - len(cuts) :]
    shades = [
        blues[np.searchsorted(cuts, value)] if np.isfinite(value) else colours.PAPER
        for value in values
    ]
    words = [f"up to {brief(cut, graded.unit)}" for cut in cuts]
    if words:
        words[0] = f"{graded.label} {words[0]}"
    keys = list(zip(blues, words, strict=True))
    if len(known) < len(values):
        keys.append((colours.PAPER, "Undefined"))
    return Looks(shades, ["ellipse"] * len(values), keys)


def _profile(view: View, profile: Profile) -> Component:
    own_page = [] if profile.is_outside else [page_link(view, "Its page", "/bank", bank=profile.id)]
    return panel(
        profile.name,
        facts(profile.totals),
        facts(profile.claims.rows, profile.claims.header),
        facts(profile.debts.rows, profile.debts.header),
        caption(profile.note),
        controls.buttons(
            *own_page,
            page_link(view, "What if it fails?", "/cascade", trigger=profile.id),
        ),
        width=4,
        name="node",
    )
