"""A map as a picture: which modules get a disc, and the words beneath them."""

import pandas as pd

from netcore.analyses.answer import Picture
from netcore.analyses.modules.wording import READ
from netcore.modules.history import History
from netcore.modules.map import ModuleMap
from netcore.words import percent

_MOST_DISCS = 28


def largest_ever(history: History) -> pd.Series:
    """The anchors that have a place on the map, each with the most prestige that it ever holds."""
    return history.table.groupby("anchor")["prestige_pct"].max().nlargest(_MOST_DISCS)


def discs(title: str, history: History, found: ModuleMap) -> Picture:
    """Its rows are those of `History.described`, for the modules that are drawn."""
    modules = history.described(found)
    linked = modules[modules["prestige_pct"] > 0]
    shown = linked[linked["anchor"].isin(largest_ever(history).index)]
    note = f"Total exit flow: {percent(linked['exit_pct'].sum())}."
    if len(shown) < len(linked):
        note += (
            f" Showing {len(shown)} of {len(linked):,} modules, with "
            f"{percent(shown['prestige_pct'].sum())} of the prestige."
        )
    return Picture(title, shown, read=READ, note=note)
