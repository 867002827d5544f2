"""One period's modules."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import sparse

from netcore.modules import flow
from netcore.modules.search import UNLINKED, search_arms
from netcore.network import Network
from netcore.notebook import html_summary
from netcore.parameters import SEED


@dataclass(frozen=True, eq=False, repr=False)
class ModuleMap:
    """A partition of the nodes' credit and funding arms into modules, from `module_map`.

    Modules are numbered from 0, in falling order of prestige.

    Attributes
    ----------
    network : Network
        The claims on which the figures are measured.
    summary : pandas.DataFrame
        A row for each module: `period`, `members`, `prestige_pct`, `exit_pct`,
        `codelength_bits` and `stay_odds`, which is (prestige − exit flow) / exit flow.
    arms : pandas.DataFrame
        A row for each arm of each node: `id`, `arm`, `module` and `prestige_pct`.
    codelength : float
        The map equation, in bits a step.
    flows : scipy.sparse.csr_array
        The percentage of all steps that go from one module to another.
    notes : tuple of str
        What a reader must know about a trivial or an unusual answer.

    Examples
    --------
    A lends to B and nobody lends to A, so A's funding arm has no flow.

    >>> import netcore
    >>> network = netcore.Network.from_matrix([[0, 10], [0, 0]], ["A", "B"])
    >>> netcore.module_map(network).arms
      id      arm  module  prestige_pct
    0  A   credit       0          25.0
    1  B   credit       0          25.0
    2  A  funding       0           0.0
    3  B  funding       0          50.0
    """

    network: Network
    _modules: np.ndarray

    def __repr__(self) -> str:
        return f"<ModuleMap of {self._count} modules: {self.network.provenance.line}>"

    def _repr_html_(self) -> str:
        return html_summary("Modules", self.network.provenance, self._summary, self.notes)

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
        if not self._graph.nnz:
            return np.nan
        return flow.codelength(self._graph, self._modules)

    @property
    def flows(self) -> sparse.csr_array:
        """The percentage of all steps that go from one module to another. It is symmetric."""
        crossing_pct = 100 * flow.crossing_flow(self._graph, self._modules)
        ends = (self._modules[self._graph.row], self._modules[self._graph.col])
        one_way = sparse.csr_array((crossing_pct, ends), shape=(self._count, self._count))
        return one_way + one_way.T

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What a reader must know about a trivial or an unusual answer."""
        linked = self.network.lending + self.network.borrowing > 0
        if not linked.any():
            return ("There are no links, so no stress can flow and every node stands alone.",)
        credit, funding = flow.by_arm(self._modules)
        linked_modules = len({*credit[linked], *funding[linked]})
        divided = np.count_nonzero(credit != funding)
        isolated = np.count_nonzero(~linked)
        notes = []
        if linked_modules == 1:
            notes.append("All linked nodes form one module: stress is trapped nowhere.")
        if divided:
            notes.append(
                f"Nodes whose credit and funding arms fall in different modules: {divided:,}."
            )
        elif linked_modules == linked.sum():
            notes.append("Every node stands alone: no group traps stress.")
        if isolated:
            notes.append(f"Nodes with no links, which stand alone with no prestige: {isolated:,}.")
        return tuple(notes)

    def on(self, network: Network) -> "ModuleMap":
        """This partition, held fixed on another network.

        Exit flows of different partitions cannot be compared, so this is the way to follow
        contagion over time.

        Parameters
        ----------
        network : Network
            Usually another period. Nodes are matched by id, and a new one stands alone.

        Returns
        -------
        ModuleMap
            The same groups, measured on `network` and numbered by their prestige there.

        Examples
        --------
        >>> import netcore
        >>> data = netcore.load("boe-1985-2009")
        >>> then = netcore.module_map(data.network("1989Q3"))
        >>> later = then.on(data.network("2007Q1"))
        >>> [round(float(found.summary["exit_pct"].sum()), 1) for found in (then, later)]
        [27.9, 38.3]
        """
        positions = self.network.nodes.index.get_indexer(network.nodes.index)
        is_new = positions < 0
        modules = np.where(is_new, UNLINKED, flow.by_arm(self._modules)[:, positions])
        return partitioned(network, modules.ravel())

    @property
    def _count(self) -> int:
        return int(self._modules.max()) + 1

    @cached_property
    def _graph(self) -> sparse.coo_array:
        return flow.split_graph(self.network.claims)

    @cached_property
    def _arms(self) -> pd.DataFrame:
        columns = {
            "id": self.network.ids * len(flow.ARMS),
            "arm": np.repeat(flow.ARMS, len(self.network)),
            "module": self._modules,
            "prestige_pct": 100 * flow.prestige(self._graph),
        }
        return pd.DataFrame(columns)

    @cached_property
    def _summary(self) -> pd.DataFrame:
        prestige_pct = 100 * np.bincount(self._modules, flow.prestige(self._graph))
        exit_pct = 100 * flow.exit_flow(self._graph, self._modules)
        staying_pct = prestige_pct - exit_pct
        # A module that nothing leaves has no odds.
        leaving_pct = np.where(exit_pct > 0, exit_pct, np.nan)
        columns = {
            "period": self.network.period,
            "members": [" ".join(members) for members in self._members()],
            "prestige_pct": prestige_pct,
            "exit_pct": exit_pct,
            "codelength_bits": self.codelength,
            "stay_odds": staying_pct / leaving_pct,
        }
        return pd.DataFrame(columns)

    def _members(self) -> list[list[str]]:
        members: list[list[str]] = [[] for _ in range(self._count)]
        credit_modules, funding_modules = flow.by_arm(self._modules)
        for node, credit, funding in zip(
            self.network.ids, credit_modules, funding_modules, strict=True
        ):
            if credit == funding:
                members[credit].append(node)
            else:
                members[credit].append(f"{node}:credit")
                members[funding].append(f"{node}:funding")
        return members


