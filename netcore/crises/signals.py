"""The threshold search: the bands of two or three variables that miss the fewest crises."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd
from scipy.special import ndtr

from netcore.crises.design import binary
from netcore.crises.inference import FEWEST_COUNTRIES, SIGNIFICANCE
from netcore.crises.panel import Panel
from netcore.errors import InputError
from netcore.progress import Progress, silent

_MOST_VARIABLES = 8


@dataclass(frozen=True)
class Bands:
    """One variable's cut points, and which of the bins between them raise the signal."""

    variable: str
    cuts: np.ndarray
    chosen: np.ndarray

    def flags(self, rows: pd.DataFrame) -> np.ndarray:
        """Whether each row is in a chosen bin."""
        bins = np.searchsorted(self.cuts, rows[self.variable])
        return self.chosen[bins]

    @property
    def spans(self) -> list[tuple[float, float]]:
        """Each band runs from above its first value up to and including its second."""
        edges = np.concatenate([[-np.inf], self.cuts, [np.inf]])
        switches = np.diff(self.chosen.astype(int), prepend=0, append=0)
        starts = edges[switches > 0]
        ends = edges[switches < 0]
        return list(zip(starts, ends, strict=True))


Rule = list[Bands]
"""A row is flagged if every variable is in one of its bands."""


@dataclass(frozen=True, eq=False)
class Signals:
    """`errors` and `rules` are in the same order, best in sample first.

    `rows` were searched up to the year `hold_out`, and tested from it on.
    """

    errors: pd.DataFrame
    rules: list[Rule]
    rows: pd.DataFrame
    hold_out: int


def search_signals(
    panel: Panel,
    outcome: str,
    variables: Sequence[str],
    grid: int,
    hold_out: int | None,
    progress: Progress = silent,
) -> Signals:
    """The best rule for every pair and triple, on the rows that have all the variables.

    The first variable may have three thresholds, and the others two. They lie between `grid`
    quantile bins. Without `hold_out`, the last quarter of the years is held out.
    """
    if not 2 <= len(variables) <= _MOST_VARIABLES:
        raise InputError(f"The search takes from 2 to {_MOST_VARIABLES} variables.")
    columns = {name: panel.column(name) for name in (*variables, "year")}
    rows = pd.DataFrame(columns).assign(is_crisis=binary(panel, outcome)).dropna()
    if rows.empty:
        raise InputError("No row has a year, the outcome and every variable. Search fewer.")
    hold_out = hold_out or _start_of_last_quarter(rows["year"])
    in_sample = rows[rows["year"] < hold_out]
    held_out = rows[rows["year"] >= hold_out]
    if in_sample["is_crisis"].nunique() < 2:
        raise InputError(
            f"The rows before {hold_out} that have every variable need both crises and calm "
            "years. Hold out fewer years, or search fewer variables."
        )

    most_thresholds = dict.fromkeys(variables, 2) | {variables[0]: 3}
    subsets = [*combinations(variables, 2), *combinations(variables, 3)]
    rules = []
    for done, subset in enumerate(subsets):
        progress(done / len(subsets), "Searching for thresholds")
        thresholds = {name: most_thresholds[name] for name in subset}
        rules.append(best_rule(in_sample, thresholds, grid))

    fitted = pd.DataFrame(errors_of(rule, in_sample) for rule in rules)
    tested = pd.DataFrame(errors_of(rule, held_out) for rule in rules)
    errors = fitted.join(tested.add_prefix("held_out_"))
    errors.insert(0, "variables", [len(rule) for rule in rules])
    errors = errors.sort_values(["missed_pct", "false_alarms_pct", "variables"], kind="stable")
    ranked = [rules[i] for i in errors.index]
    verdicts = _verdicts(ranked, held_out, panel.rows.loc[held_out.index, "country"])
    return Signals(errors.reset_index(drop=True).join(verdicts), ranked, rows, hold_out)


def _verdicts(ranked: list[Rule], held_out: pd.DataFrame, countries: pd.Series) -> pd.DataFrame:
    """Each rule against chance, such that all together make a false claim 5% of the time.

    The best rule was chosen without the held-out years, so it has half of that 5% to itself.
    """
    verdicts = pd.DataFrame(against_chance(rule, held_out, countries) for rule in ranked)
    others = len(ranked) - 1
    if others:
        verdicts["held_out_p_value"] *= [2] + [2 * others] * others
    verdicts["held_out_p_value"] = verdicts["held_out_p_value"].clip(upper=1)
    return verdicts.assign(beats_chance=verdicts["held_out_p_value"] < SIGNIFICANCE)


