"""`synthetic-returns`: the invented banks' shares, with common factors, planted links and gaps."""

from itertools import combinations

import numpy as np
import pandas as pd

from netcore.markets.series import Series
from netcore.synthetic.banks import roster

_DAYS = 1500


def synthetic_returns(seed: int = 3) -> Series:
    rng = np.random.default_rng(seed)
    banks = roster().set_index("id")
    correlations = _planted(banks, rng)
    own = rng.standard_normal((_DAYS + 1, len(banks))) @ np.linalg.cholesky(correlations).T
    loadings = rng.normal((1.1, 0, 0), (0.25, 0.7, 0.7), (len(banks), 3))
    returns = (rng.standard_t(6, (_DAYS + 1, 3)) * 0.8 @ loadings.T + own) * rng.uniform(
        0.8, 1.6, len(banks)
    )
    # Asia trades first, so that lagging it by a day lines it up with the rest.
    values = np.where(banks["region"] == "Asia", returns[1:], returns[:-1]).round(2)
    values[rng.random(values.shape) < 0.01] = np.nan
    movers = rng.choice(np.flatnonzero(~banks["core"]), 7, replace=False)
    for bank, day in zip(movers, (250, 250, 400, 500, -300, -400, -400), strict=True):
        values[slice(day) if day > 0 else slice(day, None), bank] = np.nan
    first, second = np.nonzero(np.triu(correlations, 1))
    return Series(
        values=pd.DataFrame(
            values, pd.bdate_range(end="2024-12-31", periods=_DAYS), banks.index.tolist()
        ),
        nodes=banks.drop(columns="core"),
        planted=pd.DataFrame({"a": banks.index[first], "b": banks.index[second]}),
        name="synthetic-returns",
        title="Shares of 120 invented banks",
        description="Daily returns in percent, with three common factors, planted links and gaps.",
        unit="returns",
        source="Knockon's seeded generator",
        quality="synthetic",
    )


def _planted(banks: pd.DataFrame, rng: np.random.Generator) -> np.ndarray:
    """Groups of four at home, a core across borders, and a few negative links."""
    links = np.zeros((len(banks),) * 2)
    core = np.flatnonzero(banks["core"])
    for start in range(0, len(banks), 4):
        for pair in combinations(range(start, start + 4), 2):
            links[pair] = 0.3
    for pair in combinations(core[::2], 2):
        links[pair] = 0.22
    small = rng.permutation(np.flatnonzero(np.arange(len(banks)) % 20 >= 4))
    for hub, bank in zip(np.tile(core[::2], 3), small, strict=False):
        links[hub, bank] = 0.2
    links[small[-6:], small[-12:-6]] = -0.22
    return links + links.T + np.eye(len(banks))
