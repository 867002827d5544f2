"""A stress test's loss for each bank, which can be laid on any period."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from netcore.contagion.kernel import known_capital
from netcore.hashing import content_hash
from netcore.network import OUTSIDE, Network

BASES = {"amount": "Amounts", "capital": "Percent of capital", "rwa": "Percent of RWA"}


@dataclass(frozen=True)
class Losses:
    """`values` are by id, and `basis`, a key of `BASES`, says what they are."""

    name: str
    values: Mapping[str, float]
    basis: str = "amount"

    @property
    def version(self) -> str:
        return content_hash({node: float(loss) for node, loss in self.values.items()}, self.basis)

    def amounts(self, network: Network) -> np.ndarray:
        """In the network's unit. NaN for a node with no loss, or nothing to take it of."""
        given = np.array([self.values.get(node, np.nan) for node in network.ids], dtype=float)
        if self.basis == "amount":
            return given
        if self.basis == "rwa":
            return given / 100 * network.column("rwa")
        return given / 100 * np.where(np.isnan(network.capital), np.nan, known_capital(network))

    def missing_from(self, network: Network) -> np.ndarray:
        """Which of the nodes that could fail have no loss."""
        can_fail = ~np.isnan(network.capital) & (network.nodes.index != OUTSIDE)
        return can_fail & np.isnan(self.amounts(network))

    def unknown_to(self, network: Network) -> list[str]:
        """The ids that have a loss, but are not in this period."""
        ids = set(network.ids)
        return [node for node in self.values if node not in ids]