def against_chance(rule: Rule, rows: pd.DataFrame, countries: pd.Series) -> dict[str, float]:
    """What flagging as many countries at random in each year would miss, and a one-sided p.

    A wave of crises is one event, hence the comparison within each year. A crisis lasts for
    years, so the crises caught beyond chance are added up by country, and each sum counts once.
    """
    flagged = _flagged(rule, rows)
    crisis = rows["is_crisis"]
    flagged_share = flagged.groupby(rows["year"]).transform("mean")
    crisis_share = crisis.groupby(rows["year"]).transform("mean")
    beyond_chance = (flagged - flagged_share) * (crisis - crisis_share)
    by_country = beyond_chance.groupby(countries).sum()
    spread = np.sqrt((by_country**2).sum())
    if len(by_country) < FEWEST_COUNTRIES or crisis.nunique() < 2:
        p_value = np.nan
    elif spread:
        p_value = ndtr(-by_country.sum() / spread)
    else:
        p_value = 1.0
    missed_pct = 100 - 100 * flagged_share[crisis == 1].mean()
    return {"held_out_chance_missed_pct": missed_pct, "held_out_p_value": p_value}


def best_rule(rows: pd.DataFrame, thresholds: dict[str, int], grid: int) -> Rule:
    """The rule that catches most crises, while it flags no more rows than are crises.

    `thresholds` is the most that each variable may have. Of equal rules, the one that flags
    fewest rows wins.
    """
    cuts = {name: _quantile_cuts(rows[name].to_numpy(), grid) for name in thresholds}
    choices = {name: _choices_of_bins(len(cuts[name]) + 1, thresholds[name]) for name in cuts}

    # Count the rows and the crises in each cell of the grid.
    cells = tuple(np.searchsorted(cuts[name], rows[name]) for name in cuts)
    shape = [len(points) + 1 for points in cuts.values()]
    flagged = np.zeros(shape)
    caught = np.zeros(shape)
    np.add.at(flagged, cells, 1)
    np.add.at(caught, cells, rows["is_crisis"].to_numpy())
    crises = caught.sum()

    # Turn one axis at a time from bins into choices of bins, which counts every rule at once.
    for choice in choices.values():
        flagged = np.tensordot(flagged, choice, (0, 1))
        caught = np.tensordot(caught, choice, (0, 1))

    # One more crisis caught outweighs any number of flags. The arrays are large, hence in place.
    score = np.multiply(caught, crises + 1, out=caught)
    score -= flagged
    np.putmask(score, flagged > crises, -np.inf)
    best = np.unravel_index(score.argmax(), score.shape)
    return [
        Bands(name, cuts[name], choices[name][i] > 0) for name, i in zip(cuts, best, strict=True)
    ]


def errors_of(rule: Rule, rows: pd.DataFrame) -> dict[str, float]:
    """The percent of crises missed, the percent of calm years flagged, and noise to signal.

    Noise to signal is the rate of false alarms over the rate of crises caught.
    """
    flagged = _flagged(rule, rows)
    caught_pct = 100 * flagged[rows["is_crisis"] == 1].mean()
    false_alarms_pct = 100 * flagged[rows["is_crisis"] == 0].mean()
    return {
        "missed_pct": 100 - caught_pct,
        "false_alarms_pct": false_alarms_pct,
        "noise_to_signal": false_alarms_pct / caught_pct if caught_pct else np.nan,
    }


def _flagged(rule: Rule, rows: pd.DataFrame) -> pd.Series:
    in_bands = [bands.flags(rows) for bands in rule]
    return pd.Series(np.all(in_bands, axis=0), rows.index, dtype=float)


def _start_of_last_quarter(years: pd.Series) -> int:
    distinct = np.unique(years)
    held_out = max(len(distinct) // 4, 1)
    return int(distinct[-held_out])


def _quantile_cuts(values: np.ndarray, grid: int) -> np.ndarray:
    shares = np.arange(1, grid) / grid
    cuts = np.unique(np.quantile(values, shares, method="lower"))
    return cuts[cuts < values.max()]


def _choices_of_bins(bins: int, most_thresholds: int) -> np.ndarray:
    """A row of 0 and 1 for every choice of bins, those with the fewest thresholds first."""
    choices = []
    for how_many in range(most_thresholds + 1):
        for thresholds in combinations(range(1, bins), how_many):
            crossed = np.searchsorted(thresholds, np.arange(bins), side="right")
            every_other_band = crossed % 2
            choices.append(1 - every_other_band)
            choices.append(every_other_band)
    return np.array(choices, dtype=float)
