"""How does it stand beside its peers?"""

import numpy as np

from netcore.analyses.answer import MONEY, Answer, Column, Table
from netcore.analyses.bank.choice import PEER, PEERS, WHICH_BANK, peers_of, present
from netcore.analyses.bank.figures import NEVER, figures_of
from netcore.analyses.bank.measures import MEANINGS, MEASURES, measures_table, standing
from netcore.analyses.bank.profile import caveats_on
from netcore.analyses.policy.runs import SETTINGS, model
from netcore.analyses.policy.tipping import TIPPING_LAMBDA
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenario_words import inputs_line

_COLUMNS = {
    "capital": Column("Capital", MONEY),
    "headroom": Column("Headroom", MONEY),
    "borrowing": Column("Borrowing", MONEY),
    "largest_claim_pct": Column("Largest claim", "% of capital"),
    "induced_failures": Column("Brings down"),
    "absolute_hazard": Column("Brought down by"),
    "tipping_lambda": TIPPING_LAMBDA,
    "capital_add_on": Column("Add-on", MONEY),
}
_TOLD = {
    "largest_claim_pct": "its largest claim is {} of its capital",
    "borrowing": "it has borrowed {}",
}


def _work(question: Question) -> Answer[None]:
    return Answer(
        _sentence(question),
        model(question).provenance,
        None,
        tables={"measures": measures_table(question), "peers": _table(question)},
        caveats=caveats_on(question),
        inputs=inputs_line(question),
    )


BESIDE_PEERS = Analysis("bank-peers", _work, (WHICH_BANK, PEERS, PEER, *SETTINGS))


def _table(question: Question) -> Table:
    ids = [present(question).id, *peers_of(question).ids]
    every = figures_of(question).rows
    rows = every.loc[ids, [*(name for name in MEASURES if name in every), "fails_anyway"]]
    rows = rows.replace(NEVER, np.nan)
    rows.insert(0, "name", rows.index.map(question.network.labels))
    columns = {"name": Column("Name")} | {name: c for name, c in _COLUMNS.items() if name in rows}
    if rows["fails_anyway"].any():
        columns["fails_anyway"] = Column("Fails anyway")
    return Table("It and its peers", rows, columns, read=MEANINGS)


def _sentence(question: Question) -> str:
    bank = present(question)
    peers = peers_of(question)
    if not peers.ids:
        return f"{bank.name} has no peers in the data."
    unit = bank.network.provenance.unit
    rows = standing(question)
    pairs = rows.reindex(_TOLD)[["value", "peers_median"]].dropna()
    parts = []
    for name, own, median in pairs.itertuples():
        measure = MEASURES[name]
        fact = _TOLD[name].format(measure.in_words(own, unit))
        parts.append(f"{fact}, against their median of {measure.in_words(median, unit)}")
    return f"{bank.name} beside its peers: {'; '.join(parts)}."
