"""The picture of one bank: its creditors on one side, and its borrowers on the other."""

import numpy as np
import pandas as pd

from netcore.analyses.amounts import brief, long_unit
from netcore.analyses.answer import Picture
from netcore.analyses.bank.choice import present
from netcore.analyses.bank.contagion import fatal, threats_to, victims_of
from netcore.analyses.bank.counterparties import (
    OF_ITS_CAPITAL,
    OF_THEIR_CAPITAL,
    claims_of,
    creditors_of,
)
from netcore.analyses.bank.figures import has_capital
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.network.node import ESTIMATE_KEY, ESTIMATE_MARK
from netcore.analyses.policy.runs import baseline
from netcore.analyses.question import Question
from netcore.words import count, percent

CREDITORS = "Its creditors"
BORROWERS = "Its claims"
SHARES = {CREDITORS: "with the share of their capital", BORROWERS: "with the share of its capital"}
ROLES = {
    "follows": "Falls if it fails",
    "threat": "Would bring it down",
    "anyway": "Fails with no trigger",
    "outside": "Outside name, not tried as a trigger here",
}
MOST_A_SIDE = 7


def neighbourhood(question: Question) -> Picture:
    """A row for each that is drawn: its `id`, `name`, `side`, `amount`, `role` and `remark`."""
    network = question.network
    follow = threaten = pd.Index([])
    if has_capital(network):
        follow = fatal(victims_of(question)).index
        if (threats := threats_to(question)) is not None:
            threaten = fatal(threats).index
    creditors = creditors_of(question).rename(columns={OF_THEIR_CAPITAL: "share"})
    claims = claims_of(question).rename(columns={OF_ITS_CAPITAL: "share"})
    of_creditors = dict.fromkeys(follow, "follows")
    of_borrowers = dict.fromkeys(threaten, "threat")
    if shock_of(question).funding_shortfall:  # then a lender's failure hurts its borrowers too
        of_creditors = dict.fromkeys(threaten.difference(claims.index), "threat") | of_creditors
        of_borrowers = dict.fromkeys(follow.difference(creditors.index), "follows") | of_borrowers
    left = _side(question, creditors, of_creditors).assign(side=CREDITORS)
    # A creditor that cannot be judged must not pass for a survivor.
    if len(left) and has_capital(network):
        left.loc[left.index.isin(network.nodes.index[np.isnan(network.capital)]), "remark"] += (
            " · capital unknown"
        )
    right = _side(question, claims, of_borrowers).assign(side=BORROWERS)
    rows = pd.concat([left, right]).reset_index()
    undrawn = [
        _undrawn(creditors.drop(left.index), "creditor", follow, "would fall"),
        _undrawn(claims.drop(right.index), "borrower", threaten, "would bring it down"),
    ]
    notes = [f"Not drawn: {' and '.join(filter(None, undrawn))}." if any(undrawn) else ""]
    if rows["estimated"].any():
        notes.append(ESTIMATE_KEY)
    if rows.empty:
        notes.append("It has no claims and no creditors.")
    elif long_unit(network.provenance.unit):
        notes.append(network.provenance.unit_note)
    return Picture(
        "Its neighbourhood",
        rows,
        read=f"Creditors of {present(question).name} are on the left, and its borrowers on the "
        "right. A line is as wide as the claim, and each percentage is of the lender's capital. "
        "Those that fall with it, or bring it down, are drawn first. Click one to turn to it.",
        note=" ".join(filter(None, notes)),
    )


def _undrawn(rows: pd.DataFrame, thing: str, marked: pd.Index, fate: str) -> str:
    if rows.empty:
        return ""
    words = count(len(rows), f"more {thing}")
    if how_many := rows.index.isin(marked).sum():
        words += f" ({how_many:,} {fate})"
    return words


def _side(question: Question, rows: pd.DataFrame, roles: dict[str, str]) -> pd.DataFrame:
    """Those with a role, then the highest by share or by amount, in their table's order."""
    unit = question.network.provenance.unit
    is_marked = rows.index.isin(list(roles))
    # A large creditor whose capital is unknown has no share, and must not drop out for that.
    by_amount = rows["amount"].rank(ascending=False, method="first")
    priority = rows["share"].rank(ascending=False, method="first").fillna(by_amount)
    drawn = (priority - len(rows) * is_marked).nsmallest(MOST_A_SIDE).index
    rows = rows[rows.index.isin(drawn)]
    roles = dict.fromkeys(baseline(question).fails_anyway, "anyway") | roles
    remarks = []
    for size, share, estimated in rows[["amount", "share", "estimated"]].itertuples(index=False):
        words = f"{brief(size, unit)} {ESTIMATE_MARK}" if estimated else brief(size, unit)
        remarks.append(f"{words} · {percent(share)}" if share > 0 else words)
    roles = dict.fromkeys(question.whole.nodes.index[question.whole.is_outside], "outside") | roles
    return rows.assign(remark=remarks, role=[roles.get(node, "") for node in rows.index])
