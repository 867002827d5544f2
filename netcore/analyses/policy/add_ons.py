"""How much more capital would stop every single failure from spreading?"""

import pandas as pd

from netcore.analyses.amounts import headline
from netcore.analyses.answer import MONEY, Answer, Column, Picture, Table
from netcore.analyses.policy.runs import MOST_BARS, margins_of, model, named_margins
from netcore.analyses.question import Analysis, Question
from netcore.contagion.kernel import known_capital
from netcore.contagion.shock import Shock
from netcore.errors import listed
from netcore.network import Network
from netcore.words import amount, percent

ADD_ON_COLUMNS = {
    "capital_add_on": Column("Add-on", MONEY),
    "add_on_pct": Column("Add-on", "% of its own capital"),
}
_COLUMNS = {
    "name": Column("Name"),
    "capital": Column("Capital", MONEY),
    **ADD_ON_COLUMNS,
    "source": Column("Its worst trigger"),
}
_SERIES = {"capital": "Capital now", "capital_add_on": "Add-on"}
_READ = (
    "The add-on is the least extra capital with which a node survives the first round of every "
    "single trigger. If all hold it, nothing spreads."
)


def _work(question: Question) -> Answer[None]:
    network = question.network
    unit = network.provenance.unit
    rows = named_margins(question).sort_values("capital_add_on", ascending=False, kind="stable")
    in_need = rows[rows["capital_add_on"] > 0]
    bars = in_need.head(MOST_BARS)[["name", *_SERIES]].rename(columns=_SERIES)
    return Answer(
        add_on_sentence(network, margins_of(question)),
        model(question).provenance,
        None,
        tables={"add-on-table": Table("Every node's add-on", rows, _COLUMNS, read=_READ)},
        pictures={"add-ons": Picture("Who needs most", bars, axis=unit, read=_READ)},
        headlines=(
            headline(in_need["capital_add_on"].sum(), "Total cost", unit),
            (f"{len(in_need):,} of {len(rows):,}", "Need more capital"),
        ),
        caveats=model(question).notes,
    )


ADD_ONS = Analysis("add-ons", _work, Shock.declared(), needs=("capital",))


def add_on_sentence(network: Network, margins: pd.DataFrame) -> str:
    add_ons = margins["capital_add_on"]
    needed = add_ons[add_ons > 0]
    if needed.empty:
        return "Nobody needs more capital: at this setting no single failure spreads."
    unit = network.provenance.unit
    cost = amount(needed.sum(), unit)
    all_capital = known_capital(network).sum()
    # An amount whose unit is a share of capital says this already.
    if all_capital > 0 and "capital" not in unit:
        cost += f" ({percent(100 * needed.sum() / all_capital)} of today's)"
    neediest = listed((network.labels[node] for node in needed.index[needed == needed.max()]), 3)
    if len(needed) == 1:
        who = f"Only {neediest} needs any."
    else:
        who = f"{len(needed):,} of {len(network):,} need some, {neediest} most."
    return f"Extra capital of {cost} would stop every single-trigger cascade. {who}"
