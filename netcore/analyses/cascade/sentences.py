"""What triggers add to the baseline, in words. The sentences serve any model."""

import numpy as np
import pandas as pd

from netcore.analyses.scenario_words import (
    baseline_sentence,
    causes_sentence,
    has_baseline,
)
from netcore.contagion.result import Contagion
from netcore.errors import listed
from netcore.network import OUTSIDE, Network
from netcore.words import count, noun, percent

_MOST_NAMED = 3
_TIE_DIGITS = 9


def scenario_sentence(result: Contagion, triggers: tuple[str, ...], beside: str = "") -> str:
    """Who fails anyway comes first, or a reader would stop at "brings down no other"."""
    if not triggers:
        return _alone(result)
    idle = [node for node in triggers if node in result.fails_anyway]
    parts = []
    if len(idle) < len(triggers):
        parts.append(_added(result, triggers))
    if idle:
        verbs = ("fails", "adds") if len(idle) == 1 else ("fail", "add")
        parts.append(
            f"{_names(result.network, idle)} {verbs[0]} anyway, and so {verbs[1]} nothing as a "
            "trigger."
        )
    return joined(baseline_sentence(result), *parts, beside)


def joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def failure_of(network: Network, triggers: tuple[str, ...]) -> str:
    """The subject of a sentence, such as "Italy's failure"."""
    names = [network.labels[node] for node in triggers]
    if len(names) > 1:
        return f"The failure of {listed(names, 4)}"
    ending = "'" if names[0].endswith("s") else "'s"
    return f"{names[0]}{ending} failure"


def _alone(result: Contagion) -> str:
    network = result.network
    subject = "The common shock alone" if network.scenario_losses is None else "The scenario alone"
    if network.scenario_losses is not None and result.has_common_shock:
        subject = "With the model's own shock, the scenario"
    if not result.fails_anyway:
        return _nobody_follows(result, f"{subject} brings down no {noun(network)}", further=False)
    row = result.summary.iloc[0]
    fallen = count(row["induced_failures"], noun(network))
    share = row["failed_capital_pct"]
    capital = "" if np.isnan(share) else f", with {percent(share)} of all capital"
    names = listed([network.labels[node] for ids in result.path() for node in ids], 6)
    return f"{subject} brings down {fallen} in {count(row['rounds'], 'round')}{capital}: {names}."


def _added(result: Contagion, triggers: tuple[str, ...]) -> str:
    network = result.network
    subject = failure_of(network, triggers)
    row = result.summary.iloc[0]
    if not row["induced_failures"]:
        opening = f"{subject} brings down no other {noun(network)}"
        return _nobody_follows(result, opening, further=has_baseline(result))
    fallen = count(row["induced_failures"], f"more {noun(network)}")
    capital = _failed_capital(network, triggers, row["failed_capital_pct"])
    sentence = f"{subject} brings down {fallen} in {count(row['rounds'], 'round')}{capital}."
    if not result.applied:
        return sentence
    outcome = result.outcome()
    followers = outcome[outcome["failed_round"] > 0]
    first = network.labels[followers.index[0]]
    return f"{sentence} {causes_sentence(followers['cause'], first)}"


def _failed_capital(network: Network, triggers: tuple[str, ...], share: float) -> str:
    if np.isnan(share):
        return ""
    whose = "the trigger's own" if len(triggers) == 1 else "the triggers' own"
    unknown = np.isnan(network.capital[network.positions(triggers)])
    if unknown.all():
        return f", with {percent(share)} of all capital, without {whose}, which is unknown"
    where = " where it is known" if unknown.any() else ""
    return f", with {percent(share)} of all capital, {whose} included{where}"


