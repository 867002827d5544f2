"""The words that several answers about modules share."""

import numpy as np
import pandas as pd

from netcore.analyses.answer import Column
from netcore.errors import listed
from netcore.modules.history import LenderChange
from netcore.modules.map import ModuleMap
from netcore.words import count, number, percent

NO_LINKS = "There are no links in this period, so stress cannot flow."
READ = (
    "Imagine stress passing at random along claims. A module is a group in which it stays for "
    "long, so its members would have to act together. "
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


def members_of(found: ModuleMap, module: int, most: int = 4) -> str:
    """The names in a module, the most prestigious first."""
    arms = found.arms[found.arms["module"] == module]
    prestige_pct = arms.groupby("id")["prestige_pct"].sum()
    order = prestige_pct.sort_values(ascending=False, kind="stable").index
    return listed((found.network.labels[node] for node in order), most)


def holding(module: pd.Series) -> str:
    """What a row of a summary says."""
    holds = f"It holds {percent(module['prestige_pct'])} of the stress"
    if not module["exit_pct"]:
        return f"{holds}, which never leaves it."
    return f"{holds}, with odds of {number(round(module['stay_odds'], 1))} to 1 that it stays."


def largest_sentence(found: ModuleMap) -> str:
    linked = found.summary[found.summary["prestige_pct"] > 0]
    if linked.empty:
        return NO_LINKS
    period = found.network.period
    opening = f"In {period} the" if period[:1].isdigit() else "The"
    return (
        f"{opening} largest of {count(len(linked), 'module')} is {members_of(found, 0)}. "
        f"{holding(linked.iloc[0])}{tie(linked['prestige_pct'], 'module')}"
    )


def tie(ranking: pd.Series, thing: str) -> str:
    """What to add to a sentence about the first of a ranking, if others equal it."""
    others = np.isclose(ranking.iloc[1:], ranking.iloc[0], rtol=1e-9).sum()
    if not others:
        return ""
    return f" It ties with {count(others, f'other {thing}')}."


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
