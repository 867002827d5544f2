"""The system in one picture: who would bring others down, who would fall, and by whose failure."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from netcore.analyses.answer import Picture
from netcore.analyses.coverage import failure, population
from netcore.analyses.network.strongest import MOST_LINKS, Links, busiest, strongest
from netcore.contagion.result import Contagion
from netcore.network import Network
from netcore.words import percent

ROLES = {
    "anyway": "Fails with no trigger",
    "both": "Brings others down, and can fall",
    "spreads": "Brings others down",
    "falls": "Can fall with another",
    "neither": "Brings none down, and outlasts any one failure",
    "unknown": "Capital not known",
}
MOST_NODES = 26
_MOST_CLAIMS = 30
_MOST_BLOWS = 40
_NO_LINKS = Links(np.zeros(0, int), np.zeros(0, int), np.zeros(0))
_READ = (
    "Each fails in turn as the only trigger. An arrow runs from a failure to one that it brings "
    "down in the first round, so a chain of arrows is a way for failure to spread. One that "
    "has no such arrow may have a dashed one, from the trigger drawn that brings it down soonest. "
    "Click a node for its own page."
)
_READ_WITHOUT_CAPITAL = "A line is wider for a larger claim. Click a node for its own page."


@dataclass(frozen=True, eq=False)
class System:
    """The picture's rows are the nodes drawn: `role`, `size`, and whether a finding has `named` it.

    All else is in their order. `blows` run from a trigger to a failure of its first round,
    and `later` to a failure that no blow explains. `keys` are the legend.
    """

    picture: Picture
    weights: sparse.csr_array
    claims: Links
    blows: Links
    later: Links
    keys: dict[str, str]


def system(network: Network, result: Contagion | None, findings: str) -> System:
    """`result` has every trigger in turn, unless capital is unknown."""
    named = _named_in(findings, network)
    roles = _roles(network, result)
    shown = _shown(network, result, roles, named)
    ids = [network.ids[position] for position in shown]
    weights = network.claims[shown][:, shown]
    claims = _claims(weights)
    rows = pd.DataFrame(
        {
            "role": roles[shown],
            "size": (network.lending + network.borrowing)[shown],
            "named": np.isin(ids, named),
        },
        index=pd.Index(ids, name="id"),
    )
    blows, later, every_blow = _blows(result, ids) if result else (_NO_LINKS, _NO_LINKS, 0)
    keys = {role: words for role, words in ROLES.items() if role in set(rows["role"])}
    if "neither" in keys:
        keys["neither"] = keys["neither"].replace("failure", failure(network))
    if len(blows.amounts):
        keys["arrow"] = "Brings it down at once" + (
            " (dashed: later)" if len(later.amounts) else ""
        )
    elif len(later.amounts):
        keys["arrow"] = "Brings it down in a later round"
    if len(claims.amounts):
        keys["line"] = "Claim"
    note = _note(network, roles, shown, claims)
    if every_blow > _MOST_BLOWS:
        note += f" Of {every_blow:,} arrows among them, the {_MOST_BLOWS} with the heaviest losses."
    read = _READ if result else _READ_WITHOUT_CAPITAL
    picture = Picture("The system", rows, read=read, note=note)
    return System(picture, weights, claims, blows, later, keys)


def _named_in(words: str, network: Network) -> list[str]:
    return [
        node
        for node, label in network.labels.items()
        if label in words and re.search(rf"(?<!\w){re.escape(label)}(?!\w)", words)
    ]


def _roles(network: Network, result: Contagion | None) -> np.ndarray:
    """One with no known capital never fails in a cascade, which is not to say that it is safe."""
    if result is None:
        return np.full(len(network), "unknown")
    spreads = result.summary["induced_failures"].to_numpy() > 0
    falls = result.summary["absolute_hazard"].to_numpy() > 0
    tests = {
        "anyway": np.isin(network.ids, result.fails_anyway),
        "both": spreads & falls,
        "spreads": spreads,
        "falls": falls,
        "unknown": np.isnan(network.capital),
    }
    return np.select(list(tests.values()), list(tests), "neither")


def _shown(
    network: Network, result: Contagion | None, roles: np.ndarray, named: Sequence[str]
) -> np.ndarray:
    """Those that the findings name, then those with most part in contagion, then the largest."""
    order = busiest(network.claims, len(network))
    if result is not None:
        part = result.summary[["induced_failures", "absolute_hazard"]].fillna(0).sum(axis=1)
        part = part.to_numpy() + (roles == "anyway")
        order = order[np.argsort(-part[order], kind="stable")]
    return np.sort(pd.unique(np.r_[network.positions(named), order])[:MOST_NODES])


def _claims(weights: sparse.csr_array) -> Links:
    """The largest, and each node's own largest, so that none that has a claim looks unlinked."""
    every = strongest(weights, MOST_LINKS)
    ends = np.column_stack([every.sources, every.targets]).ravel()
    first_of_each = np.unique(ends, return_index=True)[1] // 2
    kept = np.union1d(first_of_each, np.arange(min(_MOST_CLAIMS, len(every.amounts))))
    return Links(every.sources[kept], every.targets[kept], every.amounts[kept])


def _blows(result: Contagion, ids: list[str]) -> tuple[Links, Links, int]:
    """Those that cost their victims most, the later failures, and how many blows there are."""
    rounds = result.rounds_of(ids)[ids].to_numpy(dtype=float, na_value=np.nan)
    rounds = np.where(rounds > 0, rounds, np.inf)
    triggers, victims = np.nonzero(rounds == 1)
    losses = result.added_loss_of(ids)[ids].to_numpy(dtype=float)[triggers, victims]
    kept = np.argsort(-losses, kind="stable")[:_MOST_BLOWS]
    soonest = rounds.min(axis=0)
    late = np.flatnonzero(np.isfinite(soonest) & (soonest > 1))
    return (
        Links(triggers[kept], victims[kept], np.ones(len(kept))),
        Links(rounds.argmin(axis=0)[late], late, np.ones(len(late))),
        len(triggers),
    )


def _note(network: Network, roles: np.ndarray, shown: np.ndarray, claims: Links) -> str:
    parts = ["Area: lending plus borrowing."]
    if len(shown) < len(network):
        parts.append(f"Showing {len(shown)} of {population(network)}.")
        at_risk = np.isin(np.delete(roles, shown), ["anyway", "both", "spreads", "falls"]).sum()
        if at_risk:
            parts.append(f"Of the rest, {at_risk:,} would fall or bring others down.")
    if len(claims.amounts) < network.claims.nnz:
        share = percent(100 * claims.amounts.sum() / network.claims.sum())
        drawn = f"{len(claims.amounts)} of {network.claims.nnz:,} claims"
        parts.append(f"Lines: {drawn}, {share} of the value.")
    return " ".join(parts)
