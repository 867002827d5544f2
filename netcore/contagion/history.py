"""Cascades over all the periods of a dataset."""

import pandas as pd

from netcore.contagion.cascade import cascade
from netcore.contagion.shock import Shock
from netcore.dataset import Dataset
from netcore.progress import Progress, silent


def cascade_history(
    dataset: Dataset,
    shock: Shock,
    layer: str | None = None,
    assume_capital: float | None = None,
    progress: Progress = silent,
) -> pd.DataFrame:
    """Every period's summary, with each node as the trigger in turn.

    A node is absent from a period that lacks it, and so is a period in which no capital is known.
    """
    tables = []
    for done, period in enumerate(dataset.periods):
        progress(done / len(dataset.periods), f"Cascades of {period}")
        network = dataset.network(period, layer).assume_capital(assume_capital)
        summary = cascade(network, shock.within(network)).summary
        summary = summary.assign(period=period, name=network.names).reset_index()
        tables.append(summary.dropna(subset="failed_capital_pct"))
    return pd.concat(tables, ignore_index=True)
