"""How far a map can be trusted: under noise, against other methods, and against trivial maps."""

import numpy as np
import pandas as pd
from scipy import sparse

from netcore.modules import flow
from netcore.modules.map import ModuleMap, module_map, partitioned
from netcore.modules.search import search, trials_for
from netcore.network import Network
from netcore.parameters import Number
from netcore.progress import Progress, silent
from netcore.structure.communities import louvain

NOISE = Number(
    "noise",
    "Error in each amount",
    10.0,
    "Standard deviation of a random, lognormal error.",
    low=0,
    high=100,
    step=1,
    unit="%",
)
SEARCHES = Number(
    "searches",
    "Searches",
    50,
    "Each with errors drawn afresh.",
    low=1,
    high=1000,
    step=10,
    whole=True,
)


def stability(
    network: Network, noise: float, searches: int, seed: int = 0, progress: Progress = silent
) -> pd.DataFrame:
    """How often each node stays in its module when the amounts are perturbed.

    An arm stays if its old and its new module each share more prestige with the other than with
    any third. A node stays if both its arms do.
    """
    arms, rng = module_map(network, seed=seed).arms, np.random.default_rng(seed)
    old, weight = arms["module"].to_numpy(), arms["prestige_pct"].to_numpy() + 1e-12
    stayed, same = np.zeros((2, len(network)))
    for done in range(searches):
        progress(done / searches, "Perturbing the amounts and searching again")
        claims = network.claims.copy()
        claims.data = claims.data * rng.lognormal(
            0, np.log1p((noise / 100) ** 2) ** 0.5, claims.nnz
        )
        graph = flow.split_graph(claims)
        found = search(graph, seed, min(trials_for(graph), 20) if noise else 0)
        new = partitioned(network, found).arms["module"].to_numpy()
        shared = sparse.csr_array((weight, (old, new)))
        mutual = (shared.argmax(axis=1)[old] == new) & (shared.argmax(axis=0)[new] == old)
        whole = (np.diff(shared.indptr)[old] == 1) & (np.diff(shared.tocsc().indptr)[new] == 1)
        stayed += mutual.reshape(2, -1).all(axis=0)
        same += whole.reshape(2, -1).all(axis=0)
    columns = {
        "name": list(network.labels.values()),
        "module": old[len(network) :] + 1,
        "prestige_pct": arms["prestige_pct"].to_numpy().reshape(2, -1).sum(axis=0),
        "stays_pct": 100 * stayed / searches,
        "same_members_pct": 100 * same / searches,
    }
    return pd.DataFrame(columns, index=network.nodes.index)


def alternatives(network: Network, seed: int = 0, progress: Progress = silent) -> pd.DataFrame:
    """The map beside the paper's two checks and the trivial partitions, all on the split graph."""
    size, graph = len(network), flow.split_graph(network.claims)
    unsplit = sparse.triu(network.claims + network.claims.T, format="coo")
    unsplit.data /= unsplit.data.sum() or 1
    progress(0.1, "Searching in other ways")
    linked = flow.visits(graph) > 0
    partitions = {
        "The map": search(graph, seed),
        "The same search, without the split": np.tile(search(unsplit, seed), 2),
        "Louvain modularity, on the split graph": louvain(sparse.csr_array(graph + graph.T), seed),
        "All in one module": np.zeros(2 * size, dtype=int),
        "Every node alone": np.tile(np.arange(size), 2),
    }
    rows = [
        _described(method, partitioned(network, np.where(linked, labels, -1)))
        for method, labels in partitions.items()
    ]
    table = pd.DataFrame(rows)
    return table.assign(bits_saved=table["codelength_bits"] - table["codelength_bits"][0])


def _described(method: str, found: ModuleMap) -> dict[str, object]:
    active = found.summary[found.summary["prestige_pct"] > 0]
    return {
        "method": method,
        "modules": len(active),
        "largest_pct": active["prestige_pct"].max(),
        "codelength_bits": found.codelength,
    }
