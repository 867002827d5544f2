"""The networks that the benchmarks run on."""

import os
from pathlib import Path

import numpy as np
from scipy import sparse

from netcore.io.load import load
from netcore.network import Network


def random_banks(size: int = 1000, density: float = 0.1, seed: int = 0) -> Network:
    """Lognormal claims, with capital of 0.6 to 1.8 times each bank's largest."""
    rng = np.random.default_rng(seed)
    pairs = size * (size - 1)
    lender, other = np.divmod(rng.choice(pairs, round(density * pairs), replace=False), size - 1)
    cells = (lender, other + (other >= lender))
    claims = sparse.csr_array((rng.lognormal(size=len(lender)), cells), shape=(size, size))
    capital = claims.max(axis=1).toarray() * rng.uniform(0.6, 1.8, size)
    return Network.from_matrix(claims, capital=capital)


def real_banks() -> Network | None:
    """The 4,548 banks of AI4Risk/interbank, where KNOCKON_OUTSIDE_DATA holds them."""
    if not (folder := os.environ.get("KNOCKON_OUTSIDE_DATA")):
        return None
    banks = Path(folder) / "banks"
    return load(banks / "edges_2022Q4.csv", nodes=banks / "nodes_2022Q4.csv").network()
