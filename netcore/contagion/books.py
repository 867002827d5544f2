"""What the richer models share: whole balance sheets, and a shock to all of them at once."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from netcore.contagion.inputs import scenario_loss
from netcore.contagion.kernel import TIE, known_capital
from netcore.contagion.model import Model
from netcore.errors import listed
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
    """Each node's totals; `debts` are interbank and external ones together."""

    assets: np.ndarray
    external_assets: np.ndarray
    debts: np.ndarray
    assumed: tuple[str, ...]


def books_of(network: Network, capital_to_assets: float) -> Books:
    """Total assets are raised where external assets or external debts would be negative."""
    capital = np.nan_to_num(network.capital)
    reported = network.column("total_assets")
    unknown = np.isnan(reported)
    implied = capital.clip(0) * 100 / capital_to_assets
    stated = np.where(unknown, implied, reported)
    least_possible = np.maximum(network.lending, network.borrowing + capital)
    assets = np.maximum(stated, least_possible)
    raised = assets > stated * (1 + TIE)
    assumed = []
    if (unknown & ~network.is_outside).any():
        assumed.append(
            f"capital of {capital_to_assets:g}% of total assets {_for(network, unknown)}"
        )
    if (raised & ~network.is_outside).any():
        assumed.append(f"total assets raised to cover interbank positions {_for(network, raised)}")
    return Books(
        assets=assets,
        external_assets=assets - network.lending,
        debts=assets - capital,
        assumed=tuple(assumed),
    )


def _for(network: Network, chosen: np.ndarray) -> str:
    return f"for {chosen[~network.is_outside].sum():,} of {network.bank_count:,} nodes"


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

    def shock_notes(self, network: Network) -> tuple[str, ...]:
        """Her scenario must not be blamed for what the model takes besides."""
        if network.scenario_losses is None or not self.shocks():
            return ()
        return (f"Besides the scenario's losses, everyone loses {listed(self.shocks())}.",)

    def shocks(self) -> list[str]:
        """In words, what the model takes from every node with no trigger."""
        shares = {"its capital": self.common_loss, "its external assets": self.asset_shock}
        return [f"{100 * share:g}% of {what}" for what, share in shares.items() if share]

    def first_loss(self, network: Network, books: Books) -> np.ndarray:
        """What each node loses to the common shock and the scenario, before any contagion."""
        on_capital = self.common_loss * known_capital(network)
        on_assets = self.asset_shock * books.external_assets
        return on_capital + on_assets + scenario_loss(network)
