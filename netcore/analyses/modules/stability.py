"""Which nodes stay in their module when the amounts are a little wrong?"""

import math

import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.leaders import lowest
from netcore.analyses.modules.searches import searched
from netcore.analyses.modules.verdict import with_doubt
from netcore.analyses.modules.wording import NO_LINKS
from netcore.analyses.question import Analysis, Question
from netcore.analyses.sweep import Sweep
from netcore.modules.checks import MOST_NOISY_TRIALS, stability_table, times_stayed
from netcore.modules.map import ModuleMap
from netcore.parameters import SEED, Number
from netcore.words import percent

NOISE = Number(
    "noise",
    "Error in each amount",
    10.0,
    "Standard deviation of a random, lognormal error.",
    low=0,
    high=100,
    step=1,
    unit="%",
)
SEARCHES = Number(
    "searches",
    "Searches",
    50,
    "Each with errors drawn afresh.",
    low=1,
    high=1000,
    step=10,
    whole=True,
)


_SURE_PCT = 90
_MOST_BARS = 21
_SECONDS_A_BATCH = 2
_MOST_BATCHES = 50
_COLUMNS = {
    "name": Column("Name"),
    "module": Column("Module"),
    "prestige_pct": Column("Prestige", "%"),
    "stays_pct": Column("Stays", "%"),
    "same_members_pct": Column("Module unchanged", "%"),
}
_READ = (
    "Every amount is given a random error, and the search is run again. A node stays if it is "
    "found with the bulk of its old module."
)


def _work(question: Question) -> Answer[None]:
    network = question.network
    found = searched(question, network)
    by_id = _by_id(question, found)
    least_sure = by_id.sort_values(["stays_pct", "prestige_pct"], ascending=[True, False])
    return Answer(
        with_doubt(question, _sentence(least_sure, question[NOISE]), found),
        network.provenance,
        None,
        tables={
            "stability-table": Table("Every node", least_sure, _COLUMNS, read=_READ),
            "by-id": Table("Every node", by_id, _COLUMNS, read=_READ),
        },
        pictures={"stability": _bars(least_sure)},
        caveats=found.notes,
    )


STABILITY = Analysis("modules-stability", _work, (NOISE, SEARCHES, SEED))


def _by_id(question: Question, found: ModuleMap) -> pd.DataFrame:
    """The searches run side by side in batches, which do not affect the result."""
    searches = question[SEARCHES]
    seconds = costs.module_tables(found.network) / 4
    seconds += costs.module_search(found.network, MOST_NOISY_TRIALS)
    size = math.ceil(max(_SECONDS_A_BATCH / seconds, searches / _MOST_BATCHES))
    calls = [
        (found, question[NOISE], first, min(first + size, searches), question[SEED])
        for first in range(0, searches, size)
    ]
    doing = "Perturbing the amounts and searching again"
    batches = question.sweep(Sweep(times_stayed, calls, searches * seconds, doing, "batches"))
    return stability_table(found, batches, searches)


def _sentence(least_sure: pd.DataFrame, noise: float) -> str:
    if not least_sure["prestige_pct"].any():
        return NO_LINKS
    stays_pct = least_sure["stays_pct"]
    sure = (stays_pct >= _SURE_PCT).sum()
    sentence = (
        f"With errors of {noise:g}% in the amounts, {sure:,} of {len(least_sure):,} nodes stay in "
        f"their module in at least {_SURE_PCT}% of searches."
    )
    if sure == len(least_sure):
        return sentence
    least = lowest(stays_pct)
    if least.is_everyone:
        return f"{sentence} Each stays in {percent(least.value)}."
    names = least.names(least_sure["name"].to_dict())
    return f"{sentence} {names} {least.verb('stays', 'stay')} least often: {percent(least.value)}."


def _bars(least_sure: pd.DataFrame) -> Picture:
    shown = least_sure.head(_MOST_BARS)
    return Picture(
        "How often each stays in its module",
        shown[["name", "stays_pct"]].rename(columns={"stays_pct": "Stays"}),
        axis="Searches in which it stays (%)",
        read=_READ,
        note=f"The {len(shown)} least sure." if len(shown) < len(least_sure) else "",
    )
