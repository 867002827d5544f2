"""Protection bought and sold on the failed, between nodes that both still stand.

Each kind is a function of two boolean arrays with a row for each scenario: the references to
count, and the nodes that stand. It returns the amounts bought and sold, which mean something
only for standing nodes. The sums factorise, so no buyer-by-seller-by-reference array is built.
"""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy import sparse

from netcore.contagion.hits import Hits
from netcore.contagion.kernel import as_sparse, known_capital
from netcore.contagion.shock import SPREAD, BiasedShock, Shock, halves
from netcore.errors import InputError
from netcore.network import Network

Amounts = tuple[np.ndarray, np.ndarray]
Protection = Callable[[np.ndarray, np.ndarray], Amounts]
_NO_REFERENCE = -1


class Referenced:
    """Contracts that name their reference."""

    def __init__(self, size: int, contracts: pd.DataFrame) -> None:
        self.buyer = contracts["buyer"].to_numpy()
        self.seller = contracts["seller"].to_numpy()
        cells = (contracts["reference"].to_numpy(), np.arange(len(contracts)))
        amounts = contracts["amount"].to_numpy()
        self.on_reference = sparse.csr_array((amounts, cells), shape=(size, len(contracts)))

    def __call__(self, counted: np.ndarray, standing: np.ndarray) -> Amounts:
        due = (as_sparse(counted) @ self.on_reference).tocoo()
        buyer = self.buyer[due.col]
        seller = self.seller[due.col]
        both_stand = standing[due.row, buyer] & standing[due.row, seller]
        live = np.where(both_stand, due.data, 0)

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
        self.by_buyer = Hits(rate)
        self.by_seller = Hits(rate.T)
        self.claims = None if claims is None else Hits(claims.T)

    def __call__(self, counted: np.ndarray, standing: np.ndarray) -> Amounts:
        if self.claims is None:
            weight_on_failed = counted.sum(axis=1, keepdims=True)
        else:
            weight_on_failed = self.claims.of(counted)
        stands = standing.astype(float)
        bought = weight_on_failed * self.by_seller.times(stands)
        sold = self.by_buyer.times(weight_on_failed * stands)
        return bought, sold


class AssumedHedges:
    """Each lender insures a share of every claim with all third parties, by their capital."""

    def __init__(self, network: Network, share: float) -> None:
        self.capital = known_capital(network)
        links = network.claims.tocoo()
        sellers_capital = _total_without(self.capital, links.row, links.col)
        insured = share * links.data
        # What a buyer has bought on one claim, for each unit of a seller's capital.
        rate = np.zeros(links.nnz)
        np.divide(insured, sellers_capital, out=rate, where=sellers_capital > 0)
        by_lender = sparse.csr_array((rate, (links.row, links.col)), shape=links.shape)
        self.by_lender = by_lender
        self.rate = Hits(by_lender.T)

    def concentrate(self, references: dict[int, int]) -> Referenced:
        """Takes these sellers out, and gives all that each had sold, now on its one reference."""
        size = len(self.capital)
        rates = self.by_lender.sum(axis=1)
        everyone = np.arange(size)
        contracts = []
        for seller, reference in references.items():
            # Nobody buys protection on the seller from the seller.
            rate = rates - self.by_lender[:, [seller]].toarray().ravel()
            moved = pd.DataFrame({"buyer": everyone, "reference": reference, "rate": rate})
            # The reference is no third party to what it bought itself, which stays as it was.
            own = self.by_lender[[reference]].toarray().ravel()
            kept = pd.DataFrame({"buyer": reference, "reference": everyone, "rate": own})
            sold = pd.concat([moved.drop([seller, reference]), kept.drop(seller)])
            contracts.append(sold.assign(seller=seller, amount=sold["rate"] * self.capital[seller]))
        self.capital = np.where(np.isin(everyone, list(references)), 0, self.capital)
        return Referenced(size, pd.concat(contracts))

    def __call__(self, counted: np.ndarray, standing: np.ndarray) -> Amounts:
        own_rate = self.rate.of(counted)
        own_rate *= standing
        standing_capital = np.einsum("sj,j->s", standing, self.capital)
        others_capital = standing_capital[:, None] - self.capital
        bought = np.multiply(others_capital, own_rate, out=others_capital)
        all_rates = own_rate.sum(axis=1, keepdims=True)
        others_rate = np.subtract(all_rates, own_rate, out=own_rate)
        sold = np.multiply(others_rate, self.capital, out=others_rate)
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
    if shock.risk_transfers and network.has_transfers:
        contracts = _contracts(network)
        if (contracts["reference"] == _NO_REFERENCE).any():
            assumed.append(f"unknown references spread {SPREAD.options[shock.spread].lower()}")
            assumed += _concentrate(contracts, network, shock.bias)
        named = contracts["reference"] != _NO_REFERENCE
        if named.any():
            kinds.append(Referenced(len(network), contracts[named]))
        kinds += _spread(network, contracts[~named], shock.spread)
    if shock.hedged > 0:
        hedges = AssumedHedges(network, shock.hedged)
        kinds.append(hedges)
        if isinstance(shock, BiasedShock) and shock.bias:
            kinds.append(hedges.concentrate(_references(network, shock.bias)))
        assumed.append(f"hedges on {100 * shock.hedged:g}% of every claim")
    return kinds, assumed