def _nobody_follows(result: Contagion, opening: str, further: bool) -> str:
    network = result.network
    outcome = result.outcome()
    survivors = outcome[outcome["failed_round"].isna()]
    hardest, loss = _highest(survivors["added_loss_pct"])
    if hardest:
        verbs = ("is", "loses") if len(hardest) == 1 else ("are", "each loses")
        return (
            f"{opening}. {_names(network, hardest)} {verbs[0]} hit hardest, and {verbs[1]} "
            f"{'a further ' if further else ''}{percent(loss)} of its capital."
        )
    if survivors.empty:
        return f"{opening}."
    if survivors["capital"].drop(OUTSIDE, errors="ignore").isna().any():
        return f"{opening}, and costs nothing to any survivor whose capital is known."
    whom = "no survivor" if result.fails_anyway else "none of them"
    return f"{opening}, and costs {whom} any {'more ' if further else ''}capital."


def rankings_sentence(result: Contagion, rows: pd.DataFrame) -> str:
    """`rows` are those of `ranked`, here and below."""
    if len(result.network) == 1 or _all_fail_anyway(result):
        return joined(baseline_sentence(result), systemic_sentence(result, rows))
    parts = (systemic_sentence(result, rows), vulnerable_sentence(result, rows))
    return joined(baseline_sentence(result), *parts)


def systemic_sentence(result: Contagion, rows: pd.DataFrame) -> str:
    network = result.network
    thing = noun(network)
    if degenerate := _nobody_to_follow(result):
        return degenerate
    induced = rows["induced_failures"]
    if induced.any():
        worst, most = _highest(induced)
        verb = "brings" if len(worst) == 1 else "each bring"
        return (
            f"{(induced > 0).sum():,} of {count(len(rows), thing)} would bring down others. "
            f"{_names(network, worst)} {verb} down the most: {most:,.0f}."
        )
    opening = f"No single {thing}'s failure brings down another."
    worst, most = _highest(rows["capital_lost_pct"])
    if not worst:
        return opening
    verb = "costs" if len(worst) == 1 else "each cost"
    return (
        f"{opening} {_names(network, worst)} {verb} the others most: {percent(most)} of all "
        "capital, without the trigger's own."
    )


def vulnerable_sentence(result: Contagion, rows: pd.DataFrame) -> str:
    network = result.network
    if degenerate := _nobody_to_follow(result):
        return degenerate
    weakest, most = _highest(rows["absolute_hazard"])
    if weakest:
        verb = "is" if len(weakest) == 1 else "are"
        return (
            f"{_names(network, weakest)} {verb} the most vulnerable, failing after {most:,.0f} of "
            f"the {count(len(rows) - 1, 'other trigger')}."
        )
    opening = f"{_every_survivor(result)} survives the failure of any other."
    weakest, most = _highest(rows["mean_loss_pct"])
    if not weakest:
        return opening
    verb = "loses" if len(weakest) == 1 else "each lose"
    return (
        f"{opening} {_names(network, weakest)} {verb} most to the others: {percent(most)} of "
        f"{'its' if len(weakest) == 1 else 'their'} capital, on average over the triggers."
    )


def _every_survivor(result: Contagion) -> str:
    network = result.network
    every = "Apart from those that fail anyway, every" if result.fails_anyway else "Every"
    if (np.isnan(network.capital) & (network.nodes.index != OUTSIDE)).any():
        return f"{every} {noun(network)} whose capital is known"
    return f"{every} {noun(network)}"


def _nobody_to_follow(result: Contagion) -> str:
    thing = noun(result.network)
    if len(result.network) == 1:
        return f"There is only one {thing}, so its failure brings down no other."
    if _all_fail_anyway(result):
        return f"No {thing} is left for a trigger to bring down."
    return ""


def _all_fail_anyway(result: Contagion) -> bool:
    """All that can, that is: one whose capital is unknown never does."""
    return len(result.fails_anyway) == np.isfinite(result.network.capital).sum() > 0


def _highest(values: pd.Series) -> tuple[list[str], float]:
    """The ids that tie for the highest value, and that value; nobody unless it is above zero."""
    rounded = values.round(_TIE_DIGITS)
    if not (rounded > 0).any():
        return [], 0
    return rounded.index[rounded == rounded.max()].tolist(), values.max()


def _names(network: Network, nodes: list[str]) -> str:
    return listed([network.labels[node] for node in nodes], _MOST_NAMED)
