"""Which nodes stay in their module when the amounts are a little wrong?"""

import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.leaders import lowest
from netcore.analyses.modules.runs import searched
from netcore.analyses.modules.verdict import with_doubt
from netcore.analyses.modules.wording import NO_LINKS
from netcore.analyses.question import Analysis, Question
from netcore.modules.checks import stability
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
# A search costs about the same for any number of links below the first of these.
_FEWEST_LINKS = 100
_QUICK_LINK_SEARCHES = 30_000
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
    searches = question[SEARCHES]
    slow = searches * max(network.claims.nnz, _FEWEST_LINKS) > _QUICK_LINK_SEARCHES
    by_id = question.compute(
        stability, network, question[NOISE], searches, question[SEED], slow=slow
    )
    least_sure = by_id.sort_values(["stays_pct", "prestige_pct"], ascending=[True, False])
    found = searched(question, network)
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
