"""Whom has it lent to, and who has lent to it? Each claim is set against its lender's capital."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy import sparse

from netcore.analyses.answer import MONEY, Answer, Column, Picture, Table
from netcore.analyses.bank.choice import WHICH_BANK, present
from netcore.analyses.coverage import kinds_of
from netcore.analyses.modules.runs import all_periods, previous_network
from netcore.analyses.question import LAYER, Analysis, Question
from netcore.network import Network
from netcore.words import amount, count, noun, percent

OF_ITS_CAPITAL = "of_its_capital_pct"
OF_THEIR_CAPITAL = "of_their_capital_pct"
_MOST_LINES = 5
Side = Callable[[Network, str], pd.Series]
"""A bank's claims, or its debts, by the id of the other party."""


def claims_on_others(network: Network, node: str) -> pd.Series:
    return _row(network, network.claims, node)


def debts_to_others(network: Network, node: str) -> pd.Series:
    return _row(network, network.debts, node)


def _row(network: Network, matrix: sparse.csr_array, node: str) -> pd.Series:
    return pd.Series(matrix[[network.position(node)]].toarray().ravel(), network.nodes.index)


def claims_of(question: Question) -> pd.DataFrame:
    """By borrower, the largest first."""
    return question.once(_claims)


def _claims(question: Question) -> pd.DataFrame:
    bank = present(question)
    network = question.whole
    capital = network.capital[network.position(bank.id)]
    amounts = claims_on_others(network, bank.id)
    shares = 100 * amounts / (capital if capital > 0 else np.nan)
    return _listing(network, amounts, shares, OF_ITS_CAPITAL, network.estimated, bank.id)


def creditors_of(question: Question) -> pd.DataFrame:
    """By lender, the most exposed for its capital first, and then those whose share is unknown."""
    return question.once(_creditors)


def _creditors(question: Question) -> pd.DataFrame:
    bank = present(question)
    network = question.whole
    amounts = debts_to_others(network, bank.id)
    shares = 100 * amounts / np.where(network.capital > 0, network.capital, np.nan)
    estimated = sparse.csr_array(network.estimated.T)
    return _listing(network, amounts, shares, OF_THEIR_CAPITAL, estimated, bank.id)


def _listing(
    network: Network,
    amounts: pd.Series,
    shares: pd.Series,
    share: str,
    estimated: sparse.csr_array,
    node: str,
) -> pd.DataFrame:
    columns = {
        "amount": amounts,
        share: shares,
        "name": list(network.labels.values()),
        "estimated": _row(network, estimated, node) > 0,
    }
    if network.is_outside.any():
        columns["kind"] = kinds_of(network)
    rows = pd.DataFrame(columns)[amounts > 0]
    return rows.sort_values([share, "amount"], ascending=False, kind="stable")


def claims_table(question: Question) -> Table:
    share = {OF_ITS_CAPITAL: Column("Of its capital", "%")}
    read = "What each borrower owes it, before any collateral, the largest first."
    rows = claims_of(question)
    return _table(question, "Its claims", "Borrower", rows, share, claims_on_others, read)


def creditors_table(question: Question) -> Table:
    share = {OF_THEIR_CAPITAL: Column("Of their capital", "%")}
    read = (
        "What it owes each lender, before any collateral, and that as a share of the lender's own "
        "capital. The share is empty where that capital is unknown, or not above zero."
    )
    rows = creditors_of(question)
    return _table(question, "Its creditors", "Lender", rows, share, debts_to_others, read)


def _table(
    question: Question,
    title: str,
    role: str,
    rows: pd.DataFrame,
    share: dict[str, Column],
    side: Side,
    read: str,
) -> Table:
    bank = present(question)
    columns = {"name": Column(role), "amount": Column("Amount", MONEY), **share}
    if "kind" in rows:
        columns["kind"] = Column("Kind")
    before = previous_network(question)
    if before is not None and bank.id in before.labels:
        before = question.dataset.network(before.period, before.provenance.layer)
        # A counterparty that the earlier period lacks has no change, which is not a rise from 0.
        rows = rows.assign(change=rows["amount"] - side(before, bank.id).reindex(rows.index))
        columns["change"] = Column(f"Change since {before.period}", MONEY)
    if rows["estimated"].any():
        columns["estimated"] = Column("Estimated")
    return Table(title, rows, columns, read=read)


def counterparties_sentence(question: Question) -> str:
    return f"{present(question).name}: {_claims_clause(question)}; {_creditors_clause(question)}."


def _claims_clause(question: Question) -> str:
    rows = claims_of(question)
    if rows.empty:
        return "it has no claims in the data"
    largest = rows.iloc[0]
    size = amount(largest["amount"], question.network.provenance.unit)
    if largest[OF_ITS_CAPITAL] > 0:
        size += f" ({percent(largest[OF_ITS_CAPITAL])} of its capital)"
    if (equal := _equal_first(rows["amount"])) > 1:
        return f"its {equal:,} largest claims are each {size}"
    which = "only" if len(rows) == 1 else "largest"
    return f"its {which} claim is {size}, on {largest['name']}"


def _creditors_clause(question: Question) -> str:
    network = question.network
    rows = creditors_of(question)
    if rows.empty:
        return "it has no creditors in the data"
    shares = rows[OF_THEIR_CAPITAL].dropna()
    if shares.empty:
        owed = amount(rows["amount"].sum(), network.provenance.unit)
        return f"it owes {owed} to {count(len(rows), noun(network))}"
    share = percent(shares.iloc[0])
    if (equal := _equal_first(shares)) > 1:
        clause = f"its {equal:,} most exposed creditors are each at {share} of their capital"
    else:
        name = rows["name"].iloc[0]
        clause = f"its most exposed creditor is {name}, at {share} of that creditor's capital"
    if unjudged := len(rows) - len(shares):
        clause += f", leaving out {unjudged:,} with no known capital above zero"
    return clause


def _equal_first(ranked: pd.Series) -> int:
    return int(np.isclose(ranked, ranked.iloc[0], rtol=1e-9, atol=0).sum())


def _over_time(question: Question, title: str, rows: pd.DataFrame, side: Side) -> Picture:
    """Periods by id, for those at the top of the table."""
    bank = present(question)
    top = rows.index[:_MOST_LINES]

    def amounts() -> pd.DataFrame:
        periods = question.dataset.periods
        networks = [question.dataset.network(period, question[LAYER]) for period in periods]
        found = {n.period: side(n, bank.id).reindex(top) for n in networks if bank.id in n.labels}
        return pd.DataFrame(found).T.reindex(periods)

    return Picture(
        title,
        amounts,
        axis=Column("Amount", MONEY).heading(bank.network.provenance),
        read="Those at the top of the table, in every period. A gap is a period that lacks one of "
        "the two.",
    )


def _work(question: Question) -> Answer[None]:
    provenance = question.reported.provenance  # no scenario changes a claim
    sides = {
        "claims-over-time": ("Its largest claims", claims_of(question), claims_on_others),
        "debts-over-time": ("Its most exposed creditors", creditors_of(question), debts_to_others),
    }
    pictures = {}
    if len(question.dataset.periods) > 1:
        provenance = provenance.assuming(*all_periods(question).assumptions)
        for name, (title, rows, side) in sides.items():
            if len(rows):
                pictures[name] = _over_time(question, f"{title}, over time", rows, side)
    return Answer(
        counterparties_sentence(question),
        provenance,
        None,
        tables={"claims": claims_table(question), "creditors": creditors_table(question)},
        pictures=pictures,
    )


COUNTERPARTIES = Analysis("bank-counterparties", _work, (WHICH_BANK,), covers="all")
