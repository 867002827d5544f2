"""A supervisor's scenario: her losses and her minimum, and how they change the network."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from netcore.contagion.losses import Losses
from netcore.network import FAILS_BELOW, Network
from netcore.parameters import Declared, Flag, Number, Parameter, Text

LOSSES = Text(
    "losses",
    "Scenario losses",
    help="Stored losses as NAME or NAME@VERSION, or a file of id and loss for each bank.",
)
LOSSES_VERSION = Text("losses_version", "Version of the losses")
"""Pins a link to its losses. Nobody types it: a page clears it when `LOSSES` changes, and a
command writes NAME@VERSION."""
VERSION_LENGTH = 10
LOSS_SCALE = Number(
    "loss_scale",
    "Scale of the losses",
    1.0,
    "Multiplies every bank's loss.",
    low=0,
    high=5,
    step=0.05,
    unit="×",
)
PLAIN = Flag(
    "plain",
    "The paper's plain model",
    False,
    "Ignore minimum ratios, liquidity, collateral and each claim's own loss rate.",
)
INPUTS = (LOSSES, LOSSES_VERSION, LOSS_SCALE, FAILS_BELOW, PLAIN)
"""Every analysis of contagion takes these."""


@dataclass(frozen=True)
class Inputs(Declared):
    """What was asked for. It can be laid on the network of any period."""

    losses: Losses | None = None
    loss_scale: float = LOSS_SCALE.default
    fails_below: float | None = None
    plain: bool = False

    parameters: ClassVar[Mapping[str, Parameter]] = {
        p.name: p for p in (LOSS_SCALE, FAILS_BELOW, PLAIN)
    }

    def banks_of(self, whole: Network, outside: Sequence[str] = ()) -> Network:
        """With those outside names. In the plain model a non-bank with capital can fail too."""
        if self.plain:
            can_fail = whole.is_outside & whole.nodes_as_given["capital"].notna()
            outside = [*outside, *whole.nodes.index[can_fail]]
        return whole.banks_and(outside) if outside else whole.interbank

    def on(self, network: Network) -> Network:
        """A bank with no loss given takes none."""
        network = network.plain() if self.plain else network.with_minimum(self.fails_below)
        if self.losses is None:
            return network
        label = f"the losses “{self.losses.name}”"
        if self.loss_scale != 1:
            label += f" ×{self.loss_scale:g}"
        amounts = np.nan_to_num(self.losses.amounts(network))
        return network.with_losses(self.loss_scale * amounts, label)
