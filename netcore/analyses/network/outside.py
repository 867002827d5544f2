"""Which governments, firms and other outside names do the banks have in common?"""

import numpy as np
import pandas as pd

from netcore.analyses.answer import MONEY, Answer, Column, Picture, Table
from netcore.analyses.coverage import OUTSIDE_NAME, kinds_of
from netcore.analyses.leaders import highest
from netcore.analyses.question import Analysis, Question
from netcore.network import Network
from netcore.words import amount, count, noun

_COLUMNS = {
    "name": Column("Name"),
    "kind": Column("Kind"),
    "country": Column("Country"),
    "lenders": Column("Banks exposed"),
    "amount": Column("Their claims", MONEY),
    "of_their_capital_pct": Column("Of their capital", "%"),
    "most_exposed": Column("Most exposed"),
    "of_its_capital_pct": Column("Of its capital", "%"),
}
_MOST_NAMES = 14
_MOST_BANKS = 25


def _work(question: Question) -> Answer[None]:
    network = question.whole
    claims = _claims_on_outside(network)
    rows = _by_name(network, claims)
    table = Table(
        "Outside names, the most widely held first",
        rows,
        {key: x for key, x in _COLUMNS.items() if key != "country" or rows[key].ne("").any()},
        read="Claims are before collateral, and include what is exempt from the limit. The shares "
        "leave out any bank with no known capital above zero.",
    )
    shared = rows[rows["lenders"] > 1]
    return Answer(
        _sentence(network, rows),
        network.provenance,
        None,
        tables={"outside": table},
        pictures={"common": _picture(network, claims, shared)} if len(shared) else {},
    )


IN_COMMON = Analysis("outside-names", _work, covers="all")


def _claims_on_outside(network: Network) -> pd.DataFrame:
    """The banks' claims on outside names, each with its lender's capital."""
    nodes = network.nodes
    cells = network.claims.tocoo()
    claims = network.links()[network.is_bank[cells.row] & network.is_outside[cells.col]]
    capital = nodes["capital"].where(nodes["capital"] > 0).reindex(claims["lender"]).to_numpy()
    return claims.assign(capital=capital, share=100 * claims["amount"] / capital)


def _by_name(network: Network, claims: pd.DataFrame) -> pd.DataFrame:
    rows = claims.groupby("borrower").agg(lenders=("lender", "size"), amount=("amount", "sum"))
    judged = claims.dropna(subset="share").sort_values("share", ascending=False, kind="stable")
    sums = judged.groupby("borrower")[["amount", "capital"]].sum().reindex(rows.index)
    first = judged.drop_duplicates("borrower").set_index("borrower").reindex(rows.index)
    rows = rows.assign(
        name=rows.index.map(network.labels),
        kind=kinds_of(network).reindex(rows.index),
        country=network.nodes["country"].reindex(rows.index),
        of_their_capital_pct=100 * sums["amount"] / sums["capital"],
        most_exposed=[network.labels.get(node, "") for node in first["lender"]],
        of_its_capital_pct=first["share"],
    )
    rows = rows.sort_values(["lenders", "amount"], ascending=False, kind="stable")
    return rows[list(_COLUMNS)].rename_axis("id")


def _sentence(network: Network, rows: pd.DataFrame) -> str:
    thing = noun(network)
    if not network.is_outside.any():
        return (
            "There are no outside names in this dataset. A column 'sector' beside the capital "
            "marks governments, firms and others that are not banks."
        )
    if rows.empty:
        return f"No {thing} has a claim on an outside name."
    unit = network.provenance.unit
    opening = f"Claims on {count(len(rows), OUTSIDE_NAME)} come to "
    opening += amount(rows["amount"].sum(), unit)
    shared = int((rows["lenders"] > 1).sum())
    if not shared:
        return f"{opening}. No name is reported by more than one {thing}."
    widest = highest(rows["lenders"].astype(float))
    lenders = f"{widest.value:,.0f} of {count(network.is_bank.sum(), thing)}"
    opening += (
        f"; {shared:,} of the names {'owes' if shared == 1 else 'owe'} more than one {thing}."
    )
    names = widest.names(network.labels)
    if widest.is_tie:
        return f"{opening} {names} are the most widely held: each owes {lenders}."
    owed = amount(rows["amount"].iloc[0], unit)
    return f"{opening} {names} is the most widely held: it owes {owed} to {lenders}."


def _picture(network: Network, claims: pd.DataFrame, shared: pd.DataFrame) -> Picture:
    """Names by banks, in percent of the bank's capital or, if any lacks that, as amounts."""
    names = shared.index[:_MOST_NAMES]
    claims = claims[claims["borrower"].isin(names)]
    measure = "amount" if claims["share"].hasnans else "share"
    cells = claims.pivot(index="borrower", columns="lender", values=measure)
    banks = cells.columns[np.argsort(-cells.sum().to_numpy(), kind="stable")[:_MOST_BANKS]]
    notes = []
    if len(names) < len(shared):
        notes.append(f"The {len(names)} most widely held of {len(shared):,} shared names.")
    if len(banks) < cells.shape[1]:
        notes.append(f"The {len(banks)} most exposed of their {cells.shape[1]:,} lenders.")
    return Picture(
        "Outside names that the banks have in common",
        cells.loc[names, banks].rename(index=network.labels, columns=network.labels),
        axis="% of capital" if measure == "share" else network.provenance.unit or "Amount",
        read="A row is an outside name, and a column a bank that it owes. Darker is larger, on a "
        "logarithmic scale. A full row is a name whose failure would hit many banks at once.",
        note=" ".join(notes),
    )
