"""What a fit found, and what was done to the series on the way."""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
import pandas as pd

from netcore.hashing import content_hash
from netcore.markets.noise import Noise
from netcore.provenance import Provenance

FEWEST_DAYS = 30
"""A bank with fewer returns is left out."""
FEW_BANKS = 8
"""Among fewer, a link is hard to tell from a factor."""
STALE_DAYS = 20
"""So many zero returns in a row mean that the share was not traded."""
WEAK_CD = 1.96
"""Craig and Saldías add factors until |CD| is under this."""


def most_told_apart(banks: int) -> int:
    """How many factors leave enough pairs to say which of them has a link: one needs five banks."""
    return max((banks - 3) // 2, 0)


@dataclass(frozen=True, kw_only=True)
class Cleaning:
    """The ids left out as `constant` or too `short`, and what else was noticed or changed."""

    constant: tuple[str, ...]
    short: tuple[str, ...]
    had_stale_runs: bool
    never_overlap: tuple[tuple[str, str], ...]
    lagged_banks: int
    lagged_places: tuple[str, ...]


@dataclass(frozen=True, eq=False, kw_only=True)
class Removal:
    """What either test makes of all the banks. `criterion` is Bai and Ng's; see `Fit` for the rest.

    `residuals` has a row a day and a column a bank, and is NaN in the gaps.
    """

    residuals: np.ndarray
    correlations: np.ndarray
    errors: np.ndarray
    shared_days: np.ndarray
    factors: int | None
    criterion: np.ndarray
    settled: bool


@dataclass(frozen=True, eq=False, kw_only=True)
class Fit:
    """All of a market network that does not depend on the level of the test.

    Attributes
    ----------
    nodes, correlations
        The banks that are still listed at the end, and the correlations of their residuals.
    errors, shared_days
        For each pair, the standard error of its correlation, which is infinite if it cannot be
        tested, and the days that it rests on.
    test
        "robust" or "paper".
    fitted
        The ids of all the banks that the factors were estimated from.
    days_of_banks
        How many returns each of those has.
    factors
        How many factors were removed; None if averages were.
    sequence
        `cd`, `exponent` and `bai_ng` for each number of factors, by least squares.
    eigenvalues
        Of the returns' correlations, largest first.
    cd, exponent
        Of the residuals that were tested.
    settled
        Whether every robust regression converged.
    """

    nodes: pd.DataFrame
    correlations: np.ndarray
    errors: np.ndarray
    shared_days: np.ndarray
    test: str
    fitted: pd.Index
    days_of_banks: pd.Series
    days: int
    factors: int | None
    sequence: pd.DataFrame
    eigenvalues: np.ndarray
    cd: float
    exponent: float
    noise: Noise
    settled: bool
    cleaning: Cleaning
    provenance: Provenance

    @cached_property
    def content_hash(self) -> str:
        return content_hash([getattr(self, part.name) for part in fields(self)])

    @property
    def paper_stops_at(self) -> int | None:
        """The fewest factors that leave only weak dependence, if any number does."""
        weak = self.sequence["cd"].abs() < WEAK_CD
        if not weak.any():
            return None
        return int(weak.idxmax())
