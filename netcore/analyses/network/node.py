"""One node's totals, and its largest claims and debts, in words."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from netcore.analyses.amounts import brief
from netcore.analyses.coverage import kinds_of
from netcore.network import Network
from netcore.words import percent

ESTIMATE_MARK = "e"
ESTIMATE_KEY = f"An {ESTIMATE_MARK} marks an estimate."
_MOST_LISTED = 5
Row = tuple[str, str, str]


@dataclass(frozen=True)
class Counterparties:
    header: Row
    rows: list[Row]


@dataclass(frozen=True)
class Profile:
    id: str
    name: str
    totals: list[tuple[str, str]]
    claims: Counterparties
    debts: Counterparties
    note: str
    is_outside: bool = False


def profile(network: Network, position: int) -> Profile:
    node = network.ids[position]
    capital = network.capital[position]
    unit = network.provenance.unit
    totals = [
        ("Lending", brief(network.lending[position], unit)),
        ("Borrowing", brief(network.borrowing[position], unit)),
        ("Capital", brief(capital, unit)),
    ]
    if network.is_outside[position]:
        totals[-1] = ("Outside name", kinds_of(network)[node])
    claims = _largest(network, network.claims[[position]], network.estimated[[position]], capital)
    debts = _largest(
        network, network.claims[:, [position]], network.estimated[:, [position]], capital
    )
    note = network.provenance.unit_note
    if network.estimated.nnz:
        note = f"{note} {ESTIMATE_KEY}".strip()
    return Profile(
        node,
        network.labels[node],
        totals,
        Counterparties(("Largest claims on", "Amount", "Of its capital"), claims),
        Counterparties(("Largest debts to", "Amount", "Of its capital"), debts),
        note,
        bool(network.is_outside[position]),
    )


def _largest(
    network: Network, claims: sparse.csr_array, estimated: sparse.csr_array, capital: float
) -> list[Row]:
    """From one row or one column of the claims, and the part of it that is estimated."""
    amounts = claims.toarray().ravel()
    estimates = estimated.toarray().ravel()
    listed = min(_MOST_LISTED, int(np.count_nonzero(amounts)))
    rows = []
    for other in np.argsort(-amounts, kind="stable")[:listed]:
        amount = brief(amounts[other], network.provenance.unit)
        if estimates[other]:
            amount += f" {ESTIMATE_MARK}"
        share = percent(100 * amounts[other] / capital) if capital > 0 else "–"
        rows.append((network.labels[network.ids[other]], amount, share))
    return rows or [("None", "", "")]
