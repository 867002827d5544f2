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
Step = tuple[str, str, str, float]


def capital_steps(network: Network, node: str, split: pd.DataFrame) -> pd.DataFrame:
    """By step: `name`, `kind`, `amount`, and `ratio_pct`, which is NaN if RWA are unknown.

    The `kind` is "start", then "change" (a loss is negative), "total", and last "limit". The steps
    "capital", "left" and "minimum" are always there, unless capital is unknown: then none is.
    """
    position = network.position(node)
    capital = network.capital[position]
    if np.isnan(capital):
        return _frame([]).assign(ratio_pct=np.nan)
    losses = [
        ("scenario", "The scenario's loss", scenario_loss(network)[position]),
        *_credit_losses(network, split["credit"]),
        *((key, name, split[key].sum()) for key, name in _OTHER_LOSSES.items()),
    ]
    changes = [(key, name, "change", -loss) for key, name, loss in losses if loss]
    left = capital + sum(change for *_, change in changes)
    steps = _frame(
        [
            ("capital", "Capital", "start", capital),
            *changes,
            ("left", "Capital left", "total", left),
            ("minimum", "Minimum", "limit", required_capital(network)[position]),
        ]
    )
    rwa = network.column("rwa")[position]
    return steps.assign(ratio_pct=100 * steps["amount"] / rwa if rwa > 0 else np.nan)


def _credit_losses(network: Network, credit: pd.Series) -> list[tuple[str, str, float]]:
    credit = credit[credit != 0].sort_values(ascending=False, kind="stable")
    named = len(credit) if len(credit) == _MOST_COUNTERPARTIES + 1 else _MOST_COUNTERPARTIES
    losses = [
        (f"credit:{borrower}", f"Credit loss on {network.labels[str(borrower)]}", loss)
        for borrower, loss in credit.iloc[:named].items()
    ]
    rest = credit.iloc[named:]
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
        return _frame([])
    _, failed = failed_before(model, together(network, triggers), position)
    withdrawn = network.debts[[position]].toarray()[0, failed].sum()
    if not withdrawn:
        return _frame([])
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


def _frame(steps: list[Step]) -> pd.DataFrame:
    rows = pd.DataFrame(steps, columns=["step", "name", "kind", "amount"])
    return rows.astype({"amount": float}).set_index("step")
