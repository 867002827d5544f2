"""Each claim against its lender's Tier 1 and its limit: of all banks, or of one."""

import numpy as np
import pandas as pd

from netcore.analyses import costs
from netcore.analyses.amounts import headline
from netcore.analyses.answer import MONEY, Answer, Column, Picture, Table
from netcore.analyses.bank.choice import WHICH_BANK, present
from netcore.analyses.limits import wording
from netcore.analyses.limits.wording import BREACH, NEAR, UNTESTED, WITHIN
from netcore.analyses.question import Analysis, Question
from netcore.network import Network
from netcore.parameters import Number
from netcore.policy.limits import ROUNDING, Rule, against_limits
from netcore.provenance import Provenance
from netcore.words import count

NEAR_FROM = Number(
    "near",
    "Near the limit from",
    80.0,
    "As a share of the limit.",
    low=0,
    high=100,
    step=5,
    unit="%",
)
_FILED = ["lender", "borrower", "amount", "of_tier1_pct", "limit", "breach"]
_FILED += ["status", "excess", "of_limit_pct", "claim", "tier1", "estimated"]
_FILED += ["lender_name", "borrower_name"]
_ORDER = {BREACH: 0, NEAR: 1, UNTESTED: 2, WITHIN: 3}
_MOST_BARS = 10
_READ = (
    "Breaches come first, and then the claims near their limit, each by the share of its limit "
    "that it uses. What counts is the claim less its collateral and its exempt part. A claim "
    "exactly at its limit is no breach. Borrowers that are connected count as one only if the "
    "data join them."
)


def _of_all(question: Question) -> Answer[None]:
    network = _all_layers(question)
    network.require("tier1")
    rows = _tested(question, network)
    return Answer(
        wording.finding(rows, network, question[NEAR_FROM]),
        _provenance(question, network),
        None,
        tables={"limits": _table("Every claim against its limit", rows, network)},
        pictures=_pictures(rows, network, with_lender=True),
        headlines=_headlines(rows, network),
        caveats=wording.caveats(rows, network, _rule(question), question.dataset),
    )


def _of_one(question: Question) -> Answer[None]:
    bank = present(question)
    network = _all_layers(question)
    network.require("tier1")
    rows = _tested(question, network)
    own = rows[rows["lender"] == bank.id]
    owed = rows[rows["borrower"] == bank.id]
    sentence = wording.finding(own, network, question[NEAR_FROM], bank.name)
    if over := int((owed["status"] == BREACH).sum()):
        sentence += f" {count(over, 'lender is', 'lenders are')} over the limit on it."
    elif own.empty and len(owed) and (owed["status"] != UNTESTED).all():
        sentence += " No lender is over the limit on it."
    tables = {
        "limits": _table("Its claims against their limits", own, network, without="lender_name"),
        "limits-on-it": _table("Others' claims on it", owed, network, without="borrower_name"),
    }
    if own.empty:
        del tables["limits"]
    return Answer(
        sentence,
        _provenance(question, network),
        None,
        tables=tables,
        pictures=_pictures(own, network, with_lender=False),
        headlines=_headlines(own, network),
        caveats=wording.caveats(pd.concat([own, owed]), network, _rule(question), question.dataset),
    )


LIMITS = Analysis("limits", _of_all, (*Rule.declared(), NEAR_FROM), covers="")
BANK_LIMITS = Analysis("bank-limits", _of_one, (WHICH_BANK, *LIMITS.parameters), covers="")


def _rule(question: Question) -> Rule:
    return Rule.from_values(question.values)


def _all_layers(question: Question) -> Network:
    """One layer alone would pass a limit that the whole claim breaks."""
    return question.dataset.network(question.reported.period)


def _provenance(question: Question, network: Network) -> Provenance:
    rule = _rule(question)
    if rule == Rule():
        return network.provenance
    return network.provenance.assuming(f"a limit of {wording.rule_in_words(rule, network)}")


def _tested(question: Question, network: Network) -> pd.DataFrame:
    slow = costs.is_slow(2 * costs.rows(network.claims.nnz))
    return question.compute(_ranked, network, _rule(question), question[NEAR_FROM], slow=slow)


