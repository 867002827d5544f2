"""What a fit found, and what was done to the series on the way."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from netcore.markets.noise import Noise
from netcore.provenance import Provenance

FEWEST_DAYS = 30
"""A bank with fewer returns is left out."""
STALE_DAYS = 20
"""So many zero returns in a row mean that the share was not traded."""
WEAK_CD = 1.96
"""Craig and Saldías add factors until |CD| is under this."""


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
class Fit:
    """All of a market network that does not depend on the level of the test.

    Attributes
    ----------
    nodes, correlations
        The banks that are still listed at the end, and the correlations of their residuals.
    fitted
        The ids of all the banks that the factors were estimated from.
    factors
        How many principal components were removed; None if averages were.
    sequence
        `cd`, `exponent` and `bai_ng` for each number of factors, by least squares.
    eigenvalues
        Of the returns' correlations, largest first.
    cd, exponent
        Of the robust residuals.
    settled
        Whether every robust regression converged.
    """

    nodes: pd.DataFrame
    correlations: np.ndarray
    fitted: pd.Index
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

    @property
    def paper_stops_at(self) -> int | None:
        """The fewest factors that leave only weak dependence, if any number does."""
        weak = self.sequence["cd"].abs() < WEAK_CD
        if not weak.any():
            return None
        return int(weak.idxmax())
