"""Which banks fail in the balance-sheet model, by name and by group.

Sun and Chan-Lau's Table 8 and Figure 18, and their Table 1 and Figure 17.
"""

import numpy as np
import pandas as pd

from netcore.analyses.answer import MONEY, Column, Picture, Table
from netcore.analyses.groups import NO_GROUP, groups_of
from netcore.analyses.leaders import highest
from netcore.contagion.causes import MOST_NAMED, Causes
from netcore.contagion.scenarios import NO_TRIGGER
from netcore.errors import InputError
from netcore.network import OUTSIDE, Network
from netcore.words import count, noun, percent

CAUSE_LABELS = {"common": "Common shock", "credit": "Credit", "funding": "Funding"}
NO_GROUPS = (
    "No bank has a group in these data. Add a column “group” to the table of banks, or try "
    "synthetic-groups."
)
_MOST_TRIGGERS = 17
_MOST_BANKS = 25
_MOST_GROUPS = 6
_MOST_LISTED = 1000


def trigger_names(network: Network) -> dict[str, str]:
    return {NO_TRIGGER: "No trigger", **network.labels}


def first_failures(failures: pd.DataFrame, order: pd.Index) -> pd.DataFrame:
    """All of them if they are few. Otherwise, those that head the table."""
    if len(failures) <= _MOST_LISTED:
        return failures
    rows = _without_repeats(failures)
    triggers = rows["trigger"].cat
    place = order.get_indexer(triggers.categories).astype(np.int32)[triggers.codes]
    last = np.searchsorted(np.bincount(place).cumsum(), _MOST_LISTED)
    rows = rows[place <= last]
    return rows.iloc[np.lexsort((rows["round"], place[place <= last]))[:_MOST_LISTED]]


def insist_on_room(failures: int) -> None:
    if failures > MOST_NAMED:
        raise InputError(
            f"There are {failures:,} failures over all triggers, and a file may list "
            f"{MOST_NAMED:,}. Their counts are in the table by round and cause."
        )


def failures_table(causes: Causes, network: Network, order: pd.Index) -> Table:
    """`order` is that of the triggers, the worst first. `causes` may hold only `first_failures`."""

    def shown() -> pd.DataFrame:
        rows = _named(_without_repeats(causes.failures), network, order)
        return rows.assign(cause=rows["cause"].map(CAUSE_LABELS))

    columns = {
        "trigger_name": Column("Trigger"),
        "round": Column("Round"),
        "name": Column("Fails"),
        "cause": Column("Cause"),
    }
    if has_groups(network):
        columns["group"] = Column("Its group")
    notes = []
    counts = causes.by_round
    if counts["common"].any():
        in_file = "; the download has them under each" if causes.count <= MOST_NAMED else ""
        notes.append(f"Those that fail with no trigger are listed once{in_file}.")
    alone = counts.loc[counts.index == NO_TRIGGER, "common"].sum()
    listed = alone + counts[["credit", "funding"]].to_numpy().sum()
    if listed > _MOST_LISTED:
        notes.append(f"These are the first {_MOST_LISTED:,} of {listed:,}.")
    return Table(
        f"Which {noun(network)}s fail, by round and cause",
        shown,
        columns | {"assets_pct": Column("Its share of all assets", "%", 2)},
        read="A row for each trigger and each failure that follows it. As in the paper, the "
        "trigger fails together with the common shock.",
        note=" ".join(notes),
        whole=lambda: _named(causes.failures, network, order),
    )


def _without_repeats(failures: pd.DataFrame) -> pd.DataFrame:
    return failures[(failures["cause"] != "common") | (failures["trigger"] == NO_TRIGGER)]


def _named(failures: pd.DataFrame, network: Network, order: pd.Index) -> pd.DataFrame:
    rows = failures.astype({"trigger": "str", "id": "str", "cause": "str"})
    rows = rows.iloc[np.lexsort((rows["round"], order.get_indexer(rows["trigger"])))]
    return rows.assign(
        trigger_name=rows["trigger"].map(trigger_names(network)),
        name=rows["id"].map(network.labels),
        group=rows["id"].map(groups_of(network)),
        assets_pct=rows["id"].map(_shares_pct(network)),
    ).reset_index(drop=True)


def _shares_pct(network: Network) -> pd.Series:
    assets = network.nodes["total_assets"]
    return 100 * assets / (assets.sum() or np.nan)


