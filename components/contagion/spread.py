"""One scenario as a network: who fails in which round, and the path that the losses take."""

import numpy as np
import pandas as pd
from dash.development.base_component import Component
from scipy import sparse

from components import colours, layouts
from components.controls import segments, stepper
from components.network_view import Element, diameters, edges, network_view, nodes, short_label
from components.panels import caption, legend, panel, save_image
from components.view import View
from netcore.analyses.cascade.explanation import NODE
from netcore.analyses.cascade.spread import SPREAD_PICTURE, left_out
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
_IN_COLUMN = 7
_MOST_STAGES = 5
_LAST_SHADE = 4


def spread_panel(
    view: View, result: Contagion, hits: sparse.csr_array, width: int = 8
) -> Component:
    """`hits[h, j]` is what `j` loses when `h` fails; the largest of each are the arrows."""
    network = result.network
    outcome = result.outcome()
    last = int(np.nan_to_num(outcome["failed_round"].max()))
    at = last if view[ROUND] is None else min(view[ROUND], last)
    if len(network) <= _RING_NODES:
        places = cached(layouts.ring, network.claims, _ROOM)
        faint = strongest(network.claims, 2 * len(network))
    else:
        shown, places = _in_columns(outcome)
        faint = strongest(network.claims, 0)
        outcome = outcome.iloc[shown]
        hits = hits[shown][:, shown]
    ids = outcome.index.tolist()
    rounds = outcome["failed_round"].to_numpy()
    rounds = np.where(rounds <= at, rounds, np.nan)
    elements = [
        *_nodes(view, outcome, rounds, places, finished=at == last),
        *edges(ids, faint, colour=colours.NEUTRAL, arrow=False, widest=3),
        *edges(ids, _loss_path(hits, rounds), colour=colours.ALERT, opacity=0.85, widest=4),
    ]
    has_claims = len(faint.amounts) > 0
    description = "The network, coloured by round of failure"
    return panel(
        SPREAD_PICTURE.title,
        network_view("spread", elements, description, sets=NODE, height=372),
        _legend(view, last, has_claims),
        caption(showing(faint, network.claims) if has_claims else left_out(network, len(ids))),
        read=SPREAD_PICTURE.read,
        tools=[
            stepper(ROUND, [*range(last), ""], at, f"Round {at} of {last}"),
            segments(view, COLOUR, inline=True),
            save_image(),
        ],
        width=width,
        name="spread",
    )


def _in_columns(outcome: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """The rows and places of those who matter in a large network, a column for each round."""
    table = outcome.reset_index(drop=True).sort_values("capital", ascending=False, kind="stable")
    failed = table.dropna(subset="failed_round")
    stages = failed["failed_round"].clip(upper=_MOST_STAGES)
    in_stage = 2 * _IN_COLUMN if stages.max() <= 2 else _IN_COLUMN
    hurt = table[table["failed_round"].isna() & (table["loss"] > 0)]
    part = pd.concat([failed.groupby(stages).head(in_stage), hurt.nlargest(_IN_COLUMN, "loss_pct")])
    if part.empty:
        part = table.head(1)
    stage = part["failed_round"].clip(upper=_MOST_STAGES).fillna(_MOST_STAGES + 1)
    return part.index.to_numpy(), layouts.columns(stage.tolist(), (_ROOM[0] + 60, _ROOM[1] + 30))


def _nodes(
    view: View, part: pd.DataFrame, rounds: np.ndarray, places: np.ndarray, finished: bool
) -> list[Element]:
    names = view.network.labels
    by_round = view[COLOUR] == "round"
    looks = []
    for node, number, lost in zip(part.index, rounds, part["loss_pct"], strict=True):
        name = short_label(node, names[node])
        if np.isnan(number):
            looks.append(_survivor(name, lost if finished else np.nan, by_round))
        else:
            looks.append(_failure(name, number, by_round))
    labels, shades, shapes = map(list, zip(*looks, strict=True))
    sizes = diameters(part["capital"].to_numpy().clip(0), 38 if len(part) <= _RING_NODES else 26)
    sizes = np.where(rounds == 0, np.maximum(sizes * 1.3, 24), sizes)
    return nodes(
        part.index.tolist(),
        places,
        sizes,
        labels,
        ~np.isnan(rounds),
        colour=shades,
        shape=shapes,
        chosen=(part.index == view[NODE]).tolist(),
    )


def _survivor(name: str, lost_pct: float, by_round: bool) -> tuple[str, str, str]:
    """Its label, shade and shape."""
    label = f"{name}\n{min(lost_pct, 99):.0f}%" if lost_pct >= 0.5 else name
    if by_round or np.isnan(lost_pct):
        return label, colours.PAPER, "ellipse"
    return label, colours.of_share(lost_pct / 100), "ellipse"


def _failure(name: str, failed_round: float, by_round: bool) -> tuple[str, str, str]:
    if failed_round == 0:
        return name, colours.of_round(0), "diamond"
    shade = colours.of_round(failed_round if by_round else 1)
    return f"{name}\nround {failed_round:.0f}", shade, "round-rectangle"


def _loss_path(hits: sparse.csr_array, rounds: np.ndarray) -> Links:
    """Into each failure, its largest earlier source, and any other at least half as large."""
    from_earlier = np.where(rounds[:, None] < rounds, hits.toarray(), 0)
    rank = np.argsort(np.argsort(-from_earlier, axis=0, kind="stable"), axis=0)
    most_sources = 2 if len(rounds) <= _RING_NODES else 1
    is_large = from_earlier >= from_earlier.max(axis=0) / 2
    kept = np.where(is_large & (rank < most_sources), from_earlier, 0)
    return strongest(sparse.csr_array(kept), 200)


def _legend(view: View, last: int, has_claims: bool) -> Component:
    keys = [(colours.of_round(0), "Trigger")]
    if view[COLOUR] == "round":
        for number in range(1, min(last, _LAST_SHADE) + 1):
            and_later = "+" if number == _LAST_SHADE < last else ""
            keys.append((colours.of_round(number), f"Round {number}{and_later}"))
        keys.append((colours.PAPER, "Survives" if view[ROUND] is None else "Still standing"))
    else:
        keys.append((colours.of_round(1), "Fails"))
        keys += [(colours.BLUES[i], f"Loses {20 * i}–{20 * i + 20}%") for i in (0, 2, 4)]
    keys.append(("arrow", "Follows the loss"))
    if has_claims:
        keys.append(("line", "Large claim"))
    return legend(*keys)
