"""The costly steps that several measures of one network share."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from netcore.progress import Progress, silent
from netcore.structure import centrality, topology
from netcore.structure.communities import louvain
from netcore.structure.core import Core, fit_core
from netcore.structure.graph import Graph, ratio
from netcore.structure.paths import Paths, shortest_paths


@dataclass
class Workings:
    """What several measures share, each worked out when first needed."""

    graph: Graph
    alpha: float = 0.5
    beta: float = 0.5
    seed: int = 0
    progress: Progress = silent

    @cached_property
    def linked(self) -> Graph:
        self.graph.need_links()
        return self.graph

    @cached_property
    def paths(self) -> Paths:
        return shortest_paths(self.linked.links, self.progress)

    @cached_property
    def common(self) -> sparse.csr_array:
        return topology.common_neighbours(self.linked.neighbours)

    @cached_property
    def core(self) -> Core:
        return fit_core(self.graph, seed=self.seed)

    @cached_property
    def communities(self) -> np.ndarray:
        return louvain(self.linked.both_ways, self.seed)

    @cached_property
    def hits(self) -> tuple[np.ndarray, np.ndarray]:
        return centrality.hits(self.graph.weights)

    @cached_property
    def binary_hits(self) -> tuple[np.ndarray, np.ndarray]:
        return centrality.hits(self.graph.links)

    @cached_property
    def small_world(self) -> dict[str, float]:
        return topology.small_world(self.linked, self.seed)

    @cached_property
    def lending(self) -> np.ndarray:
        return self.graph.weights.sum(axis=1)

    @cached_property
    def total_degree(self) -> np.ndarray:
        links = self.graph.links
        return (links.sum(axis=0) + links.sum(axis=1)).astype(int)

    @property
    def money_centres(self) -> np.ndarray:
        """Sun and Chan-Lau's rule, but one that is no better linked than most is no centre."""
        median, upper_quartile = np.quantile(self.total_degree, [0.5, 0.75])
        return (self.total_degree >= upper_quartile) & (self.total_degree > median)

    @property
    def pairs(self) -> int:
        """The number of possible links, each direction counted."""
        return len(self.graph) * (len(self.graph) - 1)

    def parts(self, connection: str) -> np.ndarray:
        """The size of each "weak" or "strong" component."""
        _, labels = csgraph.connected_components(self.graph.links, connection=connection)
        return np.bincount(labels)

    def share_of(self, column: str) -> np.ndarray:
        """Each node's percentage of the known total of a node column."""
        amounts = self.graph.amounts(column)
        return 100 * ratio(amounts, np.nansum(amounts))

    def over(self, top: str, bottom: str) -> np.ndarray:
        """One node column as a percentage of another."""
        return 100 * ratio(self.graph.amounts(top), self.graph.amounts(bottom))
