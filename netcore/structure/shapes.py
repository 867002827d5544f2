"""The distribution of one of a network's quantities: every fit, and what can be said of them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from netcore.network import Network
from netcore.parameters import Choice
from netcore.progress import Progress, silent
from netcore.structure import power_law
from netcore.structure.distributions import Fit, parametric_fits, positive_sample, ranking
from netcore.structure.graph import Graph, Undefined
from netcore.structure.importance import size_of

VARIABLE = Choice(
    "variable",
    "Distribution of",
    "exposure",
    options={
        "exposure": "Single exposures",
        "size": "Size",
        "borrowers": "Number of borrowers",
        "lenders": "Number of lenders",
        "degree": "Borrowers and lenders together",
    },
)
_ENOUGH, ENOUGH_IN_TAIL = 100, 50


@dataclass(frozen=True)
class Shape:
    sample: np.ndarray
    discrete: bool
    fits: list[Fit]
    ranking: pd.DataFrame
    upper: power_law.Tail | None
    tails: pd.DataFrame
    notes: list[str]


def shape_of(network: Network, variable: str, seed: int = 0, progress: Progress = silent) -> Shape:
    links = Graph.of(network).links
    values = {
        "exposure": network.claims.data,
        "size": size_of(network)[0],
        "borrowers": links.sum(axis=1),
        "lenders": links.sum(axis=0),
        "degree": links.sum(axis=0) + links.sum(axis=1),
    }[variable]
    sample, discrete = positive_sample(values), variable not in ("exposure", "size")
    notes = [f"Left out as zero or unknown: {len(values) - len(sample):,}."] * (
        len(values) > len(sample)
    )
    if len(sample) <= _ENOUGH:
        notes.append(f"With only {len(sample)} values, these distributions cannot be told apart.")
    rows, upper = [], None
    try:
        upper = power_law.upper_tail(sample, discrete)
        chance = power_law.p_value(sample, discrete, seed=seed, progress=progress)
        rows.append(
            {"tail": "Upper: power law", **vars(upper), "high": sample[-1], "p_value": chance}
        )
        if upper.size < ENOUGH_IN_TAIL:
            notes.append(
                f"The upper tail has only {upper.size} values, too few to trust its exponent."
            )
        rows.append({"tail": "Lower: truncated Pareto", **vars(power_law.lower_tail(sample))})
    except Undefined as reason:
        notes.append(str(reason))
    tails = pd.DataFrame(
        rows, columns=["tail", "exponent", "low", "high", "size", "distance", "p_value"]
    )
    fits = parametric_fits(sample)
    return Shape(sample, discrete, fits, ranking(sample, fits), upper, tails, notes)
