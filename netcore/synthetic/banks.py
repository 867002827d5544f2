"""`synthetic-banks`: six countries whose banks form modules that merge and split."""

import numpy as np
import pandas as pd

from netcore.dataset import Dataset

COUNTRIES = {
    "Arden": "Americas",
    "Belmar": "Americas",
    "Corvia": "Europe",
    "Dornia": "Europe",
    "Eshan": "Asia",
    "Fenlu": "Asia",
}
_KINDS = (
    "National",
    "Union",
    "Capital",
    "Trust",
    "Savings",
    "Mutual",
    "Harbour",
    "Farmers",
    "Civic",
    "Postal",
    "Coastal",
    "Alpine",
    "Trade",
    "Valley",
    "Crown",
    "Guild",
    "Pioneer",
    "Meadow",
    "Summit",
    "Lakes",
)
_CORE_PER_COUNTRY = 2
PERIODS = [f"{year}Q{quarter}" for year in range(2019, 2025) for quarter in range(1, 5)]
# Each country has two markets of ten banks. These pairs deal as one market in these quarters.
_UNIONS = {
    (0, 1): range(6, 16),
    (2, 3): range(10),
    (4, 5): range(4),
    (5, 6): range(9, 24),
    (8, 9): range(13, 20),
    (10, 11): range(17, 24),
}
# Each layer's share of a claim on average, and how much of it is short-term.
_LAYERS = {
    "overnight": (0.2, 1.0),
    "term": (0.45, 0.25),
    "repo": (0.25, 0.8),
    "derivatives": (0.1, 0.0),
}


def roster() -> pd.DataFrame:
    rows = [
        (f"{country[0]}{i + 1:02}", f"{country} {kind}", country, region, i < _CORE_PER_COUNTRY)
        for country, region in COUNTRIES.items()
        for i, kind in enumerate(_KINDS)
    ]
    return pd.DataFrame(rows, columns=["id", "name", "country", "region", "core"])


def synthetic_banks(seed: int = 7) -> Dataset:
    system = _System(np.random.default_rng(seed))
    quarters = [system.quarter(t) for t in range(len(PERIODS))]
    exposures, nodes, transfers = (
        pd.concat([table.assign(period=p) for table, p in zip(tables, PERIODS, strict=True)])
        for tables in zip(*quarters, strict=True)
    )
    return Dataset(
        exposures,
        nodes,
        transfers,
        name="synthetic-banks",
        title="120 invented banks, 2019 to 2024",
        description="Invented banks in six invented countries, with a core and a periphery, four "
        "layers, balance sheets and risk transfers. Their markets merge and split, and banks "
        "enter and leave.",
        unit="million",
        source="Knockon's seeded generator",
        quality="synthetic",
    )


class _System:
    """What lasts from quarter to quarter, so that links and ratios change gradually."""

    def __init__(self, rng: np.random.Generator) -> None:
        self.rng = rng
        self.banks = roster()
        size = len(self.banks)
        self.core = self.banks["core"].to_numpy()
        self.country = pd.factorize(self.banks["country"])[0]
        self.assets = np.where(
            self.core, rng.lognormal(11.5, 0.25, size), rng.lognormal(9.5, 0.55, size)
        )
        self.leverage = rng.uniform(0.06, 0.095, size)
        self.appetite = rng.uniform(0.05, 0.16, size)
        self.ratio = rng.uniform(0.115, 0.19, size)
        self.liquid, self.fair_value, self.tier1 = rng.uniform(
            (0.1, 0.02, 0.75), (0.3, 0.09, 0.92), (size, 3)
        ).T
        self.chance = rng.random((size, size))
        self.taste = rng.lognormal(0, 0.6, (size, size))
        shares = np.array([share for share, _ in _LAYERS.values()])
        self.mix = (rng.random((size, size, len(shares))) < shares) * rng.random(
            (size, size, len(shares))
        )
        self.mix[self.mix.sum(axis=2) == 0, 1] = 1
        self.enters = np.zeros(size)
        self.leaves = np.full(size, len(PERIODS))
        movers = rng.choice(np.flatnonzero(~self.core), 7, replace=False)
        self.enters[movers[:4]] = (4, 4, 12, 19)
        self.leaves[movers[4:]] = (9, 15, 15)

    def quarter(self, t: int) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
        self.assets *= self.rng.lognormal(0.01, 0.015, len(self.assets))
        self.taste *= self.rng.lognormal(0, 0.06, self.taste.shape)
        fresh = self.rng.random(self.chance.shape) < 0.03
        self.chance[fresh] = self.rng.random(fresh.sum())
        present = (self.enters <= t) & (t < self.leaves)
        claims = self._claims(t, present)
        return self._exposures(claims), self._balance_sheets(t)[present], self._transfers(claims)

    def _claims(self, t: int, present: np.ndarray) -> np.ndarray:
        market = 2 * self.country + np.arange(len(present)) % 2
        for (first, second), quarters in _UNIONS.items():
            market[market == second] = first if t in quarters else second
        home = market[:, None] == market
        cores = self.core[:, None].astype(int) + self.core
        odds = np.where(
            home, np.array([0.14, 0.95, 1])[cores], np.array([0.001, 0.02, 0.85])[cores]
        )
        linked = (self.chance < odds) & present & present[:, None] & ~np.eye(len(home), dtype=bool)
        weights = linked * self.taste * self.assets**0.45 * np.where(home, 1, 0.05)
        boom = 1 + 0.3 * np.exp(-(((t - 13) / 4) ** 2))
        lending = self.assets * self.appetite * boom * np.where(self.core, 0.8, 1)
        return weights * (lending / np.maximum(weights.sum(axis=1), 1e-9))[:, None]

    def _exposures(self, claims: np.ndarray) -> pd.DataFrame:
        parts = (claims[..., None] * self.mix / self.mix.sum(axis=2, keepdims=True)).round(1)
        lender, borrower, layer = parts.nonzero()
        ids = self.banks["id"].to_numpy()
        amount = parts[lender, borrower, layer]
        short = np.array([short for _, short in _LAYERS.values()])[layer]
        columns = {"lender": ids[lender], "borrower": ids[borrower], "amount": amount}
        return pd.DataFrame(columns).assign(
            layer=np.array(list(_LAYERS))[layer], short_term=(amount * short).round(1)
        )

    def _balance_sheets(self, t: int) -> pd.DataFrame:
        capital = self.assets * self.leverage
        squeeze = 1 - 0.08 * np.exp(-(((t - 14) / 3) ** 2))
        amounts = {
            "capital": capital * squeeze,
            "tier1": capital * squeeze * self.tier1,
            "rwa": capital / self.ratio,
            "total_assets": self.assets,
            "liquid_assets": self.assets * self.liquid,
            "fair_value_assets": self.assets * self.fair_value,
        }
        return self.banks.drop(columns="core").assign(**amounts).round(0)

    def _transfers(self, claims: np.ndarray) -> pd.DataFrame:
        """Every third bank insures its largest claim with a core bank; some name no reference."""
        ids = self.banks["id"].to_numpy()
        sellers = np.flatnonzero(self.core)
        rows = []
        for buyer in range(0, len(ids), 3):
            reference = claims[buyer].argmax()
            seller = sellers[buyer * 5 // 3 % len(sellers)]
            if claims[buyer].any() and seller not in (buyer, reference):
                named = ids[reference] if buyer % 12 else ""
                rows.append(
                    (ids[buyer], ids[seller], named, round(0.4 * claims[buyer, reference], 1))
                )
        return pd.DataFrame(rows, columns=["buyer", "seller", "reference", "amount"])
