"""How far a map can be trusted: under noise, and against other methods, trivial maps and chance."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
from scipy import sparse

from netcore.modules import flow
from netcore.modules.map import ModuleMap, module_map, partitioned
from netcore.modules.search import UNLINKED, search, trials_for
from netcore.network import Network
from netcore.progress import Progress, silent
from netcore.structure.chance import AgainstChance, against_chance
from netcore.structure.communities import louvain
from netcore.structure.graph import Graph
from netcore.structure.random_networks import random_networks

MOST_NOISY_TRIALS = 20
_TRIALS_AGAINST_CHANCE = 3
# Gives an arm with no flow some weight, so that a node with no links can be seen to stay.
_TRACE_PCT = 1e-12


def stability(
    network: Network, noise: float, searches: int, seed: int = 0, progress: Progress = silent
) -> pd.DataFrame:
    """How often each node stays in its module when every amount has an error of `noise` percent.

    An arm stays if its old and its new module each share more prestige with the other than with
    any third. A node stays if both its arms do. Modules are numbered from 1.
    """
    found = module_map(network, seed=seed)
    times = times_stayed(found, noise, 0, searches, seed, progress)
    return stability_table(found, [times], searches)


def times_stayed(
    found: ModuleMap, noise: float, first: int, end: int, seed: int, progress: Progress = silent
) -> np.ndarray:
    """How often each node stays, and how often its module is unchanged, in some of the searches.

    They are those from `first` up to `end`. Each has the same errors however they are divided.
    """
    network = found.network
    old = found.arms["module"].to_numpy()
    prestige_pct = found.arms["prestige_pct"].to_numpy()
    rng = np.random.default_rng(seed)
    for _ in range(first):
        with_errors(network.claims, noise, rng)
    times = np.zeros((2, len(network)))
    for done in range(end - first):
        progress(done / (end - first), "Perturbing the amounts and searching again")
        graph = flow.split_graph(with_errors(network.claims, noise, rng))
        trials = trials_for(graph)
        # With no errors the search is the original one, so that every node stays.
        if noise:
            trials = min(trials, MOST_NOISY_TRIALS)
        new = partitioned(network, search(graph, seed, trials)).arms["module"].to_numpy()
        stays, unchanged = compare_partitions(old, new, prestige_pct)
        times[0] += flow.by_arm(stays).all(axis=0)
        times[1] += flow.by_arm(unchanged).all(axis=0)
    return times


def stability_table(found: ModuleMap, batches: Sequence[np.ndarray], searches: int) -> pd.DataFrame:
    """From what `times_stayed` gave for each batch of the searches."""
    network = found.network
    stayed, unchanged = np.sum(batches, axis=0)
    prestige_pct = found.arms["prestige_pct"].to_numpy()
    _, funding_module = flow.by_arm(found.arms["module"].to_numpy())
    columns = {
        "name": list(network.labels.values()),
        "module": funding_module + 1,
        "prestige_pct": flow.by_arm(prestige_pct).sum(axis=0),
        "stays_pct": 100 * stayed / searches,
        "same_members_pct": 100 * unchanged / searches,
    }
    return pd.DataFrame(columns, index=network.nodes.index)


def with_errors(
    claims: sparse.csr_array, noise: float, rng: np.random.Generator
) -> sparse.csr_array:
    """Each claim times a lognormal error whose standard deviation is `noise`% of its mean."""
    log_variance = np.log1p((noise / 100) ** 2)
    perturbed = claims.copy()
    perturbed.data = claims.data * rng.lognormal(0, np.sqrt(log_variance), claims.nnz)
    return perturbed


def compare_partitions(
    old: np.ndarray, new: np.ndarray, prestige_pct: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """For each arm: whether it stays with its module, and whether that has the same members."""
    overlap = sparse.csr_array((prestige_pct + _TRACE_PCT, (old, new)))
    successor = overlap.argmax(axis=1)
    predecessor = overlap.argmax(axis=0)
    stays = (successor[old] == new) & (predecessor[new] == old)
    is_undivided = overlap.count_nonzero(axis=1) == 1
    is_unmixed = overlap.count_nonzero(axis=0) == 1
    unchanged = is_undivided[old] & is_unmixed[new]
    return stays, unchanged


def alternatives(network: Network, seed: int = 0, progress: Progress = silent) -> pd.DataFrame:
    """The map beside the paper's two checks and the trivial partitions, all on the split graph."""
    return beside_alternatives(module_map(network, seed=seed), seed, progress)


def beside_alternatives(own: ModuleMap, seed: int, progress: Progress = silent) -> pd.DataFrame:
    """The same, for a map that has been found."""
    progress(0.1, "Searching in other ways")
    network = own.network
    graph = flow.split_graph(network.claims)
    whole_nodes = search(flow.unsplit_graph(network.claims), seed)
    partitions = {
        "map": own.arms["module"].to_numpy(),
        "unsplit": _for_both_arms(whole_nodes),
        "louvain": louvain(sparse.csr_array(graph + graph.T), seed),
        "together": _for_both_arms(np.zeros(len(network), dtype=int)),
        "alone": _for_both_arms(np.arange(len(network))),
    }
    has_flow = flow.prestige(graph) > 0
    rows = []
    for method, modules in partitions.items():
        found = partitioned(network, np.where(has_flow, modules, UNLINKED))
        rows.append(_measured(method, found))
    table = pd.DataFrame(rows)
    bits = table["codelength_bits"]
    return table.assign(bits_saved=bits - bits.iloc[0])


def codelength_against_chance(
    graph: Graph, seed: int = 0, progress: Progress = silent
) -> AgainstChance:
    """The modules' code length, over the shorter of those with one module and every node alone.

    Bits alone would not do: they are few wherever a few nodes hold most claims, modules or not.
    A few huge claims also make modules in random networks, and so can hide real groups. If the
    amounts do not beat chance, their square roots are tried, and are reported if they do.
    """
    score = partial(_relative_codelength, seed=seed)
    found = against_chance(graph, score, random_networks(graph, seed), True, progress)
    if found.beats_chance or not found.random:
        return found
    draws = map(_square_roots, random_networks(graph, seed))
    tempered = against_chance(_square_roots(graph), score, draws, True, progress)
    return replace(tempered, on_roots=True) if tempered.beats_chance else found


def _square_roots(graph: Graph) -> Graph:
    return replace(graph, weights=graph.weights.sqrt())


def _relative_codelength(whole: Graph, seed: int) -> float:
    graph = flow.split_graph(whole.weights)
    trivial = (np.zeros(len(whole), dtype=int), np.arange(len(whole)))
    without = min(flow.codelength(graph, _for_both_arms(modules)) for modules in trivial)
    modules = search(graph, seed, _TRIALS_AGAINST_CHANCE) - UNLINKED
    return min(flow.codelength(graph, modules) / without, 1.0)


def _for_both_arms(modules: np.ndarray) -> np.ndarray:
    return np.tile(modules, len(flow.ARMS))


def _measured(method: str, found: ModuleMap) -> dict[str, str | float]:
    prestige_pct = found.summary["prestige_pct"]
    linked = prestige_pct[prestige_pct > 0]
    return {
        "method": method,
        "modules": len(linked),
        "largest_pct": linked.max(),
        "codelength_bits": found.codelength,
    }
