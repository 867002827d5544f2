"""What work will cost, judged by the size of the data before any of it is done.

Each estimate is in seconds of one core, so estimates add, and multiply by periods or draws. They
are meant to be right within a factor of about three, and err on the dear side. An analysis asks

    question.compute(cascade, network, shock, slow=is_slow(costs.cascades(network)))

and a page then does the work in a job, if it is slow, where it keeps no other reader waiting.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from netcore.dataset import Dataset
from netcore.network import Network

QUICK_SECONDS = 0.2
"""The most that one piece of work may be expected to take inside a request."""
ANSWER = 0.015
"""The sentences and tables of one answer, however small the data."""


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


def each_period(dataset: Dataset, estimate: Callable[[Size], float]) -> float:
    """Making the network of every period, and doing the same work on each."""
    return networks(dataset) + len(dataset.periods) * estimate(typical_period(dataset))


def all_pairs(network: Network | Size) -> float:
    """A search from every node, as for distances or betweenness, or a few tables of all pairs."""
    size = size_of(network)
    return size.nodes * (size.nodes * 4e-7 + size.links * 1e-8)


def cascades(network: Network | Size, triggers: float | None = None) -> float:
    """So many cascades, with their tables. By default, one from each node."""
    size = size_of(network)
    runs = size.nodes if triggers is None else triggers
    return 0.002 + size.links * 1e-7 + runs * (size.nodes * 5e-8 + size.links * 1e-9)


def outside_cascades(whole: Network) -> float:
    """Each outside name as the trigger. They are run among the banks, a thousand at a time."""
    names = int(whole.is_outside.sum())
    batch = Size(whole.bank_count + min(names, 1000), size_of(whole).links)
    return math.ceil(names / 1000) * cascades(batch)


def sweep(network: Network, settings: int, triggers: float | None = None) -> float:
    """So many cascades, with no tables, at each of so many values of λ and ρ."""
    return cascades(network, settings * (len(network) if triggers is None else triggers))


def pairs(network: Network, most_candidates: int) -> float:
    """Each trigger alone, and then every pair of the costliest."""
    return cascades(network, len(network) + min(len(network), most_candidates) ** 2 / 2)


def tipping_points(
    network: Network | Size, any_fail_anyway: bool = False, triggers: float | None = None
) -> float:
    """Every trigger is tried again at each λ at which one more fails with no trigger."""
    size = size_of(network)
    setting_up = cascades(size, triggers=0)
    each_try = cascades(size, triggers) - setting_up + 3e-4
    return setting_up + each_try * (1 + any_fail_anyway * size.nodes / 4)


def standing(network: Network | Size, any_fail_anyway: bool = False) -> float:
    """How one period stands: every cascade, and every tipping point and add-on."""
    return 0.005 + cascades(network) + tipping_points(network, any_fail_anyway)


def stresses(network: Network | Size, triggers: float | None = None) -> float:
    """The same under balance sheets, DebtRank or clearing, which iterate until they settle."""
    size = size_of(network)
    runs = size.nodes if triggers is None else triggers
    return 0.005 + size.links * 2e-7 + runs * (size.nodes * 1e-6 + size.links * 3e-8)
