"""One scenario as a network: who fails in which round, and the path that the losses take."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from components import colours, layouts
from components.controls import segments, stepper
from components.network_view import (
    Links,
    diameters,
    edges,
    network_view,
    nodes,
    short_label,
    showing,
    strongest,
)
from components.panels import caption, legend, panel, save_image
from components.view import View, compute
from netcore.analyses.cascade.explanation import NODE
from netcore.analyses.cascade.spread import SPREAD_PICTURE, left_out
from netcore.contagion.result import Contagion
from netcore.network import Network
from netcore.parameters import Choice, Number

ROUND = Number("round", "Round", None, low=0, high=10_000, step=1, whole=True)
COLOUR = Choice(
    "colour", "Colour by", "round", options={"round": "Round", "impairment": "Impairment"}
)
SPREAD_PARAMETERS = (NODE, ROUND, COLOUR)
_ROOM = (560, 310)
_RING_NODES, _IN_COLUMN, _MOST_STAGES = 26, 7, 5


def spread_panel(view: View, result: Contagion, hits: sparse.csr_array, width: int = 8) -> Any:
    """`hits[h, j]` is what `j` loses when `h` fails; the largest of each are the arrows."""
    network, outcome = result.network, result.outcome()
    last = int(np.nan_to_num(outcome["failed_round"].max()))
    at = last if view[ROUND] is None else min(view[ROUND], last)
    shown, places = _placed(network, outcome)
    part = outcome.iloc[shown] if len(network) > _RING_NODES else outcome
    rounds = part["failed_round"].to_numpy()
    rounds = np.where(rounds <= at, rounds, np.nan)
    ids, claims = part.index.tolist(), network.claims
    faint = strongest(claims, 2 * len(shown) if len(network) <= _RING_NODES else 0)
    elements = [
        *_nodes(view, part, rounds, places, finished=at == last),
        *edges(ids, faint, colour=colours.NEUTRAL, arrow=False, widest=3),
        *edges(
            ids,
            _loss_path(hits if part is outcome else hits[shown][:, shown], rounds),
            colour=colours.ALERT,
            opacity=0.85,
            widest=4,
        ),
    ]
    steps = [*range(last), ""]
    return panel(
        SPREAD_PICTURE.title,
        network_view(
            "spread", elements, "The network, coloured by round of failure", sets=NODE, height=372
        ),
        _legend(view, last, len(faint.amounts) > 0),
        caption(
            showing(faint, network.claims)
            if len(shown) == len(network) and len(faint.amounts)
            else left_out(network, len(part))
        ),
        read=SPREAD_PICTURE.read,
        tools=[
            stepper(ROUND, steps, at, f"Round {at} of {last}"),
            segments(view, COLOUR, inline=True),
            save_image(),
        ],
        width=width,
        name="spread",
    )


def _placed(network: Network, outcome: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """A small network keeps its places; a large one shows those who matter, a column a round."""
    if len(network) <= _RING_NODES:
        return np.arange(len(network)), compute(layouts.ring, network.claims, _ROOM)
    table = outcome.reset_index(drop=True).sort_values("capital", ascending=False, kind="stable")
    failed = table.dropna(subset="failed_round")
    stages = failed["failed_round"].clip(upper=_MOST_STAGES)
    failed = failed.groupby(stages).head(_IN_COLUMN * (2 if stages.max() <= 2 else 1))
    hurt = table[table["failed_round"].isna() & (table["loss"] > 0)]
    part = pd.concat([failed, hurt.nlargest(_IN_COLUMN, "loss_pct")])
    part = part if len(part) else table.head(1)
    stage = part["failed_round"].clip(upper=_MOST_STAGES).fillna(_MOST_STAGES + 1)
    return part.index.to_numpy(), layouts.columns(stage.tolist(), (_ROOM[0] + 60, _ROOM[1] + 30))


def _nodes(
    view: View, part: pd.DataFrame, rounds: np.ndarray, places: np.ndarray, finished: bool
) -> list[Any]:
    labels, shades, shapes = [], [], []
    names = view.network.labels
    for node, number, lost in zip(part.index, rounds, part["loss_pct"], strict=True):
        name = short_label(node, names[node])
        if np.isnan(number):
            known = finished and not np.isnan(lost)
            labels.append(f"{name}\n{min(lost, 99):.0f}%" if known and lost >= 0.5 else name)
            blue = known and view[COLOUR] == "impairment"
            shades.append(colours.of_share(lost / 100) if blue else colours.PAPER)
        else:
            labels.append(f"{name}\nround {number:.0f}" if number else name)
            shades.append(colours.of_round(number if view[COLOUR] == "round" else min(number, 1)))
        shapes.append("ellipse" if np.isnan(number) else "round-rectangle" if number else "diamond")
    sizes = diameters(part["capital"].to_numpy().clip(0), 38 if len(part) <= _RING_NODES else 26)
    sizes = np.where(rounds == 0, np.maximum(sizes * 1.3, 24), sizes)
    chosen = (part.index == view[NODE]).tolist()
    return nodes(
        part.index.tolist(),
        places,
        sizes,
        labels,
        ~np.isnan(rounds),
        colour=shades,
        shape=shapes,
        chosen=chosen,
    )


def _loss_path(hits: sparse.csr_array, rounds: np.ndarray) -> Links:
    """Into each failure, its largest earlier source, and any other at least half as large."""
    earlier = hits.toarray() * (rounds[:, None] < rounds)
    order = np.argsort(np.argsort(-earlier, axis=0, kind="stable"), axis=0)
    kept = earlier * (
        (earlier >= earlier.max(axis=0) / 2) & (order < (2 if len(rounds) <= _RING_NODES else 1))
    )
    return strongest(sparse.csr_array(kept), 200)


def _legend(view: View, last: int, has_claims: bool) -> Any:
    keys = [(colours.of_round(0), "Trigger")]
    if view[COLOUR] == "round":
        keys += [
            (colours.of_round(r), f"Round {r}{'+' * (r == 4 < last)}")
            for r in range(1, min(last, 4) + 1)
        ]
        keys.append((colours.PAPER, "Survives" if view[ROUND] is None else "Still standing"))
    else:
        keys += [
            (colours.of_round(1), "Fails"),
            *((colours.BLUES[i], f"Loses {20 * i}–{20 * i + 20}%") for i in (0, 2, 4)),
        ]
    return legend(*keys, ("arrow", "Follows the loss"), *[("line", "Large claim")] * has_claims)