def _contracts(network: Network) -> pd.DataFrame:
    """The transfers, with positions for ids."""
    transfers = network.transfers
    ids = network.nodes.index
    parties = {side: ids.get_indexer(transfers[side]) for side in ("buyer", "seller", "reference")}
    return pd.DataFrame({**parties, "amount": transfers["amount"].to_numpy()})


def _references(network: Network, bias: tuple[str, ...]) -> dict[int, int]:
    """The position of each biased seller's reference, by its own."""
    references: dict[int, int] = {}
    for pair in bias:
        seller, reference = _split_pair(network, pair)
        first_reference = references.setdefault(seller, reference)
        if reference == seller or reference != first_reference:
            raise InputError(f"Bias '{pair}': a seller takes one reference, other than itself.")
    return references


def _concentrate(contracts: pd.DataFrame, network: Network, bias: tuple[str, ...]) -> list[str]:
    """The paper's "biased" case. A buyer is no third party, so its own contracts stay spread."""
    references = _references(network, bias)
    for seller, reference in references.items():
        sold_by_it = contracts["seller"] == seller
        to_another = contracts["buyer"] != reference
        unreferenced = contracts["reference"] == _NO_REFERENCE
        contracts.loc[sold_by_it & to_another & unreferenced, "reference"] = reference
    ids = network.ids
    return [f"unreferenced sales by {ids[s]} all on {ids[r]}" for s, r in references.items()]


def _split_pair(network: Network, pair: str) -> tuple[int, int]:
    splits = halves(pair)
    if not splits:
        raise InputError(f"Bias '{pair}' must be written SELLER:REFERENCE, such as BE:FR.")
    known = [split for split in splits if set(split) <= set(network.ids)]
    seller, reference = (known or splits)[0]
    return network.position(seller), network.position(reference)


def _spread(network: Network, contracts: pd.DataFrame, rule: str) -> list[Protection]:
    """A buyer with no claims on third parties has nothing to follow, so its share goes evenly."""
    size = len(network)
    if contracts.empty or size < 3:
        return []
    buyer = contracts["buyer"].to_numpy()
    seller = contracts["seller"].to_numpy()
    on_seller = network.claims[buyer, seller]
    on_third_parties = network.lending[buyer] - on_seller
    # Counted in links, since the difference of two amounts can be a rounding error.
    borrowers = np.diff(network.claims.indptr)[buyer]
    has_third_party = borrowers > (on_seller > 0)
    follows_claims = has_third_party & (rule == "claims")
    total_weight = np.where(follows_claims, on_third_parties, size - 2)
    rated = contracts.assign(rate=contracts["amount"] / total_weight)
    kinds: list[Protection] = []
    if follows_claims.any():
        kinds.append(Spread(size, rated[follows_claims], network.claims))
    if not follows_claims.all():
        kinds.append(Spread(size, rated[~follows_claims], None))
    return kinds
