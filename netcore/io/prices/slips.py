"""Prices that slip between pounds and pence, for a day or for a stretch, and share splits."""

import numpy as np
import pandas as pd

from netcore.errors import Way, listed
from netcore.io.reading import Reading
from netcore.io.report import Report
from netcore.words import count

_HUNDRED = np.log(100)
_DAILY_MOVE = np.log(1.35)
"""How far a step may be from a hundredfold, since the share also moves that day."""
_SPLITS = np.array([2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 40, 50])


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


def check_splits(table: pd.DataFrame, reading: Reading, report: Report) -> None:
    """Prices alone cannot tell a split from a collapse, so none is changed."""
    kept = {name.casefold() for name in reading.keep}
    found = {bank: _split_in(table[bank]) for bank in table if bank.casefold() not in kept}
    found = {bank: words for bank, words in found.items() if words}
    if found:
        report.doubt(
            "splits",
            f"{listed((f'{bank} {words}' for bank, words in found.items()), 3)}.",
            "Kept as a real move. If it is a split, import adjusted prices instead.",
            len(found),
            ways=[Way(f"The move of {bank} is real", "keep", bank) for bank in list(found)[:5]],
        )


def _split_in(prices: pd.Series) -> str:
    """The largest lasting step from one price to the next that is close to a whole ratio."""
    logs = np.log(prices[prices > 0])
    steps = logs.diff()
    lasting = logs.shift(-1).fillna(logs) - logs.shift(2).fillna(logs.shift(1))
    # A penny share doubles with one tick, so the step must also be far beyond its usual moves.
    steps = steps[(steps.abs() > 6 * steps.abs().quantile(0.9)) & (lasting / steps > 0.5)]
    for day in steps.abs().nlargest(20).index:
        size = abs(steps[day])
        ratio = _SPLITS[np.abs(np.log(_SPLITS) - size).argmin()]
        if abs(np.log(ratio) - size) > 0.1:
            continue
        when = f"on {day:%Y-%m-%d}"
        if steps[day] < 0:
            return f"falls {1 - np.exp(-size):.0%} {when}, as in a {ratio}-for-1 split"
        return f"rises {ratio}-fold {when}, as in a 1-for-{ratio} reverse split"
    return ""
