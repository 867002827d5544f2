"""Which measures are amounts, and how an amount carries its unit where room is short."""

import math

import numpy as np
import pandas as pd

from netcore.analyses.answer import MONEY, Column
from netcore.columns import NODES
from netcore.provenance import Provenance
from netcore.words import amount

_LONGEST_UNIT = 12
_AMOUNTS = {"lending", "borrowing", "exposure", "size"}
_AMOUNTS |= {column.name for column in NODES if column.kind == "money"}


def brief(value: float, unit: str) -> str:
    """As in "EUR 100 m". A unit that is a phrase is left for the caption to give once."""
    fits = len(unit) <= _LONGEST_UNIT and math.isfinite(value)
    return amount(value, unit if fits else "")


def long_unit(unit: str) -> str:
    """The unit if `brief` leaves it out, and otherwise nothing."""
    return unit if len(unit) > _LONGEST_UNIT else ""


def unit_of(measure: str) -> str:
    """The unit of a column of this measure."""
    return MONEY if measure in _AMOUNTS else ""


def headed(label: str, measure: str, provenance: Provenance) -> str:
    """The label of an axis, with the unit if the measure is an amount."""
    return Column(label, unit_of(measure)).heading(provenance)


def headline(value: float, label: str, unit: str) -> tuple[str, str]:
    """A figure and its label, which takes the unit if that is a phrase."""
    if len(unit) > _LONGEST_UNIT:
        label = f"{label}, {unit}"
    return brief(value, unit), label


def decimals(values: pd.Series) -> int:
    """One number of places for the whole column, so that the points line up."""
    if str(values.name).endswith("_pct"):
        return 1
    if values.dtype.kind in "iu":
        return 0
    sizes = np.abs(values.to_numpy(dtype=float, na_value=np.nan))
    sizes = sizes[np.isfinite(sizes) & (sizes > 0)]
    if (sizes == sizes.round()).all():
        return 0
    return min(max(2 - math.floor(math.log10(np.median(sizes))), 0), 5)
