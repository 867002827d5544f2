"""What the richer models share: whole balance sheets, and a shock to all of them at once."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from netcore.contagion.kernel import known_capital
from netcore.contagion.result import Model
from netcore.network import Network
from netcore.parameters import Declared, Number, Parameter

COMMON_LOSS = Number(
    "common_loss",
    "Common loss of capital",
    0.0,
    "Share of its capital that every node loses at the start.",
    low=0,
    high=1,
)
ASSET_SHOCK = Number(
    "asset_shock",
    "Common fall in assets",
    0.0,
    "Share of its external assets that every node loses.",
    low=0,
    high=1,
    step=0.005,
)
CAPITAL_TO_ASSETS = Number(
    "capital_to_assets",
    "Capital to assets",
    6.0,
    "Gives total assets where they are unknown.",
    low=0.1,
    high=100,
    step=0.5,
    unit="%",
)


@dataclass(frozen=True)
class Books:
    assets: np.ndarray
    external_assets: np.ndarray
    debts: np.ndarray
    assumed: tuple[str, ...]


def books_of(network: Network, capital_to_assets: float) -> Books:
    """Total assets are raised where external assets or external debts would be negative."""
    given, capital = network.column("total_assets"), np.nan_to_num(network.capital)
    gaps = np.isnan(given)
    stated = np.where(gaps, capital.clip(0) * 100 / capital_to_assets, given)
    assets = np.maximum(stated, np.maximum(network.lending, network.borrowing + capital))
    counts = {
        f"capital of {capital_to_assets:g}% of total assets": gaps.sum(),
        "total assets raised to cover interbank positions": (assets > stated * (1 + 1e-9)).sum(),
    }
    assumed = tuple(
        f"{words} for {n:,} of {len(network):,} nodes" for words, n in counts.items() if n
    )
    return Books(assets, assets - network.lending, assets - capital, assumed)


@dataclass(frozen=True, kw_only=True)
class Settings(Declared):
    """The settings that every model has."""

    common_loss: float = COMMON_LOSS.default
    asset_shock: float = ASSET_SHOCK.default
    capital_to_assets: float = CAPITAL_TO_ASSETS.default

    parameters: ClassVar[Mapping[str, Parameter]] = {
        p.name: p for p in (COMMON_LOSS, ASSET_SHOCK, CAPITAL_TO_ASSETS)
    }

    def prepared(self, network: Network) -> tuple[Network, Model]:
        """The network, with the capital that the model counts, and the model on it."""
        raise NotImplementedError

    def first_loss(self, network: Network, books: Books) -> np.ndarray:
        return self.common_loss * known_capital(network) + self.asset_shock * books.external_assets
