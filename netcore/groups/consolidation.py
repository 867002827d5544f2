"""A dataset in which each group is one node, in every period and layer."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from netcore import columns, schema
from netcore.columns import FILED, FILED_LARGE, FILED_NOTHING, STAMPS
from netcore.dataset import Dataset
from netcore.groups.heads import Parents, Standing, heads_of
from netcore.one_period import descriptions, in_period
from netcore.periods import in_time_order
from netcore.sectors import CENTRAL_BANK, GOVERNMENT, non_bank

_PARTIES = ["buyer", "seller", "reference"]
_MONEY = columns.names(columns.NODES, "money")
# They count the claims within the group, and so are no longer the totals of its links.
_TOTALS = ["interbank_assets", "interbank_liabilities"]


@dataclass(frozen=True)
class Stored:
    """What an update knows of the dataset that it joins, whose banks the files may not name.

    `whole` are those whose returns cover their groups. `summed` gives the group of each member
    whose capital was added up for it.
    """

    standings: Mapping[str, Standing] = field(default_factory=dict)
    whole: frozenset[str] = frozenset()
    summed: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Folded:
    """What was done in one period. Each mapping gives the head of a member's group."""

    period: str
    heads: dict[str, str]
    lending: set[str]  # all that have claims, as the files name them
    lenders: dict[str, str]  # whose claims are now the group's, the head's among them
    covered: dict[str, str]  # whose claims were left out, since the group's return has them
    summed: dict[str, str]  # whose capital was added up, for want of the group's own
    unused: dict[str, str]  # whose capital was left out
    unknown: list[str]  # groups with no capital, though a member has some
    solo: list[str]  # groups whose head's capital is from an individual return
    apart: dict[str, str]  # banks that stay their own, with their nearest parent
    within: float
    within_count: int
    protection_within: float


def consolidated(
    dataset: Dataset, parents: Parents, stored: Stored | None = None
) -> tuple[Dataset, list[Folded]]:
    """Make claims on a subsidiary, and its own claims, those of its group.

    The nodes' `parent` column comes after her list, and before a register. A head's return of
    large exposures covers its subsidiaries' claims, unless it is an individual one.

    >>> links = pd.DataFrame({"lender": ["A", "B"], "borrower": "B2", "amount": [7, 5]})
    >>> grouped, [done] = consolidated(Dataset(links), Parents({"B2": "B"}))
    >>> grouped.exposures[["lender", "borrower", "amount"]].to_numpy().tolist(), done.within
    ([['A', 'B', 7.0]], 5.0)
    """
    stored = stored or Stored()
    labels = {*dataset.exposures["period"].unique(), *dataset.nodes["period"].unique()} - {""}
    described = descriptions(dataset.nodes)
    results = [
        _Period(dataset, label, described).folded(parents, stored)
        for label in in_time_order(labels) or ("",)
    ]
    done = [folded for folded, _ in results]
    if not any(folded.heads for folded in done):
        return dataset, done
    exposures, nodes, transfers = (pd.concat([x[i] for _, x in results]) for i in range(3))
    return dataset.changed(exposures=exposures, nodes=nodes, transfers=transfers), done


def stored_in(dataset: Dataset, summed: Mapping[str, str]) -> Stored:
    described = descriptions(dataset.nodes)
    standings: dict[str, Standing] = {}
    whole: set[str] = set()
    for label in dataset.periods:
        period = _Period(dataset, label, described)
        for node, standing in period.standings.items():
            standings[node] = max(standing, standings.get(node, standing))
        whole = (whole | period.filers) - period.solo
    # A group that was made of its members has no return that covers them.
    return Stored(standings, frozenset(whole - set(summed.values())), summed)


