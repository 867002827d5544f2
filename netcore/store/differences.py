"""Which rows and cells differ between two versions of a dataset."""

import numpy as np
import pandas as pd

from netcore.columns import TABLES, names
from netcore.dataset import Dataset
from netcore.one_period import in_period

_KEYS = {
    "exposures": ["lender", "borrower", "layer"],
    "nodes": ["id"],
    "transfers": ["buyer", "seller", "reference"],
}
_MONEY = {"exposures": "amount", "nodes": "capital", "transfers": "amount"}


def rows_in(dataset: Dataset, what: str, period: str) -> pd.DataFrame:
    """What holds in the period, each claim or node once. Nothing, if the dataset lacks it."""
    table = dataset.tables[what]
    rows = in_period(table, period) if period in dataset.periods else table.iloc[:0]
    # A node's row for the period overrides its row for every period, cell by cell.
    rows = rows.sort_values("period", kind="stable").drop(columns="period")
    others = rows.columns.difference(_KEYS[what])
    rows[others] = rows[others].mask(rows[others].astype(object) == "")
    grouped = rows.groupby(_KEYS[what], dropna=False)
    if what == "nodes":
        return grouped.last()
    return grouped.last().assign(**grouped[money_columns(what)].sum(min_count=1))


def money_columns(what: str) -> list[str]:
    return list(names(TABLES[what], "money"))


def figures_that_differ(before: pd.DataFrame, after: pd.DataFrame, what: str) -> pd.DataFrame:
    """The claims, or the capital, `before` and `after`. One that is absent or unknown is NaN."""
    column = _MONEY[what]
    old, new = before[column].align(after[column])
    return pd.DataFrame({"before": old, "after": new})[_differ(old, new)]


def other_columns_that_differ(before: pd.DataFrame, after: pd.DataFrame, what: str) -> list[str]:
    """Among the rows that both have."""
    old, new = before.align(after, join="inner")
    others = [column for column in old.columns if column != _MONEY[what]]
    return [column for column in others if _differ(old[column], new[column]).any()]


def _differ(old: pd.Series, new: pd.Series) -> np.ndarray:
    if old.dtype.kind == new.dtype.kind == "f":
        # The order in which a pair's rows are added up moves the last digit.
        return ~np.isclose(old, new, rtol=1e-12, atol=0, equal_nan=True)
    same = (old.astype(object) == new.astype(object)) | (old.isna() & new.isna())
    return ~same.to_numpy(dtype=bool)
