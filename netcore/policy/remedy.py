"""What if: more capital, a cap on exposures, or a guarantee."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from netcore.contagion.cascade import Cascade
from netcore.contagion.kernel import TIE, cushion, known_capital
from netcore.contagion.result import Contagion, Triggers, capital_notes, run
from netcore.contagion.shock import Shock
from netcore.errors import listed
from netcore.network import Network
from netcore.parameters import Declared, Flag, Number, Parameter, Texts
from netcore.policy.margins import margins

STRENGTHEN = Texts("strengthen", "Add capital to")
EXTRA_CAPITAL = Number(
    "extra_capital",
    "Capital added",
    50.0,
    "As a share of what each has now.",
    low=0,
    high=500,
    step=5,
    unit="%",
)
ADD_ONS = Flag("add_ons", "Give every node its add-on")
CAP = Number(
    "cap",
    "Cap on each claim",
    None,
    "As a share of the lender's capital.",
    low=0,
    high=1000,
    step=5,
    unit="%",
)
GUARANTEE = Texts("guarantee", "Guarantee", help="It never fails, even as a trigger.")


@dataclass(frozen=True, kw_only=True)
class Remedy(Declared):
    """`extra_capital` and `cap` are percentages of capital. The cap applies to the new capital."""

    strengthen: tuple[str, ...] = ()
    extra_capital: float = EXTRA_CAPITAL.default
    add_ons: bool = False
    cap: float | None = None
    guarantee: tuple[str, ...] = ()

    parameters: ClassVar[Mapping[str, Parameter]] = {
        p.name: p for p in (STRENGTHEN, EXTRA_CAPITAL, ADD_ONS, CAP, GUARANTEE)
    }

    def measures(self, network: Network) -> list[str]:
        names = list(network.labels.values())
        chosen, backed = (
            listed((names[i] for i in network.positions(ids)), 5)
            for ids in (self.strengthen, self.guarantee)
        )
        words = {
            f"{self.extra_capital:g}% more capital for {chosen}": self.strengthen,
            "the capital add-ons": self.add_ons,
            f"claims capped at {self.cap or 0:g}% of capital": self.cap is not None,
            f"a guarantee for {backed}": self.guarantee,
        }
        return [measure for measure, taken in words.items() if taken]


def what_if(
    network: Network, remedy: Remedy, shock: Shock | None = None, triggers: Triggers = None
) -> Contagion:
    """`cascade`, after the remedy. Its `network` has the new capital and claims."""
    shock, capital = shock or Shock(), network.capital.copy()
    chosen = np.unique(network.positions(remedy.strengthen))
    capital[chosen] += known_capital(network)[chosen] * remedy.extra_capital / 100
    if remedy.add_ons:
        capital += margins(network, shock)["capital_add_on"].to_numpy()
    if remedy.cap is not None:
        claims = network.claims.tocoo(copy=True)
        claims.data = np.fmin(claims.data, capital.clip(0)[claims.row] * remedy.cap / 100)
        network = network.with_claims(claims)
    before = network.assuming(*remedy.measures(network))
    after = before.with_nodes(capital=capital)
    return run(after, _Remedied(before, after, shock, remedy.guarantee), triggers)


class _Remedied(Cascade):
    """Assumed hedges follow the old capital: new capital sells no new protection."""

    def __init__(
        self, before: Network, after: Network, shock: Shock, guarantee: tuple[str, ...]
    ) -> None:
        super().__init__(before, shock)
        self.can_fail = ~np.isin(np.arange(len(after)), after.positions(guarantee))
        self.limit = np.where(self.can_fail, cushion(after) * (1 + TIE), np.inf)
        self.notes = capital_notes(after)

    def solve(self, start: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return super().solve(start & self.can_fail)
