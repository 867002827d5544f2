"""The whole method, run again on each of a row of overlapping windows."""

import math
from dataclasses import dataclass, replace

import pandas as pd

from netcore.errors import InputError
from netcore.markets.dependence import holm
from netcore.markets.fit import fit_markets
from netcore.markets.method import MarketMethod
from netcore.markets.network import LEVEL, MarketNetwork, graph_of
from netcore.markets.record import Cleaning
from netcore.markets.sample import prepared
from netcore.markets.series import Series
from netcore.parameters import Number
from netcore.progress import Progress, silent
from netcore.provenance import Provenance
from netcore.structure.chance import core_against_chance
from netcore.structure.graph import Graph
from netcore.structure.measures import NETWORK_MEASURES, measured
from netcore.structure.workings import Workings

WINDOW = Number(
    "window",
    "Days in a window",
    500,
    "Shorter windows find fewer links.",
    low=60,
    high=5000,
    step=10,
    whole=True,
)
_MOST_WINDOWS = 30
_FEWEST_SPARE_DAYS = 20


@dataclass(frozen=True, eq=False)
class Window:
    """What is kept of a window's fit, whose matrices are too large to keep thirty times over.

    `candidates` are the edges at the highest level allowed, and so include those at any other.
    """

    nodes: pd.DataFrame
    candidates: pd.DataFrame
    test: str
    banks_fitted: int
    factors: int | None
    settled: bool


@dataclass(frozen=True, eq=False)
class Windows:
    """Each window by its last day. The rest describes the sample that they were cut from."""

    by_end: dict[str, Window]
    banks: pd.Index
    cleaning: Cleaning
    provenance: Provenance


def fit_windows(
    series: Series, method: MarketMethod, window: int, progress: Progress = silent
) -> Windows:
    """Fit each stretch of `window` days. No step here depends on the test's level."""
    sample = prepared(series, method)
    days = sample.returns.index.strftime("%Y-%m-%d")
    ends = window_ends(len(days), window)
    by_end = {}
    for done, end in enumerate(ends):
        progress(done / len(ends), "Fitting each window")
        first = days[end - window]
        last = days[end - 1]
        fit = fit_markets(series, replace(method, start=first, end=last))
        candidates = MarketNetwork(fit, LEVEL.high).edges
        by_end[last] = Window(
            fit.nodes, candidates, fit.test, len(fit.fitted), fit.factors, fit.settled
        )
    return Windows(by_end, sample.returns.columns, sample.cleaning, sample.provenance)


def window_ends(days: int, window: int) -> range:
    """How many days have passed when each window ends. The last ends with the sample.

    Windows overlap by three quarters, or by less where that would make too many.
    """
    spare_days = days - window
    if spare_days < _FEWEST_SPARE_DAYS:
        raise InputError(
            f"There are {days:,} days, too few for windows of {window:,}. Choose shorter ones."
        )
    shortest_step = spare_days // (_MOST_WINDOWS - 1) + 1
    step = max(window // 4, shortest_step)
    return range(days, window - 1, -step)[::-1]


def rolling(windows: Windows, level: float, progress: Progress = silent) -> pd.DataFrame:
    """A row a window: its size, density and core, and the factors that were removed."""
    rows = {}
    for done, (last_day, window) in enumerate(windows.by_end.items()):
        progress(done / len(windows.by_end), "Finding each window's core")
        rows[last_day] = _measures(window, level)
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("end")


def tiered_windows(
    windows: Windows, level: float, seed: int, progress: Progress = silent
) -> pd.Series:
    """Whether each window's core beats those of random networks."""
    verdicts = {}
    for done, (last_day, window) in enumerate(windows.by_end.items()):
        progress(done / len(windows.by_end), "Comparing with random networks")
        verdicts[last_day] = core_against_chance(_graph(window, level), seed=seed).beats_chance
    return pd.Series(verdicts)


def _graph(window: Window, level: float) -> Graph:
    pairs = math.comb(len(window.nodes), 2)
    passed = holm(window.candidates["p_value"].to_numpy(), level, tests=pairs)
    return graph_of(window.nodes, window.candidates[passed])


def _measures(window: Window, level: float) -> dict[str, object]:
    work = Workings(_graph(window, level))
    values, _ = measured(work, NETWORK_MEASURES, ("nodes", "links", "density", "core_size"))
    core: tuple[str, ...] = ()
    if values["links"]:
        core = tuple(window.nodes.index[work.core.members])
    factors = math.nan if window.factors is None else window.factors
    return {**values, "core": core, "factors": factors}