def failures_picture(causes: Causes, network: Network, order: pd.Index) -> Picture:
    """Its rows are those of the table, for the worst triggers and those that fail most often."""
    title = "Who fails after each trigger, and in which round"
    every = _without_repeats(causes.failures)
    if every.empty:
        return Picture(title)
    harmful = order[order.isin(every["trigger"].unique())]
    rows = _named(every[every["trigger"].isin(harmful[:_MOST_TRIGGERS])], network, order)
    banks = rows["id"].value_counts().index[:_MOST_BANKS]
    note = "Triggers that bring down no other are left out."
    if len(harmful) > _MOST_TRIGGERS or len(banks) < causes.victims:
        shown = harmful[:_MOST_TRIGGERS].drop(NO_TRIGGER, errors="ignore")
        note = (
            f"{count(len(shown), 'trigger')}, by the assets destroyed, and {len(banks):,} of the "
            f"{causes.victims:,} that fail."
        )
        if causes.count <= MOST_NAMED:
            note += " The table's download has all."
    return Picture(
        title,
        rows[rows["id"].isin(banks)],
        read="A row is a trigger, and a column one that fails. The figure is the round, and the "
        "colour the cause. Those that fail with no trigger are marked in that row alone.",
        note=note,
    )


def has_groups(network: Network) -> bool:
    return bool((groups_of(network) != "").any())


def group_labels(network: Network) -> pd.Series:
    return groups_of(network).replace("", NO_GROUP)


def groups_table(network: Network) -> Table:
    nodes = network.nodes.assign(group=group_labels(network), share=_shares_pct(network))
    nodes = nodes.assign(is_bank=nodes.index != OUTSIDE)
    rows = nodes.groupby("group").agg(
        banks=("is_bank", "sum"), total_assets=("total_assets", "sum"), assets_pct=("share", "sum")
    )
    rows = rows.sort_values("total_assets", ascending=False, kind="stable")
    columns = {
        "group": Column("Group"),
        "banks": Column(f"{noun(network).capitalize()}s"),
        "total_assets": Column("Total assets", MONEY),
        "assets_pct": Column("Share of all assets", "%", 2),
    }
    return Table("Assets by group", rows, columns)


def destroyed_table(causes: Causes, network: Network, order: pd.Index) -> Table:
    rows = causes.by_group
    rows = rows.iloc[np.argsort(order.get_indexer(rows["trigger"]), kind="stable")]
    rows.insert(1, "name", rows["trigger"].map(trigger_names(network)))
    shares = {f"{cause}_pct": Column(label, "%") for cause, label in CAUSE_LABELS.items()}
    return Table(
        "Assets destroyed, by group",
        rows.reset_index(drop=True),
        {"name": Column("Trigger"), "group": Column("Group"), **shares},
        read="Each figure is a share of all assets, not of the group's. The trigger's own are not "
        "counted, and a group in which none fails has no row.",
    )


def groups_picture(causes: Causes, network: Network) -> Picture:
    """With no rows, `says` why."""
    title = "Assets destroyed by funding losses, by group"
    if not (causes.assets["funding_pct"] > 0).any():
        return Picture(title, says="Funding losses destroy no assets after any trigger.")
    rows = causes.by_group.pivot(index="trigger", columns="group", values="funding_pct")
    sizes = groups_table(network).rows
    rows = rows.reindex(columns=sizes.index).fillna(0)
    says = _hardest_hit(rows.sum(), sizes["assets_pct"])
    rows = rows.rename(columns=lambda group: f"{group} ({sizes.at[group, 'banks']:,})")
    if rows.shape[1] > _MOST_GROUPS:
        kept = rows.sum().nlargest(_MOST_GROUPS - 1).index
        rows = rows[kept].assign(**{"Other groups": rows.drop(columns=kept).sum(axis=1)})
    totals = rows.sum(axis=1)
    harmful = totals[totals > 0].sort_values(ascending=False, kind="stable").index
    rows = rows.loc[harmful[:_MOST_TRIGGERS]]
    rows.insert(0, "name", rows.index.map(trigger_names(network)))
    is_cut = len(rows) < len(harmful)
    return Picture(
        title,
        rows,
        axis="Assets of those that funding losses bring down (% of all assets)",
        read="A bar is a trigger. The figure beside a group is its number of members.",
        says=says,
        note=f"{len(rows)} of the {len(harmful):,} triggers that do so." if is_cut else "",
    )


def _hardest_hit(destroyed: pd.Series, assets_pct: pd.Series) -> str:
    """Beside its size, since the largest group would lose most by that alone."""
    top = highest(destroyed)
    if not top or top.is_tie or len(destroyed) == 1 or top.ids == (NO_GROUP,):
        return ""
    (group,) = top.ids
    return (
        f"“{group}” holds {percent(assets_pct[group])} of all assets and, summed over all "
        f"triggers, {percent(100 * top.value / destroyed.sum())} of those that funding losses "
        "destroy."
    )
