"""When were the banks most closely linked? The network of each rolling window."""

import numpy as np
import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.chance import PENDING
from netcore.analyses.markets.fitted import FIT_PARAMETERS, is_long, read_otherwise, series_of
from netcore.analyses.question import Analysis, Question
from netcore.errors import listed
from netcore.markets import notes
from netcore.markets.method import MarketMethod
from netcore.markets.network import LEVEL
from netcore.markets.rolling import WINDOW, Windows, fit_windows, rolling, tiered_windows
from netcore.parameters import SEED
from netcore.words import count, percent

_MOST_BANKS = 20
_CLEAR_DIFFERENCE = 3  # standard errors, since the highest and lowest of many windows are picked
_READ = "The whole method is run again on each window, which is dated by its last day."
_COUNTS = {
    "end": Column("Window ends"),
    "nodes": Column("Banks"),
    "factors": Column("Factors"),
    "links": Column("Links"),
}


def _work(question: Question) -> Answer[None]:
    series = series_of(question)
    method = MarketMethod.from_values(question.values)
    windows = question.compute(fit_windows, series, method, question[WINDOW], slow=True)
    rows = question.compute(rolling, windows, question[LEVEL], slow=is_long(series))
    names = series.nodes["name"]
    density_pct = 100 * rows["density"]
    has_links = bool(rows["links"].any())
    tiered = question.if_ready(
        tiered_windows, windows, question[LEVEL], question[SEED], slow=has_links
    )
    rows = rows.assign(core_beats_chance=tiered)
    cores = rows.apply(lambda row: row["core"] if row["core_beats_chance"] else (), axis=1)
    members = [", ".join(names[list(core)]) for core in cores]
    tables = {
        "windows": Table(
            "Every window",
            rows.drop(columns="core").assign(density_pct=density_pct, members=members),
            {
                **_COUNTS,
                "density_pct": Column("Density", "%"),
                "members": Column("Core, where it beats chance"),
            },
            read=_READ,
        ),
        "windows-by-id": Table("Every window", rows, _COUNTS),
    }
    density = Picture(
        "Density", density_pct.to_frame("Density"), axis="Of possible links (%)", read=_READ
    )
    return Answer(
        density_sentence(density_pct, rows["links"]),
        windows.provenance,
        None,
        tables=tables,
        pictures={"density": density, "membership": membership(cores, tiered is None)},
        caveats=(*read_otherwise(question), *_caveats(windows)),
    )


HISTORY = Analysis("market-history", _work, (*FIT_PARAMETERS, WINDOW), of="series")


def density_sentence(density_pct: pd.Series, links: pd.Series) -> str:
    lowest = density_pct.min()
    highest = density_pct.max()
    if len(density_pct) == 1:
        return f"There is room for only one window, in which density is {percent(highest)}."
    if not highest:
        return f"No link is found in any of the {len(density_pct)} windows."
    if percent(lowest) == percent(highest):
        return f"Density is {percent(highest)} in all {len(density_pct)} windows."
    span = (
        f"Over {count(len(density_pct), 'window')}, density runs from {percent(lowest)} to "
        f"{percent(highest)}."
    )
    # As for two counts of rare events, whose variance is their sum.
    most = links[density_pct.idxmax()]
    fewest = links[density_pct.idxmin()]
    if most - fewest <= _CLEAR_DIFFERENCE * (most + fewest) ** 0.5:
        return f"{span} The windows differ by too few links to single out a peak."
    peaks = density_pct.index[density_pct == highest]
    windows = "the window that ends" if len(peaks) == 1 else "the windows that end"
    return f"{span} It peaks in {windows} on {listed(peaks, 3)}."


def membership(cores: pd.Series, is_pending: bool = False) -> Picture:
    """A row a bank and a column a window: 1 where it is in the core, and else a gap."""
    often = cores.explode().value_counts().index[:_MOST_BANKS]
    cells = {day: np.where(often.isin(core), 1, np.nan) for day, core in cores.items()}
    note = "Only cores that beat chance are shown."
    if often.empty:
        note = PENDING if is_pending else "No window is more tiered than chance."
    elif cores.explode().nunique() > len(often):
        note += f" These are the {len(often)} banks most often in one."
    return Picture("Who is in the core", pd.DataFrame(cells, often), read=_READ, note=note)


def _caveats(windows: Windows) -> list[str]:
    """Each window has banks and factors of its own, so the caution is that of the worst."""
    caveats: list[str] = []
    for window in sorted(windows.by_end.values(), key=lambda window: window.banks_fitted):
        caveats = notes.about_the_test(window.test, window.banks_fitted, window.factors)
        if caveats:
            break
    caveats += notes.indices_among(windows.banks)
    caveats += notes.cleaned(windows.cleaning)
    if not all(window.settled for window in windows.by_end.values()):
        caveats.append(notes.UNSETTLED)
    return caveats
