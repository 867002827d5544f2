"""Protection bought and sold on the failed, between nodes that both still stand.

Each kind is a function of two boolean arrays with a row for each scenario: the references to
count, and the nodes that stand. It returns the amounts bought and sold, which mean something
only for standing nodes. The sums factorise, so no buyer-by-seller-by-reference array is built.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy import sparse

from netcore.contagion.kernel import Hits, as_sparse, known_capital
from netcore.contagion.shock import SPREAD, Shock, halves
from netcore.errors import InputError
from netcore.network import Network

Amounts = tuple[np.ndarray, np.ndarray]
Protection = Callable[[np.ndarray, np.ndarray], Amounts]


class Referenced:
    """Contracts that name their reference."""

    def __init__(self, size: int, contracts: pd.DataFrame) -> None:
        self.buyer, self.seller = contracts["buyer"].to_numpy(), contracts["seller"].to_numpy()
        cells = (contracts["reference"].to_numpy(), np.arange(len(contracts)))
        amounts = contracts["amount"].to_numpy()
        self.on_reference = sparse.csr_array((amounts, cells), shape=(size, len(contracts)))

    def __call__(self, counted: np.ndarray, standing: np.ndarray) -> Amounts:
        due = (as_sparse(counted) @ self.on_reference).tocoo()
        buyer, seller = self.buyer[due.col], self.seller[due.col]
        live = due.data * (standing[due.row, buyer] & standing[due.row, seller])

        def total(party: np.ndarray) -> np.ndarray:
            return sparse.coo_array((live, (due.row, party)), shape=counted.shape).toarray()

        return total(buyer), total(seller)


class Spread:
    """Contracts with no reference, spread by the buyer's claims or, with no `claims`, evenly.

    A contract covers `rate` times the buyer's weight on the failed. While buyer and seller both
    stand, neither is among the failed, so that weight lies on third parties only.
    """

    def __init__(self, size: int, contracts: pd.DataFrame, claims: sparse.csr_array | None) -> None:
        cells = (contracts["buyer"].to_numpy(), contracts["seller"].to_numpy())
        rate = sparse.csr_array((contracts["rate"].to_numpy(), cells), shape=(size, size))
        self.by_buyer, self.by_seller = Hits(rate), Hits(rate.T)
        self.claims = None if claims is None else Hits(claims.T)

    def __call__(self, counted: np.ndarray, standing: np.ndarray) -> Amounts:
        weight = self.claims.of(counted) if self.claims else counted.sum(axis=1, keepdims=True)
        bought = weight * self.by_seller.times(standing.astype(float))
        return bought, self.by_buyer.times(weight * standing.astype(float))


class AssumedHedges:
    """Each lender insures a share of every claim with all third parties, by their capital."""

    def __init__(self, network: Network, share: float) -> None:
        self.capital = known_capital(network)
        links = network.claims.tocoo()
        others = _total_without(self.capital, links.row, links.col)
        rate = np.divide(share * links.data, others, out=np.zeros(links.nnz), where=others > 0)
        self.rate = Hits(sparse.csr_array((rate, (links.row, links.col)), shape=links.shape).T)

    def __call__(self, counted: np.ndarray, standing: np.ndarray) -> Amounts:
        rate = self.rate.of(counted)
        rate *= standing
        bought = np.einsum("sj,j->s", standing, self.capital)[:, None] - self.capital
        bought *= rate
        sold = np.subtract(rate.sum(axis=1, keepdims=True), rate, out=rate)
        sold *= self.capital
        return bought, sold


def _total_without(values: np.ndarray, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """The sum of all values but two; exactly zero, not a rounding error, if no other has any."""
    positive = (values > 0).astype(int)
    remaining = positive.sum() - positive[first] - positive[second]
    return np.where(remaining > 0, values.sum() - values[first] - values[second], 0)


def protections(network: Network, shock: Shock) -> tuple[list[Protection], list[str]]:
    """Every kind of protection that the shock counts, and what had to be assumed."""
    kinds: list[Protection] = []
    assumed: list[str] = []
    if shock.risk_transfers and len(network.transfers):
        contracts = _contracts(network)
        if (contracts["reference"] < 0).any():
            assumed.append(f"unknown references spread {SPREAD.options[shock.spread].lower()}")
            assumed += _concentrate(contracts, network, shock.bias)
        named = contracts["reference"] >= 0
        if named.any():
            kinds.append(Referenced(len(network), contracts[named]))
        kinds += _spread(network, contracts[~named], shock.spread)
    if shock.hedged > 0:
        kinds.append(AssumedHedges(network, shock.hedged))
        assumed.append(f"hedges on {100 * shock.hedged:g}% of every claim")
    return kinds, assumed


def _contracts(network: Network) -> pd.DataFrame:
    """The transfers with positions for ids; an unknown reference is -1."""
    transfers, ids = network.transfers, network.nodes.index
    parties = {side: ids.get_indexer(transfers[side]) for side in ("buyer", "seller", "reference")}
    return pd.DataFrame({**parties, "amount": transfers["amount"].to_numpy()})


def _concentrate(contracts: pd.DataFrame, network: Network, bias: tuple[str, ...]) -> list[str]:
    """The paper's "biased" case. A buyer is no third party, so its own contracts stay spread."""
    references: dict[int, int] = {}
    for pair in bias:
        seller, reference = _split_pair(network, pair)
        if seller == reference or references.setdefault(seller, reference) != reference:
            raise InputError(f"Bias '{pair}': a seller takes one reference, other than itself.")
        chosen = (contracts["seller"] == seller) & (contracts["buyer"] != reference)
        contracts.loc[chosen & (contracts["reference"] < 0), "reference"] = reference
    ids = network.ids
    return [f"unreferenced sales by {ids[s]} all on {ids[r]}" for s, r in references.items()]


def _split_pair(network: Network, pair: str) -> tuple[int, int]:
    splits = halves(pair)
    if not splits:
        raise InputError(f"Bias '{pair}' must be written SELLER:REFERENCE, such as BE:FR.")
    seller, reference = next((s for s in splits if set(s) <= set(network.ids)), splits[0])
    return network.position(seller), network.position(reference)


def _spread(network: Network, contracts: pd.DataFrame, rule: str) -> list[Protection]:
    """A buyer with no claims on third parties has nothing to follow, so its share goes evenly."""
    size = len(network)
    if contracts.empty or size < 3:
        return []
    buyer, seller = contracts["buyer"].to_numpy(), contracts["seller"].to_numpy()
    on_seller = network.claims[buyer, seller]
    has_third = np.diff(network.claims.indptr)[buyer] > (on_seller > 0)
    follows = has_third & (rule == "claims")
    base = np.where(follows, network.lending[buyer] - on_seller, size - 2)
    rated = contracts.assign(rate=contracts["amount"] / base)
    groups = ((rated[follows], network.claims), (rated[~follows], None))
    return [Spread(size, group, claims) for group, claims in groups if len(group)]