class _Period:
    def __init__(self, dataset: Dataset, label: str, described: pd.DataFrame) -> None:
        self.label = label
        self.links = in_period(dataset.exposures, label).assign(period=label)
        self.transfers = in_period(dataset.transfers, label).assign(period=label)
        # A period's row overrides an undated one, cell by cell.
        rows = in_period(dataset.nodes, label).sort_values("period").replace("", np.nan)
        self.nodes = rows.drop(columns="period").groupby("id").last()
        self.lenders = set(self.links["lender"].unique())
        self.parties = self.lenders | set(self.links["borrower"].unique())
        ids = {*self.nodes.index, *self.parties, *self.transfers[_PARTIES].to_numpy().ravel()}
        sectors = described["sector"].dropna().to_dict() | self.nodes["sector"].dropna().to_dict()
        filed = self.nodes[FILED].dropna().to_dict()
        self.filers = {node for node, what in filed.items() if what == FILED_LARGE}
        stamps = self.nodes[list(STAMPS)].stack().dropna()
        self.solo = {node for (node, _), stamp in stamps.to_dict().items() if stamp[:3] == "IND"}
        self.standings = {
            node: _standing(sectors.get(node, ""), filed.get(node, "")) for node in ids - {""}
        }

    def folded(
        self, given: Parents, stored: Stored
    ) -> tuple[Folded, tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]]:
        standings = dict(stored.standings)
        for node, standing in self.standings.items():
            # Files for an update know the other banks only as counterparties.
            standings[node] = standings.get(node, standing)
            if standing == Standing.BANK and node in self.filers:
                standings[node] = standing
        column = self.nodes["parent"].dropna().to_dict()
        parents = Parents(direct=column, ultimate=dict.fromkeys(column, "")).over(given)
        heads = {a: b for a, b in heads_of(parents, standings).items() if a in self.standings}
        whole = (self.filers | stored.whole) - self.solo
        covered = {member: head for member, head in heads.items() if head in whole}
        links, within = _relabelled(self.links, heads, ["lender", "borrower"], covered)
        transfers, cover = _relabelled(self.transfers, heads, _PARTIES, covered)
        summed = self._to_sum(heads, parents, stored)
        nodes = self._with_groups(heads, summed, stored)
        funded = set(self.nodes["capital"].dropna().index)
        unused = {a: b for a, b in heads.items() if a in funded and a not in summed}
        has_capital = nodes["capital"].notna()
        bare = {head for head in unused.values() if not has_capital[head]}
        members = heads | {head: head for head in heads.values()}
        banks = (node for node, x in self.standings.items() if x == Standing.BANK)
        folded = Folded(
            self.label,
            heads,
            lending=self.lenders,
            lenders={a: b for a, b in members.items() if a in self.lenders and b not in whole},
            covered={a: b for a, b in covered.items() if a in self.lenders},
            summed=summed,
            unused=unused,
            unknown=sorted(bare - (stored.whole - self.filers)),
            solo=sorted(self.solo & set(unused.values())),
            apart={a: up[0] for a in sorted(banks) if a not in heads and (up := parents.above(a))},
            within=float(within.sum()),
            within_count=int((within > 0).sum()),
            protection_within=float(cover.sum()),
        )
        rows = nodes.rename_axis("id").reset_index().assign(period=self.label)
        return folded, (_added_up(links, set(heads.values())), rows, transfers)

    def _to_sum(self, heads: dict[str, str], parents: Parents, stored: Stored) -> dict[str, str]:
        """A parent's capital includes its subsidiaries', so only sisters' can be added up."""
        funded = set(self.nodes["capital"].dropna().index)
        summed: dict[str, str] = {}
        for head, members in _members(heads).items():
            before = {member for member, group in stored.summed.items() if group == head}
            # A sum of members is too little for a head that has a business of its own.
            has_own = head in self.parties or head in stored.standings
            if head in funded or (has_own and not before) or not before <= set(members):
                continue
            banks = [member for member in members if self.standings[member] == Standing.BANK]
            above = {bank: set(parents.above(bank)) & set(banks) for bank in banks}
            holdings = set().union(*above.values()) - funded - self.parties
            tops = [bank for bank in banks if bank not in holdings and above[bank] <= holdings]
            if funded.issuperset(tops):
                summed |= dict.fromkeys(tops, head)
        return summed

    def _with_groups(
        self, heads: dict[str, str], summed: dict[str, str], stored: Stored
    ) -> pd.DataFrame:
        groups = _members(heads)
        nodes = self.nodes.reindex(sorted({*self.nodes.index, *groups} - heads.keys()))
        for head, members in _members(summed).items():
            parts = self.nodes.loc[members]
            figures = parts[_MONEY].sum(skipna=False)
            for ratio in columns.names(columns.NODES, "ratio"):
                weighted = (parts[ratio] * parts["rwa"]).sum(skipna=False)
                figures[ratio] = weighted / figures["rwa"] if figures["rwa"] > 0 else np.nan
            own = nodes.loc[[head], figures.index]
            nodes.loc[[head], figures.index] = own.fillna(figures)
        for head in groups.keys() - self.standings.keys():
            parts = self.nodes.reindex(groups[head])
            for column in _inherited(head in stored.standings):
                nodes[column] = nodes[column].astype(object)
                nodes.loc[head, column] = _shared(parts[column], column, head in stored.whole)
        nodes.loc[list(groups), _TOTALS] = np.nan
        return nodes


