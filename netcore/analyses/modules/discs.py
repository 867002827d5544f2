"""A map as a picture: which modules get a disc, and the words beneath them."""

from netcore.analyses.answer import Picture
from netcore.analyses.modules.wording import READ
from netcore.modules.history import History
from netcore.modules.map import ModuleMap
from netcore.words import percent

UNSETTLED = "These modules are final. Their colours, places and scale follow when all are done."


def discs(title: str, history: History, found: ModuleMap) -> Picture:
    """Its rows are those of `History.described`, for the modules that are drawn."""
    modules = history.described(found)
    linked = modules[modules["prestige_pct"] > 0]
    shown = linked[linked["anchor"].isin(history.largest_ever.index)]
    note = f"Total exit flow: {percent(linked['exit_pct'].sum())}."
    if len(shown) < len(linked):
        note += (
            f" Showing {len(shown)} of {len(linked):,} modules, with "
            f"{percent(shown['prestige_pct'].sum())} of the prestige."
        )
    return Picture(title, shown, read=READ, note=note)
