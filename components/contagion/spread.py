"""One scenario as a network: who fails in which round, and the path that the losses take."""

from collections.abc import Collection, Mapping
from itertools import compress

import numpy as np
from dash import html
from dash.development.base_component import Component
from scipy import sparse

from components import colours
from components.contagion.stages import FRAME, in_stages
from components.controls import segments, stepper
from components.network_view import (
    CROSS,
    Element,
    diameters,
    edges,
    headings,
    network_view,
    nodes,
)
from components.panels import caption, legend, panel, save_image
from components.view import View
from netcore import layouts, short_names
from netcore.analyses.cascade.explanation import NODE, chosen_node
from netcore.analyses.cascade.spread import SPREAD_PICTURE, failures_by_round, left_out
from netcore.analyses.network.strongest import Links, showing, strongest
from netcore.contagion.result import Contagion
from netcore.parameters import Choice, Number
from server.cache import cached

ROUND = Number("round", "Round", None, low=0, high=10_000, step=1, whole=True)
COLOUR = Choice(
    "colour", "Colour by", "round", options={"round": "Round", "impairment": "Impairment"}
)
SPREAD_PARAMETERS = (NODE, ROUND, COLOUR)
_ROOM = (560, 310)
_RING_NODES = 26
_LONG_NAMES_ON_RING = 12
_LONG_NAME = 10
_LAST_SHADE = 4
_FEW = 5
_DRAWN = ("capital", "failed_round", "added_loss_pct", "fails_anyway", "is_trigger", "cause")
Part = Mapping[str, np.ndarray]
"""Those columns, for the nodes in the picture. Arrays are far quicker than a table."""


def spread_panel(
    view: View,
    result: Contagion,
    hits: sparse.csr_array,
    triggers: Collection[str],
    sentence: str = "",
    width: int = 8,
) -> Component:
    """`hits[h, j]` is what `j` loses when `h` fails; the largest of each are the arrows.

    Where not all can be drawn, those that the `sentence` names come before the largest.
    """
    network = result.network
    table = result.outcome()
    outcome = {name: table[name].to_numpy() for name in _DRAWN if name in table}
    outcome["is_trigger"] = np.array([node in triggers for node in network.ids], dtype=bool)
    if not triggers:  # the scenario's own failures are then the story, and keep their rounds
        outcome["fails_anyway"] = np.zeros(len(network), dtype=bool)
    # Under a scenario, a survivor's label is only part of its loss, and a plus sign says so.
    sign = "+" if triggers and result.has_baseline_loss else ""
    all_rounds = outcome["failed_round"]
    last = int(np.nanmax(all_rounds, initial=0))
    at = last if view[ROUND] is None else min(view[ROUND], last)
    listing = _every_failure(outcome, network.labels)
    on_ring = _fits_a_ring([view.short_names[node] for node in network.ids])
    titles = []
    room = 0.0
    shown = np.arange(len(network))
    if on_ring:
        places = cached(layouts.ring, network.claims, _ROOM)
        faint = strongest(network.claims, 2 * len(network))
    else:
        named = [node for node, name in network.labels.items() if name in sentence]
        table = table.assign(is_trigger=outcome["is_trigger"], fails_anyway=outcome["fails_anyway"])
        stages = in_stages(table, chosen_node(view, result, tuple(triggers)), named)
        places = stages.places
        titles = headings(stages.titles)
        room = stages.column_width
        faint = strongest(network.claims, 0)
        shown = np.asarray(stages.rows, dtype=int)
        hits = hits[stages.rows][:, stages.rows]
    ids = [network.ids[row] for row in shown]
    part = {name: outcome[name][shown] for name in _DRAWN}
    rounds = part["failed_round"]
    unseen = int(np.isfinite(all_rounds).sum() - np.isfinite(rounds).sum())
    rounds = np.where(rounds <= at, rounds, np.nan)
    path = _loss_path(hits, np.where(part["fails_anyway"], np.nan, rounds), 2 if on_ring else 1)
    elements = [
        *_nodes(view, ids, part, rounds, places, room, sign, finished=at == last),
        *titles,
        *edges(ids, faint, colour=colours.NEUTRAL, arrow=False, widest=3),
        *edges(ids, path, colour=colours.ALERT, opacity=0.85, widest=4),
    ]
    has_claims = len(faint.amounts) > 0
    description = "The network, coloured by round of failure"
    return panel(
        SPREAD_PICTURE.title,
        network_view(
            "spread",
            elements,
            description,
            sets=NODE,
            height=FRAME[1],
            frame=None if on_ring else FRAME,
        ),
        _legend(view, ids, part, last, sign, has_claims),
        caption(
            showing(faint, network.claims) if has_claims else left_out(network, len(ids), unseen)
        ),
        *listing,
        read=SPREAD_PICTURE.read,
        tools=[
            stepper(ROUND, [*range(last), ""], at, f"Round {at} of {last}"),
            segments(view, COLOUR, inline=True),
            save_image(),
        ],
        width=width,
        name="spread",
    )


def _fits_a_ring(names: list[str]) -> bool:
    """Long names have no room side by side, at the top and the bottom of a crowded ring."""
    if len(names) > _RING_NODES:
        return False
    return (
        len(names) <= _LONG_NAMES_ON_RING
        or np.median(list(map(short_names.width, names))) <= _LONG_NAME
    )


