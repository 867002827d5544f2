"""A sheet's figures, read well enough to see which are sums of others."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from netcore.errors import InputError
from netcore.io.cells.numbers import read_numbers
from netcore.io.cells.sheet import Sheet
from netcore.io.reading import Reading
from netcore.io.report import Report

_FIGURE = r"(?:[A-Z]{3}|\W)? ?[-−(]?[\d.,' ’]*\d(?:[eE][-+]?\d+)?\)?(?: ?[A-Za-z€$£¥]{1,3}){0,2}"


def figures(sheet: Sheet, columns: Sequence[int], reading: Reading) -> np.ndarray:
    """NaN where a cell holds no figure. Bad cells are reported later, when they are read."""
    try:
        return read_numbers(sheet, columns, reading, Report())
    except InputError:
        cells = sheet.cells[list(columns)]
    flat = pd.Series(cells.to_numpy().ravel(), dtype="str")
    flat = flat.where(flat.str.fullmatch(_FIGURE), "")
    flat = flat.str.replace(r"^[^-−(\d.,]+|[^\d)]+$", "", regex=True)
    digits = pd.DataFrame(flat.to_numpy().reshape(cells.shape), cells.index, cells.columns, "str")
    try:
        return read_numbers(replace(sheet, cells=digits), columns, reading, Report())
    except InputError:
        return pd.to_numeric(flat, errors="coerce").to_numpy(float).reshape(cells.shape)


def holds_figures(sheet: Sheet, column: int) -> bool:
    cells = sheet.cells[column].head(300)
    cells = cells[cells.str.len().gt(3) | cells.str.contains(r"\d")]
    return bool(len(cells)) and bool(cells.str.fullmatch(_FIGURE).mean() > 0.7)


def last_place(values: np.ndarray) -> float:
    """The step to which the figures were rounded."""
    known = values[np.isfinite(values)][:5000]
    for places in range(7):
        if np.allclose(known, known.round(places), rtol=1e-12, atol=0):
            return 10.0**-places
    return 0.0


def agree(total: np.ndarray, added: np.ndarray, parts: np.ndarray | int, step: float) -> np.ndarray:
    """Each part, and the total, may be out by half a step; but never by a twentieth in all."""
    slack = np.minimum((parts + 1) * step / 2, np.maximum(np.abs(total) / 20, step))
    return np.asarray(np.abs(total - added) <= slack + np.abs(total) * 1e-9)


def telling(totals: np.ndarray) -> int:
    """How unlikely it is that these sums came right by chance: their significant digits."""
    return sum(min(len(f"{abs(x):.6g}".replace(".", "").strip("0")), 5) for x in totals[:20])
