"""The banks and days that are fitted, and a record of what was done to get them."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from netcore.days import read_day
from netcore.errors import InputError, listed, unknown
from netcore.markets.method import END, START, MarketMethod
from netcore.markets.notes import left_out
from netcore.markets.record import FEWEST_DAYS, STALE_DAYS, Cleaning
from netcore.markets.series import Series
from netcore.parameters import Parameter
from netcore.provenance import Provenance

_MOST_PAIRS_APART = 4
_STILL_LISTED_DAYS = 10
_BEYOND_CHANCE = 5  # standard deviations


@dataclass(frozen=True, eq=False)
class Sample:
    """`returns` has a column for each bank that can be used."""

    returns: pd.DataFrame
    cleaning: Cleaning
    provenance: Provenance


def prepared(series: Series, method: MarketMethod) -> Sample:
    """The returns of the chosen banks and days, lagged where asked."""
    for bank in method.exclude:
        if bank not in series.nodes.index:
            raise unknown("id", bank, series.nodes.index)
    returns = series.returns(method.read_as).drop(columns=list(method.exclude))
    lagged = _to_lag(series.nodes.loc[returns.columns], method.lag)
    returns = returns.mask(np.broadcast_to(lagged, returns.shape), returns.shift())
    returns = _between(returns, method.start, method.end)

    varies = returns.max() - returns.min() > 1e-12
    constant = (returns.count() >= FEWEST_DAYS) & ~varies
    stale = _in_long_runs((returns == 0).to_numpy())
    returns = returns.mask(stale)
    short = (returns.count() < FEWEST_DAYS) & ~constant
    usable = ~(constant | short)
    kept = returns.loc[:, usable].dropna(how="all")
    cleaning = Cleaning(
        constant=tuple(returns.columns[constant]),
        short=tuple(returns.columns[short]),
        had_stale_runs=bool(stale[:, usable].any()),
        never_overlap=_never_overlap(kept),
        lagged_banks=int(lagged.sum()),
        lagged_places=method.lag,
    )
    if kept.shape[1] < 2:
        raise InputError(" ".join(["A network needs two banks or more.", *left_out(cleaning)]))
    period = f"{kept.index[0]:%Y-%m-%d} to {kept.index[-1]:%Y-%m-%d}"
    # A correlation has no unit.
    provenance = replace(series.provenance, period=period, unit="")
    return Sample(kept, cleaning, provenance)


def single_days(returns: pd.DataFrame, from_prices: bool) -> pd.DataFrame:
    """Without holidays, or the returns that span them.

    Banks that are shut on the same day catch up with the market together, which looks like a link.
    A bank that this would leave with under half of its returns, or too few, keeps them all.
    """
    shut = (returns == 0) & _shut_together((returns == 0).to_numpy())
    no_price = shut | (returns.isna() & from_prices)
    kept = returns.mask(shut | no_price.shift(fill_value=False))
    enough = (kept.count() >= np.maximum(returns.count() / 2, FEWEST_DAYS)) & (kept.std() > 0)
    return kept.where(np.broadcast_to(enough, kept.shape), returns)


def _shut_together(unmoved: np.ndarray) -> np.ndarray:
    """Tell holidays filled forward from prices that happened not to move.

    A bank keeps the holidays of the bank whose zero returns coincide with its own most, if they do
    so far beyond chance.
    """
    zeros = unmoved.astype(np.float32)
    together = zeros.T @ zeros
    expected = np.outer(together.diagonal(), together.diagonal()) / len(zeros)
    surprise = (together - expected) / np.sqrt(expected + 1)
    np.fill_diagonal(surprise, 0)
    has_partner = surprise.max(axis=1) > _BEYOND_CHANCE
    return unmoved & unmoved[:, surprise.argmax(axis=1)] & has_partner


def standardised(returns: pd.DataFrame) -> pd.DataFrame:
    """With no weekday means, and a variance of one."""
    weekday_means = returns.groupby(returns.index.day_of_week).transform("mean")
    adjusted = returns - weekday_means
    return adjusted / adjusted.std(ddof=0)


def filled(returns: pd.DataFrame, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """Standardised returns with standard normal noise in the gaps, and where there was no gap."""
    panel = standardised(returns).to_numpy(copy=True)
    gaps = np.isnan(panel)
    panel[gaps] = np.random.default_rng(seed).standard_normal(gaps.sum())
    return panel, ~gaps


def still_listed(returns: pd.DataFrame) -> np.ndarray:
    """Which banks have a return in the last days of the sample."""
    traded = returns.tail(_STILL_LISTED_DAYS).notna().any().to_numpy()
    if traded.sum() < 2:
        raise InputError(
            "Fewer than two banks are still listed at the end: the series of "
            f"{listed(returns.columns[~traded], 6)} stop before it."
        )
    return traded


def _to_lag(nodes: pd.DataFrame, places: tuple[str, ...]) -> np.ndarray:
    """Which banks are in those regions or countries. "Asia" also takes in "Asia-Pacific"."""
    known = sorted({*nodes["region"], *nodes["country"], "Asia", "none"} - {""})
    regions = nodes["region"].str.casefold()
    countries = nodes["country"].str.casefold()
    lagged = np.zeros(len(nodes), dtype=bool)
    for place in places:
        name = place.casefold()
        if name not in map(str.casefold, known):
            raise unknown("region or country", place, known)
        lagged |= ((regions == name) | (countries == name)).to_numpy()
        if name == "asia":
            lagged |= regions.str.contains("asia").to_numpy()
    if lagged.all():
        # Lagging every bank would shift none against another, and only lose a day.
        return np.zeros_like(lagged)
    return lagged


def _between(returns: pd.DataFrame, start: str, end: str) -> pd.DataFrame:
    first = _day(start, START, in_year="01-01")
    last = _day(end, END, in_year="12-31")
    window = returns.loc[first:last]
    if window.empty and len(returns):
        raise InputError(
            f"No day lies between those dates. The series run from {returns.index[0]:%Y-%m-%d} to "
            f"{returns.index[-1]:%Y-%m-%d}."
        )
    return window


def _day(text: str, parameter: Parameter, in_year: str) -> pd.Timestamp | None:
    """The day that is written, if it reads only one way. A bare year means its day `in_year`."""
    if not text:
        return None
    written = f"{text}-{in_year}" if len(text) == 4 else text
    readings = {read_day(written, day_first) for day_first in (True, False)} - {None}
    if len(readings) != 1:
        raise InputError(
            f"{parameter.label} ({parameter.name}) must be a year, or a day such as 2008-09-15, "
            f"not '{text[:40]}'."
        )
    return pd.Timestamp(readings.pop())


def _in_long_runs(zero: np.ndarray) -> np.ndarray:
    """True throughout each column's runs of at least `STALE_DAYS`."""
    days = np.arange(len(zero))[:, None]
    last_move = np.maximum.accumulate(np.where(zero, -1, days), axis=0)
    next_move = np.minimum.accumulate(np.where(zero, len(zero), days)[::-1], axis=0)[::-1]
    return next_move - last_move > STALE_DAYS


def _never_overlap(returns: pd.DataFrame) -> tuple[tuple[str, str], ...]:
    """The first few pairs of banks that have no day in common."""
    seen = returns.notna().to_numpy(dtype=np.float32)
    shared_days = seen.T @ seen
    pairs = np.argwhere(np.triu(shared_days == 0))[:_MOST_PAIRS_APART]
    return tuple((returns.columns[i], returns.columns[j]) for i, j in pairs)
