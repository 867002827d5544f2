"""How far the results move when the claims and λ are drawn afresh."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
import pandas as pd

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
_MOST_REDRAWN = 2000


@dataclass(frozen=True, kw_only=True)
class Doubt(Declared):
    redraw: str = REDRAW.default
    error: float = ERROR.default
    lambda_range: float = LAMBDA_RANGE.default
    draws: int = DRAWS.default
    seed: int = SEED.default

    parameters: ClassVar[Mapping[str, Parameter]] = {
        p.name: p for p in (REDRAW, ERROR, LAMBDA_RANGE, DRAWS, SEED)
    }

    def notes(self, network: Network) -> list[str]:
        idle = self.redraw == "estimated" and not network.estimated.nnz
        return ["No cell of this network is marked as estimated, so only λ was redrawn."] * idle


def uncertainty(
    network: Network,
    shock: Shock,
    doubt: Doubt,
    triggers: tuple[str, ...] = (),
    progress: Progress = silent,
) -> pd.DataFrame:
    """A row a node: how often it fails, and percentiles of the damage that it does as a trigger.

    `fails_pct` is over all draws and all other triggers, and `fails_in_scenario_pct` over the
    draws of the `triggers` together.
    """
    if doubt.redraw == "matrix" and len(network) > _MOST_REDRAWN:
        raise InputError(f"The whole matrix can be redrawn for up to {_MOST_REDRAWN:,} nodes.")
    rng, draws = np.random.default_rng(doubt.seed), []
    low, high = max(shock.lgd - doubt.lambda_range, 0), min(shock.lgd + doubt.lambda_range, 1)
    in_scenario = np.zeros(len(network))
    for done in range(doubt.draws):
        progress(done / doubt.draws, f"Draw {done + 1:,} of {doubt.draws:,}")
        drawn = _redrawn(network, doubt, rng), replace(shock, lgd=rng.uniform(low, high))
        draws.append(
            cascade(*drawn)
            .summary[["hazard_rate_pct", "induced_failures", "failed_capital_pct"]]
            .to_numpy()
        )
        if triggers:
            in_scenario += cascade(*drawn, triggers).failed_round.notna().to_numpy()[0]
    hazard, induced, capital = np.transpose(draws, (2, 0, 1))
    columns = {"fails_pct": hazard.mean(axis=0), "spreads_pct": 100 * (induced > 0).mean(axis=0)}
    if triggers:
        columns["fails_in_scenario_pct"] = 100 * in_scenario / doubt.draws
    for name, values in (("induced_failures_p{}", induced), ("failed_capital_p{}_pct", capital)):
        columns |= {
            name.format(p): np.percentile(values, p, axis=0, method="nearest") for p in (5, 50, 95)
        }
    return pd.DataFrame(columns, index=network.nodes.index)


def _redrawn(network: Network, doubt: Doubt, rng: np.random.Generator) -> Network:
    if doubt.redraw == "matrix":
        return network.with_claims(random_matrix(network, rng))
    if doubt.redraw == "none" or not network.estimated.nnz:
        return network
    variance, change = np.log1p((doubt.error / 100) ** 2), network.estimated.copy()
    change.data = change.data * (rng.lognormal(-variance / 2, variance**0.5, change.nnz) - 1)
    return network.with_claims(abs(network.claims + change))
