"""Modules over all the periods of a dataset."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from netcore.dataset import Dataset
from netcore.hashing import content_hash
from netcore.modules import flow
from netcore.modules.map import ModuleMap, module_map
from netcore.network import Network
from netcore.periods import period_end
from netcore.progress import Progress, silent

_MONTHS_A_YEAR = 12
_MOST_PLACES = 28


class LenderChange(NamedTuple):
    """The ids that lend in a period but not in the one before, and the other way round."""

    started: list[str]
    stopped: list[str]


@dataclass(frozen=True, eq=False)
class History:
    """A map for each period, oldest first.

    A module is followed through time by its anchor: its member of most prestige over all periods.
    """

    maps: dict[str, ModuleMap]

    @cached_property
    def content_hash(self) -> str:
        return content_hash(list(self.maps.values()))

    def worked_out(self) -> "History":
        """With all that passes over every period done, so that whoever is handed it need not."""
        for name in ("content_hash", "table", "streams", "lender_changes", "flows_between"):
            getattr(self, name)
        _ = self.largest_flow, [found.notes for found in self.maps.values()]
        return self

    def anchors(self, found: ModuleMap) -> list[str]:
        """One for each module. A module that holds no node's larger arm is named for an arm."""
        arms = found.arms
        credit_pct, funding_pct = flow.by_arm(arms["prestige_pct"].to_numpy())
        credit_is_larger = credit_pct > funding_pct
        is_smaller_arm = np.concatenate([~credit_is_larger, credit_is_larger])
        rank = self._overall_rank.reindex(arms["id"]).to_numpy()
        preferred = np.lexsort((rank, is_smaller_arm))
        _, first_of_module = np.unique(arms["module"].to_numpy()[preferred], return_index=True)
        ids = arms["id"].tolist()
        kinds = arms["arm"].tolist()
        anchors = []
        for arm in preferred[first_of_module]:
            if is_smaller_arm[arm]:
                anchors.append(f"{ids[arm]}:{kinds[arm]}")
            else:
                anchors.append(ids[arm])
        return anchors

    def described(self, found: ModuleMap) -> pd.DataFrame:
        """The summary, with each module's anchor and its members' ids, most prestigious first."""
        prestige_pct = found.arms.groupby(["module", "id"])["prestige_pct"].sum()
        largest_first = prestige_pct.sort_values(ascending=False, kind="stable")
        ids: list[list[str]] = [[] for _ in range(len(found.summary))]
        for module, node in largest_first.index:
            ids[module].append(node)
        labels = found.network.labels
        names = [", ".join(labels[node] for node in members) for members in ids]
        return found.summary.assign(anchor=self.anchors(found), ids=ids, names=names)

    @cached_property
    def table(self) -> pd.DataFrame:
        """`described` for every period, with each module's rank in it: the paper's Table 1."""
        periods = [self.described(found) for found in self.maps.values()]
        ranked = [modules.assign(rank=modules.index + 1) for modules in periods]
        return pd.concat(ranked, ignore_index=True)

    def leading_anchors(self, most: int) -> list[str]:
        """Those whose modules have most prestige over all periods, the most first."""
        prestige_pct = self.table.groupby("anchor")["prestige_pct"].sum()
        return prestige_pct.nlargest(most).index.tolist()

    @cached_property
    def largest_ever(self) -> pd.Series:
        """The anchors that have a place on a map, each with the most prestige it ever holds."""
        return self.table.groupby("anchor")["prestige_pct"].max().nlargest(_MOST_PLACES)

    @cached_property
    def flows_between(self) -> sparse.csr_array:
        """Among the modules of `largest_ever`, added up over all periods."""
        anchors = self.largest_ever.index
        flows = np.zeros((len(anchors), len(anchors)))
        for found in self.maps.values():
            positions = anchors.get_indexer(self.anchors(found))
            placed = np.flatnonzero(positions >= 0)
            cells = np.ix_(positions[placed], positions[placed])
            flows[cells] += found.flows[placed][:, placed].toarray()
        return sparse.csr_array(flows)

    @cached_property
    def largest_flow(self) -> float:
        """Between any two modules, in any period."""
        return float(max(found.flows.max() for found in self.maps.values()))

    def by_period(self, columns: str, values: str) -> pd.DataFrame:
        """One figure of `table`, with a row for each period, in order of time."""
        wide = self.table.pivot(index="period", columns=columns, values=values)
        return wide.reindex(list(self.maps))

    def held_fixed(self, benchmark: str) -> pd.Series:
        """Total exit flow in each period under one period's partition; NaN with no links."""
        partition = self.maps[benchmark]
        exit_pct = pd.Series(np.nan, index=list(self.maps))
        for period, found in self.maps.items():
            if found.network.claims.nnz:
                exit_pct[period] = partition.on(found.network).flows.sum()
        return exit_pct

    @cached_property
    def lender_changes(self) -> dict[str, LenderChange]:
        """The periods in which a lender starts or stops, which looks like a change of structure."""
        changes = {}
        for previous, period in pairwise(self.maps):
            change = lender_change(self.maps[previous].network, self.maps[period].network)
            if any(change):
                changes[period] = change
        return changes

    @cached_property
    def streams(self) -> pd.DataFrame:
        """What passes from a module to one of the next period, as prestige at either end."""
        periods = [self._anchored_arms(found) for found in self.maps.values()]
        steps = []
        for step, (before, after) in enumerate(pairwise(periods)):
            moves = before.merge(after, on=["id", "arm"], suffixes=("_from", "_to"))
            routes = moves.groupby(["anchor_from", "anchor_to"], as_index=False)
            carried = routes[["prestige_pct_from", "prestige_pct_to"]].sum()
            steps.append(carried.assign(step=step))
        if not steps:
            return pd.DataFrame()
        return pd.concat(steps, ignore_index=True)

    def growth(self) -> pd.Series:
        """Annual growth of all claims, in percent; empty where amounts are shares or undated.

        It is measured from the latest period that ended at least a year before.
        """
        networks = [found.network for found in self.maps.values()]
        ends = [period_end(period) for period in self.maps]
        if networks[0].provenance.in_shares or not all(ends):
            return pd.Series(dtype=float)
        months = np.array([_MONTHS_A_YEAR * end.year + end.month for end in ends if end])
        totals = np.array([network.lending.sum() for network in networks])
        bases = np.searchsorted(months, months - _MONTHS_A_YEAR, side="right") - 1
        growth_pct = {}
        for now, (period, base) in enumerate(zip(self.maps, bases, strict=True)):
            if base >= 0 and totals[base] and totals[now]:
                years = (months[now] - months[base]) / _MONTHS_A_YEAR
                annual_factor = (totals[now] / totals[base]) ** (1 / years)
                growth_pct[period] = 100 * (annual_factor - 1)
        return pd.Series(growth_pct, dtype=float)

    @cached_property
    def _overall_rank(self) -> pd.Series:
        arms = pd.concat([found.arms for found in self.maps.values()])
        prestige_pct = arms.groupby("id")["prestige_pct"].sum()
        return prestige_pct.rank(ascending=False, method="first")

    def _anchored_arms(self, found: ModuleMap) -> pd.DataFrame:
        anchors = np.array(self.anchors(found))
        return found.arms.assign(anchor=anchors[found.arms["module"]])


def module_history(
    dataset: Dataset, layer: str | None = None, seed: int = 0, progress: Progress = silent
) -> History:
    """A separate search in each period of a dataset."""
    maps = {}
    for done, period in enumerate(dataset.periods):
        progress(done / len(dataset.periods), f"Searching for the modules of {period}")
        maps[period] = module_map(dataset.network(period, layer).interbank, seed=seed)
    return History(maps)


def lender_change(before: Network, now: Network) -> LenderChange:
    started = _lenders(now) - _lenders(before)
    stopped = _lenders(before) - _lenders(now)
    return LenderChange(sorted(started), sorted(stopped))


def _lenders(network: Network) -> set[str]:
    return {network.ids[position] for position in np.flatnonzero(network.lending)}
