"""The networks that the benchmarks run on."""

import os
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import sparse

from netcore.dataset import Dataset
from netcore.markets.series import Series
from netcore.network import Network
from netcore.store.load import load


def random_banks(size: int = 1000, density: float = 0.1, seed: int = 0) -> Network:
    """Lognormal claims, with capital of 0.6 to 1.8 times each bank's largest."""
    rng = np.random.default_rng(seed)
    pairs = size * (size - 1)
    lender, other = np.divmod(rng.choice(pairs, round(density * pairs), replace=False), size - 1)
    cells = (lender, other + (other >= lender))
    claims = sparse.csr_array((rng.lognormal(size=len(lender)), cells), shape=(size, size))
    capital = claims.max(axis=1).toarray() * rng.uniform(0.6, 1.8, size)
    return Network.from_matrix(claims, capital=capital)


def quarters_of_banks(size: int = 10_000, links: int = 200_000, name: str = "large") -> Dataset:
    """Two quarters of `random_banks`, with long names and balance sheets, so every page opens."""
    network = random_banks(size, links / (size * (size - 1)))
    rng = np.random.default_rng(1)
    first = network.links().drop(columns="estimated")
    second = first.assign(amount=first["amount"] * rng.lognormal(0, 0.1, len(first)))
    capital = 2 * network.capital + 1
    nodes = pd.DataFrame(
        {
            "id": network.ids,
            "name": [f"Savings Bank of District {node} AG" for node in network.ids],
            "country": rng.choice(["AT", "BE", "DE", "FR", "IT"], size),
            "capital": capital,
            "tier1": 0.9 * capital,
            "rwa": 6 * capital,
            "total_assets": 12 * capital + network.lending + network.borrowing,
            "liquid_assets": 2 * capital,
            "fair_value_assets": capital,
        }
    )
    exposures = pd.concat([first.assign(period="2025Q3"), second.assign(period="2025Q4")])
    return Dataset(exposures, nodes, name=name, unit="EUR m", quality="synthetic")


def with_books(network: Network, strength: float) -> Network:
    """`strength` times the capital, at a ratio of 14%, and with assets of ten times capital."""
    capital = strength * network.capital
    return network.with_nodes(capital=capital, rwa=capital / 0.14, total_assets=10 * capital)


def real_banks() -> Network | None:
    """The 4,548 banks of AI4Risk/interbank, where KNOCKON_OUTSIDE_DATA holds them."""
    if not (folder := os.environ.get("KNOCKON_OUTSIDE_DATA")):
        return None
    banks = Path(folder) / "banks"
    return load(banks / "edges_2022Q4.csv", nodes=banks / "nodes_2022Q4.csv").network()


def factor_returns(banks: int, days: int, seed: int = 0) -> Series:
    """Three common factors, and groups of four whose own returns are correlated at 0.3."""
    rng = np.random.default_rng(seed)
    ids = pd.Index([f"b{i}" for i in range(banks)], name="id")
    groups = np.arange(banks) // 4
    own = (
        0.7**0.5 * rng.normal(size=(days, banks))
        + 0.3**0.5 * rng.normal(size=(days, banks))[:, groups]
    )
    values = rng.normal(size=(days, 3)) @ rng.normal((1, 0, 0), 0.7, (banks, 3)).T + own
    first, second = np.nonzero(np.triu(groups[:, None] == groups, 1))
    return Series(
        values=pd.DataFrame(values, pd.bdate_range("2000-01-03", periods=days), ids.tolist()),
        nodes=pd.DataFrame({"name": ids, "country": "", "region": ""}, ids),
        planted=pd.DataFrame({"a": ids[first], "b": ids[second]}),
        unit="returns",
        quality="synthetic",
    )