def _every_failure(outcome: Part, labels: Mapping[str, str]) -> list[Component]:
    """In words, for those that the picture has no room for, and for whoever cannot see it."""
    title, rounds = failures_by_round(outcome, labels)
    if not rounds:
        return []
    lines = [html.P([html.B(f"{stage}: "), names]) for stage, names in rounds]
    return [html.Details([html.Summary(title), *lines], className="guide failures")]


def _nodes(
    view: View,
    ids: list[str],
    part: Part,
    rounds: np.ndarray,
    places: np.ndarray,
    room: float,
    sign: str,
    finished: bool,
) -> list[Element]:
    """`room` is the width of a column, or 0 on a ring."""
    names = view.short_names
    by_round = view[COLOUR] == "round"
    # Many crosses explain themselves, and need the room for their names.
    anyway = "\nfails anyway" if part["fails_anyway"].sum() <= _FEW else ""
    looks = []
    for position, number in enumerate(rounds):
        row = {column: values[position] for column, values in part.items()}
        name = names[ids[position]]
        if np.isnan(number):
            lost = row["added_loss_pct"] if finished else np.nan
            looks.append(_survivor(name, lost, sign, by_round))
        elif row["fails_anyway"]:
            shape = "diamond" if row["is_trigger"] else CROSS
            looks.append((name + anyway, colours.MUTED, shape))
        elif row["is_trigger"]:
            looks.append((name, colours.of_round(0), "diamond"))
        else:
            looks.append(_failure(name, number, row["cause"], by_round))
    if not looks:
        return []
    labels, shades, shapes = map(list, zip(*looks, strict=True))
    notes = [label.partition("\n")[2] for label in labels]
    if room:  # a column's title says when its banks fail
        failed = ~np.isnan(part["failed_round"])
        labels = np.where(failed, [names[node] for node in ids], labels).tolist()
    sizes = diameters(part["capital"].clip(0), 17 if room else 38)
    sizes = np.where(part["is_trigger"], np.maximum(sizes * 1.3, 24), sizes)
    sizes = np.where(np.isin(shapes, [CROSS, "triangle"]), np.maximum(sizes, 18), sizes)
    sizes = np.where(part["is_trigger"], 22, sizes.clip(10, 17)) if room else sizes
    return nodes(
        ids,
        places,
        sizes,
        labels,
        part["is_trigger"].astype(int) + ~np.isnan(rounds),
        room=[room] * len(ids),
        note=notes,
        colour=shades,
        shape=shapes,
        chosen=[node == view[NODE] for node in ids],
    )


def _survivor(name: str, lost_pct: float, sign: str, by_round: bool) -> tuple[str, str, str]:
    """Its label, shade and shape."""
    label = f"{name}\n{sign}{min(lost_pct, 99):.0f}%" if lost_pct >= 0.5 else name
    if by_round or np.isnan(lost_pct):
        return label, colours.PAPER, "ellipse"
    return label, colours.of_share(lost_pct / 100), "ellipse"


def _failure(name: str, failed_round: float, cause: str, by_round: bool) -> tuple[str, str, str]:
    label = f"{name}\nround {failed_round:.0f}"
    shade = colours.of_round(max(failed_round, 1) if by_round else 1)
    if cause == "illiquid":
        return f"{label}, illiquid", shade, "triangle"
    return label, shade, "round-rectangle"


def _loss_path(hits: sparse.csr_array, rounds: np.ndarray, most_sources: int) -> Links:
    """Into each failure, its largest earlier source, and any other at least half as large."""
    from_earlier = np.where(rounds[:, None] < rounds, hits.toarray(), 0)
    rank = np.argsort(np.argsort(-from_earlier, axis=0, kind="stable"), axis=0)
    is_large = from_earlier >= from_earlier.max(axis=0) / 2
    kept = np.where(is_large & (rank < most_sources), from_earlier, 0)
    return strongest(sparse.csr_array(kept), 200)


def _legend(
    view: View, ids: list[str], part: Part, last: int, sign: str, has_claims: bool
) -> Component:
    keys = []
    if part["fails_anyway"].any():
        keys.append(("cross", "Fails without the trigger"))
    if part["is_trigger"].any():
        triggers = view.whole.positions(list(compress(ids, part["is_trigger"])))
        is_outside = view.whole.is_outside[triggers].all()
        keys.append(("diamond", "Trigger, an outside name" if is_outside else "Trigger"))
    if view[COLOUR] == "round":
        for number in range(1, min(last, _LAST_SHADE) + 1):
            and_later = "+" if number == _LAST_SHADE < last else ""
            keys.append((colours.of_round(number), f"Round {number}{and_later}"))
        keys.append((colours.PAPER, "Survives" if view[ROUND] is None else "Still standing"))
    else:
        keys.append((colours.of_round(1), "Fails"))
        keys += [(colours.BLUES[i], f"Loses {20 * i}–{20 * i + 20}%") for i in (0, 2, 4)]
    if ((part["cause"] == "illiquid") & ~part["fails_anyway"]).any():
        keys += [("square", "Insolvent"), ("triangle", "Illiquid")]
    if sign and (np.isnan(part["failed_round"]) & (part["added_loss_pct"] >= 0.5)).any():
        keys.append(("plus", "Loss that the trigger adds"))
    keys.append(("arrow", "Follows the loss"))
    if has_claims:
        keys.append(("line", "Large claim"))
    return legend(*keys)
