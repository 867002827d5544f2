"""Networks that never were: some figures from one period, and the rest from another."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from netcore.network import Network

_MATRICES = ("claims", "estimated", "maturity_known", "short_term")


def in_common(before: Network, after: Network) -> tuple[str, ...]:
    earlier = set(before.ids)
    return tuple(node for node in after.ids if node in earlier)


def among(network: Network, ids: Sequence[str]) -> Network:
    """Only these banks, in this order, with the claims and transfers that lie wholly among them."""
    if tuple(ids) == network.ids:
        return network
    return network.among(network.positions(ids))


def with_banks_of(network: Network, other: Network) -> Network:
    """Its own claims, collateral and transfers, and the other's figures for each bank."""
    return replace(network, _nodes=other.nodes)


def with_bank_of(network: Network, other: Network, position: int) -> Network:
    """One bank's own figures are the other network's."""
    nodes = network.nodes.copy()
    nodes.iloc[position] = other.nodes.iloc[position]
    return replace(network, _nodes=nodes)


def with_claims_of(
    network: Network, other: Network, lenders: Sequence[int], borrower: int
) -> Network:
    """These lenders' claims on one borrower, with their collateral, are the other network's."""
    places = (list(lenders), [borrower] * len(lenders))
    cells = sparse.csr_array((np.ones(len(lenders)), places), shape=network.claims.shape)

    def swapped(own: sparse.csr_array, theirs: sparse.csr_array) -> sparse.csr_array:
        return sparse.csr_array(own - own * cells + theirs * cells)

    matrices = {name: swapped(getattr(network, name), getattr(other, name)) for name in _MATRICES}
    unsecured = None
    if network.unsecured is not None or other.unsecured is not None:
        unsecured = swapped(at_risk(network), at_risk(other))
    return replace(network, unsecured=unsecured, **matrices)


def at_risk(network: Network) -> sparse.csr_array:
    return network.claims if network.unsecured is None else network.unsecured


def differing_banks(before: Network, after: Network) -> np.ndarray:
    """Which banks have any figure of their own that differs. Two unknowns are alike."""
    earlier = before.nodes.select_dtypes("number").to_numpy(float)
    later = after.nodes.select_dtypes("number").to_numpy(float)
    is_same = (earlier == later) | (np.isnan(earlier) & np.isnan(later))
    return ~is_same.all(axis=1)
