"""One bank's way from its capital to its minimum, and from lost funding to what it must sell."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from netcore.analyses.answer import MONEY, Column
from netcore.contagion.cascade import model_of
from netcore.contagion.inputs import required_capital, scenario_loss
from netcore.contagion.scenarios import together
from netcore.contagion.shock import Shock
from netcore.contagion.split import Split, failed_before
from netcore.network import Network

LIQUIDITY_COLUMNS = {"name": Column("Step"), "amount": Column("Amount", MONEY)}
STEP_COLUMNS = {**LIQUIDITY_COLUMNS, "ratio_pct": Column("Of risk-weighted assets", "%", 2)}
_MOST_COUNTERPARTIES = 4
_OTHER_LOSSES = {
    "funding": "Fire sales",
    "protection_sold": "Protection it sold",
    "protection_bought": "Protection it bought",
}
_NO_STEPS = pd.DataFrame(columns=["step", "name", "kind", "amount"])
_NO_STEPS = _NO_STEPS.astype({"amount": float}).set_index("step")
Step = tuple[str, str, str, float]


@dataclass(frozen=True, eq=False)
class Steps:
    """A waterfall, which is false if there is nothing to draw. `more` are further columns."""

    lines: list[Step] = field(default_factory=list)
    more: dict[str, list[float]] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.lines)

    @cached_property
    def rows(self) -> pd.DataFrame:
        if not self.lines:
            return _NO_STEPS.assign(**dict.fromkeys(self.more, np.nan))
        keys, names, kinds, amounts = map(list, zip(*self.lines, strict=True))
        columns = {"name": names, "kind": kinds, "amount": np.array(amounts, dtype=float)}
        return pd.DataFrame(columns | self.more, index=pd.Index(keys, name="step"))


def capital_steps(network: Network, node: str, split: Split) -> Steps:
    """By step: `name`, `kind`, `amount`, and `ratio_pct`, which is NaN if RWA are unknown.

    The `kind` is "start", then "change" (a loss is negative), "total", and last "limit". The steps
    "capital", "left" and "minimum" are always there, unless capital is unknown: then none is.
    """
    position = network.position(node)
    capital = network.capital[position]
    if np.isnan(capital):
        return Steps(more={"ratio_pct": []})
    losses = [
        ("scenario", "The scenario's loss", scenario_loss(network)[position]),
        *_credit_losses(network, split),
        *((key, name, split.columns[key].sum()) for key, name in _OTHER_LOSSES.items()),
    ]
    changes = [(key, name, "change", -loss) for key, name, loss in losses if loss]
    left = capital + sum(change for *_, change in changes)
    steps = [
        ("capital", "Capital", "start", capital),
        *changes,
        ("left", "Capital left", "total", left),
        ("minimum", "Minimum", "limit", required_capital(network)[position]),
    ]
    rwa = network.column("rwa")[position]
    ratios = [100 * amount / rwa if rwa > 0 else np.nan for *_, amount in steps]
    return Steps(steps, {"ratio_pct": ratios})


def _credit_losses(network: Network, split: Split) -> list[tuple[str, str, float]]:
    amounts = split.columns["credit"]
    borrowers = split.ids
    order = np.argsort(-amounts, kind="stable")
    order = order[amounts[order] != 0]
    named = len(order) if len(order) == _MOST_COUNTERPARTIES + 1 else _MOST_COUNTERPARTIES
    losses = []
    for row in order[:named]:
        borrower = borrowers[row]
        name = network.labels[borrower]
        losses.append((f"credit:{borrower}", f"Credit loss on {name}", amounts[row]))
    rest = amounts[order[named:]]
    return [*losses, ("credit", f"Credit losses on {len(rest):,} more", rest.sum())]


def liquidity_steps(network: Network, shock: Shock, triggers: tuple[str, ...], node: str) -> Steps:
    """Like `capital_steps`. Empty unless the node has liquidity figures, and loses funding.

    The limit, "saleable", is left out for a node that may sell without one.
    """
    model = model_of(network, shock)
    position = network.position(node)
    buffer = network.column("liquidity_buffer")[position]
    saleable = network.column("saleable_assets")[position]
    if model.liquidity is None or (np.isnan(buffer) and np.isnan(saleable)):
        return Steps()
    _, failed = failed_before(model, together(network, triggers), position)
    withdrawn = network.debts[[position]].toarray()[0, failed].sum()
    if not withdrawn:
        return Steps()
    shortfall = shock.funding_shortfall * withdrawn
    spent = min(shortfall, np.nan_to_num(buffer))
    need = shortfall - spent
    steps: list[Step] = [
        ("funding", "Funding lost", "start", withdrawn),
        ("replaced", "Replaced", "change", shortfall - withdrawn),
        ("buffer", "Met from its buffer", "change", 0 - spent),
        ("need", "Cash it needs", "total", need),
        ("discount", "Fire-sale discount", "change", shock.fire_sale * need),
        ("to_sell", "Assets to sell", "total", (1 + shock.fire_sale) * need),
    ]
    if not np.isnan(saleable):
        steps.append(("saleable", "Saleable assets", "limit", saleable))
    return Steps(steps)
