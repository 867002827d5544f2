"""Prices that slip between pounds and pence, for a day or for a stretch."""

import numpy as np
import pandas as pd

from netcore.errors import Way
from netcore.io.reading import Reading
from netcore.io.report import Report
from netcore.words import count

_HUNDRED = np.log(100)
_DAILY_MOVE = np.log(1.35)
"""How far a step may be from a hundredfold, since the share also moves that day."""


def without_slips(table: pd.DataFrame, reading: Reading, report: Report) -> pd.DataFrame:
    """A lone day in another unit becomes a gap, and a stretch is brought into the usual unit."""
    kept = {name.casefold() for name in reading.keep}
    table = table.copy()
    for bank in table.columns:
        prices = table[bank][table[bank] > 0]
        steps = np.diff(np.log(prices.to_numpy()), prepend=np.nan)
        slips = np.where(np.abs(np.abs(steps) - _HUNDRED) < _DAILY_MOVE, np.sign(steps), 0)
        if not slips.any() or bank.casefold() in kept:
            continue
        level = pd.Series(slips.cumsum(), prices.index)
        level -= level.mode().iloc[0]
        odd = level != 0
        lone = odd & ~odd.shift(1, fill_value=False) & ~odd.shift(-1, fill_value=False)
        table.loc[prices.index, bank] = (prices / 100.0**level).mask(lone)
        action = "Treated as a gap."
        if (odd & ~lone).any():
            action = "Brought a stretch into the unit of the other days; a lone day is a gap."
        # A fall that never comes back could be a real collapse, so the file does not settle it.
        say = report.add if level.iloc[0] == level.iloc[-1] else report.doubt
        say(
            "pence",
            f"{bank} is about 100 times off its other prices on {count(int(odd.sum()), 'day')}, "
            f"first on {odd.idxmax():%Y-%m-%d}, as if pence and pounds were mixed.",
            action,
            int(odd.sum()),
            ways=[Way(f"Keep the prices of {bank} as they are", "keep", bank)],
        )
    return table
