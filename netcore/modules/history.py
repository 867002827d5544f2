"""Modules over all the periods of a dataset."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import pandas as pd

from netcore.dataset import Dataset
from netcore.errors import listed
from netcore.hashing import content_hash
from netcore.modules.map import ModuleMap, module_map
from netcore.periods import period_end
from netcore.progress import Progress, silent


@dataclass(frozen=True, eq=False)
class History:
    """A module is followed through time by its anchor: its member of most prestige overall."""

    maps: dict[str, ModuleMap]

    @cached_property
    def content_hash(self) -> str:
        return content_hash(list(self.maps.values()))

    @cached_property
    def _rank(self) -> pd.Series:
        arms = pd.concat([found.arms for found in self.maps.values()])
        return arms.groupby("id")["prestige_pct"].sum().rank(ascending=False, method="first")

    def anchors(self, found: ModuleMap) -> list[str]:
        """One for each module. A module that holds no node's larger arm is named for an arm."""
        arms = found.arms
        credit, funding = arms["prestige_pct"].to_numpy().reshape(2, -1)
        minor = np.r_[credit <= funding, credit > funding]
        order = np.lexsort((self._rank.reindex(arms["id"]).to_numpy(), minor))
        firsts = order[np.unique(arms["module"].to_numpy()[order], return_index=True)[1]]
        ids, names = arms["id"].tolist(), arms["arm"].tolist()
        return [f"{ids[i]}:{names[i]}" if minor[i] else ids[i] for i in firsts]

    def described(self, found: ModuleMap) -> pd.DataFrame:
        """The summary, with each module's anchor and its members' ids, most prestigious first."""
        shares = found.arms.groupby(["module", "id"])["prestige_pct"].sum()
        ids: list[list[str]] = [[] for _ in range(len(found.summary))]
        for module, node in shares.sort_values(ascending=False, kind="stable").index:
            ids[module].append(node)
        labels = found.network.labels
        names = [", ".join(labels[node] for node in group) for group in ids]
        return found.summary.assign(anchor=self.anchors(found), ids=ids, names=names)

    @cached_property
    def table(self) -> pd.DataFrame:
        """`described` for every period, with each module's rank in it: the paper's Table 1."""
        parts = [self.described(found) for found in self.maps.values()]
        return pd.concat([p.assign(rank=p.index + 1) for p in parts], ignore_index=True)

    def by_period(self, columns: str, values: str) -> pd.DataFrame:
        return self.table.pivot(index="period", columns=columns, values=values).reindex(
            list(self.maps)
        )

    def held_fixed(self, benchmark: str) -> pd.Series:
        """Total exit flow in each period, under one period's partition."""
        fixed = self.maps[benchmark]
        return pd.Series(
            {
                period: fixed.on(found.network).flows.sum() if found.network.claims.nnz else np.nan
                for period, found in self.maps.items()
            }
        )

    @cached_property
    def changes(self) -> pd.DataFrame:
        """The paper's Table 2: the first period, and each in which membership changed."""
        rows = []
        before: dict[str, str] | None = None
        for period, part in self.table.groupby("period", sort=False):
            joined = part[part["ids"].map(len) > 1]
            now = dict(zip(joined["members"], joined["names"], strict=True))
            if before is None or now.keys() != before.keys():
                rows.append(
                    {
                        "period": period,
                        "modules": "; ".join(now.values()) or "Every node alone",
                        "formed": "; ".join(
                            v for k, v in now.items() if before is not None and k not in before
                        ),
                        "ended": "; ".join(v for k, v in (before or {}).items() if k not in now),
                        "reporting": self.reporting.get(period, ""),
                    }
                )
            before = now
        return pd.DataFrame(rows)

    @cached_property
    def reporting(self) -> dict[str, str]:
        """The periods in which a lender starts or stops, which looks like a change of structure."""
        lenders = {
            period: {found.network.ids[i] for i in np.flatnonzero(found.network.lending)}
            for period, found in self.maps.items()
        }
        marks = {}
        for (_, before), (period, now) in pairwise(lenders.items()):
            moves = {"Starts": now - before, "Stops": before - now}
            if words := [f"{verb}: {listed(sorted(who), 5)}" for verb, who in moves.items() if who]:
                marks[period] = ". ".join(words)
        return marks

    @cached_property
    def streams(self) -> pd.DataFrame:
        """What passes from a module to one of the next period, as prestige at either end."""
        arms = [
            found.arms.assign(anchor=lambda t, f=found: np.array(self.anchors(f))[t["module"]])
            for found in self.maps.values()
        ]
        steps = [
            before.merge(after, on=["id", "arm"], suffixes=("_from", "_to"))
            .groupby(["anchor_from", "anchor_to"], as_index=False)[
                ["prestige_pct_from", "prestige_pct_to"]
            ]
            .sum()
            .assign(step=step)
            for step, (before, after) in enumerate(pairwise(arms))
        ]
        return pd.concat(steps, ignore_index=True) if steps else pd.DataFrame()

    def growth(self) -> pd.Series:
        """Annual growth of all claims, in percent; empty where amounts are shares or undated.

        It is measured from the latest period that ended at least a year before.
        """
        networks = [found.network for found in self.maps.values()]
        ends = [period_end(period) for period in self.maps]
        if networks[0].provenance.in_shares or not all(ends):
            return pd.Series(dtype=float)
        months = np.array([12 * end.year + end.month for end in ends if end])
        totals = np.array([network.lending.sum() or np.nan for network in networks])
        base = np.searchsorted(months, months - 12, side="right") - 1
        years = np.where(base >= 0, (months - months[base]) / 12, np.nan)
        rates = np.where(base >= 0, 100 * ((totals / totals[base]) ** (1 / years) - 1), np.nan)
        return pd.Series(rates, list(self.maps)).dropna()


def module_history(
    dataset: Dataset, layer: str | None = None, seed: int = 0, progress: Progress = silent
) -> History:
    maps = {}
    for done, period in enumerate(dataset.periods):
        progress(done / len(dataset.periods), f"Searching for the modules of {period}")
        maps[period] = module_map(dataset.network(period, layer), seed=seed)
    return History(maps)
