"""Craig and Saldías's Tables 2 and 3, rolling windows, and the check on known links."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from netcore.errors import InputError
from netcore.markets.fit import MarketMethod, fit_markets, prepared
from netcore.markets.network import MarketNetwork, graph_of
from netcore.markets.series import Series
from netcore.parameters import Number
from netcore.progress import Progress, silent
from netcore.structure.communities import louvain
from netcore.structure.core import FORGIVE, fit_core
from netcore.structure.graph import Graph, Undefined
from netcore.structure.measures import NETWORK_MEASURES, NODE_MEASURES, measured
from netcore.structure.workings import Workings

WINDOW = Number(
    "window",
    "Days in a window",
    500,
    "Shorter windows find fewer links.",
    low=60,
    high=5000,
    step=10,
    whole=True,
)
TABLE_2 = (
    "nodes",
    "links",
    "density",
    "diameter",
    "mean_path",
    "mean_degree",
    "max_degree",
    "mean_neighbour_degree",
    "assortativity",
    "mean_clustering",
    "rich_club",
)
_OF_BANKS = (
    "degree",
    "neighbour_degree",
    "clustering",
    "betweenness",
    "eigenvector_gross",
    "pagerank",
    "community",
)
_MOST_WINDOWS = 30


def sub_networks(network: MarketNetwork, progress: Progress = silent) -> pd.DataFrame:
    """A column a sub-network. Those across borders hold only the banks with such a link."""
    nodes, edges = network.nodes, network.edges
    graphs = {"All links": graph_of(nodes, edges)}
    for region, banks in nodes[nodes["region"] != ""].groupby("region"):
        graphs[f"Within {region}"] = graph_of(
            banks, edges[edges["a"].isin(banks.index) & edges["b"].isin(banks.index)]
        )
    for name in ("cross-country", "cross-region", "positive", "negative", "tree"):
        with suppress(Undefined):
            part = network.part(name)
            linked = nodes.index.isin([*part["a"], *part["b"]]) | (not name.startswith("cross"))
            if linked.any():
                graphs["Spanning tree" if name == "tree" else name.capitalize()] = graph_of(
                    nodes[linked], part
                )
    columns = {
        name: measured(Workings(graph), NETWORK_MEASURES, TABLE_2)[0]
        for name, graph in graphs.items()
    }
    return pd.DataFrame(columns, dtype=float).rename_axis("measure")


def bank_measures(network: MarketNetwork) -> pd.DataFrame:
    work = Workings(graph_of(network.nodes, network.edges))
    return network.nodes.assign(**measured(work, NODE_MEASURES, _OF_BANKS)[0])


def cores(network: MarketNetwork, progress: Progress = silent) -> pd.DataFrame:
    """A row for each bank of each of the three cores, with its Louvain community within it."""
    graph, parts = graph_of(network.nodes, network.edges), []
    graph.need_links()
    for forgive in FORGIVE.options:
        with suppress(Undefined):
            core = fit_core(graph, forgive)
            inside = np.flatnonzero(core.members)
            groups = louvain(graph.weights[inside][:, inside]) + 1 if len(inside) else []
            parts.append(
                graph.nodes.iloc[inside]
                .assign(forgive=forgive, community=groups, error_score=core.score)
                .sort_values("community", kind="stable")
            )
    return pd.concat(parts)


def rolling(
    series: Series, method: MarketMethod, level: float, window: int, progress: Progress = silent
) -> pd.DataFrame:
    """The network of each window, by its last day. Windows overlap by three quarters or less."""
    days = prepared(series, method)[0].index
    if len(days) < window + 20:
        raise InputError(
            f"There are {len(days):,} days, too few for windows of {window:,}. Choose shorter ones."
        )
    step = max(window // 4, (len(days) - window) // (_MOST_WINDOWS - 1) + 1)
    ends, rows = range(len(days), window - 1, -step)[::-1], {}
    for done, end in enumerate(ends):
        progress(done / len(ends), "Fitting each window")
        first, last = (f"{days[i]:%Y-%m-%d}" for i in (end - window, end - 1))
        found = MarketNetwork(fit_markets(series, replace(method, start=first, end=last)), level)
        rows[last] = _window(graph_of(found.nodes, found.edges)) | {
            "factors": found.factors["chosen"].idxmax()
        }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("end")


def recovery(network: MarketNetwork, planted: pd.DataFrame) -> dict[str, int]:
    """Counts of the links planted among these banks, of those found, and of false ones."""
    ids = set(network.nodes.index)
    true = {frozenset(pair) for pair in planted[["a", "b"]].to_numpy() if set(pair) <= ids}
    found = {frozenset(pair) for pair in network.edges[["a", "b"]].to_numpy()}
    return {"planted": len(true), "found": len(true & found), "false": len(found - true)}


def _window(graph: Graph) -> dict[str, object]:
    work = Workings(graph)
    values = measured(work, NETWORK_MEASURES, ("nodes", "links", "density", "core_size"))[0]
    return values | {"core": tuple(graph.nodes.index[work.core.members]) if graph.links.nnz else ()}
