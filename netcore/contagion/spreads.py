"""The funding-cost constant, fitted to banks' spreads and capital ratios."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from netcore.contagion.balance_sheet import BalanceSheet, cubed_gap
from netcore.errors import InputError
from netcore.io.cells.grid import Sheet
from netcore.io.cells.numbers import looks_numeric, read_numbers
from netcore.io.headings import is_total
from netcore.io.reading import Reading, Report

_BASIS_POINTS = re.compile(r"(?i)(?<![a-z])bps?(?![a-z])|basis.?point")


@dataclass(frozen=True)
class CostFit:
    """Spread = `base` + `constant` × the cubed gap, in percent. `rows` holds the fitted values."""

    constant: float
    base: float
    r_squared: float
    rows: pd.DataFrame


def read_spreads(sheet: Sheet, reading: Reading) -> pd.DataFrame:
    """Columns headed "ratio" and "spread" or, with no headings, those two in that order."""
    table, columns = _spread_columns(sheet)
    values = read_numbers(table, columns, reading, Report(), percent=1)
    if table.headings and _BASIS_POINTS.search(table.headings[columns[1]]):
        values = values / (1, 100)
    rows = pd.DataFrame(values, columns=["ratio_pct", "spread_pct"]).dropna()
    if len(rows) and rows["ratio_pct"].max() < 1:
        raise InputError(
            "The capital ratios are all under 1. Give them, and the spreads, in percent."
        )
    return rows.sort_values("ratio_pct", ignore_index=True)


def fit_cost(rows: pd.DataFrame, settings: BalanceSheet) -> CostFit:
    gap = cubed_gap(rows["ratio_pct"].to_numpy(), settings.normal_cap, settings.minimum)
    if len(rows) < 3 or np.ptp(gap) == 0:
        raise InputError(
            "The fit needs three rows or more, with different capital ratios between the minimum "
            f"and the normal {settings.normal_cap:g}%."
        )
    constant, base = np.polyfit(gap, rows["spread_pct"], 1)
    if constant <= 0 or rows["spread_pct"].nunique() < 2:
        raise InputError(
            "In this table spreads do not rise as capital falls, so it gives no constant."
        )
    fitted = base + constant * gap
    return CostFit(
        float(constant),
        float(base),
        np.corrcoef(gap, rows["spread_pct"])[0, 1] ** 2,
        rows.assign(fitted_pct=fitted),
    )


def _spread_columns(sheet: Sheet) -> tuple[Sheet, list[int]]:
    for row, cells in enumerate(sheet.top):
        spreads = [i for i, cell in enumerate(cells) if re.search("(?i)spread|premium", cell)]
        ratios = [
            i
            for i, cell in enumerate(cells)
            if re.search(r"(?i)ratio|capital|\bcar\b", cell) and i not in spreads
        ]
        if spreads and ratios:
            table = sheet.below(row)
            return table.rows(~table.cells[0].map(is_total).astype(bool)), [ratios[0], spreads[0]]
    if sheet.cells.shape[1] == 2 and all(map(looks_numeric, sheet.top[0])):
        return sheet, [0, 1]
    raise InputError(f"{sheet.place} needs two columns, headed “capital ratio” and “spread”.")
