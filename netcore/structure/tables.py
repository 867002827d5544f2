"""The measures as tables. What is undefined is NaN, and comes with its reason."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.sparse import csgraph

from netcore.dataset import Dataset
from netcore.network import Network
from netcore.parameters import SEED, Number
from netcore.progress import Progress, silent
from netcore.structure.graph import Graph
from netcore.structure.measures import (
    NETWORK_MEASURES,
    NODE_MEASURES,
    WARNING_LEVELS,
    measured,
)
from netcore.structure.workings import Workings

_SHARE = "As a share of the inverse spectral radius. Higher gives long chains more weight."
ALPHA = Number("alpha", "Bonacich", 0.5, _SHARE, symbol="α", low=0, high=0.99)
BETA = Number("beta", "Bonacich", 0.5, _SHARE, symbol="β", low=-0.99, high=0.99)


@dataclass(frozen=True, eq=False)
class Structure:
    """`nodes` has a column a measure, `overall` a value a measure, and `undefined` the reasons."""

    nodes: pd.DataFrame
    overall: pd.Series
    undefined: Mapping[str, str]


def structure_measures(
    network: Network, *, alpha: float = 0.5, beta: float = 0.5, seed: int = 0
) -> Structure:
    """Every measure of every node, and of the network as a whole."""
    return structure_of(network, ALPHA.parse(alpha), BETA.parse(beta), SEED.parse(seed))


def structure_of(
    network: Network,
    alpha: float = 0.5,
    beta: float = 0.5,
    seed: int = 0,
    progress: Progress = silent,
) -> Structure:
    work = Workings(Graph.of(network), alpha, beta, seed, progress)
    columns, reasons = measured(work, NODE_MEASURES, NODE_MEASURES)
    progress(0.8, "Comparing with random graphs")
    overall, more = measured(work, NETWORK_MEASURES, NETWORK_MEASURES)
    nodes = pd.DataFrame(columns, index=network.nodes.index)
    for name, values in nodes.items():
        if name not in reasons and (gaps := values.isna().sum()):
            reasons[name] = f"For {gaps:,} of {len(nodes):,} nodes: {NODE_MEASURES[name].gap}."
    series = pd.Series(overall, dtype=float, name="value").rename_axis("measure")
    return Structure(nodes.assign(warnings=_warnings(nodes)), series, reasons | more)


def node_measure(network: Network, name: str, progress: Progress = silent) -> np.ndarray:
    """One measure alone, or `Undefined`."""
    return np.asarray(NODE_MEASURES[name].of(Workings(Graph.of(network), progress=progress)), float)


def structure_history(
    dataset: Dataset, layer: str, alpha: float, beta: float, progress: Progress = silent
) -> dict[str, Structure]:
    found = {}
    for done, period in enumerate(dataset.periods):
        progress(done / len(dataset.periods), f"Measuring {period}")
        found[period] = structure_of(dataset.network(period, layer), alpha, beta)
    return found


def by_layer(dataset: Dataset, period: str, progress: Progress = silent) -> pd.DataFrame:
    """The network measures, with a column for each layer."""
    columns = {}
    for done, layer in enumerate(dataset.layers):
        progress(done / len(dataset.layers), "Measuring each layer")
        work = Workings(Graph.of(dataset.network(period, layer)))
        columns[layer] = measured(work, NETWORK_MEASURES, NETWORK_MEASURES)[0]
    return pd.DataFrame(columns, dtype=float).rename_axis("measure")


def percentiles(network: Network) -> pd.DataFrame:
    """Sun and Chan-Lau's Table 4, with single exposures added."""
    work = Workings(Graph.of(network))
    samples = {
        m.label: m.of(work)
        for m in map(NODE_MEASURES.__getitem__, ("borrowers", "lenders", "lending", "borrowing"))
    }
    shares = {"min": 0, "p10": 0.1, "p30": 0.3, "p50": 0.5, "p75": 0.75, "p90": 0.9, "max": 1}
    rows = {}
    for name, values in (samples | {"Single exposures": network.claims.data}).items():
        sample = pd.Series(values, dtype=float)
        rows[name] = {k: sample.quantile(q) for k, q in shares.items()} | {
            "mean": sample.mean(),
            "sd": sample.std(),
        }
    return pd.DataFrame(rows).T.rename_axis("measure")


def distances(network: Network, ids: Iterable[str] | None = None) -> pd.DataFrame:
    """Links from each lender to each borrower; NaN where no chain of loans leads there."""
    chosen = np.arange(len(network)) if ids is None else network.positions(ids)
    found = csgraph.dijkstra(network.claims, unweighted=True, indices=chosen)[:, chosen]
    index = network.nodes.index[chosen]
    return pd.DataFrame(np.where(np.isinf(found), np.nan, found), index, index.rename(None))


def _warnings(nodes: pd.DataFrame) -> list[str]:
    under = {
        name[:3].upper(): (nodes[name] < level).tolist() for name, level in WARNING_LEVELS.items()
    }
    return [" ".join(name for name in under if under[name][i]) for i in range(len(nodes))]
