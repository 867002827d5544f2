"""Totals never balance, since some counterparties are outside the sample."""

import numpy as np
import pandas as pd

from netcore.dataset import Dataset
from netcore.network import OUTSIDE
from netcore.reconstruct.problem import ROUNDING


def with_outside(dataset: Dataset) -> tuple[Dataset, dict[str, float]]:
    """The dataset with a node to take the difference, and its net borrowing in each period."""
    undated = dataset.exposures["period"].eq("").all() and dataset.nodes["period"].eq("").all()
    gaps = {}
    rows = []
    for period in dataset.periods:
        network = dataset.network(period)
        lent = network.column("interbank_assets").sum()
        gap = float(lent - network.column("interbank_liabilities").sum())
        if np.isnan(gap) or abs(gap) <= ROUNDING * lent or OUTSIDE in network.ids:
            continue
        gaps["" if undated else period] = gap
        rows.append(
            {
                "period": "" if undated else period,
                "id": OUTSIDE,
                "interbank_assets": max(-gap, 0.0),
                "interbank_liabilities": max(gap, 0.0),
            }
        )
    if not rows:
        return dataset, gaps
    nodes = pd.concat([dataset.nodes, pd.DataFrame(rows)], ignore_index=True)
    return dataset.changed(nodes=nodes), gaps
