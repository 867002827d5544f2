"""What may be said of a fitted curve: only the slopes and turns that the data bear out."""

from typing import NamedTuple

import pandas as pd
import scipy  # which imports its slow parts when they are first used

from netcore.analyses.crises.specifications import main_variable
from netcore.crises.design import YEARS
from netcore.crises.fitted import Probit
from netcore.crises.inference import FEWEST_COUNTRIES, SIGNIFICANCE
from netcore.crises.names import label_of, slug
from netcore.crises.panel import Panel
from netcore.crises.probit import probit
from netcore.errors import KnockonError
from netcore.words import count, number

_CAUSE = "That is an association, not a cause."
_WAVES_P_VALUE = 0.01


class Judged(NamedTuple):
    """A fit, with the turns and the test of its main variable, which take further fits.

    A link `is_only_of_waves` if crises bunch in years, and it goes once each year has a dummy.
    """

    fit: Probit
    turns: pd.DataFrame
    flat_p_value: float
    is_only_of_waves: bool = False


def judged(panel: Panel, terms: tuple[str, ...], outcome: str, pooled: bool) -> Judged:
    fit = probit(panel, terms, outcome, pooled)
    if not fit.variables:
        return Judged(fit, pd.DataFrame(), 1)
    variable = main_variable(fit.variables)
    found = Judged(fit, fit.turning_points(variable), fit.flat_p_value(variable))
    if _shows_a_link(found) and has_waves(panel, terms, outcome):
        return _within_years(found, panel, terms, outcome)
    return found


def has_waves(panel: Panel, terms: tuple[str, ...], outcome: str) -> bool:
    """Errors clustered by country take countries as independent, which waves of crises are not."""
    if YEARS in map(slug, terms):
        return False
    by_year = pd.crosstab(panel.column("year"), panel.column(outcome))
    return bool(scipy.stats.chi2_contingency(by_year).pvalue < _WAVES_P_VALUE)


def _shows_a_link(found: Judged) -> bool:
    return bool(found.flat_p_value < SIGNIFICANCE or found.turns["significant"].any())


def _within_years(found: Judged, panel: Panel, terms: tuple[str, ...], outcome: str) -> Judged:
    """Keeps only what a pooled fit with a dummy for each year bears out."""
    unproved = found.turns.assign(
        significant=False, significant_before=False, significant_after=False
    )
    try:
        check = judged(panel, (*terms, YEARS), outcome, pooled=True)
    except KnockonError:  # the variable may move with the year alone
        return found._replace(turns=unproved, is_only_of_waves=True)
    if not _shows_a_link(check):
        return found._replace(turns=unproved, is_only_of_waves=True)
    kinds = check.turns.loc[check.turns["significant"], "kind"]
    is_borne_out = ~found.turns["significant"] | found.turns["kind"].isin(kinds)
    return found if is_borne_out.all() else found._replace(turns=unproved)


def why_unreliable(fit: Probit) -> str:
    """Why no test of this fit counts; empty if they do."""
    countries = fit.statistics["countries"]
    if countries < FEWEST_COUNTRIES:
        return (
            f"Crises last for years, so it takes {FEWEST_COUNTRIES} countries to tell, and the "
            f"sample has {count(countries, 'country', 'countries')}."
        )
    return fit.small_sample_note


def sentence_of(found: Judged) -> str:
    fit, turns, p_value, _ = found
    if not fit.variables:
        return "The model has no variable, so it says nothing of interconnectedness."
    variable = main_variable(fit.variables)
    name = label_of(variable.removesuffix("_lag")).lower()
    if reason := why_unreliable(fit):
        return f"The data cannot show how the chance of a crisis varies with {name}. {reason}"
    if found.is_only_of_waves:
        return (
            f"The data show no clear link between {name} and the chance of a crisis. Crises came "
            "in waves, and among countries in the same year no link can be shown."
        )
    if not _shows_a_link(found):
        return (
            f"The data show no clear link between {name} and the chance of a crisis. "
            f"The curve cannot be told from a flat line (p = {p_value:.2f})."
        )
    if turns.empty:
        curve = fit.curve(variable)["probability_pct"]
        way = "rises" if curve.iloc[-1] > curve.iloc[0] else "falls"
        return f"The chance of a crisis {way} with {name}. {_CAUSE}"
    return f"The chance of a crisis {_course(turns, name)} {_CAUSE}"


def _course(turns: pd.DataFrame, name: str) -> str:
    """The stretches whose slope is significant, in order, and a word on the others."""
    places = [f"{number(at)} (percentile {share:.0f})" for at, share in turns["percentile"].items()]
    ways = ["falls" if kind == "minimum" else "rises" for kind in turns["kind"]]
    ways.append("rises" if ways[-1] == "falls" else "falls")
    borne_out = [turns["significant_before"].iloc[0], *turns["significant_after"]]
    shown = [i for i, significant in enumerate(borne_out) if significant]
    if not shown:
        return f"varies with {name}, but the data establish neither a direction nor a turn."

    course = ""
    for i in shown:
        follows_on = i - 1 in shown
        if not course:
            course = f"{ways[i]} with {name}"
        elif follows_on:
            course += f", and then {ways[i]}"
        else:
            course += f", and {ways[i]}"
        if i > 0 and not follows_on:
            course += f" above {places[i - 1]}"
        if i < len(places):
            course += f" up to {places[i]}"
    if all(borne_out):
        return f"{course}."
    other = "other " if turns["significant"].any() else ""
    return f"{course}. Elsewhere its slope is unclear, so no {other}turning point is established."


def note_on_turns(turns: pd.DataFrame) -> str:
    notes = []
    for at, turn in turns.iterrows():
        if turn["significant"]:
            notes.append(f"A {turn['kind']} at {number(at)}, percentile {turn['percentile']:.0f}.")
        else:
            notes.append(
                f"The bend at {number(at)} is not a finding: that needs a significant slope on "
                "both sides."
            )
    return " ".join(notes)
