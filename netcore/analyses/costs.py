"""What work will cost, judged by the size of the data before any of it is done.

Each estimate is in seconds of one core, so estimates add, and multiply by periods or draws. They
are meant to be right within a factor of about three, and err on the dear side. An analysis asks

    question.compute(cascade, network, shock, slow=is_slow(costs.cascades(network)))

and a page then does the work in a job, if it is slow, where it keeps no other reader waiting.
"""

from dataclasses import dataclass

from netcore.dataset import Dataset
from netcore.network import Network

QUICK_SECONDS = 0.2
"""The most that one piece of work may be expected to take inside a request."""


def is_slow(seconds: float) -> bool:
    """Whether work of this cost must be a job."""
    return seconds > QUICK_SECONDS


@dataclass(frozen=True)
class Size:
    """Of one network. It stands in for a network that would itself be dear to make."""

    nodes: float
    links: float


def size_of(network: Network | Size) -> Size:
    if isinstance(network, Size):
        return network
    return Size(len(network), network.claims.nnz + len(network.transfers))


def typical_period(dataset: Dataset) -> Size:
    """Multiply an estimate for this by the number of periods, for a whole history."""
    periods = max(len(dataset.periods), 1)
    return Size(len(dataset.labels), len(dataset.exposures) / periods)


def rows(count: float) -> float:
    """A few steps of pandas over a table, such as grouping, sorting or joining it."""
    return count * 1e-6


def cells(count: float) -> float:
    """A step of Python for each, as in writing a workbook or wording every row."""
    return count * 1e-5


def networks(dataset: Dataset) -> float:
    """Making the network of every period."""
    return len(dataset.periods) * 0.004 + rows(len(dataset.exposures))


def all_pairs(network: Network | Size) -> float:
    """A search from every node, as for distances or betweenness, or a few tables of all pairs."""
    size = size_of(network)
    return size.nodes * (size.nodes * 4e-7 + size.links * 1e-8)


def cascades(network: Network | Size, triggers: float | None = None) -> float:
    """So many cascades, with their tables. By default, one from each node."""
    size = size_of(network)
    runs = size.nodes if triggers is None else triggers
    return 0.002 + size.links * 1e-7 + runs * (size.nodes * 5e-8 + size.links * 1e-9)


def stresses(network: Network | Size, triggers: float | None = None) -> float:
    """The same under balance sheets, DebtRank or clearing, which iterate until they settle."""
    size = size_of(network)
    runs = size.nodes if triggers is None else triggers
    return 0.005 + size.links * 2e-7 + runs * (size.nodes * 1e-6 + size.links * 3e-8)
