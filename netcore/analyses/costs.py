"""What work will cost, judged by the size of the data before any of it is done.

Each estimate is in seconds of one core, so estimates add, and multiply by periods or draws. They
are meant to be right within a factor of about three, and err on the dear side. An analysis asks

    question.compute(cascade, network, shock, slow=is_slow(costs.cascades(network)))

and a page then does the work in a job, if it is slow, where it keeps no other reader waiting.
"""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass

from netcore.dataset import Dataset
from netcore.network import Network
from netcore.short_names import LONGEST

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
    return Size(len(dataset.labels), len(dataset.exposures) / len(dataset.periods))


def rows(count: float) -> float:
    """A few steps of pandas over a table, such as grouping, sorting or joining it."""
    return count * 1e-6


def cells(count: float) -> float:
    """A step of Python for each, as in writing a workbook or wording every row."""
    return count * 1e-5


def networks(dataset: Dataset) -> float:
    """Making the network of every period."""
    return periods(len(dataset.periods), len(dataset.exposures))


def periods(count: int, exposures: float) -> float:
    """The same, for a dataset that is not open."""
    return count * 0.004 + rows(exposures)


def each_period(dataset: Dataset, estimate: Callable[[Size], float]) -> float:
    """Making the network of every period, and doing the same work on each."""
    return networks(dataset) + len(dataset.periods) * (ANSWER + estimate(typical_period(dataset)))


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
    tables = 0.003 + 10 * cells(min(size_of(network).nodes, 200))
    return tables + cascades(network) + tipping_points(network, any_fail_anyway)


def stresses(network: Network | Size, triggers: float | None = None) -> float:
    """The same under balance sheets, DebtRank or clearing, which iterate until they settle."""
    size = size_of(network)
    runs = size.nodes if triggers is None else triggers
    return 0.005 + size.links * 2e-7 + runs * (size.nodes * 1e-6 + size.links * 3e-8)


def spectral_radius(network: Network | Size) -> float:
    """At its worst: a long ring defeats the sparse solver, and the dense one takes over."""
    return size_of(network).nodes ** 3 * 2e-9


def core_search(network: Network | Size) -> float:
    """Each step passes over the links, and a core has up to their square root in members."""
    return 0.01 + size_of(network).links ** 1.5 * 5e-8


def structure(network: Network | Size) -> float:
    """Every measure of every node, and of the whole."""
    size = size_of(network)
    return 0.04 + size.nodes * 6e-4 + all_pairs(size) + core_search(size)


def law_fits(values: float) -> float:
    """Five laws and two tails, most of it for their simulated p-values."""
    return 0.15 + min(values, 300) * 0.003 + values * 2.5e-5


def market_fit(days: float, banks: float) -> float:
    return days * banks * (3e-6 + banks * 2e-9)


def probit(observations: float, terms: float) -> float:
    """One specification, with the refits that judge it."""
    return 0.02 + observations * terms * 1.6e-5


def threshold_search(observations: float, variables: int, grid: int) -> float:
    """Every pair and triple of variables, with up to seven thresholds among them."""
    subsets = variables * (variables**2 - 1) / 6
    return subsets * (0.008 * max(grid / 8, 1) ** 7 + rows(observations))


def simulated_networks(count: float, nodes: float) -> float:
    """Each is cleared once for each node, so its work grows with their cube, beyond 60."""
    return count * max(nodes, 60) ** 3 * 4.5e-10


def reading(size_in_bytes: float, files: int = 1) -> float:
    """Files of exposures, with their checks."""
    return files * 0.005 + size_in_bytes * 5e-7


def storing(exposures: float) -> float:
    """Checking them against the stored quarters, or writing them."""
    return rows(10 * exposures)


def shortening(names: Collection[str]) -> float:
    """Finding a short name for each, which is needless if none is long."""
    return cells(7 * len(names)) if max(map(len, names), default=0) > LONGEST else 0


def table_file(count: float, suffix: str) -> float:
    """So many cells in a file. XML is written cell by cell, and CSV a column at a time."""
    return rows(count) if suffix in ("csv", "zip") else cells(count)


def module_search(network: Network | Size, most_tries: int = 100) -> float:
    """One search for modules, which makes from 100 tries on a small network to 5 on a large one."""
    size = size_of(network)
    links = size.links + size.nodes
    return 5e-6 * min(most_tries * links, max(60_000, 5 * links))


def module_tables(network: Network | Size) -> float:
    """The tables of one period's modules, once they are found."""
    size = size_of(network)
    return 0.02 + cells(size.nodes) + rows(size.links)


def against_chance(network: Network | Size) -> float:
    """One score of the network, and of the random networks that settle the verdict."""
    size = size_of(network)
    draws = 40 if size.links < 3000 else 10
    return draws * (0.004 + 2e-5 * (size.links + size.nodes))
