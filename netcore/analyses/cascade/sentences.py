"""What triggers add to the baseline, in words. The sentences serve any model."""

from itertools import compress

import numpy as np
import pandas as pd

from netcore.analyses.leaders import highest
from netcore.analyses.scenario_words import (
    baseline_sentence,
    causes_sentence,
    has_baseline,
)
from netcore.analyses.unjudged import but_unjudged, is_unjudged
from netcore.contagion.kernel import known_capital
from netcore.contagion.result import Contagion, outcome_columns, summary_columns
from netcore.errors import listed
from netcore.network import Network
from netcore.words import count, noun, percent

_MOST_NAMED = 3


def scenario_sentence(result: Contagion, triggers: tuple[str, ...], beside: str = "") -> str:
    """Who fails anyway comes first, or a reader would stop at "brings down no other"."""
    if not triggers:
        return _alone(result)
    if nobody_left(result):
        return joined(baseline_sentence(result), nobody_left(result), beside)
    anyway = set(result.fails_anyway)
    idle = [node for node in triggers if node in anyway]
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
        opening = f"{subject} brings down no {noun(network)}"
        return _nobody_follows(result, opening, but_unjudged(network), further=False)
    row = result.summary.iloc[0]
    fallen = count(row["induced_failures"], noun(network))
    share = row["failed_capital_pct"]
    capital = "" if np.isnan(share) else f", with {percent(share)} of all capital"
    names = listed([network.labels[node] for ids in result.path() for node in ids], 6)
    return f"{subject} brings down {fallen} in {count(row['rounds'], 'round')}{capital}: {names}."


def _added(result: Contagion, triggers: tuple[str, ...]) -> str:
    network = result.network
    thing = noun(network)
    subject = failure_of(network, triggers)
    summary = summary_columns(result)
    (induced,) = summary["induced_failures"]
    but = _but_unjudged_hit(result, triggers)
    is_of_a_bank = not network.is_outside[network.positions(triggers)].all()
    if not induced:
        opening = f"{subject} brings down no {'other ' if is_of_a_bank else ''}{thing}"
        if network.provenance.large_only:
            opening += " through the large exposures that are reported"
        if result.fails_anyway:
            left = len(set(left_standing(result)) - set(triggers))
            if not left:
                return f"{subject} finds no other {thing} left to bring down."
            whom = "the only other" if left == 1 else f"any of the {left:,} others"
            opening = f"{subject} does not bring down {whom} left standing"
        return _nobody_follows(result, opening, but, further=has_baseline(result))
    follows = outcome_columns(result)["failed_round"] > 0
    fallen = count(induced, f"more {thing}" if is_of_a_bank else thing)
    (share,) = summary["failed_capital_pct"]
    capital = _failed_capital(network, triggers, network.capital[follows], share)
    rounds = count(summary["rounds"][0], "round")
    sentence = f"{subject} brings down {fallen} in {rounds}{capital}{but}."
    if not result.applied:
        return sentence
    followers = result.outcome()[follows]
    first = network.labels[followers.index[0]]
    return f"{sentence} {causes_sentence(followers, first)}"


def _but_unjudged_hit(result: Contagion, triggers: tuple[str, ...]) -> str:
    """Those with no capital figure that lose by it may follow, for all that is known."""
    network = result.network
    unknown = is_unjudged(network)
    if not unknown.any():
        return ""
    unknown = unknown & ~network.index.isin(triggers)
    is_hit = result.outcome()["loss"] > result.baseline.outcome()["loss"]
    if not (hit := (is_hit & unknown).sum()):
        return ""
    return f", but {hit:,} that it hits cannot be judged, for want of a capital figure"


def _failed_capital(
    network: Network, triggers: tuple[str, ...], followers: np.ndarray, share: float
) -> str:
    """The followers' share comes first: the trigger's own capital is no part of contagion."""
    if np.isnan(share):
        return ""
    theirs = 100 * np.nansum(followers.clip(0)) / known_capital(network).sum()
    words = f", with {percent(theirs)} of all capital"
    if percent(share) == percent(theirs):
        return words
    whose = "the trigger's own" if len(triggers) == 1 else "the triggers' own"
    where = (
        ", where it is known"
        if np.isnan(network.capital[network.positions(triggers)]).any()
        else ""
    )
    return f"{words} ({percent(share)} with {whose}{where})"


def _nobody_follows(result: Contagion, opening: str, but: str, further: bool) -> str:
    if hardest := hardest_hit(result, further):
        return f"{opening}{but}. {hardest}"
    outcome = result.outcome()
    survivors = outcome[outcome["failed_round"].isna()]
    if but or survivors.empty:
        return f"{opening}{but}."
    if (is_unjudged(result.network) & outcome["failed_round"].isna()).any():
        return f"{opening}, and costs nothing to any survivor whose capital is known."
    whom = "no survivor" if result.fails_anyway else "none of them"
    return f"{opening}, and costs {whom} any {'more ' if further else ''}capital."


def hardest_hit(result: Contagion, further: bool) -> str:
    """Of the survivors of one scenario; "" if it costs them nothing."""
    outcome = outcome_columns(result)
    survives = np.isnan(outcome["failed_round"])
    survivors = pd.Index(list(compress(result.network.ids, survives)), dtype=object)
    losses = pd.Series(outcome["added_loss_pct"][survives], survivors)
    hardest = highest(losses)
    if not hardest:
        return ""
    loss = f"{'a further ' if further else ''}{percent(hardest.value)} of its capital"
    if not further:
        loss += on_the_edge(hardest.value)
    if hardest.is_tie and len(hardest.ids) == len(losses):
        return f"Each of the {len(losses):,} that survive loses {loss}."
    names = hardest.names(result.network.labels)
    return (
        f"{names} {hardest.verb('is hit hardest, and', 'are hit hardest, and each')} loses {loss}."
    )


def on_the_edge(loss_pct: float) -> str:
    """A survivor that loses all its capital must not be read as safe, nor as a slip."""
    return ", so that any further loss would fail it" if percent(loss_pct) == "100%" else ""


def left_standing(result: Contagion) -> list[str]:
    """The banks that outlast the run with no trigger."""
    gone = set(result.fails_anyway)
    return [node for node in result.network.nodes.index[result.network.is_bank] if node not in gone]


def nobody_left(result: Contagion) -> str:
    """Empty unless all fail anyway that can: one whose capital is unknown never does."""
    network = result.network
    if not len(result.fails_anyway) == np.isfinite(network.capital).sum() > 0:
        return ""
    return f"No {noun(network)} is left for a trigger to bring down{but_unjudged(network)}."


def _names(network: Network, nodes: list[str]) -> str:
    return listed([network.labels[node] for node in nodes], _MOST_NAMED)
