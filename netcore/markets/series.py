"""Share prices or returns, and the steps that make them ready for the factors."""

from dataclasses import dataclass, field
from itertools import islice

import numpy as np
import pandas as pd

from netcore.dataset import Described
from netcore.errors import InputError, listed
from netcore.parameters import Choice

VALUES = Choice(
    "values",
    "The figures are",
    "auto",
    options={"auto": "Work it out", "prices": "Prices", "returns": "Returns"},
)
FEWEST_DAYS = 30
_STALE_DAYS, _HOLIDAY = 20, 5


@dataclass(frozen=True, eq=False, kw_only=True)
class Series(Described):
    """`values` has a row a day and a column a bank; `unit` says if they are prices or returns.

    `nodes` holds name, country and region by id. `planted` lists the true links, where known.
    """

    values: pd.DataFrame
    nodes: pd.DataFrame
    planted: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=["a", "b"]))

    def returns(self, read_as: str = "auto") -> pd.DataFrame:
        """Log returns, or returns as given. A price of zero, or one long stale, is a gap."""
        if (self.unit if read_as == "auto" else read_as) == "returns":
            return _trading_days(self.values)
        if (negative := (self.values < 0).any()).any():
            raise InputError(
                "These cannot be prices: some are negative, for "
                f"{listed(negative.index[negative], 4)}."
            )
        logs = np.log(self.values.where(self.values > 0))
        return _trading_days(logs - logs.ffill(limit=_HOLIDAY).shift())


def _trading_days(returns: pd.DataFrame) -> pd.DataFrame:
    """A day on which nothing moves is a weekend or a holiday filled in, and would inflate T."""
    return returns[returns.fillna(0).ne(0).any(axis=1)]


def usable(returns: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """The banks that can be used, and a note that names each that cannot."""
    constant = (returns.count() >= FEWEST_DAYS) & ~(returns.max() - returns.min() > 1e-12)
    stale = _long_runs((returns == 0).to_numpy())
    returns = returns.mask(stale)
    short = (returns.count() < FEWEST_DAYS) & ~constant
    reasons = {
        "Left out, since the series is constant": constant,
        f"Left out, with fewer than {FEWEST_DAYS} days of returns": short,
    }
    notes = [f"{why}: {listed(who.index[who], 8)}." for why, who in reasons.items() if who.any()]
    kept = returns.loc[:, ~(constant | short)].dropna(how="all")
    if kept.shape[1] < 2:
        raise InputError(" ".join(["A network needs two banks or more.", *notes]))
    if stale[:, ~(constant | short)].any():
        notes.append(
            f"Runs of {_STALE_DAYS} or more zero returns were read as days without trading."
        )
    seen = kept.notna().to_numpy(dtype=np.float32)
    apart = [
        f"{kept.columns[i]} with {kept.columns[j]}"
        for i, j in islice(np.argwhere(np.triu(seen.T @ seen == 0)), 4)
    ]
    return kept, notes + [
        f"Some series never overlap, so no link between them can be found: {listed(apart)}."
    ] * bool(apart)


def standardised(returns: pd.DataFrame) -> pd.DataFrame:
    """With no weekday means, and a variance of one."""
    adjusted = returns - returns.groupby(returns.index.day_of_week).transform("mean")
    return adjusted / adjusted.std(ddof=0)


def _long_runs(zero: np.ndarray) -> np.ndarray:
    """True throughout each column's runs of at least `_STALE_DAYS`."""
    days = np.arange(len(zero))[:, None]
    before = np.maximum.accumulate(np.where(zero, -1, days), axis=0)
    after = np.minimum.accumulate(np.where(zero, len(zero), days)[::-1], axis=0)[::-1]
    return after - before > _STALE_DAYS
