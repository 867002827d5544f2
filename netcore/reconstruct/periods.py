"""Estimated links for every period of a dataset."""

import numpy as np
import pandas as pd

from netcore import schema
from netcore.dataset import Dataset
from netcore.errors import InputError, MissingDataError, listed
from netcore.network import Network
from netcore.progress import Progress, silent
from netcore.reconstruct.density import minimum_density
from netcore.reconstruct.entropy import maximum_entropy


def reconstructed(
    dataset: Dataset, method: str, seed: int = 0, progress: Progress = silent
) -> Dataset:
    """The dataset with estimated links added in every period, up to each node's totals."""
    undated = dataset.exposures["period"].eq("").all() and dataset.nodes["period"].eq("").all()
    tables = [dataset.exposures]
    for done, period in enumerate(dataset.periods):
        progress(done / len(dataset.periods), f"Estimating the links of {period}")
        network = dataset.network(period)
        cells = len(network) ** 2 * len(dataset.periods)
        if method == "max-entropy" and cells > schema.MOST_EXPOSURES:
            raise InputError(
                "Maximum entropy would make over 5 million links, the limit. Use minimum density."
            )
        links = _missing_links(network, method, seed)
        tables.append(links.assign(period="" if undated else period, estimated=True))
    filled = [table for table in tables if len(table)]
    quality = "synthetic" if dataset.quality == "synthetic" else "estimated"
    return dataset.changed(exposures=pd.concat(filled or tables), quality=quality)


def _missing_links(network: Network, method: str, seed: int) -> pd.DataFrame:
    lending = network.column("interbank_assets")
    borrowing = network.column("interbank_liabilities")
    gaps = np.isnan(lending) | np.isnan(borrowing)
    if gaps.any():
        raise MissingDataError(
            "Reconstruction needs every node's interbank_assets and interbank_liabilities, which "
            f"are missing for {listed(network.nodes.index[gaps], 5)}."
        )
    given = network.claims.toarray()
    known = np.where(given > 0, given, np.nan)
    if method == "max-entropy":
        claims = maximum_entropy(lending, borrowing, known, network.ids)
    else:
        claims = minimum_density(lending, borrowing, known, network.ids, seed=seed)
    return network.with_claims(np.where(given > 0, 0, claims)).links()
