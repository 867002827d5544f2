"""The distribution of one of a network's quantities: every fit."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from netcore.network import Network
from netcore.parameters import Choice
from netcore.progress import Progress, silent
from netcore.structure import power_law
from netcore.structure.distributions import Fit, parametric_fits, positive_sample
from netcore.structure.fit_errors import parameter_table
from netcore.structure.goodness import Contest, contest, unrounded
from netcore.structure.graph import Graph, Undefined
from netcore.structure.importance import size_of
from netcore.structure.tail_rivals import Rivalry, against_lognormal

VARIABLE = Choice(
    "variable",
    "Distribution of",
    "exposure",
    options={
        "exposure": "Single exposures",
        "lending": "Total lending",
        "borrowing": "Total borrowing",
        "size": "Size",
        "borrowers": "Number of borrowers",
        "lenders": "Number of lenders",
        "degree": "Borrowers and lenders together",
    },
)
_COUNTS = ("borrowers", "lenders", "degree")
_TAIL_COLUMNS = [
    *("tail", "exponent", "low", "high", "size", "distance", "p_value"),
    *("standard_error", "log_likelihood", "lead_over_lognormal"),
]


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
    contest: Contest
    parameters: pd.DataFrame
    rivalry: Rivalry | None


def shape_of(network: Network, variable: str, seed: int, progress: Progress = silent) -> Shape:
    """Five parametric laws and both tails, fitted to the positive values of the variable."""
    values = _values(network, variable)
    sample = positive_sample(values)
    discrete = variable in _COUNTS
    rows = []
    upper = None
    rivalry = None
    undefined = ""
    try:
        upper = power_law.upper_tail(sample, discrete)
        rivalry = against_lognormal(sample, upper)
        p_value = power_law.p_value(sample, discrete, seed=seed, progress=progress)
        row = _row("Upper: power law", sample, upper, p_value)
        rows.append(row | {"high": sample[-1], "lead_over_lognormal": rivalry.lead})
        lower = power_law.lower_tail(sample)
        p_value = power_law.lower_p_value(unrounded(sample)[: lower.size], seed=seed)
        rows.append(_row("Lower: truncated Pareto", sample, lower, p_value))
    except Undefined as reason:
        undefined = str(reason)
    fits = parametric_fits(sample)
    judged = contest(sample, fits)
    return Shape(
        sample=sample,
        discrete=discrete,
        fits=fits,
        ranking=judged.table,
        upper=upper,
        tails=pd.DataFrame(rows, columns=_TAIL_COLUMNS),
        left_out=len(values) - len(sample),
        undefined=undefined,
        contest=judged,
        parameters=parameter_table(sample, fits),
        rivalry=rivalry,
    )


def _row(name: str, sample: np.ndarray, tail: power_law.Tail, p_value: float) -> dict[str, object]:
    return {
        "tail": name,
        **vars(tail),
        "p_value": p_value,
        "standard_error": power_law.standard_error(tail),
        "log_likelihood": power_law.log_likelihood(sample, tail),
    }


def _values(network: Network, variable: str) -> np.ndarray:
    if variable == "exposure":
        return network.claims.data
    if variable == "lending":
        return network.lending
    if variable == "borrowing":
        return network.borrowing
    if variable == "size":
        sizes, _ = size_of(network)
        return sizes
    links = Graph.of(network).links
    borrowers = links.sum(axis=1)
    lenders = links.sum(axis=0)
    return {"borrowers": borrowers, "lenders": lenders, "degree": borrowers + lenders}[variable]
