"""What is each lender owed by each borrower?"""

from functools import partial

import numpy as np
import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import MONEY, Answer, Column, Table
from netcore.analyses.coverage import OUTSIDE_NAME, kinds_of
from netcore.analyses.network.strongest import largest
from netcore.analyses.question import Analysis, Question
from netcore.network import Network
from netcore.words import amount, count, noun

_COLUMNS = {
    "lender": Column("Lender"),
    "borrower": Column("Borrower"),
    "amount": Column("Amount", MONEY),
    "capital_pct": Column("Of the lender's capital", "%"),
    "estimated": Column("Estimated"),
}
_KIND = {"borrower_kind": Column("Kind of borrower")}
_MOST_LISTED = 1000


def _work(question: Question) -> Answer[None]:
    network = question.whole
    links = network.claims.nnz
    top = _largest_first(network, _MOST_LISTED)
    named = top.assign(
        lender=top["lender"].map(network.labels), borrower=top["borrower"].map(network.labels)
    )
    note = network.provenance.unit_note
    if len(top) < links:
        note = f"The largest {len(top):,} of {links:,}; the download has all. {note}"
    slow = costs.is_slow(costs.rows(links))
    table = Table(
        "Every claim",
        named,
        _COLUMNS | _KIND if network.is_outside.any() else _COLUMNS,
        read="What each lender is owed by each borrower, the largest first.",
        note=note,
        whole=partial(question.compute, _largest_first, network, links, slow=slow),
    )
    return Answer(network_sentence(network), network.provenance, None, tables={"links": table})


CLAIMS = Analysis("claims", _work, covers="all")


def _largest_first(network: Network, most: int) -> pd.DataFrame:
    claims = network.links().iloc[largest(network.claims.data, most)]
    capital = network.nodes["capital"]
    lenders_capital = capital[capital > 0].reindex(claims["lender"]).to_numpy()
    claims = claims.assign(capital_pct=100 * claims["amount"] / lenders_capital)
    if network.is_outside.any():
        claims["borrower_kind"] = claims["borrower"].map(kinds_of(network))
    return claims


def network_sentence(network: Network) -> str:
    if not network.is_outside.any():
        return _among_banks(network)
    banks = network.among(np.flatnonzero(~network.is_outside))
    names = count(network.is_outside.sum(), OUTSIDE_NAME)
    owed = amount(network.borrowing[network.is_outside].sum(), network.provenance.unit)
    return f"{_among_banks(banks)} Apart from that, claims on {names} come to {owed}."


def _among_banks(network: Network) -> str:
    nodes = count(len(network), noun(network))
    if len(network) == 1:
        return f"There is {nodes}, and so no claim on another."
    if not network.claims.nnz:
        return f"There are {nodes}, and no claims between them."
    cells = network.claims.tocoo()
    top = cells.data.argmax()
    size = amount(cells.data[top], network.provenance.unit)
    opening = f"{nodes} hold {count(cells.nnz, 'claim')} on each other"
    as_large = int(np.isclose(cells.data, cells.data[top], rtol=1e-9, atol=0).sum())
    if as_large == cells.nnz > 1:
        return f"{opening}, each of {size}."
    if as_large > 1:
        return f"{opening}. The {as_large:,} largest are each of {size}."
    lender = network.labels[network.ids[cells.row[top]]]
    borrower = network.labels[network.ids[cells.col[top]]]
    if cells.nnz == 1:
        return f"Among {nodes} there is one claim, of {lender} on {borrower}: {size}."
    return f"{opening}. The largest is of {lender} on {borrower}: {size}."
