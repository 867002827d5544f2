"""How does one failure spread? The scenario, beside one node's loss and every other trigger."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from netcore.analyses.answer import Answer, Picture
from netcore.analyses.cascade.explanation import EXPLANATION, Explanation
from netcore.analyses.cascade.rankings import hazard_table
from netcore.analyses.cascade.runs import every_trigger, shock_of
from netcore.analyses.cascade.scenario import SCENARIO
from netcore.analyses.coverage import population
from netcore.analyses.question import Analysis, Question
from netcore.contagion.cascade import direct_hits
from netcore.contagion.result import Contagion
from netcore.network import Network

BEFORE_THE_TRIGGER = -1
"""The round of those that fail without it."""
_MOST_LISTED = 1000
SPREAD_PICTURE = Picture(
    "How it spreads",
    read="A node's area is its capital. Triggers are diamonds and other failures squares, "
    "or triangles if illiquid, with their round. A cross fails even with no trigger. "
    "Survivors are circles, labelled with the share of their capital that the trigger costs "
    "them. Arrows follow the trigger's loss, from each failure's largest sources. "
    "Click a node to explain it; point at it for its full name and its page; hold Ctrl and "
    "scroll to zoom.",
)


@dataclass(frozen=True)
class Spread:
    """`hits[h, j]` is roughly what `j` loses when `h` fails."""

    result: Contagion
    hits: sparse.csr_array
    explanation: Answer[Explanation]


def _work(question: Question) -> Answer[Spread]:
    chosen = question.answer(SCENARIO)
    hits = direct_hits(question.network, shock_of(question))
    return Answer(
        chosen.sentence,
        chosen.provenance,
        Spread(chosen.detail, hits, question.answer(EXPLANATION)),
        tables={"hazard": hazard_table(every_trigger(question))},
        pictures={"spread": SPREAD_PICTURE},
        caveats=chosen.caveats,
        inputs=chosen.inputs,
    )


SPREAD = Analysis("spread", _work, EXPLANATION.parameters, needs=("capital",))


def left_out(network: Network, shown: int, unseen_failures: int = 0) -> str:
    """The caption of a picture that may have room for only some of the nodes."""
    if not network.claims.nnz:
        return "There are no links."
    part = f"Showing {shown:,} of {population(network)}"
    if unseen_failures:
        return f"{part}, chiefly the largest of each round. Failures left out: {unseen_failures:,}."
    if shown == len(network):
        return f"{part}."
    return f"{part}: all that fail, then the hardest-hit survivors, if any."


def stage_title(
    rounds: pd.Series | np.ndarray | None = None, shown: int = 0, has_trigger: bool = True
) -> str:
    """For those that fail in these `rounds`, of which only `shown` may be drawn; else survivors."""
    if rounds is None:
        return "Survive"
    first = int(rounds.min())
    last = int(rounds.max())
    title = f"Round {first}" if first == last else f"Rounds {first}–{last}"
    if first == BEFORE_THE_TRIGGER:
        title = "Fail anyway"
    elif first == 0 and has_trigger:
        title = "Trigger" if len(rounds) == 1 else "Triggers"
    elif first == 0:
        title = "Fail at once"
    return f"{title}\n{shown} of {len(rounds):,}" if 0 < shown < len(rounds) else title


def failures_by_round(
    outcome: Mapping[str, np.ndarray], labels: Mapping[str, str]
) -> tuple[str, list[tuple[str, str]]]:
    """A title, and each round with the full names of those that fail in it, the largest first.

    The `labels` are in the order of the columns of the `outcome`.
    """
    rounds = outcome["failed_round"]
    failed = np.flatnonzero(~np.isnan(rounds))
    capital = pd.Series(outcome["capital"][failed], failed)
    failed = capital.sort_values(ascending=False).index.to_numpy()
    rounds = np.where(outcome["fails_anyway"], BEFORE_THE_TRIGGER, rounds)
    has_trigger = outcome["is_trigger"][failed].any()
    in_full = list(labels.values())
    lines = []
    for number in np.unique(rounds[failed]):
        members = failed[rounds[failed] == number]
        names = [in_full[row] for row in members[:_MOST_LISTED]]
        if len(members) > _MOST_LISTED:
            names.append(f"and {len(members) - _MOST_LISTED:,} smaller ones")
        lines.append((stage_title(rounds[members], has_trigger=has_trigger), "; ".join(names)))
    return "Every failure by name", lines
