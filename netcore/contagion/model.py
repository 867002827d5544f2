"""What every contagion model gives: a baseline, and what triggers add to it."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from netcore.contagion.inputs import split_inputs
from netcore.contagion.kernel import SURVIVED
from netcore.errors import listed
from netcore.network import Network
from netcore.provenance import Provenance

_MOST_NAMED = 6


@dataclass(frozen=True)
class Baseline:
    """The run with no trigger: each node's round of failure, from 1, and its final loss."""

    rounds: np.ndarray
    loss: np.ndarray

    @classmethod
    def calm(cls, size: int) -> "Baseline":
        return cls(np.full(size, SURVIVED, dtype=np.int16), np.zeros(size))

    @property
    def failed(self) -> np.ndarray:
        return self.rounds > SURVIVED

    @property
    def is_calm(self) -> bool:
        """Whether nobody fails, and nobody loses anything."""
        return not (self.failed.any() or self.loss.any())


class Model(Protocol):
    """`uses` names the supervisor's inputs that apply, as keys of `inputs.INPUTS`.

    `wipes_out` is true where a node fails only once its capital is gone, and `has_own_shock`
    where the model takes something from everyone, besides the scenario's losses.
    """

    provenance: Provenance
    uses: tuple[str, ...]
    wipes_out: bool
    has_own_shock: bool

    @property
    def notes(self) -> tuple[str, ...]: ...

    @property
    def baseline(self) -> Baseline: ...

    def solve(self, start: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """From boolean rows of triggers, each node's round of failure and its final loss.

        The triggers fail once the baseline has settled. They and its failures are round 0.
        """

    def first_losses(self, start: np.ndarray) -> np.ndarray:
        """Each node's loss once the triggers have failed, and before anybody follows."""

    def causes(self, rounds: np.ndarray) -> np.ndarray:
        """For one scenario, why each node that failed from round 1 on did so; "" for the rest."""


def all_insolvent(rounds: np.ndarray) -> np.ndarray:
    """`Model.causes`, for a model in which nobody runs out of things to sell."""
    return np.where(rounds > 0, "insolvent", "").astype(object)


def capital_notes(
    network: Network, if_zero: str = "they fail at their first loss"
) -> tuple[str, ...]:
    """Who has no capital figure, and who has no capital; `if_zero` is what follows from that."""
    unknown = np.isnan(network.capital) & network.is_bank
    notes = []
    if unknown.any():
        notes.append(
            f"Capital is unknown for {some_ids(network, unknown)}: they can be triggers, "
            "but never fail, and their capital is in no total."
        )
    if (exhausted := network.capital == 0).any():
        notes.append(f"Capital is zero for {some_ids(network, exhausted)}: {if_zero}.")
    if (insolvent := network.capital < 0).any():
        notes.append(
            f"Capital is negative for {some_ids(network, insolvent)}: that counts as having "
            "failed already, with no trigger."
        )
    return tuple(notes)


def ignored_notes(network: Network, uses: tuple[str, ...]) -> tuple[str, ...]:
    _, ignored = split_inputs(network, uses)
    if not ignored:
        return ()
    return (f"This model ignores {'; '.join(ignored)}.",)


def some_ids(network: Network, chosen: np.ndarray) -> str:
    """The chosen nodes by name, as a phrase short enough for a note."""
    return listed([network.labels[node] for node in network.nodes.index[chosen]], _MOST_NAMED)
