"""What a contagion result says, as rankings and in plain sentences."""

import numpy as np
import pandas as pd

from netcore.contagion.result import Contagion
from netcore.errors import listed
from netcore.network import Network
from netcore.words import count, noun, percent

LABELS = {
    "name": "Name",
    "failed_capital_pct": "Failed capital (%)",
    "induced_failures": "Induced failures",
    "rounds": "Rounds",
    "absolute_hazard": "Absolute hazard",
    "hazard_rate_pct": "Hazard rate (%)",
}


def ranked(result: Contagion) -> pd.DataFrame:
    """The summary of every trigger in turn, with names, the most systemic first."""
    summary = result.summary
    columns = {
        "name": np.array(list(result.network.labels.values())),
        **{name: values.to_numpy() for name, values in summary.items()},
    }
    order = np.lexsort((-columns["failed_capital_pct"], -columns["induced_failures"]))
    return pd.DataFrame(
        {name: values[order] for name, values in columns.items()}, summary.index[order]
    )


def most_surprising(result: Contagion) -> str:
    """Of the triggers that spread furthest, the one that fails most capital for its own."""
    summary, capital = result.summary, result.network.capital
    induced = summary["induced_failures"].to_numpy()
    if not induced.any():
        return result.network.ids[int(np.argmax(result.network.borrowing))]
    leverage = summary["failed_capital_pct"].to_numpy() / np.where(capital > 0, capital, np.inf)
    return result.network.ids[int(np.argmax(np.where(induced >= induced.max() / 3, leverage, -1)))]


def failure_of(network: Network, triggers: tuple[str, ...]) -> str:
    names = [network.labels[node] for node in triggers]
    if len(names) != 1:
        return f"The failure of {listed(names, 4)}" if names else "The common shock alone"
    return f"{names[0]}'{'' if names[0].endswith('s') else 's'} failure"


def scenario_sentence(result: Contagion, triggers: tuple[str, ...]) -> str:
    """For a result of one scenario."""
    network, row, outcome = result.network, result.summary.iloc[0], result.outcome()
    subject, thing = failure_of(network, triggers), noun(network)
    if row["induced_failures"]:
        fallen = count(row["induced_failures"], f"more {thing}" if triggers else thing)
        return (
            f"{subject} brings down {fallen} in {count(row['rounds'], 'round')}, "
            f"with {percent(row['failed_capital_pct'])} of all capital."
        )
    losses = np.where(
        np.isnan(outcome["failed_round"].to_numpy()),
        np.nan_to_num(outcome["loss_pct"].to_numpy()),
        0,
    )
    start = f"{subject} brings down no {'other ' if triggers else ''}{thing}"
    if not (losses > 0).any():
        return f"{start}, and costs none of them any capital."
    hardest = network.labels[network.ids[losses.argmax()]]
    return f"{start}. {hardest} is hit hardest, and loses {percent(losses.max())} of its capital."


def systemic_sentence(result: Contagion) -> str:
    """For a result of every trigger in turn."""
    table, thing = ranked(result), noun(result.network)
    spreading, top = (table["induced_failures"] > 0).sum(), table.iloc[0]
    if not spreading:
        return f"No single {thing}'s failure brings down another."
    equal = table[table["induced_failures"] == top["induced_failures"]]
    who = f"{top['name']} brings" if len(equal) == 1 else f"{listed(equal['name'], 3)} each bring"
    return (
        f"{spreading:,} of {count(len(table), thing)} would bring down others. "
        f"{who} down the most: {top['induced_failures']:,}."
    )


def vulnerable_sentence(result: Contagion) -> str:
    table, others = ranked(result), len(result.network) - 1
    most = table["absolute_hazard"].max()
    if not most:
        return f"Every {noun(result.network)} survives the failure of any other."
    names = table.loc[table["absolute_hazard"] == most, "name"]
    who = f"{listed(names, 3)} {'is' if len(names) == 1 else 'are'} the most vulnerable"
    return f"{who}, failing after {most:,} of the {others:,} other triggers."


def side_by_side(before: Contagion, after: Contagion) -> pd.DataFrame:
    """Two runs of every trigger in turn, which may be of different networks; most changed first."""
    first, second = ranked(before), ranked(after)
    table = (
        first.drop(columns="name")
        .add_suffix("_before")
        .join(second.drop(columns="name").add_suffix("_after"), how="outer")
    )
    table.insert(0, "name", second["name"].combine_first(first["name"]))
    table["change"] = table["induced_failures_after"] - table["induced_failures_before"]
    order = np.lexsort(
        (-table["induced_failures_after"].fillna(0), -table["change"].abs().fillna(0))
    )
    return table.iloc[order]
