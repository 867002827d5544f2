"""Cascades over all the periods of a dataset."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from netcore.contagion.cascade import cascade
from netcore.contagion.shock import Shock
from netcore.dataset import Dataset
from netcore.network import Network
from netcore.progress import Progress, silent


def cascade_history(
    dataset: Dataset,
    shock: Shock,
    layer: str | None = None,
    assume_capital: float | None = None,
    progress: Progress = silent,
    scenario: Callable[[Network], Network] | None = None,
) -> pd.DataFrame:
    """Every period's summary and damage, with each node as the trigger in turn.

    `scenario` lays a supervisor's inputs on each period's network.
    A node is absent from a period that lacks it, and so is a period in which no capital is known.
    """
    tables = []
    for done, period in enumerate(dataset.periods):
        progress(done / len(dataset.periods), f"Cascades of {period}")
        network = dataset.network(period, layer).assume_capital(assume_capital)
        network = network.interbank if scenario is None else scenario(network).interbank
        result = cascade(network, shock.within(network))
        summary = result.summary.assign(period=period, name=network.names)
        summary = summary.join(result.damage.drop(columns="distress_pct"))
        summary = summary.assign(fails_anyway=summary.index.isin(result.fails_anyway)).reset_index()
        tables.append(summary.head(0) if np.isnan(network.capital).all() else summary)
    return pd.concat(tables, ignore_index=True)
