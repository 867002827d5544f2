"""The columns of a dataset's three tables, and the checks that every dataset has passed."""

import numpy as np
import pandas as pd

from netcore.errors import InputError

MOST_NODES = 10_000
MOST_EXPOSURES = 5_000_000

NODE_TEXT = ("name", "country", "region")
NODE_AMOUNTS = {
    "capital": "Capital",
    "tier1": "Tier 1 capital",
    "rwa": "Risk-weighted assets",
    "total_assets": "Total assets",
    "liquid_assets": "Liquid assets",
    "fair_value_assets": "Assets at fair value",
    "normal_ratio_pct": "Normal capital ratio (%)",
    "interbank_assets": "Interbank assets",
    "interbank_liabilities": "Interbank liabilities",
}

# Each column with what stands for "not given"; None marks a required column.
Columns = dict[str, str | float | bool | None]
EXPOSURES: Columns = {
    "period": "",
    "lender": None,
    "borrower": None,
    "amount": None,
    "layer": "",
    "short_term": np.nan,
    "estimated": False,
}
NODES: Columns = {
    "period": "",
    "id": None,
    **dict.fromkeys(NODE_TEXT, ""),
    **dict.fromkeys(NODE_AMOUNTS, np.nan),
}
TRANSFERS: Columns = {"period": "", "buyer": None, "seller": None, "reference": "", "amount": None}
NUMBERS = frozenset({"amount", "short_term", *NODE_AMOUNTS})


def conform(table: pd.DataFrame | None, columns: Columns, what: str) -> pd.DataFrame:
    """The table with exactly these columns, each of its proper type."""
    table = pd.DataFrame(columns=list(columns)) if table is None else table.reset_index(drop=True)
    result = {}
    for name, blank in columns.items():
        if name not in table and blank is None:
            raise InputError(f"The {what} have no '{name}' column.")
        values = table[name] if name in table else pd.Series(blank, index=table.index)
        result[name] = _typed(values, name, what)
        if blank is None and (result[name].isna() | (result[name] == "")).any():
            raise InputError(f"The {what} have a row with no {name}.")
    return pd.DataFrame(result)


def _typed(values: pd.Series, name: str, what: str) -> pd.Series:
    if name == "estimated":
        if not values.dropna().isin([True, False]).all():
            raise InputError(f"The 'estimated' column of the {what} must be true or false.")
        return values.fillna(False).astype(bool)
    if name not in NUMBERS:
        return values.astype("str").fillna("")
    try:
        numbers = values.astype(float)
    except (TypeError, ValueError) as error:
        raise InputError(f"The '{name}' column of the {what} must hold numbers.") from error
    if np.isinf(numbers).any():
        raise InputError(f"The '{name}' column of the {what} holds an infinite value.")
    return numbers


def check_pairs(table: pd.DataFrame, first: str, second: str) -> None:
    """Readers leave such rows out and report them; here they can only be a caller's mistake."""
    for wrong, problem in (
        (table["amount"] < 0, "a negative amount"),
        (table[first] == table[second], f"the same {first} and {second}"),
    ):
        if wrong.any():
            row = table[wrong].iloc[0]
            raise InputError(f"The row from {row[first]} to {row[second]} has {problem}.")
