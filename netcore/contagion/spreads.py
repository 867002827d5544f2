"""The funding-cost constant, fitted to banks' spreads and capital ratios."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import betainc

from netcore.contagion.balance_sheet import BalanceSheet
from netcore.contagion.sheet_model import cubed_gap
from netcore.errors import InputError


@dataclass(frozen=True)
class CostFit:
    """Spread = `base` + `constant` × the cubed gap, in percent. `rows` holds the fitted values."""

    constant: float
    base: float
    r_squared: float
    rows: pd.DataFrame

    @property
    def p_value(self) -> float:
        """Of the two-sided t-test that the constant is zero, written in terms of R²."""
        return float(betainc((len(self.rows) - 2) / 2, 0.5, max(1 - self.r_squared, 0)))


def fit_cost(rows: pd.DataFrame, settings: BalanceSheet) -> CostFit:
    """Least squares of `spread_pct` on the cubed gap of `ratio_pct` below the normal ratio."""
    spread = rows["spread_pct"]
    gap = cubed_gap(rows["ratio_pct"].to_numpy(), settings.normal_cap, settings.minimum)
    if len(rows) < 3 or np.ptp(gap) == 0:
        raise InputError(
            "The fit needs three rows or more, with different capital ratios between the minimum "
            f"and the normal {settings.normal_cap:g}%."
        )
    constant, base = np.polyfit(gap, spread, 1)
    if constant <= 0 or spread.nunique() < 2:
        raise InputError(
            "In this table spreads do not rise as capital falls, so it gives no constant."
        )
    correlation = np.corrcoef(gap, spread)[0, 1]
    return CostFit(
        constant=float(constant),
        base=float(base),
        r_squared=float(correlation**2),
        rows=rows.assign(fitted_pct=base + constant * gap),
    )
