"""One bank's way from its capital to its minimum, and from lost funding to what it must sell."""

import numpy as np
import pandas as pd

from netcore.analyses.answer import MONEY, Column
from netcore.contagion.cascade import model_of
from netcore.contagion.inputs import required_capital, scenario_loss
from netcore.contagion.scenarios import together
from netcore.contagion.shock import Shock
from netcore.contagion.split import failed_before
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


def capital_steps(network: Network, node: str, split: pd.DataFrame) -> pd.DataFrame:
    """By step: `name`, `kind`, `amount`, and `ratio_pct`, which is NaN if RWA are unknown.

    The `kind` is "start", then "change" (a loss is negative), "total", and last "limit". The steps
    "capital", "left" and "minimum" are always there, unless capital is unknown: then none is.
    """
    position = network.position(node)
    capital = network.capital[position]
    if np.isnan(capital):
        return _no_steps().assign(ratio_pct=np.nan)
    losses = [
        ("scenario", "The scenario's loss", scenario_loss(network)[position]),
        *_credit_losses(network, split["credit"]),
        *((key, name, split[key].to_numpy().sum()) for key, name in _OTHER_LOSSES.items()),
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
    return _frame(steps, ratio_pct=ratios)


def _credit_losses(network: Network, credit: pd.Series) -> list[tuple[str, str, float]]:
    amounts = credit.to_numpy()
    borrowers = credit.index.tolist()
    order = np.argsort(-amounts, kind="stable")
    order = order[amounts[order] != 0]
    named = len(order) if len(order) == _MOST_COUNTERPARTIES + 1 else _MOST_COUNTERPARTIES
    losses = []
    for row in order[:named]:
        borrower = borrowers[row]
        name = network.labels[str(borrower)]
        losses.append((f"credit:{borrower}", f"Credit loss on {name}", amounts[row]))
    rest = amounts[order[named:]]
    return [*losses, ("credit", f"Credit losses on {len(rest):,} more", rest.sum())]


def liquidity_steps(
    network: Network, shock: Shock, triggers: tuple[str, ...], node: str
) -> pd.DataFrame:
    """Like `capital_steps`. Empty unless the node has liquidity figures, and loses funding.

    The limit, "saleable", is left out for a node that may sell without one.
    """
    model = model_of(network, shock)
    position = network.position(node)
    buffer = network.column("liquidity_buffer")[position]
    saleable = network.column("saleable_assets")[position]
    if model.liquidity is None or (np.isnan(buffer) and np.isnan(saleable)):
        return _no_steps()
    _, failed = failed_before(model, together(network, triggers), position)
    withdrawn = network.debts[[position]].toarray()[0, failed].sum()
    if not withdrawn:
        return _no_steps()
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
    return _frame(steps)


def _frame(steps: list[Step], **more: list[float]) -> pd.DataFrame:
    """Made in one go: each step of a slider makes these, and changing a table is slow."""
    keys, names, kinds, amounts = map(list, zip(*steps, strict=True))
    columns = {"name": names, "kind": kinds, "amount": np.array(amounts, dtype=float), **more}
    return pd.DataFrame(columns, index=pd.Index(keys, name="step"))


def _no_steps() -> pd.DataFrame:
    return _NO_STEPS.copy(deep=False)
