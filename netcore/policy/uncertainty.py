"""How far the results move when the claims and λ are drawn afresh."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
import pandas as pd
from scipy import sparse

from netcore.contagion.cascade import cascade
from netcore.contagion.shock import Shock
from netcore.errors import InputError
from netcore.network import Network
from netcore.parameters import SEED, Choice, Declared, Number, Parameter
from netcore.progress import Progress, silent
from netcore.reconstruct import random_matrix

REDRAW = Choice(
    "redraw",
    "Redraw",
    "estimated",
    options={
        "estimated": "The estimated cells",
        "matrix": "The whole matrix, from its totals",
        "none": "Only λ",
    },
)
ERROR = Number(
    "error",
    "Error in estimates",
    50.0,
    "Standard deviation of a lognormal error with the same mean.",
    low=0,
    high=200,
    step=5,
    unit="%",
)
LAMBDA_RANGE = Number(
    "lambda_range",
    "Range of λ",
    0.2,
    "λ is drawn evenly within this distance, and within 0 to 1.",
    low=0,
    high=1,
)
DRAWS = Number(
    "draws", "Draws", 200, "More draws give steadier ranges.", low=1, high=5000, step=50, whole=True
)
PERCENTILES = (5, 50, 95)
_MOST_REDRAWN = 2000


@dataclass(frozen=True, kw_only=True)
class Doubt(Declared):
    """What is drawn afresh, how widely, and how many times. `error` is in percent."""

    redraw: str = REDRAW.default
    error: float = ERROR.default
    lambda_range: float = LAMBDA_RANGE.default
    draws: int = DRAWS.default
    seed: int = SEED.default

    parameters: ClassVar[Mapping[str, Parameter]] = {
        p.name: p for p in (REDRAW, ERROR, LAMBDA_RANGE, DRAWS, SEED)
    }


def uncertainty(
    network: Network,
    shock: Shock,
    doubt: Doubt,
    triggers: tuple[str, ...] = (),
    progress: Progress = silent,
) -> pd.DataFrame:
    """A row a node: how often it fails, and percentiles of the damage that it does as a trigger.

    `fails_pct` is over all draws and all other triggers, and `fails_in_scenario_pct` over the
    draws of the `triggers` together. Both leave out the draws in which the node fails with no
    trigger, which are `fails_anyway_pct`.
    """
    if doubt.redraw == "matrix" and len(network) > _MOST_REDRAWN:
        raise InputError(f"The whole matrix can be redrawn for up to {_MOST_REDRAWN:,} nodes.")
    rng = np.random.default_rng(doubt.seed)
    lowest_lgd = max(shock.lgd - doubt.lambda_range, 0)
    highest_lgd = min(shock.lgd + doubt.lambda_range, 1)

    shape = (doubt.draws, len(network))
    hazard_rates = np.zeros(len(network))
    induced = np.zeros(shape, dtype=np.int16)
    failed_capital = np.zeros(shape)
    failures_in_scenario = np.zeros(len(network))
    failures_anyway = np.zeros(len(network))
    for draw in range(doubt.draws):
        progress(draw / doubt.draws, f"Draw {draw + 1:,} of {doubt.draws:,}")
        drawn_network = _redrawn(network, doubt, rng)
        drawn_shock = replace(shock, lgd=rng.uniform(lowest_lgd, highest_lgd))
        result = cascade(drawn_network, drawn_shock)
        summary = result.summary
        failures_anyway[network.positions(result.fails_anyway)] += 1
        hazard_rates += summary["hazard_rate_pct"].to_numpy()
        induced[draw] = summary["induced_failures"].to_numpy()
        failed_capital[draw] = summary["failed_capital_pct"].to_numpy()
        if triggers:
            scenario = cascade(drawn_network, drawn_shock, triggers)
            follows = scenario.failed_round.to_numpy()[0] > 0
            follows[network.positions(triggers)] = True
            follows[network.positions(result.fails_anyway)] = False
            failures_in_scenario += follows

    columns = {
        "fails_pct": hazard_rates / doubt.draws,
        "spreads_pct": 100 * (induced > 0).mean(axis=0),
    }
    if triggers:
        columns["fails_in_scenario_pct"] = 100 * failures_in_scenario / doubt.draws
    for level in PERCENTILES:
        columns[f"induced_failures_p{level}"] = _percentile(induced, level)
    for level in PERCENTILES:
        columns[f"failed_capital_p{level}_pct"] = _percentile(failed_capital, level)
    columns["fails_anyway_pct"] = 100 * failures_anyway / doubt.draws
    return pd.DataFrame(columns, index=network.nodes.index)


def _percentile(draws: np.ndarray, level: int) -> np.ndarray:
    """The nearest draw, and not a mean of two, so that a count of failures stays whole.

    It reorders each node's draws in place, since a copy of thousands would double the memory.
    """
    return np.percentile(draws, level, 0, overwrite_input=True, method="nearest").astype(float)


def _redrawn(network: Network, doubt: Doubt, rng: np.random.Generator) -> Network:
    if doubt.redraw == "matrix":
        return _with_other_links(network, random_matrix(network, rng))
    if doubt.redraw == "none" or not network.estimated.nnz:
        return network
    # A lognormal factor with a mean of 1 and a standard deviation of `error` percent.
    log_variance = np.log1p((doubt.error / 100) ** 2)
    factors = rng.lognormal(-log_variance / 2, log_variance**0.5, network.estimated.nnz)
    errors = network.estimated.copy()
    errors.data = errors.data * (factors - 1)
    # Rounding can leave a claim just under zero.
    return network.with_claims(abs(network.claims + errors))


def _with_other_links(network: Network, claims: np.ndarray) -> Network:
    """Each lender keeps its total at risk, as the same share of each of its new claims.

    Were collateral left on the old links, most of it would be lost in every draw.
    """
    redrawn = network.with_claims(claims)
    if network.unsecured is None:
        return redrawn
    at_risk = network.unsecured.sum(axis=1) / np.where(network.lending > 0, network.lending, 1)
    unsecured = sparse.csr_array(sparse.diags_array(at_risk) @ redrawn.claims)
    return replace(redrawn, unsecured=unsecured)
