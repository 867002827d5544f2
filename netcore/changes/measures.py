"""The few figures of one network that a committee follows."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from netcore.contagion.cascade import cascade
from netcore.contagion.kernel import known_capital
from netcore.contagion.shock import Shock
from netcore.modules.map import ModuleMap
from netcore.network import Network
from netcore.policy.margins import margins

ADD_ON = "capital_add_on"
ADD_ON_SHARE = "capital_add_on_pct"
TIPPING = "tipping_lambda"
WORST_LOSS = "worst_trigger_loss_pct"
INDUCED = "induced_failures"
CONCENTRATION = "concentration"
LARGEST_MODULE = "largest_module_pct"
OF_CONTAGION = (ADD_ON, ADD_ON_SHARE, TIPPING, WORST_LOSS, INDUCED)
NO_TIPPING_POINT = 1.0
"""Where no failure spreads even if claims are lost in full, the edge is at least this far."""
_PLACES = 9


@dataclass(frozen=True, eq=False)
class Standing:
    """`who` holds, for a measure, the ids that set it: several if they tie, and none if it is idle.

    `margins` is as `netcore.margins` gives it, or None where no capital is known.
    """

    values: Mapping[str, float]
    who: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    margins: pd.DataFrame | None = None
    capital: float = 0.0
    brought_down: int = 0
    """By the worst trigger."""
    spreading: tuple[str, ...] = ()
    """The triggers that bring down another."""


Measuring = Callable[[Network], Standing]


def standing(network: Network, shock: Shock) -> Standing:
    """Contagion and concentration. A bank whose capital is unknown never fails."""
    values = dict.fromkeys(OF_CONTAGION, 0.0)
    values[TIPPING] = NO_TIPPING_POINT
    values[CONCENTRATION] = herfindahl(network.borrowing)
    who = {CONCENTRATION: _highest(pd.Series(network.borrowing, network.ids))}
    if np.isnan(network.capital).all():
        return Standing(values, who)
    shock = shock.within(network)
    table = margins(network, shock)
    capital = float(known_capital(network).sum())
    values[ADD_ON] = float(table["capital_add_on"].sum())
    if capital:
        values[ADD_ON_SHARE] = 100 * values[ADD_ON] / capital
    who[ADD_ON] = who[ADD_ON_SHARE] = _highest(table["capital_add_on"])
    points = table["tipping_lambda"].dropna()
    if len(points):
        values[TIPPING] = float(points.min())
        who[TIPPING] = tuple(points.index[points.round(_PLACES) == points.round(_PLACES).min()])

    # The worst trigger is the first of the rankings: by failures, and then by the others' loss.
    result = cascade(network, shock)
    induced = result.summary["induced_failures"]
    lost = result.damage["capital_lost_pct"].fillna(0)[induced == induced.max()]
    values[WORST_LOSS] = float(lost.max())
    values[INDUCED] = float(induced.sum())
    who[WORST_LOSS] = _highest(lost)
    spreading = tuple(induced.index[induced.to_numpy() > 0])
    return Standing(values, who, table, capital, int(induced.max()), spreading)


def largest_module(found: ModuleMap) -> Standing:
    """The share of all stress that the largest module holds, and its members, largest first."""
    if not found.network.claims.nnz:
        return Standing({LARGEST_MODULE: 0.0})
    arms = found.arms
    prestige = arms[arms["module"] == 0].groupby("id")["prestige_pct"].sum()
    members = tuple(prestige.sort_values(ascending=False, kind="stable").index)
    return Standing({LARGEST_MODULE: float(prestige.sum())}, {LARGEST_MODULE: members})


def herfindahl(amounts: np.ndarray) -> float:
    """The sum of the squared shares, in percent: 10,000 if one has all, and 0 if there is none."""
    total = amounts.sum()
    if not total:
        return 0.0
    return float(((100 * amounts / total) ** 2).sum())


def _highest(values: pd.Series) -> tuple[str, ...]:
    top = values.max()
    if not top > 0:
        return ()
    return tuple(values.index[values >= top * (1 - 10.0**-_PLACES)])
