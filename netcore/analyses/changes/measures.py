"""What each measure is called, how its figures are written, and when its change matters."""

import math
from dataclasses import dataclass

from netcore.analyses.amounts import brief
from netcore.analyses.answer import MONEY, Column
from netcore.changes.measures import (
    ADD_ON,
    ADD_ON_SHARE,
    CONCENTRATION,
    INDUCED,
    LARGEST_MODULE,
    TIPPING,
    WORST_LOSS,
)
from netcore.provenance import Provenance
from netcore.words import number, percent

_LEAST_SHARE_OF_CAPITAL = 0.001
_ROUNDING = 1e-9
_BRIEF_NAMES = {
    ADD_ON: "the add-on",
    ADD_ON_SHARE: "the add-on",
    TIPPING: "the tipping point",
    WORST_LOSS: "the worst trigger's cost",
    INDUCED: "induced failures",
    CONCENTRATION: "concentration",
    LARGEST_MODULE: "the largest module",
}


@dataclass(frozen=True)
class Measure:
    """A change matters if it is at least `least`, and at least `least_share` of the earlier value.

    `scale` brings a value into the `unit` in which it is shown; `least` is in that unit.
    """

    name: str
    label: str
    subject: str
    unit: str
    least: float
    least_share: float = 0
    scale: float = 1
    rise_is_worse: bool | None = True

    @property
    def brief_name(self) -> str:
        return _BRIEF_NAMES[self.name]

    @property
    def unit_of_change(self) -> str:
        return "points" if self.unit.startswith("%") else self.unit

    def heading(self, provenance: Provenance) -> str:
        return Column(self.label, self.unit).heading(provenance)

    def level(self, value: float, money: str = "") -> str:
        if math.isnan(value):
            return "unknown"
        if self.unit == MONEY:
            return brief(value, money)
        if self.unit.startswith("%"):
            return percent(self.scale * value)
        return number(value)

    def step(self, change: float, money: str = "") -> str:
        """The size of a change, without its sign."""
        size = abs(self.scale * change)
        if self.unit == MONEY:
            return brief(size, money)
        if self.unit.startswith("%"):
            return "under 0.1 points" if 0 < size < 0.05 else f"{size:.1f} points"
        return number(size)

    def matters(self, before: float, change: float, capital: float) -> bool:
        least = _LEAST_SHARE_OF_CAPITAL * capital if self.unit == MONEY else self.least
        least = max(least, self.least_share * self.scale * before)
        size = abs(self.scale * change)
        return size > 0 and size >= least * (1 - _ROUNDING)


_ALL = (
    Measure(ADD_ON, "Capital add-on", "the capital add-on", MONEY, 0, 0.05),
    Measure(
        ADD_ON_SHARE,
        "Capital add-on",
        "the add-on, as a share of all capital,",
        "% of capital",
        100 * _LEAST_SHARE_OF_CAPITAL,
        0.05,
    ),
    Measure(
        TIPPING,
        "Nearest tipping point",
        "the nearest tipping point",
        "%",
        2,
        scale=100,
        rise_is_worse=False,
    ),
    Measure(
        WORST_LOSS,
        "Worst trigger's cost",
        "the share of all capital that the worst failure costs others",
        "% of capital",
        1,
    ),
    Measure(INDUCED, "Induced failures", "the number of induced failures", "", 1, 0.1),
    Measure(CONCENTRATION, "Concentration", "the concentration index of borrowing", "", 100),
    Measure(
        LARGEST_MODULE,
        "Largest module",
        "the share of stress that the largest module holds",
        "% of stress",
        10,
        rise_is_worse=None,
    ),
)
MEASURES = {measure.name: measure for measure in _ALL}
"""In the order in which a committee asks for them."""

THRESHOLDS = (
    "A change matters if the add-on moves by 5% (and 0.1% of all capital), the tipping point by 2 "
    "points, the worst trigger's cost by 1 point, induced failures by 10%, concentration by 100 or "
    "the largest module by 10 points, where both periods' modules beat chance; "
    "or if the worst trigger or the tipping point is another's."
)
MEANINGS = (
    "The add-on is the extra capital with which every bank would bear any one failure. The tipping "
    "point is the loss on claims above which a failure first spreads. The worst trigger brings "
    "down most, and its cost is what the others lose. Induced failures are summed over every "
    "trigger. Concentration is the Herfindahl index of borrowing, from 0 to 10,000."
)


def followed(provenance: Provenance) -> list[str]:
    """Shares of two different totals are not money, so the add-on is then set against capital."""
    left_out = ADD_ON if provenance.in_shares else ADD_ON_SHARE
    return [name for name in MEASURES if name != left_out]
