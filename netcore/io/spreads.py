"""Reads a table of banks' capital ratios and funding spreads."""

import re

import pandas as pd

from netcore.errors import InputError
from netcore.io.cells.numbers import looks_numeric, read_numbers
from netcore.io.cells.sheet import Sheet
from netcore.io.headings import is_total
from netcore.io.reading import Reading
from netcore.io.report import Report

_SPREAD = re.compile(r"(?i)spread|premium")
_RATIO = re.compile(r"(?i)ratio|capital|\bcar\b")
_BASIS_POINTS = re.compile(r"(?i)(?<![a-z])bps?(?![a-z])|basis.?point")


def read_spreads(sheet: Sheet, reading: Reading) -> pd.DataFrame:
    """`ratio_pct` and `spread_pct`, the lowest ratio first.

    The columns are headed "ratio" and "spread" or, with no headings, are those two in that order.
    """
    table, ratio, spread = _find_columns(sheet)
    values = read_numbers(table, [ratio, spread], reading, Report(), percent=1)
    rows = pd.DataFrame(values, columns=["ratio_pct", "spread_pct"]).dropna()
    if table.headings and _BASIS_POINTS.search(table.headings[spread]):
        rows["spread_pct"] /= 100
    if rows["ratio_pct"].max() < 1:
        raise InputError(
            "The capital ratios are all under 1. Give them, and the spreads, in percent."
        )
    return rows.sort_values("ratio_pct", ignore_index=True)


def _find_columns(sheet: Sheet) -> tuple[Sheet, int, int]:
    """The rows of figures, and the positions of the ratio and the spread."""
    for row, cells in enumerate(sheet.top):
        spreads = [i for i, cell in enumerate(cells) if _SPREAD.search(cell)]
        ratios = [i for i, cell in enumerate(cells) if _RATIO.search(cell) and i not in spreads]
        if spreads and ratios:
            table = sheet.below(row)
            totals = table.cells[0].map(is_total).astype(bool)
            return table.rows(~totals), ratios[0], spreads[0]
    if sheet.cells.shape[1] == 2 and all(map(looks_numeric, sheet.top[0])):
        return sheet, 0, 1
    raise InputError(f"{sheet.place} needs two columns, headed “capital ratio” and “spread”.")
