"""The datasets that every analysis of a network must answer on, or refuse."""

import numpy as np
import pandas as pd

from netcore import Dataset
from netcore.contagion.losses import Losses

IDS = ["A", *(f"Bank {letter}" for letter in "BCDEFGHIJKL")]


def _full():
    """Twelve banks in two quarters. The last one's capital is unknown, so there are caveats."""
    draw = np.random.default_rng(7)
    links, nodes = [], []
    for period in ("2025Q4", "2026Q1"):
        links += [
            (period, lender, borrower, round(draw.lognormal(3, 1), 1))
            for lender in IDS
            for borrower in IDS
            if lender != borrower and draw.random() < 0.4
        ]
        for node in IDS:
            capital = np.nan if node == IDS[-1] else round(draw.uniform(30, 90))
            nodes.append((period, node, capital, 0.8 * capital, 8 * capital, 16 * capital))
    return Dataset(
        pd.DataFrame(links, columns=["period", "lender", "borrower", "amount"]),
        pd.DataFrame(nodes, columns=["period", "id", "capital", "tier1", "rwa", "total_assets"]),
        unit="EUR m",
        quality="synthetic",
    )


FULL = _full()
DATASETS = {
    "full": FULL,
    "no-capital": FULL.changed(nodes=FULL.nodes[["period", "id"]]),
    "one-bank": FULL.changed(exposures=FULL.exposures.iloc[:0], nodes=FULL.nodes.iloc[:1]),
}

# Every bank holds the state's debt, two have lent to the firm, and one to a bank that did not file.
_ON_OUTSIDE = pd.DataFrame(
    [(node, "State", 45.0) for node in IDS]
    + [("A", "Firm", 500.0), ("Bank B", "Firm", 5.0), ("Bank C", "Abroad", 8.0)],
    columns=["lender", "borrower", "amount"],
)
_OUTSIDE = {
    "id": ["State", "Firm", "Abroad"],
    "sector": ["General governments", "Non-financial corporations", "Credit institutions"],
    "filed": ["", "", "nothing"],
}
WITH_OUTSIDE_NAMES = FULL.changed(
    exposures=pd.concat([FULL.exposures, *(_ON_OUTSIDE.assign(period=p) for p in FULL.periods)]),
    nodes=pd.concat([FULL.nodes.assign(filed="large exposures"), pd.DataFrame(_OUTSIDE)]),
)

# Every input is on, each with gaps. Bank K's loss is more than its capital.
EVERY_INPUT = FULL.changed(
    exposures=FULL.exposures.assign(
        lgd=np.resize([0.6, np.nan, np.nan], len(FULL.exposures)),
        collateral=np.resize([np.nan, 2], len(FULL.exposures)),
    ),
    nodes=FULL.nodes.assign(
        minimum_ratio_pct=np.resize([4, np.nan], len(FULL.nodes)),
        liquidity_buffer=np.resize([5, 2, np.nan], len(FULL.nodes)),
        saleable_assets=np.resize([20, np.nan, 60, 40], len(FULL.nodes)),
    ),
)
ADVERSE = Losses("adverse", dict.fromkeys(IDS[1:-2], 2.0) | {"Bank K": 100.0, "Gone": 1.0})
HER_VALUES = {"losses": "adverse", "loss_scale": 1.5, "fails_below": 3, "rho": 0.35}