def _ranked(network: Network, rule: Rule, near: float) -> pd.DataFrame:
    """`if_a_bank` marks a claim that passes only as one on a bank, which nothing says it is."""
    rows = against_limits(network, rule)
    is_over = rows["excess"] > 0
    is_untested = rows["limit"].isna() & (rows["amount"] > 0)
    is_near = (rows["of_limit_pct"] >= near * (1 - ROUNDING)) & (rows["amount"] > 0)
    status = np.select([is_over, is_untested, is_near], [BREACH, UNTESTED, NEAR], WITHIN)
    labels = pd.Series(network.labels)
    rows = rows.assign(
        status=status,
        breach=is_over.astype("boolean").mask(is_untested),
        if_a_bank=rows["by_bank_limit"] & rows["borrower"].isin(_of_unknown_kind(network)),
        lender_name=rows["lender"].map(labels),
        borrower_name=rows["borrower"].map(labels),
        place=pd.Series(status).map(_ORDER),
        # With no Tier 1 left, any claim is infinitely far over its limit.
        use=rows["of_limit_pct"].mask(is_over & (rows["limit"] == 0), np.inf),
    )
    rows = rows.sort_values(["place", "use", "amount"], ascending=[True, False, False])
    return rows.drop(columns="place").reset_index(drop=True)


def _of_unknown_kind(network: Network) -> pd.Index:
    """Such as a group of clients. Data that give no sector at all are of banks alone."""
    nodes = network.nodes
    is_blank = nodes["sector"] == ""
    has_no_figures = nodes[["capital", "tier1"]].isna().all(axis=1) & (~is_blank).any()
    return nodes.index[is_blank & (has_no_figures | network.is_outside)]


def _table(title: str, rows: pd.DataFrame, network: Network, without: str = "") -> Table:
    columns = {
        "lender_name": Column("Lender"),
        "borrower_name": Column("Borrower"),
        "status": Column("Status"),
        "claim": Column("Claim", MONEY),
        "amount": Column("Counted", MONEY),
        "of_tier1_pct": Column("Of Tier 1", "%"),
        "limit": Column("Limit", MONEY),
        "excess": Column("Over by", MONEY),
    }
    columns.pop(without, None)
    if network.counted is None:
        del columns["claim"]
        columns["amount"] = Column("Claim", MONEY)
    if rows["estimated"].any() and not rows["estimated"].all():
        columns["estimated"] = Column("Estimated")
    return Table(title, rows[_FILED], columns, read=_READ)


def _pictures(rows: pd.DataFrame, network: Network, with_lender: bool) -> dict[str, Picture]:
    """Beside `name` and the bar, each row has its `status`."""
    drawn = rows[rows["of_limit_pct"] > 0]
    top = drawn.head(_MOST_BARS)
    if top.empty:
        return {}
    names = top["borrower_name"]
    if with_lender:
        names = top["lender_name"] + " → " + names
    picture = Picture(
        "The claims that use most of their limit",
        top[["of_limit_pct", "status"]].assign(name=names),
        axis="Share of the limit (%)",
        read="Each bar is one claim, less its collateral and its exempt part, as a share of its "
        "limit. One that passes the line at 100% is a breach."
        + (" The arrow runs from lender to borrower." if with_lender else ""),
        note=f"The first {len(top)} of {len(drawn):,}." if len(top) < len(drawn) else "",
    )
    return {"use": picture}


def _headlines(rows: pd.DataFrame, network: Network) -> tuple[tuple[str, str], ...]:
    counts = rows["status"].value_counts()
    if counts.get(UNTESTED, 0) == len(rows):
        return ()
    figures = [
        (f"{counts.get(BREACH, 0):,}", "Over the limit"),
        headline(rows["excess"].sum(), "Over by, in all", network.provenance.unit),
        (f"{counts.get(NEAR, 0):,}", "Near the limit"),
        (f"{counts.get(WITHIN, 0):,}", "Further within it"),
    ]
    if UNTESTED in counts:
        figures.append((f"{counts[UNTESTED]:,}", UNTESTED))
    return tuple(figures)
