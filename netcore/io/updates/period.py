"""One period's rows, as an update takes them apart and puts them together."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from netcore import schema
from netcore.columns import CARRIED_FROM
from netcore.dataset import Dataset
from netcore.one_period import in_period

_LINK = ["lender", "borrower", "layer", "amount"]
_TRANSFER = ["buyer", "seller", "reference", "amount"]


@dataclass(frozen=True)
class Period:
    """Every row names the period. `nodes` is indexed by id, and has every party to a link."""

    label: str
    links: pd.DataFrame
    nodes: pd.DataFrame
    transfers: pd.DataFrame

    @property
    def ids(self) -> set[str]:
        return set(self.nodes.index)

    @property
    def lenders(self) -> set[str]:
        return set(self.links["lender"].unique())

    @property
    def capital(self) -> pd.Series:
        return self.nodes["capital"].dropna()

    @property
    def has_figures(self) -> bool:
        return bool(self.nodes[list(schema.NODE_AMOUNTS)].notna().any(axis=None))

    @property
    def has_stale_links(self) -> bool:
        return bool((self.links[CARRIED_FROM] != "").any())

    @property
    def has_stale_capital(self) -> bool:
        return bool((self.nodes[CARRIED_FROM] != "").any())

    def name_of(self, node: str) -> str:
        return str(self.nodes["name"].get(node, "")) or node

    def is_same(self, other: "Period") -> bool:
        """In any order of rows, and but for the last digit, which a file may round."""
        return (
            _is_same(self.links, other.links, _LINK)
            and _is_same(self.nodes.reset_index(), other.nodes.reset_index(), ["id"])
            and _is_same(self.transfers, other.transfers, _TRANSFER)
        )


def period_of(dataset: Dataset, label: str) -> Period:
    """It may be one for which the dataset has the banks' figures and no links."""
    links = in_period(dataset.exposures, label).assign(period=label)
    transfers = in_period(dataset.transfers, label).assign(period=label)
    if label in dataset.periods:
        nodes = dataset.network(label).nodes_as_given.reset_index()
    else:
        nodes = dataset.nodes[dataset.nodes["period"] == label]
    nodes = nodes.assign(period=label, name=nodes["name"].mask(nodes["name"] == nodes["id"], ""))
    return Period(label, links, schema.conform(nodes, "nodes").set_index("id"), transfers)


def parties(links: pd.DataFrame, transfers: pd.DataFrame) -> set[str]:
    sides = [links["lender"], links["borrower"], *(transfers[side] for side in _TRANSFER[:3])]
    return {node for side in sides for node in side.unique()} - {""}


def as_dataset(periods: list[Period], like: Dataset) -> Dataset:
    return like.changed(
        exposures=pd.concat([period.links for period in periods]),
        nodes=pd.concat([period.nodes.reset_index() for period in periods]),
        transfers=pd.concat([period.transfers for period in periods]),
    )


def _is_same(first: pd.DataFrame, second: pd.DataFrame, order: list[str]) -> bool:
    if len(first) != len(second):
        return False
    first = first.sort_values(order)
    second = second.sort_values(order)
    for column in first:
        one = first[column].to_numpy()
        other = second[column].to_numpy()
        if column in schema.NUMBERS:
            if not np.allclose(one, other, rtol=1e-13, atol=0, equal_nan=True):
                return False
        elif (one != other).any():
            return False
    return True