def module_map(network: Network, *, seed: int = 0) -> ModuleMap:
    """Find the groups of nodes in which stress tends to stay.

    Each node is split into a credit arm and a funding arm. A lender's credit arm is joined to its
    borrower's funding arm by the claim, and a node's two arms by all that it has borrowed. Stress
    is a random walk on that undirected graph, and Infomap seeks the partition that describes the
    walk in the fewest bits, by the two-level map equation::

        bits = q H(Q) + Σ (p_m + q_m) H(P_m)

    Module m has prestige p_m, the share of time spent in it, and exit flow q_m, the share of steps
    that leave it; q is the sum of the q_m. H(Q) is the entropy of the exit flows, and H(P_m) that
    of the module's arms and its exit. With A, L and I the shares of all lending, borrowing and
    internal claims of a module of whole nodes::

        p_m = (A + 3L) / 4        q_m = (A + L − 2I) / 4

    Parameters
    ----------
    network : Network
        Only its claims are used, and their unit does not matter.
    seed : int, default 0
        The search is random and keeps its best try. The same seed gives the same map.

    Returns
    -------
    ModuleMap
        Every node is in it. One with no links stands alone, and an arm with no flow goes with the
        node's other arm.

    Raises
    ------
    InputError
        If `seed` is not a whole number from 0 to 2**32 − 1.
    KnockonError
        If Infomap is not installed.

    References
    ----------
    Garratt, R., Mahadeva, L. and Svirydzenka, K. (2011). Mapping systemic risk in the
    international banking network. Bank of England Working Paper 413.

    Rosvall, M. and Bergstrom, C. (2008). Maps of random walks on complex networks reveal community
    structure. Proceedings of the National Academy of Sciences 105(4), 1118–1123.

    Examples
    --------
    Two pairs deal mostly with each other, and B has lent a little to C.

    >>> import netcore
    >>> claims = [[0, 30, 0, 0], [30, 0, 4, 0], [0, 0, 0, 18], [0, 0, 18, 0]]
    >>> network = netcore.Network.from_matrix(claims, ["A", "B", "C", "D"])
    >>> netcore.module_map(network).summary[["members", "prestige_pct", "exit_pct", "stay_odds"]]
      members  prestige_pct  exit_pct  stay_odds
    0     A B          61.0       1.0       60.0
    1     C D          39.0       1.0       38.0
    """
    return partitioned(network, search_arms(network.claims, SEED.parse(seed)))


def partitioned(network: Network, modules: np.ndarray) -> ModuleMap:
    """From any number for each arm's module. An `UNLINKED` arm joins its twin, or stands alone."""
    own = flow.by_arm(modules)
    twin = own[::-1]
    alone = modules.max() + 1 + np.arange(len(network))
    fallback = np.where(twin == UNLINKED, alone, twin)
    placed = np.where(own == UNLINKED, fallback, own).ravel()
    _, first_arm, numbered = np.unique(placed, return_index=True, return_inverse=True)
    prestige = np.bincount(numbered, flow.prestige(flow.split_graph(network.claims)))
    # Modules of equal prestige keep the order of their nodes, whatever the rounding error.
    largest_first = np.lexsort((first_arm, -prestige.round(12)))
    rank = np.argsort(largest_first)
    return ModuleMap(network, rank[numbered])