def _inherited(is_stored: bool) -> list[str]:
    if is_stored:
        return [FILED]
    return [column for column in schema.NODE_TEXT if column not in ("name", "parent")]


def _shared(values: pd.Series, column: str, files_itself: bool) -> str:
    """What holds for a group that has no row of its own."""
    if column == FILED and files_itself:
        return FILED_NOTHING  # in these files, where it is only a counterparty
    if column == FILED and (values == FILED_LARGE).any():
        return FILED_LARGE
    said = values.fillna("").unique()
    return str(said[0]) if len(said) == 1 else ""


def _standing(sector: str, filed: str) -> Standing:
    if filed == FILED_LARGE:
        return Standing.BANK
    if kind := non_bank(sector):
        return Standing.STATE if kind in (GOVERNMENT, CENTRAL_BANK) else Standing.NON_BANK
    return Standing.DID_NOT_FILE if filed == FILED_NOTHING else Standing.BANK


def _members(heads: Mapping[str, str]) -> dict[str, list[str]]:
    members: dict[str, list[str]] = {}
    for member, head in heads.items():
        members.setdefault(head, []).append(member)
    return members


def _relabelled(
    rows: pd.DataFrame, heads: dict[str, str], parties: list[str], covered: dict[str, str]
) -> tuple[pd.DataFrame, pd.Series]:
    """The rows between groups, and the amounts of those within one."""
    holder, other = parties[:2]
    is_covered = rows[holder].isin(covered)
    rows = rows.assign(**{c: rows[c].map(heads).astype("str").fillna(rows[c]) for c in parties})
    is_within = rows[holder] == rows[other]
    return rows[~is_within & ~is_covered], rows.loc[is_within, "amount"]


def _added_up(links: pd.DataFrame, groups: set[str]) -> pd.DataFrame:
    """One row for a group's claims on like terms. One claim's spare collateral covers no other."""
    is_touched = links["lender"].isin(groups) | links["borrower"].isin(groups)
    touched = links[is_touched]
    money = columns.names(columns.EXPOSURES, "money")
    terms = [column for column in links if column not in money]
    states = [np.sign(touched[c] - touched["amount"]).gt(0) + 2 * touched[c].isna() for c in money]
    keys = [*terms, *(state.to_numpy() for state in states)]
    sums = touched.groupby(keys, dropna=False, sort=False)[money].sum(min_count=1)
    return pd.concat([links[~is_touched], sums.reset_index(terms)], ignore_index=True)
