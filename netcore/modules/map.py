"""One period's modules."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import sparse

from netcore.modules import flow
from netcore.modules.search import search
from netcore.network import Network
from netcore.parameters import SEED


@dataclass(frozen=True, eq=False, repr=False)
class ModuleMap:
    """A partition of the nodes' credit and funding arms. Module 0 has the most prestige."""

    network: Network
    _labels: np.ndarray

    def __repr__(self) -> str:
        return f"<ModuleMap of {self._labels.max() + 1} modules: {self.network.provenance.line}>"

    @property
    def summary(self) -> pd.DataFrame:
        """A row a module. A node whose arms are apart is listed as ID:credit and ID:funding."""
        return self._summary.copy(deep=False)

    @property
    def arms(self) -> pd.DataFrame:
        """A row for each arm of each node, with its module and prestige."""
        return self._arms.copy(deep=False)

    @cached_property
    def codelength(self) -> float:
        """Bits a step; NaN for a network with no links."""
        return flow.codelength(self._graph, self._labels) if self._graph.nnz else np.nan

    @property
    def flows(self) -> sparse.csr_array:
        """The percentage of all steps that go from one module to another. It is symmetric."""
        graph, count = self._graph, self._labels.max() + 1
        first, second = self._labels[graph.row], self._labels[graph.col]
        one_way = sparse.csr_array(
            (50 * graph.data * (first != second), (first, second)), shape=(count, count)
        )
        return one_way + one_way.T

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader must know about a trivial or an unusual answer."""
        credit, funding = self._labels.reshape(2, -1)
        linked = self.network.lending + self.network.borrowing > 0
        active, apart = len({*credit[linked], *funding[linked]}), (credit != funding).sum()
        checks = {
            "There are no links, so no stress can flow and every node stands alone.": not active,
            "All linked nodes form one module: stress is trapped nowhere.": active == 1,
            "Every node stands alone: no group traps stress.": active == linked.sum() > 1
            and not apart,
            f"Nodes whose credit and funding arms fall in different modules: {apart:,}.": apart,
            f"Nodes with no links, which stand alone with no prestige: {(~linked).sum():,}.": (
                active and not linked.all()
            ),
        }
        return tuple(note for note, holds in checks.items() if holds)

    def on(self, network: Network) -> "ModuleMap":
        """This partition held fixed on another network. A node that it lacks stands alone."""
        known = self.network.nodes.index.get_indexer(network.nodes.index)
        labels = np.where(known < 0, -1, self._labels.reshape(2, -1)[:, known])
        return partitioned(network, labels.ravel())

    @cached_property
    def _graph(self) -> sparse.coo_array:
        return flow.split_graph(self.network.claims)

    @cached_property
    def _arms(self) -> pd.DataFrame:
        columns = {
            "id": self.network.ids * 2,
            "arm": np.repeat(flow.ARMS, len(self.network)),
            "module": self._labels,
            "prestige_pct": 100 * flow.visits(self._graph),
        }
        return pd.DataFrame(columns)

    @cached_property
    def _summary(self) -> pd.DataFrame:
        prestige = 100 * np.bincount(self._labels, flow.visits(self._graph))
        leaving = 100 * flow.exits(self._graph, self._labels)
        members: list[list[str]] = [[] for _ in prestige]
        for node, credit, funding in zip(
            self.network.ids, *self._labels.reshape(2, -1), strict=True
        ):
            if credit == funding:
                members[credit].append(node)
            else:
                members[credit].append(f"{node}:credit")
                members[funding].append(f"{node}:funding")
        columns = {
            "period": self.network.period,
            "members": [" ".join(group) for group in members],
            "prestige_pct": prestige,
            "exit_pct": leaving,
            "codelength_bits": self.codelength,
            "stay_odds": (prestige - leaving) / np.where(leaving > 0, leaving, np.nan),
        }
        return pd.DataFrame(columns)


def module_map(network: Network, *, seed: int = 0) -> ModuleMap:
    """The partition of the split graph with the shortest two-level map equation that is found.

    With A, L and I a module's shares of all lending, borrowing and internal claims, its prestige
    is (A + 3L)/4 and its exit flow (A + L − 2I)/4.
    """
    return partitioned(network, search(flow.split_graph(network.claims), SEED.parse(seed)))


def partitioned(network: Network, labels: np.ndarray) -> ModuleMap:
    """From a label for each arm. An arm labelled -1 joins its twin, or both stand alone."""
    pair = labels.reshape(2, -1)
    alone = labels.max() + 1 + np.arange(len(network))
    pair = np.where(pair >= 0, pair, np.where(pair[::-1] >= 0, pair[::-1], alone))
    _, first, dense = np.unique(pair.ravel(), return_index=True, return_inverse=True)
    prestige = np.bincount(dense, flow.visits(flow.split_graph(network.claims)))
    return ModuleMap(network, np.argsort(np.lexsort((first, -prestige.round(12))))[dense])
