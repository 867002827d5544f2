"""The finding on large exposures. It is made only where a claim is over its limit."""

from dataclasses import replace

import numpy as np

from netcore.analyses.limits.claims import LIMITS
from netcore.analyses.limits.wording import BREACH, verdict
from netcore.analyses.overview.item import Item, bars, largest_first
from netcore.analyses.question import Question
from netcore.words import noun

OVER_THE_LIMIT = "Over the limit"


def breaches(question: Question) -> Item | None:
    """Under the usual rule, which is on single banks and not on a country's."""
    network = question.reported
    if np.isnan(network.column("tier1")).all() or noun(network) == "system":
        return None
    answer = question.asking({}).answer(LIMITS)
    table = answer.tables["limits"]
    rows = table.rows[table.rows["status"] == BREACH]
    if rows.empty:
        return None
    by_lender = largest_first(rows.groupby("lender").size())
    columns = {name: column for name, column in table.columns.items() if name != "status"}
    sentence = verdict(table.rows, network)
    picture = bars(OVER_THE_LIMIT, sentence, by_lender, "Claims of each lender", network.labels)
    if len(picture.rows) < len(by_lender):
        note = f"The first {len(picture.rows)} of {len(by_lender):,} lenders."
        picture = replace(picture, note=note)
    return Item(
        picture,
        replace(table, title=OVER_THE_LIMIT, source=rows[list(columns)], columns=columns),
        "/network",
        {"tab": "limits"},
        (" ".join(answer.caveats),),
    )
