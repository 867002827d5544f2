"""The words that several answers about modules share."""

import pandas as pd

from netcore.analyses.answer import Column
from netcore.analyses.leaders import highest
from netcore.errors import listed
from netcore.modules.history import LenderChange
from netcore.modules.map import ModuleMap
from netcore.network import Network
from netcore.words import count, number, percent

NO_LINKS = "There are no links in this period, so stress cannot flow."
READ = (
    "Imagine stress passing at random along claims. A module is a group in which it stays for "
    "long. A search finds some in any network, so they mean something only if they beat chance. "
    "A disc's whole area is its prestige, the share of time that stress spends there, and the "
    "grey ring's area is its exit flow. The scale is the same in every period."
)
FIGURES = {
    "prestige_pct": Column("Prestige", "%"),
    "exit_pct": Column("Exit flow", "%"),
    "stay_odds": Column("Odds of staying, to 1", digits=1),
}
RANKED = {"rank": Column("Rank"), "names": Column("Members"), **FIGURES}
SUMMARY = {"period": Column("Period"), "members": Column("Members"), **FIGURES}
_MOST_LENDERS = 5


def ids_of(found: ModuleMap, module: int) -> list[str]:
    """Those in a module, the most prestigious first."""
    arms = found.arms[found.arms["module"] == module]
    prestige_pct = arms.groupby("id")["prestige_pct"].sum()
    return prestige_pct.sort_values(ascending=False, kind="stable").index.tolist()


def members_of(found: ModuleMap, module: int, most: int = 4) -> str:
    return listed((found.network.labels[node] for node in ids_of(found, module)), most)


def opening(network: Network) -> str:
    return f"In {network.period} the" if network.period[:1].isdigit() else "The"


def holding(module: pd.Series) -> str:
    """What a row of a summary says."""
    holds = f"It holds {percent(module['prestige_pct'])} of the stress"
    if not module["exit_pct"]:
        return f"{holds}, which never leaves it."
    return f"{holds}, with odds of {number(round(module['stay_odds'], 1))} to 1 that it stays."


def largest_sentence(found: ModuleMap) -> str:
    """Of a map with several modules."""
    linked = found.summary[found.summary["prestige_pct"] > 0]
    modules = count(len(linked), "module")
    start = opening(found.network)
    top = highest(linked["prestige_pct"])
    if top.is_tie:
        which = modules if top.is_everyone else f"{len(top.ids)} largest of {modules}"
        return f"{start} {which} each hold {percent(top.value)} of the stress."
    return f"{start} largest of {modules} is {members_of(found, 0)}. {holding(linked.iloc[0])}"


def nothing_to_hold(benchmark: str) -> str:
    return f"There are no links in {benchmark}, so it has no modules to hold fixed."


def who_changed(change: LenderChange) -> str:
    """Who starts and who stops lending."""
    parts = []
    if change.started:
        parts.append(f"Starts: {listed(change.started, _MOST_LENDERS)}")
    if change.stopped:
        parts.append(f"Stops: {listed(change.stopped, _MOST_LENDERS)}")
    return ". ".join(parts)
