"""Core and periphery (Craig and von Peter, 2014)."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from netcore.parameters import Choice
from netcore.structure.graph import Graph

FORGIVE = Choice(
    "forgive",
    "Forgive periphery links",
    "none",
    "Small banks may deal with their neighbours without being core.",
    options={"none": "Never", "country": "Within a country", "region": "Within a region"},
)
_DENSE_NODES = 150


@dataclass(frozen=True)
class Core:
    """`score` is errors over links: 0 for perfect tiering, and 1 for no core at all."""

    members: np.ndarray
    errors: int
    score: float


def fit_core(graph: Graph, forgive: str = "none", seed: int = 0) -> Core:
    """The core with the fewest errors, by greedy descent from several starts.

    The errors are the missing links within the core, the links within the periphery, and the
    size of the periphery for each core node that lends to none of it, and again for each that
    borrows from none of it. Of two cores with equal errors, the smaller is taken.

    Parameters
    ----------
    graph : Graph
        Only the presence of a link counts, not its amount.
    forgive : {"none", "country", "region"}
        Periphery links within one country, or one region, are then no error.
    seed : int
        For the random starts.

    Returns
    -------
    Core

    Raises
    ------
    Undefined
        If there are no links, or no node has the column that `forgive` names.

    References
    ----------
    Craig and von Peter (2014), "Interbank tiering and money center banks", Journal of Financial
    Intermediation 23(3).

    Examples
    --------
    >>> from netcore import Network
    >>> star = Network.from_matrix([[0, 1, 1], [1, 0, 0], [1, 0, 0]])
    >>> core = fit_core(Graph.of(star))
    >>> core.members.tolist(), core.errors
    ([True, False, False], 0)
    """
    graph.need_links()
    groups = None if forgive == "none" else graph.groups(forgive)
    tiering = _Tiering(graph.links, groups)
    cores = np.column_stack(_starts(graph, np.random.default_rng(seed)))
    errors = _descend(tiering, cores)
    best = np.lexsort((cores.sum(axis=0), errors))[0]
    return Core(cores[:, best].copy(), round(errors[best]), float(errors[best] / tiering.links))


class _Tiering:
    """Counts the errors of a core, and of every core that is one move away from it."""

    def __init__(self, links: sparse.csr_array, groups: np.ndarray | None) -> None:
        cells = links.tocoo()
        counted = np.ones(links.nnz)
        if groups is not None:
            counted[groups[cells.row] == groups[cells.col]] = 0
        unforgiven = sparse.csr_array((counted, (cells.row, cells.col)), shape=links.shape)
        self.links = links.nnz
        self.lends = _quickest_form(links)
        self.borrows = _quickest_form(links.T)
        self.unforgiven = _quickest_form(unforgiven + unforgiven.T)
        self.borrowers = links.sum(axis=1)[:, None]
        self.lenders = links.sum(axis=0)[:, None]

    def errors(self, core: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The errors of each core, a column each, and those after each node alone changes sides."""
        in_core = core.astype(float)
        in_periphery = 1.0 - in_core
        move = in_periphery - in_core  # +1 for a node that would join, −1 for one that would leave
        size = in_core.sum(axis=0)
        size_after = size + move

        core_borrowers = self.lends @ in_core
        core_lenders = self.borrows @ in_core
        links_with_core = core_borrowers + core_lenders
        core_links = (links_with_core * in_core).sum(axis=0) / 2
        core_links_after = core_links + move * links_with_core
        missing = size * (size - 1) - core_links
        missing_after = size_after * (size_after - 1) - core_links_after

        links_with_periphery = self.unforgiven @ in_periphery
        periphery_links = (links_with_periphery * in_periphery).sum(axis=0) / 2
        periphery_links_after = periphery_links - move * links_with_periphery

        empty_rows, rows_change = _cut_off(core, self.borrowers - core_borrowers, self.borrows)
        empty_columns, columns_change = _cut_off(core, self.lenders - core_lenders, self.lends)
        empty = empty_rows + empty_columns
        empty_after = empty + move * (rows_change + columns_change)
        penalty = (len(core) - size) * empty
        penalty_after = (len(core) - size_after) * empty_after

        errors = missing + periphery_links + penalty
        errors_after = missing_after + periphery_links_after + penalty_after
        return errors, errors_after


def _cut_off(
    core: np.ndarray, periphery_partners: np.ndarray, reverse: np.ndarray | sparse.csr_array
) -> tuple[np.ndarray, np.ndarray]:
    """How many core nodes have no partner in the periphery, and how many each move affects.

    A node that joins cuts off those whose only such partner it was. One that leaves becomes
    such a partner to those that had none. Either way it may be cut off itself.
    """
    has_none = periphery_partners == 0
    cut_off = core & has_none
    on_last_partner = core & (periphery_partners == 1)
    others = np.where(core, reverse @ cut_off, reverse @ on_last_partner)
    return np.count_nonzero(cut_off, axis=0), has_none + others


def _quickest_form(matrix: sparse.csr_array) -> np.ndarray | sparse.csr_array:
    if matrix.shape[0] <= _DENSE_NODES:
        return matrix.toarray()
    return matrix.tocsr()


def _starts(graph: Graph, rng: np.random.Generator) -> list[np.ndarray]:
    """Cores of the best-linked nodes, then random ones."""
    size = len(graph)
    degree = graph.links.sum(axis=0) + graph.links.sum(axis=1)
    rank = np.argsort(np.argsort(-degree, kind="stable"))
    # A complete core of k nodes takes about k² links.
    largest_core = min(size, graph.links.nnz**0.5)
    starts = [rank < largest_core * share for share in (0, 0.15, 0.3, 0.6, 1)]
    is_small = size <= 60
    odds = 1 if is_small else largest_core * degree / degree.sum()
    for _ in range(_random_starts(size)):
        starts.append(rng.random(size) < rng.random() * odds)
    if is_small:
        starts.append(np.ones(size, dtype=bool))
    return starts


def _random_starts(size: int) -> int:
    """Fewer for a larger network, where each descent costs more."""
    for most_nodes, starts in ((16, 150), (60, 40), (500, 10)):
        if size <= most_nodes:
            return starts
    return 2


def _descend(tiering: _Tiering, cores: np.ndarray) -> np.ndarray:
    """Make each core's best single move, until none lowers its errors. Returns those errors."""
    least = np.zeros(cores.shape[1])
    moving = np.arange(cores.shape[1])
    while len(moving):
        errors, errors_after = tiering.errors(cores[:, moving])
        least[moving] = errors
        improves = errors_after.min(axis=0) < errors
        best = errors_after.argmin(axis=0)[improves]
        moving = moving[improves]
        cores[best, moving] = ~cores[best, moving]
    return least
