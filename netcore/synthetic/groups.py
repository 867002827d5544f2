"""`synthetic-groups`: domestic banks and foreign branches, like Sun and Chan-Lau's in kind."""

import numpy as np
import pandas as pd

from netcore.dataset import Dataset

_DOMESTIC = 12
_FOREIGN = 13
_SELLERS = 6


def synthetic_groups(seed: int = 7) -> Dataset:
    """The branches are small, hold little that is liquid, and live on interbank funding."""
    rng = np.random.default_rng(seed)
    nodes = _banks(rng)
    claims = _claims(nodes, rng)
    ids = nodes["id"].to_numpy()
    lender, borrower = claims.nonzero()
    links = {"lender": ids[lender], "borrower": ids[borrower], "amount": claims[lender, borrower]}
    return Dataset(
        pd.DataFrame(links),
        nodes,
        _transfers(ids, claims),
        name="synthetic-groups",
        title="25 invented banks in two groups",
        description="Invented domestic banks and foreign branches, with balance sheets, and risk "
        "transfers that name no reference. The groups are invented too, and are not Chile's.",
        unit="million",
        source="Knockon's seeded generator",
        quality="synthetic",
    )


def _banks(rng: np.random.Generator) -> pd.DataFrame:
    size = _DOMESTIC + _FOREIGN
    is_foreign = np.arange(size) >= _DOMESTIC
    numbers = [*range(1, _DOMESTIC + 1), *range(1, _FOREIGN + 1)]
    kinds = np.where(is_foreign, "Foreign", "Domestic")
    assets = rng.lognormal(np.where(is_foreign, 8.6, 10.1), 0.5)
    rwa = assets * rng.uniform(0.55, 0.7, size)
    capital = rwa * rng.uniform(0.125, 0.18, size)
    return pd.DataFrame(
        {
            "id": [f"{kind[0]}{n:02}" for kind, n in zip(kinds, numbers, strict=True)],
            "name": [f"{kind} {n}" for kind, n in zip(kinds, numbers, strict=True)],
            "group": np.where(is_foreign, "Foreign branches", "Domestic banks"),
            "capital": capital,
            "tier1": 0.85 * capital,
            "rwa": rwa,
            "total_assets": assets,
            "liquid_assets": assets * np.where(is_foreign, 0.05, 0.15),
            "fair_value_assets": assets * rng.uniform(0.02, 0.07, size),
        }
    ).round(0)


def _claims(nodes: pd.DataFrame, rng: np.random.Generator) -> np.ndarray:
    """Each bank borrows a share of its assets, mostly from large lenders."""
    size = len(nodes)
    assets = nodes["total_assets"].to_numpy()
    is_foreign = np.arange(size) >= _DOMESTIC
    borrowing = assets * rng.uniform(0.03, 0.08, size) * np.where(is_foreign, 2.5, 1)
    linked = (rng.random((size, size)) < 0.35) & ~np.eye(size, dtype=bool)
    weights = linked * assets[:, None] ** 0.5 * rng.lognormal(0, 0.7, (size, size))
    return (weights / weights.sum(axis=0) * borrowing).round(0)


def _transfers(ids: np.ndarray, claims: np.ndarray) -> pd.DataFrame:
    """Each lender insures a fifth of its claims with one of a few domestic banks."""
    seller = (np.arange(len(ids)) + 1) % _SELLERS
    amounts = (0.2 * claims.sum(axis=1)).round(0)
    return pd.DataFrame({"buyer": ids, "seller": ids[seller], "amount": amounts})
