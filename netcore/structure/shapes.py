"""The distribution of one of a network's quantities: every fit."""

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
_TAIL_COLUMNS = ["tail", "exponent", "low", "high", "size", "distance", "p_value"]


@dataclass(frozen=True)
class Shape:
    """`left_out` counts values that are zero or unknown; `undefined` is why a tail has no fit."""

    sample: np.ndarray
    discrete: bool
    fits: list[Fit]
    ranking: pd.DataFrame
    upper: power_law.Tail | None
    tails: pd.DataFrame
    left_out: int
    undefined: str


def shape_of(network: Network, variable: str, seed: int, progress: Progress = silent) -> Shape:
    """Five parametric laws and both tails, fitted to the positive values of the variable."""
    values = _values(network, variable)
    sample = positive_sample(values)
    discrete = variable not in ("exposure", "size")
    rows = []
    upper = None
    undefined = ""
    try:
        upper = power_law.upper_tail(sample, discrete)
        p_value = power_law.p_value(sample, discrete, seed=seed, progress=progress)
        rows.append(
            {"tail": "Upper: power law", **vars(upper), "high": sample[-1], "p_value": p_value}
        )
        rows.append({"tail": "Lower: truncated Pareto", **vars(power_law.lower_tail(sample))})
    except Undefined as reason:
        undefined = str(reason)
    tails = pd.DataFrame(rows, columns=_TAIL_COLUMNS)
    fits = parametric_fits(sample)
    left_out = len(values) - len(sample)
    return Shape(sample, discrete, fits, ranking(sample, fits), upper, tails, left_out, undefined)


def _values(network: Network, variable: str) -> np.ndarray:
    if variable == "exposure":
        return network.claims.data
    if variable == "size":
        sizes, _ = size_of(network)
        return sizes
    links = Graph.of(network).links
    borrowers = links.sum(axis=1)
    lenders = links.sum(axis=0)
    return {"borrowers": borrowers, "lenders": lenders, "degree": borrowers + lenders}[variable]
