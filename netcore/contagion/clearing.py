"""Clearing payments (Eisenberg and Noe, 2001), with default costs (Rogers and Veraart, 2013)."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from netcore.contagion.books import Settings, books_of
from netcore.contagion.hits import Hits
from netcore.contagion.kernel import SURVIVED, TIE, TINY
from netcore.contagion.model import Baseline, Model, all_insolvent, capital_notes, some_ids
from netcore.contagion.settle import TOLERANCE, State, settle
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
    """Failed nodes pay what they can, and all their creditors share it equally.

    A node whose assets cover its debts pays them in full. Any other fails, and pays::

        α × external assets + β × what other nodes pay it

    The result is the greatest set of payments that fits this rule for every node. External assets
    are total assets less lending, and debts are total assets less capital. A trigger counts as
    failed only if its loss leaves it unable to pay.

    Parameters
    ----------
    trigger_loss : float, default 1
        The share of its external assets that a trigger loses.
    external_recovery : float, default 1
        α, the share of a failed node's external assets that is left for its creditors.
    interbank_recovery : float, default 1
        β, the same for what other nodes pay it. With α = β = 1, default costs nothing.
    common_loss : float, default 0
        The share of its capital that every node loses at the start.
    asset_shock : float, default 0
        The share of its external assets that every node loses at the start.
    capital_to_assets : float, default 6
        In percent. Gives total assets where they are unknown.

    Raises
    ------
    InputError
        If a value is outside its range.

    References
    ----------
    Eisenberg, L. and Noe, T. (2001). Systemic risk in financial systems. Management Science 47(2).

    Rogers, L. and Veraart, L. (2013). Failure and rescue in an interbank network. Management
    Science 59(4).

    Examples
    --------
    A keeps 40 of its assets against debts of 90, so B loses five ninths of the 18 that it lent.

    >>> from netcore import Clearing, Network, stress
    >>> pair = Network.from_matrix([[0, 0], [18, 0]], "AB", capital=[10, 20], total_assets=100)
    >>> stress(pair, Clearing(trigger_loss=0.6), "A").outcome()["loss"].round(6).to_dict()
    {'A': 60.0, 'B': 10.0}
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

    uses: tuple[str, ...] = ("losses",)
    wipes_out = True

    def __init__(self, network: Network, settings: Clearing) -> None:
        self.settings = settings
        self.books = books_of(network, settings.capital_to_assets)
        self.hits = Hits(network.debts)
        self.lending = network.lending
        external_assets = self.books.external_assets
        self.common_loss = np.minimum(settings.first_loss(network, self.books), external_assets)
        self.trigger_loss = settings.trigger_loss * external_assets
        self.can_fail = ~np.isnan(network.capital)
        capital = np.nan_to_num(network.capital)
        self.limit = capital + TIE * abs(capital)
        self.provenance = network.provenance.assuming(*self.books.assumed)
        self.notes = capital_notes(network) + settings.shock_notes(network)
        self.has_own_shock = bool(settings.shocks())
        bears_it = self.trigger_loss <= self.limit
        if bears_it.any():
            self.notes += (
                f"As triggers, {some_ids(network, bears_it)} lose no more than their capital, "
                "which alone does not fail them.",
            )

    @cached_property
    def baseline(self) -> Baseline:
        (rounds,), final = self._alone
        return Baseline(rounds, final["loss"][0])

    def first_losses(self, start: np.ndarray) -> np.ndarray:
        after, _ = self._step(self._after_baseline(start))
        return after["loss"]

    def causes(self, rounds: np.ndarray) -> np.ndarray:
        return all_insolvent(rounds)

    def solve(self, start: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        rounds, final = settle(self._after_baseline(start), self._step)
        failed_triggers = start & (rounds > SURVIVED)
        rounds[failed_triggers] = 0
        return rounds, final["loss"]

    def payments(self, start: np.ndarray) -> np.ndarray:
        """What each node pays, on its interbank and its external debts together."""
        _, final = settle(self._after_baseline(start), self._step)
        return self.books.debts * (1 - final["unpaid"])

    @cached_property
    def _alone(self) -> tuple[np.ndarray, State]:
        loss = self.common_loss[None]
        nobody = np.zeros(loss.shape, dtype=bool)
        return settle(self._state(nobody, loss, loss), self._step)

    def _after_baseline(self, start: np.ndarray) -> State:
        """A trigger that fails anyway takes no further loss."""
        anyway = self.baseline.failed
        as_trigger = np.maximum(self.common_loss, self.trigger_loss)
        external_loss = np.where(start & ~anyway, as_trigger, self.common_loss)
        loss = self.baseline.loss - self.common_loss + external_loss
        return self._state(anyway | (start & (loss > self.limit)), external_loss, loss)

    def _state(self, failed: np.ndarray, external_loss: np.ndarray, loss: np.ndarray) -> State:
        unpaid = self._unpaid(failed, external_loss, loss)
        return {"failed": failed, "external_loss": external_loss, "loss": loss, "unpaid": unpaid}

    def _step(self, state: State) -> tuple[State, np.ndarray]:
        loss = self.hits.times(state["unpaid"])
        loss += state["external_loss"]
        insolvent = (loss > self.limit) & self.can_fail
        failed = state["failed"] | insolvent
        unpaid = self._unpaid(failed, state["external_loss"], loss)
        moved = (unpaid - state["unpaid"]).max(axis=1) > TOLERANCE
        return state | {"failed": failed, "loss": loss, "unpaid": unpaid}, moved

    def _unpaid(
        self, failed: np.ndarray, external_loss: np.ndarray, loss: np.ndarray
    ) -> np.ndarray:
        """The share of its debts that each node leaves unpaid. Only the failed are worked out."""
        cells = np.flatnonzero(failed)
        node = cells % failed.shape[1]
        lost_outside = external_loss.take(cells)
        external_assets = self.books.external_assets[node] - lost_outside
        receipts = self.lending[node] - loss.take(cells) + lost_outside
        paid = self.settings.external_recovery * external_assets
        paid += self.settings.interbank_recovery * receipts
        paid_share = paid / np.maximum(self.books.debts[node], TINY)
        unpaid = np.zeros(failed.shape)
        unpaid.put(cells, (1 - paid_share).clip(0, 1))
        return unpaid
