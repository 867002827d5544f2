"""Who is systemic and who is vulnerable, in words. `rows` are those of `ranked`, for any model."""

import pandas as pd

from netcore.analyses.cascade.sentences import joined, left_standing, nobody_left
from netcore.analyses.leaders import highest
from netcore.analyses.scenario_words import baseline_sentence
from netcore.analyses.unjudged import but_unjudged, is_unjudged, unjudged
from netcore.contagion.result import Contagion
from netcore.words import count, noun, percent


def rankings_sentence(result: Contagion, rows: pd.DataFrame) -> str:
    if degenerate := _nobody_to_follow(result, rows):
        return joined(baseline_sentence(result), degenerate)
    parts = (systemic_sentence(result, rows), _vulnerable(result, rows))
    return joined(baseline_sentence(result), *parts)


def systemic_sentence(result: Contagion, rows: pd.DataFrame) -> str:
    if degenerate := _nobody_to_follow(result, rows):
        return degenerate
    if rows["induced_failures"].any():
        return _who_spreads(result, rows["induced_failures"])
    return joined(nothing_spreads(result), _costliest(result, rows["capital_lost_pct"]))


def vulnerable_sentence(result: Contagion, rows: pd.DataFrame) -> str:
    """One with no capital figure may be the most vulnerable of all, so they come first."""
    if degenerate := _nobody_to_follow(result, rows):
        return degenerate
    unknown = unjudged(result.network)
    return joined(f"{unknown}." if unknown else "", _vulnerable(result, rows))


def nothing_spreads(result: Contagion) -> str:
    """Where many have failed already, that says little, so it says how many are left."""
    network = result.network
    thing = noun(network)
    but = but_unjudged(network)
    if result.fails_anyway:
        left = count(len(left_standing(result)), thing)
        return f"Of the {left} left standing, none would bring down another{but}."
    return f"No single {thing}'s failure brings down another{but}."


def _nobody_to_follow(result: Contagion, rows: pd.DataFrame) -> str:
    network = result.network
    thing = noun(network)
    if len(network) == 1:
        return f"There is only one {thing}, so its failure brings down no other."
    left = left_standing(result)
    is_last = bool(result.fails_anyway) and len(left) == 1 and not is_unjudged(network).any()
    if is_last and not rows["induced_failures"].any():
        return f"Only {network.labels[left[0]]} is left standing, so there is no ranking to make."
    return nobody_left(result)


def _who_spreads(result: Contagion, induced: pd.Series) -> str:
    network = result.network
    every = count(len(induced), noun(network))
    but = but_unjudged(network)
    worst = highest(induced)
    names = worst.names(network.labels)
    spreading = int((induced > 0).sum())
    if worst.is_everyone:
        return f"Any of the {every} would bring down {count(worst.value, 'other')} by failing{but}."
    if spreading == 1:
        others = count(worst.value, "other")
        return f"Of {every}, only {names} would spread failure, bringing down {others}{but}."
    opening = f"{spreading:,} of {every} would bring down others{but}."
    if spreading == len(worst.ids):
        return f"{opening} {names} each bring down {worst.value:,.0f}."
    return (
        f"{opening} {names} {worst.verb('brings', 'each bring')} down the most: {worst.value:,.0f}."
    )


def _costliest(result: Contagion, lost: pd.Series) -> str:
    worst = highest(lost)
    if not worst:
        return ""
    share = f"{percent(worst.value)} of all capital, without the trigger's own"
    if worst.is_everyone:
        return f"Each costs the others the same: {share}."
    names = worst.names(result.network.labels)
    return f"{names} {worst.verb('costs', 'each cost')} the others most: {share}."


def _vulnerable(result: Contagion, rows: pd.DataFrame) -> str:
    if rows["absolute_hazard"].any():
        return f"{_who_falls(result, rows)}."
    opening = f"{_every_survivor(result)} survives the failure of any other."
    weakest = highest(rows["mean_loss_pct"])
    if not weakest:
        return opening
    lost = percent(weakest.value)
    if weakest.is_everyone:
        return f"{opening} Each loses {lost} of its capital, on average over the triggers."
    names = weakest.names(result.network.labels)
    return (
        f"{opening} {names} {weakest.verb('loses', 'each lose')} most to the others: {lost} of "
        f"{weakest.verb('its', 'their')} capital, on average over the triggers."
    )


def _who_falls(result: Contagion, rows: pd.DataFrame) -> str:
    network = result.network
    thing = noun(network)
    weakest = highest(rows["absolute_hazard"])
    names = weakest.names(network.labels)
    spreading = tuple(rows.index[rows["induced_failures"] > 0])
    if len(spreading) == 1:
        other = f"other {thing}" if network.has_more_names else "other"
        return f"{names} would fall with {network.labels[spreading[0]]}, and with no {other}"
    if weakest.value == 1:
        return f"{names} can each be brought down by one other {thing}, and none by more"
    triggers = f"the failure of any one of {count(weakest.value, 'other')}"
    if weakest.is_everyone:
        return f"All are equally vulnerable: each would fall with {triggers}"
    is_most = weakest.verb("is the most vulnerable: it", "are the most vulnerable: each")
    return f"{names} {is_most} would fall with {triggers}"


def _every_survivor(result: Contagion) -> str:
    network = result.network
    known = " whose capital is known" if is_unjudged(network).any() else ""
    if result.fails_anyway:
        return f"Each of the {len(left_standing(result)):,} left standing{known}"
    return f"Every {noun(network)}{known}"
