"""The four downstream centralities of Čihák, Muñoz and Scuzzarella's Appendix I, on amounts."""

from contextlib import suppress

import numpy as np
import pandas as pd

from netcore.dataset import Dataset
from netcore.errors import KnockonError
from netcore.network import Network
from netcore.progress import Progress, silent
from netcore.structure import centrality


def over_time(
    dataset: Dataset, layer: str, alpha: float, beta: float, progress: Progress = silent
) -> pd.DataFrame:
    """By period and id: `degree_pct`, `alter_based`, `alpha` and `beta`; NaN where undefined."""
    tables = {}
    for done, period in enumerate(dataset.periods):
        progress(done / len(dataset.periods), f"Measuring {period}")
        tables[period] = _four(dataset.network(period, layer).interbank, alpha, beta)
    return pd.concat(tables, names=["period", "id"])


def _four(network: Network, alpha: float, beta: float) -> pd.DataFrame:
    table = pd.DataFrame(
        np.nan, network.nodes.index, ["degree_pct", "alter_based", "alpha", "beta"]
    )
    # The first two need links, and Bonacich's also a chain of loans that returns to its start.
    with suppress(KnockonError):
        shares = centrality.percent_of_all(network.claims)
        table["degree_pct"] = shares.sum(axis=1)
        table["alter_based"] = centrality.downstream(shares)
        # Alpha counts the chains that end at a node, so downstream it is taken on the transpose.
        table["alpha"] = centrality.bonacich_alpha(shares.T.tocsr(), alpha)
        table["beta"] = centrality.bonacich_beta(shares, beta)
    return table
