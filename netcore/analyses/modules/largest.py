"""The largest module as one of a committee's measures: its change, and its trend."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from netcore.analyses import costs
from netcore.analyses.modules.runs import from_every_period, is_slow_to_tabulate
from netcore.analyses.modules.searches import search_each
from netcore.analyses.question import Question
from netcore.changes.measures import Standing, largest_module
from netcore.changes.mixing import among, in_common
from netcore.changes.split import Split, split
from netcore.hashing import content_hash
from netcore.modules.map import partitioned
from netcore.modules.search import has_infomap
from netcore.network import Network

_MOST_NODES_IN_TRENDS = 600
_MOST_LINKS_IN_TRENDS = 40_000


def change_in_largest(question: Question, before: Network, after: Network) -> Split | None:
    """None while a page waits, or without Infomap."""
    if not has_infomap():
        return None
    slow = costs.is_slow(costs.rows(before.claims.nnz + after.claims.nnz))
    shared = question.if_ready(_of_the_same_banks, before, after, slow=slow)
    if shared is None:
        return None
    networks = {content_hash(one.claims): one for one in (after, before, *shared)}
    partitions = search_each(question, list(networks.values()), wait=False)
    if isinstance(partitions, int):
        return None
    by_claims = dict(zip(networks, partitions, strict=True))
    slow = is_slow_to_tabulate(list(networks.values()))
    return question.if_ready(_split, before, after, by_claims, slow=slow)


def largest_by_period(question: Question) -> pd.DataFrame | None:
    """None while a page waits, or without Infomap."""
    if not has_infomap():
        return None
    rows = from_every_period(question, _by_period, wait=False)
    return rows if isinstance(rows, pd.DataFrame) else None


def trends_have_modules(network: Network) -> bool:
    """In a briefing. A search of every period would take most of a large one's time."""
    return len(network) <= _MOST_NODES_IN_TRENDS and network.claims.nnz <= _MOST_LINKS_IN_TRENDS


def _of_the_same_banks(before: Network, after: Network) -> list[Network]:
    """Each side without the banks that only it has, if it has any. `split` measures those too."""
    common = in_common(before, after)
    return [among(one, common) for one in (before, after) if common and common != one.ids]


def _split(before: Network, after: Network, by_claims: Mapping[str, np.ndarray]) -> Split:
    def measure(network: Network) -> Standing:
        return largest_module(partitioned(network, by_claims[content_hash(network.claims)]))

    return split(before, after, measure, uses_capital=False)


def _by_period(networks: Sequence[Network], partitions: Sequence[np.ndarray]) -> pd.DataFrame:
    maps = map(partitioned, networks, partitions)
    rows = {found.network.period: largest_module(found).values for found in maps}
    return pd.DataFrame.from_dict(rows, orient="index")
