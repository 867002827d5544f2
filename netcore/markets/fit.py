"""From returns to the correlations of their residuals. No step here depends on the test's level."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
import pandas as pd

from netcore.days import read_day
from netcore.errors import InputError, listed, unknown
from netcore.markets import factors as common
from netcore.markets.dependence import cd_statistic, exponent
from netcore.markets.noise import Noise, noise_of
from netcore.markets.series import VALUES, Series, standardised, usable
from netcore.parameters import SEED, Choice, Declared, Number, Parameter, Text, Texts
from netcore.progress import Progress, silent
from netcore.provenance import Provenance
from netcore.words import count

START = Text("start", "From", help="A day, such as 2008-09-15, or a year.")
END = Text("end", "To")
FACTORS = Number(
    "factors",
    "Common factors",
    None,
    "By default, chosen by Bai and Ng's criterion.",
    low=0,
    high=20,
    step=1,
    whole=True,
)
REMOVE = Choice(
    "remove",
    "Remove",
    "components",
    options={
        "components": "Principal components",
        "averages": "Global, regional and national averages",
    },
)
LAG = Texts("lag", "Lag by a day", ("Asia",), "Regions or countries, or “none”.")
EXCLUDE = Texts("exclude", "Leave out", help="Such as an index.")
_MOST_FACTORS, _FEW_BANKS, _STILL_LISTED_DAYS = 12, 20, 10


@dataclass(frozen=True, kw_only=True)
class MarketMethod(Declared):
    """The flags of `knockon markets`. `read_as` is --values: prices or returns."""

    read_as: str = "auto"
    start: str = ""
    end: str = ""
    factors: int | None = None
    remove: str = REMOVE.default
    lag: tuple[str, ...] = LAG.default
    exclude: tuple[str, ...] = ()
    seed: int = 0

    parameters: ClassVar[Mapping[str, Parameter]] = {"read_as": VALUES} | {
        p.name: p for p in (START, END, FACTORS, REMOVE, LAG, EXCLUDE, SEED)
    }


@dataclass(frozen=True, eq=False)
class Fit:
    """`nodes` are the banks still listed at the end, and `correlations` their residuals'."""

    nodes: pd.DataFrame
    correlations: np.ndarray
    days: int
    factors: int | None
    sequence: pd.DataFrame
    eigenvalues: np.ndarray
    cd: float
    exponent: float
    noise: Noise
    notes: list[str]
    cautions: list[str]
    provenance: Provenance

    @property
    def stopping_rule(self) -> str:
        """Where the paper's rule, to add factors until |CD| < 1.96, would stop."""
        cd = self.sequence["cd"]
        if (abs(cd) < 1.96).any():
            return (
                "The paper's rule, to add factors until |CD| < 1.96, would stop at "
                f"{(abs(cd) < 1.96).idxmax()}."
            )
        start = (
            "The paper's rule, to add factors until |CD| < 1.96, never stops here: CD goes from "
            f"{cd.iloc[0]:,.0f} with no factor to {cd.iloc[-1]:,.0f} with {len(cd) - 1}."
        )
        if cd.min() < 0:
            start += (
                " Removing components forces the residuals to offset each other, which pulls CD "
                f"towards −√(T/2) = −{(self.days / 2) ** 0.5:.0f}, and not towards zero."
            )
        return start.replace(" -", " −")


