"""What a module map says, in plain sentences."""

import pandas as pd

from netcore.errors import listed
from netcore.modules.history import History
from netcore.modules.map import ModuleMap
from netcore.words import count, number, percent

_SIZEABLE_PCT = 3


def members_of(found: ModuleMap, module: int, most: int = 4) -> str:
    arms = found.arms
    shares = arms[arms["module"] == module].groupby("id")["prestige_pct"].sum()
    order = shares.sort_values(ascending=False, kind="stable").index
    return listed((found.network.labels[node] for node in order), most)


def largest_sentence(found: ModuleMap) -> str:
    active = found.summary[found.summary["prestige_pct"] > 0]
    if active.empty:
        return "There are no links in this period, so stress cannot flow."
    top = active.iloc[0]
    when = f"In {found.network.period} the" if found.network.period[:1].isdigit() else "The"
    return (
        f"{when} largest of {count(len(active), 'module')} is {members_of(found, 0)}. It holds "
        f"{percent(top['prestige_pct'])} of the stress, {odds(top)}."
    )


def odds(module: pd.Series) -> str:
    if not module["exit_pct"]:
        return "which never leaves it"
    return f"with odds of {number(round(module['stay_odds'], 1))} to 1 that it stays"


def leaks(found: ModuleMap) -> pd.Series:
    """The percentage of its stress that each module loses at a step, the most first.

    Small modules all leak about half, so only sizeable ones are listed.
    """
    table = found.summary
    sizeable = table[table["prestige_pct"] >= min(_SIZEABLE_PCT, table["prestige_pct"].max())]
    shares = (100 * sizeable["exit_pct"] / sizeable["prestige_pct"]).dropna().round(9)
    return shares.sort_values(ascending=False, kind="stable")


def leakiest_sentence(found: ModuleMap) -> str:
    if not (leak := leaks(found)).any():
        return "No stress leaves the larger modules."
    return (
        f"Of the larger modules, that of {members_of(found, leak.idxmax(), 3)} leaks most: "
        f"{percent(leak.max())} of the stress in it leaves at each step."
    )


def reporting(history: History) -> dict[str, str]:
    """Who starts and who stops lending, in each period in which anyone does."""
    marks = {}
    for period, change in history.lender_changes.items():
        parts = []
        if change.started:
            parts.append(f"Starts: {listed(change.started, 5)}")
        if change.stopped:
            parts.append(f"Stops: {listed(change.stopped, 5)}")
        marks[period] = ". ".join(parts)
    return marks


def changes(history: History) -> pd.DataFrame:
    """The paper's Table 2: the first period, and each in which membership changed."""
    marks = reporting(history)
    rows: list[dict[str, str]] = []
    before: dict[str, str] = {}
    for period, modules in history.table.groupby("period", sort=False):
        groups = modules[modules["ids"].map(len) > 1]
        now = dict(zip(groups["members"], groups["names"], strict=True))
        if not rows:
            before = now
        elif now.keys() == before.keys():
            continue
        formed = [names for members, names in now.items() if members not in before]
        ended = [names for members, names in before.items() if members not in now]
        rows.append(
            {
                "period": period,
                "modules": "; ".join(now.values()) or "Every node alone",
                "formed": "; ".join(formed),
                "ended": "; ".join(ended),
                "reporting": marks.get(period, ""),
            }
        )
        before = now
    return pd.DataFrame(rows)
