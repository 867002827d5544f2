"""What the measures work on: an exposure network, or an undirected one from share prices."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import sparse

from netcore import schema
from netcore.errors import KnockonError
from netcore.network import Network


class Undefined(KnockonError):
    """A measure has no value on this network. The message is the reason."""


@dataclass(frozen=True, eq=False)
class Graph:
    """`weights[i, j]` is positive, from lender to borrower; symmetric unless `directed`."""

    nodes: pd.DataFrame
    weights: sparse.csr_array
    directed: bool = True

    @classmethod
    def of(cls, network: Network) -> "Graph":
        return cls(network.nodes, network.claims)

    def __len__(self) -> int:
        return len(self.nodes)

    @cached_property
    def links(self) -> sparse.csr_array:
        return sparse.csr_array(self.weights > 0, dtype=float)

    @cached_property
    def both_ways(self) -> sparse.csr_array:
        """The weights with direction ignored."""
        return self.weights + self.weights.T if self.directed else self.weights

    @cached_property
    def neighbours(self) -> sparse.csr_array:
        return sparse.csr_array(self.both_ways > 0, dtype=float)

    @cached_property
    def degree(self) -> np.ndarray:
        """The number of counterparties."""
        return self.neighbours.sum(axis=1)

    def need_links(self) -> None:
        if not self.weights.nnz:
            raise Undefined("There are no links.")

    def amounts(self, column: str) -> np.ndarray:
        if column not in self.nodes or self.nodes[column].isna().all():
            raise Undefined(
                f"The dataset has no figures for {schema.NODE_AMOUNTS[column].lower()}."
            )
        return self.nodes[column].to_numpy(dtype=float)

    def groups(self, column: str) -> np.ndarray:
        """A number for each node's country or region. A node with none is a group of its own."""
        named = self.nodes[column] != ""
        if not named.any():
            raise Undefined(f"The dataset does not give each node's {column}.")
        shared, _ = pd.factorize(self.nodes[column])
        alone = len(self) + np.arange(len(self))
        return np.where(named, shared, alone)


def ratio(top: np.ndarray, bottom: np.ndarray) -> np.ndarray:
    """NaN where the divisor is not positive."""
    return top / np.where(bottom > 0, bottom, np.nan)
