"""The threshold search: the bands of two or three variables that miss the fewest crises."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd

from netcore.crises.design import binary
from netcore.crises.names import label_of
from netcore.crises.panel import Panel
from netcore.errors import InputError
from netcore.parameters import Number, Texts
from netcore.progress import Progress, silent
from netcore.words import number

SIGNALS = Texts(
    "signal", "Variables to search", help="The first may have three thresholds, the others two."
)
GRID = Number(
    "grid",
    "Quantile bins",
    8,
    "Finer bins fit the sample better, but not always the held-out years.",
    low=2,
    high=14,
    step=1,
    whole=True,
)
HOLD_OUT = Number(
    "hold_out",
    "Hold out the years from",
    None,
    "By default, the last quarter of them.",
    low=1800,
    high=2200,
    step=1,
    whole=True,
)
_MOST_VARIABLES = 8


@dataclass(frozen=True)
class Bands:
    """One variable's cut points, and which of the bins between them raise the signal."""

    variable: str
    cuts: np.ndarray
    chosen: np.ndarray

    def flags(self, rows: pd.DataFrame) -> np.ndarray:
        return self.chosen[np.searchsorted(self.cuts, rows[self.variable])]

    @property
    def spans(self) -> list[tuple[float, float]]:
        """Each band runs from above its first value up to and including its second."""
        edges = np.r_[-np.inf, self.cuts, np.inf][np.flatnonzero(np.diff(np.r_[0, self.chosen, 0]))]
        return list(zip(edges[::2], edges[1::2], strict=True))

    def __str__(self) -> str:
        words = [
            "at any level"
            if np.isinf([low, high]).all()
            else f"up to {number(high)}"
            if np.isinf(low)
            else f"above {number(low)}"
            if np.isinf(high)
            else f"{number(low)} to {number(high)}"
            for low, high in self.spans
        ]
        return f"{label_of(self.variable)}: {' or '.join(words)}"


@dataclass(frozen=True, eq=False)
class Signals:
    """`table` and `rules` are in the same order, best in sample first."""

    table: pd.DataFrame
    rules: list[list[Bands]]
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
    """Every pair and triple, on the rows that have all the variables."""
    if not 2 <= len(variables) <= _MOST_VARIABLES:
        raise InputError(f"The search takes from 2 to {_MOST_VARIABLES} variables.")
    columns = {name: panel.column(name) for name in (*variables, "year")}
    rows = pd.DataFrame(columns).assign(is_crisis=binary(panel, outcome)).dropna()
    years = np.unique(rows["year"])
    hold_out = hold_out or (int(years[-max(len(years) // 4, 1)]) if len(years) else 0)
    known, later = rows[rows["year"] < hold_out], rows[rows["year"] >= hold_out]
    if known["is_crisis"].nunique() < 2:
        raise InputError(
            f"The rows before {hold_out} that have every variable need both crises and calm "
            "years. Hold out fewer years, or search fewer variables."
        )
    sets, rules = [*combinations(variables, 2), *combinations(variables, 3)], []
    for done, names in enumerate(sets):
        progress(done / len(sets), "Searching for thresholds")
        rules.append(
            best_rule(known, {name: 3 if name == variables[0] else 2 for name in names}, grid)
        )
    table = pd.DataFrame(
        {"rule": "; ".join(map(str, rule)), "variables": len(rule)}
        | errors_of(rule, known)
        | {f"held_out_{k}": v for k, v in errors_of(rule, later).items()}
        for rule in rules
    ).sort_values(["missed_pct", "false_alarms_pct", "variables"], kind="stable")
    return Signals(table.reset_index(drop=True), [rules[i] for i in table.index], rows, hold_out)


def best_rule(rows: pd.DataFrame, thresholds: dict[str, int], grid: int) -> list[Bands]:
    """A row is flagged if every variable is in a chosen band, and no more rows may be flagged
    than are crises. Of the rules that catch most, the one that flags fewest wins.
    """
    cuts = {name: _cuts(rows[name].to_numpy(), grid) for name in thresholds}
    options = [_band_sets(len(cuts[name]) + 1, most) for name, most in thresholds.items()]
    cells = tuple(np.searchsorted(cuts[name], rows[name]) for name in thresholds)
    flagged, caught = np.zeros((2, *(option.shape[1] for option in options)))
    np.add.at(flagged, cells, 1)
    np.add.at(caught, cells, rows["is_crisis"].to_numpy())
    crises = caught.sum()
    for option in options:
        flagged, caught = (np.tensordot(counts, option, (0, 1)) for counts in (flagged, caught))
    caught *= crises + 1
    caught -= flagged
    np.putmask(caught, flagged > crises, -np.inf)
    best = np.unravel_index(caught.argmax(), caught.shape)
    return [
        Bands(name, cuts[name], option[i] > 0)
        for name, option, i in zip(thresholds, options, best, strict=True)
    ]


def errors_of(rule: list[Bands], rows: pd.DataFrame) -> dict[str, float]:
    """Missed crises as a share of crises, false alarms as a share of calm years, and the ratio
    of false alarms to crises caught.
    """
    flagged = pd.Series(
        np.all([bands.flags(rows) for bands in rule], axis=0), rows.index, dtype=float
    )
    caught, false = (100 * flagged[rows["is_crisis"] == value].mean() for value in (1, 0))
    return {
        "missed_pct": 100 - caught,
        "false_alarms_pct": false,
        "noise_to_signal": false / caught if caught else np.nan,
    }


def _cuts(values: np.ndarray, grid: int) -> np.ndarray:
    cuts = np.unique(np.quantile(values, np.arange(1, grid) / grid, method="lower"))
    return cuts[cuts < values.max()]


def _band_sets(bins: int, most: int) -> np.ndarray:
    """Every choice of bins with at most `most` changes, the simplest first."""
    patterns = [
        np.searchsorted(changes, np.arange(bins), side="right") % 2
        for n in range(most + 1)
        for changes in combinations(range(1, bins), n)
    ]
    return np.array([side for pattern in patterns for side in (1 - pattern, pattern)], dtype=float)
