"""Clearing payments (Eisenberg and Noe, 2001), with default costs (Rogers and Veraart, 2013)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from netcore.contagion.books import Settings, books_of
from netcore.contagion.kernel import SURVIVED, TIE, Hits
from netcore.contagion.result import Model, capital_notes
from netcore.contagion.settle import TOLERANCE, State, settle
from netcore.errors import listed
from netcore.network import Network
from netcore.parameters import Number, Parameter

TRIGGER_LOSS = Number(
    "trigger_loss",
    "Trigger's loss",
    1.0,
    "Share of its external assets that a trigger loses.",
    low=0,
    high=1,
)
EXTERNAL_RECOVERY = Number(
    "external_recovery",
    "External recovery",
    1.0,
    "Share of a failed node's external assets left for creditors.",
    low=0,
    high=1,
    symbol="α",
)
INTERBANK_RECOVERY = Number(
    "interbank_recovery",
    "Interbank recovery",
    1.0,
    "The same, for what other nodes pay it.",
    low=0,
    high=1,
    symbol="β",
)


@dataclass(frozen=True, kw_only=True)
class Clearing(Settings):
    """The greatest clearing vector. All debts rank equally.

    A node whose assets fall below its debts pays α × external assets + β × receipts. A trigger
    counts as failed only if that happens to it.
    """

    trigger_loss: float = TRIGGER_LOSS.default
    external_recovery: float = EXTERNAL_RECOVERY.default
    interbank_recovery: float = INTERBANK_RECOVERY.default

    parameters: ClassVar[Mapping[str, Parameter]] = {
        **{p.name: p for p in (TRIGGER_LOSS, EXTERNAL_RECOVERY, INTERBANK_RECOVERY)},
        **Settings.parameters,
    }

    def prepared(self, network: Network) -> tuple[Network, Model]:
        return network, ClearingModel(network, self)


class ClearingModel:
    """Unpaid shares rise from zero, so they stop at the least that clears."""

    def __init__(self, network: Network, settings: Clearing) -> None:
        self.settings, self.books = settings, books_of(network, settings.capital_to_assets)
        self.hits, self.lending = Hits(network.debts), network.lending
        self.first = np.minimum(
            settings.first_loss(network, self.books), self.books.external_assets
        )
        self.unknown, capital = np.isnan(network.capital), np.nan_to_num(network.capital)
        self.limit = capital + TIE * abs(capital)
        self.provenance = network.provenance.assuming(*self.books.assumed)
        self.notes = capital_notes(network, "those below zero fail whatever the trigger")
        if (safe := settings.trigger_loss * self.books.external_assets <= self.limit).any():
            who = listed(network.nodes.index[safe], 6)
            self.notes += (
                f"As triggers, {who} lose no more than their capital, which alone does not fail "
                "them.",
            )

    def solve(self, start: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        rounds, final = self._settle(start)
        rounds[start & (rounds > SURVIVED)] = 0
        return rounds, final["loss"]

    def payments(self, start: np.ndarray) -> np.ndarray:
        """What each node pays, on its interbank and its external debts together."""
        return self.books.debts * (1 - self._settle(start)[1]["unpaid"])

    def _settle(self, start: np.ndarray) -> tuple[np.ndarray, State]:
        wiped = np.maximum(self.first, self.settings.trigger_loss * self.books.external_assets)
        outside = np.where(start, wiped, self.first)
        state = {"failed": start & (outside > self.limit), "outside": outside, "loss": outside}
        return settle(
            state | {"unpaid": self._unpaid(state["failed"], outside, outside)}, self._step
        )

    def _step(self, state: State) -> tuple[State, np.ndarray]:
        loss = self.hits.times(state["unpaid"])
        loss += state["outside"]
        failed = state["failed"] | ((loss > self.limit) & ~self.unknown)
        unpaid = self._unpaid(failed, state["outside"], loss)
        moved = (unpaid - state["unpaid"]).max(axis=1) > TOLERANCE
        return state | {"failed": failed, "loss": loss, "unpaid": unpaid}, moved

    def _unpaid(self, failed: np.ndarray, outside: np.ndarray, loss: np.ndarray) -> np.ndarray:
        cells = np.flatnonzero(failed)
        node, lost = cells % failed.shape[1], outside.take(cells)
        paid = self.settings.external_recovery * (self.books.external_assets[node] - lost)
        paid += self.settings.interbank_recovery * (self.lending[node] - loss.take(cells) + lost)
        unpaid = np.zeros(failed.shape)
        unpaid.put(cells, (1 - paid / np.maximum(self.books.debts[node], 1e-150)).clip(0, 1))
        return unpaid
