"""Stata's data, with the labels of its variables."""

import io
import struct

import pandas as pd
from pandas.io.stata import StataReader

from netcore.errors import InputError

_PERIODS = {"%tq": "Q", "%tm": "M"}


def read_stata(name: str, data: bytes, periods: bool) -> tuple[pd.DataFrame, dict[str, str]]:
    """With `periods`, a quarterly or monthly date is that period, and not its first day."""
    try:
        with StataReader(io.BytesIO(data)) as reader:
            table = reader.read()
            labels = reader.variable_labels()
            formats = reader._fmtlist  # pandas has no public name
    except (ValueError, struct.error, OSError, KeyError) as error:
        raise InputError(f"{name} cannot be read as Stata data. Save it as CSV.") from error
    for variable, shown in zip(table.columns, formats, strict=True):
        length = _PERIODS.get(shown.replace("-", "")[:3])
        if periods and length and table[variable].dtype.kind == "M":
            dates = table[variable]
            table[variable] = dates.dt.to_period(length).astype("str").where(dates.notna(), "")
    return table, {variable: label.strip() for variable, label in labels.items() if label.strip()}