def fit_markets(series: Series, method: MarketMethod, progress: Progress = silent) -> Fit:
    returns, notes = prepared(series, method)
    progress(0.1, "Removing the common factors")
    panel, seen = filled(returns, method.seed)
    days, size = panel.shape
    most = max(min(_MOST_FACTORS, size // 3, days // 10), method.factors or 0)
    if most > min(size, days // 3) - 2 and method.factors:
        raise InputError(
            f"{count(size, 'bank')} over {days:,} days cannot carry "
            f"{count(method.factors, 'factor')}. Choose fewer."
        )
    eigenvalues, scores = common.components(panel, most)
    if eigenvalues[most] < 1e-9:
        raise InputError(
            f"Some series are copies of others, such as {listed(_most_alike(returns))}. Leave one "
            "out."
        )
    criterion = common.bai_ng(eigenvalues, days, most)
    factors = (
        None
        if method.remove == "averages"
        else int(criterion.argmin())
        if method.factors is None
        else method.factors
    )
    nodes = series.nodes.loc[returns.columns]
    left, settled = (
        common.without_averages(panel, seen, nodes)
        if factors is None
        else common.residuals(panel, seen, scores[:, :factors], robust=True)
    )
    progress(0.6, "Testing for dependence")
    sequence = common.cd_sequence(panel, seen, scores).assign(bai_ng=criterion)
    listed_now = still_listed(returns)
    notes += _remarks(nodes, listed_now, settled)
    correlations = np.corrcoef(left[:, listed_now], rowvar=False)
    noise = noise_of(left[:, listed_now], seen[:, listed_now], correlations, method.seed)
    window = f"{returns.index[0]:%Y-%m-%d} to {returns.index[-1]:%Y-%m-%d}"
    source = replace(series.provenance, period=window, unit="")
    return Fit(
        nodes[listed_now],
        correlations,
        days,
        factors,
        sequence,
        eigenvalues,
        cd_statistic(left),
        exponent(left),
        noise,
        notes,
        _cautions(nodes, factors),
        source,
    )


def prepared(series: Series, method: MarketMethod) -> tuple[pd.DataFrame, list[str]]:
    """The returns of the chosen banks and days, lagged where asked."""
    for bank in set(method.exclude) - set(series.nodes.index):
        raise unknown("id", bank, series.nodes.index)
    returns = series.returns(method.read_as).drop(columns=list(method.exclude))
    lagged = _lagged(series.nodes.loc[returns.columns], method.lag)
    returns = returns.where(np.broadcast_to(~lagged, returns.shape), returns.shift())
    window = returns.loc[_day(method.start, START, "01-01") : _day(method.end, END, "12-31")]
    if window.empty and len(returns):
        raise InputError(
            f"No day lies between those dates. The series run from {returns.index[0]:%Y-%m-%d} to "
            f"{returns.index[-1]:%Y-%m-%d}."
        )
    returns, notes = usable(window)
    return returns, notes + [
        f"Lagged by a day: {count(lagged.sum(), 'bank')} in {listed(method.lag)}."
    ] * bool(lagged.any())


def filled(returns: pd.DataFrame, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """Standardised returns with standard normal noise in the gaps, and where there was no gap."""
    panel = standardised(returns).to_numpy(copy=True)
    seen = ~np.isnan(panel)
    panel[~seen] = np.random.default_rng(seed).standard_normal((~seen).sum())
    return panel, seen


def still_listed(returns: pd.DataFrame) -> np.ndarray:
    kept = returns.tail(_STILL_LISTED_DAYS).notna().any().to_numpy()
    if kept.sum() < 2:
        raise InputError(
            "Fewer than two banks are still listed at the end: the series of "
            f"{listed(returns.columns[~kept], 6)} stop before it."
        )
    return kept


def _lagged(nodes: pd.DataFrame, places: tuple[str, ...]) -> np.ndarray:
    known = sorted({*nodes["region"], *nodes["country"], "Asia", "none"} - {""})
    chosen = np.zeros(len(nodes), dtype=bool)
    for place in places:
        if place.casefold() not in map(str.casefold, known):
            raise unknown("region or country", place, known)
        in_region = nodes["region"].str.contains("Asia", case=False) & (place.casefold() == "asia")
        chosen |= (
            in_region
            | nodes[["region", "country"]].map(str.casefold).eq(place.casefold()).any(axis=1)
        ).to_numpy()
    return chosen & ~chosen.all()


def _day(text: str, parameter: Parameter, in_year: str) -> pd.Timestamp | None:
    if not text:
        return None
    written = f"{text}-{in_year}" if len(text) == 4 else text
    days = {read_day(written, day_first) for day_first in (True, False)} - {None}
    if len(days) != 1:
        raise InputError(
            f"{parameter.label} ({parameter.name}) must be a year, or a day such as 2008-09-15, "
            f"not '{text[:40]}'."
        )
    return pd.Timestamp(days.pop())


def _most_alike(returns: pd.DataFrame) -> list[str]:
    return list(returns.corr().where(~np.eye(returns.shape[1], dtype=bool)).abs().stack().idxmax())


def _remarks(nodes: pd.DataFrame, listed_now: np.ndarray, settled: bool) -> list[str]:
    gone = (
        "No longer listed at the end, so used for the factors only: "
        f"{listed(nodes.index[~listed_now], 8)}."
    )
    return [gone] * (not listed_now.all()) + [
        "The robust regression had not fully settled for some banks."
    ] * (not settled)


def _cautions(nodes: pd.DataFrame, factors: int | None) -> list[str]:
    """What would make the network mislead."""
    few = (
        f"With only {len(nodes)} banks, removing factors makes false negative links. Use "
        f"{_FEW_BANKS} or more."
    )
    indices = nodes.index[nodes.index.str.contains(r"(?i)index|^\^")]
    return [few] * (len(nodes) < _FEW_BANKS and factors != 0) + [
        f"{listed(indices, 3)} looks like an index. Leave it out (--exclude)."
    ] * bool(len(indices))
