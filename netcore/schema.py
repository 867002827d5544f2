"""The checks that a dataset's three tables have passed, and the hash of what they hold."""

from functools import cache

import numpy as np
import pandas as pd

from netcore import columns
from netcore.columns import BY_NAME, TABLES, Column
from netcore.errors import InputError
from netcore.sectors import non_bank

MOST_NODES = 10_000
MOST_OUTSIDE_NAMES = 250_000
MOST_EXPOSURES = 5_000_000

_NO_DESCRIPTION = ("period", "id", *columns.WRITTEN_BY_KNOCKON)
NODE_TEXT = tuple(c for c in columns.names(columns.NODES, "text") if c not in _NO_DESCRIPTION)
NODE_AMOUNTS = {column.name: column.label for column in columns.NODES if column.is_number}
NUMBERS = frozenset(name for name, column in BY_NAME.items() if column.is_number)

# The columns of the first release. Links carry the hash, so this list must never change.
_ALWAYS_HASHED = {
    "exposures": "period lender borrower amount layer short_term estimated",
    "nodes": "period id name country region capital tier1 rwa total_assets liquid_assets "
    "fair_value_assets normal_ratio_pct interbank_assets interbank_liabilities",
    "transfers": "period buyer seller reference amount",
}


def conform(table: pd.DataFrame | None, what: str) -> pd.DataFrame:
    """The exposures, nodes or transfers with exactly their columns, each of its proper type."""
    if table is None:
        return _empty(what).copy()
    table = table.reset_index(drop=True)
    result = {}
    for column in TABLES[what]:
        if column.name in table:
            values = typed(table[column.name], column, what)
        elif column.required:
            raise InputError(f"The {what} have no '{column.name}' column.")
        else:
            values = pd.Series(column.blank, index=table.index, dtype=_type_of(column))
        if column.required and not is_given(values, column).all():
            raise InputError(f"The {what} have a row with no {column.name}.")
        result[column.name] = values
    return pd.DataFrame(result)


@cache
def _empty(what: str) -> pd.DataFrame:
    return conform(pd.DataFrame(columns=columns.names(TABLES[what])), what)


def _type_of(column: Column) -> str:
    if column.is_number:
        return "float64"
    return "bool" if column.kind == "flag" else "str"


def usable(table: pd.DataFrame | None, what: str) -> tuple[pd.DataFrame | None, list[str]]:
    """The table without the columns that break their bounds, and what was wrong with each."""
    problems = []
    for column in TABLES[what]:
        if table is None or column.bounds is None or column.name not in table:
            continue
        if not table[column.name].count():
            continue
        wrong = out_of_bounds(table[column.name], column)
        if wrong.any():
            row = table[wrong.to_numpy()].iloc[0]
            whose = row.get("id", f"{row.get('lender')}'s claim on {row.get('borrower')}")
            problems.append(
                f"The '{column.name}' of {whose} is '{str(row[column.name])[:40]}', but must be "
                f"{bounds_in_words(column)}."
            )
            table = table.drop(columns=column.name)
    return table, problems


def out_of_bounds(values: pd.Series, column: Column) -> pd.Series:
    """Which cells hold words, or a figure that the column cannot have."""
    low, high = column.bounds or (-np.inf, np.inf)
    numbers = pd.to_numeric(values, errors="coerce").astype(float)
    return values.notna() & ~(numbers.between(low, high) & np.isfinite(numbers))


def bounds_in_words(column: Column) -> str:
    low, high = column.bounds or (-np.inf, np.inf)
    if np.isinf(high):
        return f"an amount of {low:g} or more"
    return f"a number from {low:g} to {high:g}"


def typed(values: pd.Series, column: Column, what: str, finite: bool = True) -> pd.Series:
    """The values as the type of their column."""
    if column.kind == "text":
        text = values.astype("str")
        return text.fillna("") if text.hasnans else text
    subject = f"The '{column.name}' column of the {what}"
    if column.kind == "flag":
        if values.dtype == bool:
            return values
        if not values.dropna().isin([True, False]).all():
            raise InputError(f"{subject} must be true or false.")
        return values.fillna(False).astype(bool)
    try:
        numbers = values.astype(float)
    except (TypeError, ValueError) as error:
        raise InputError(f"{subject} must hold numbers.") from error
    if finite and np.isinf(numbers.to_numpy()).any():
        raise InputError(f"{subject} holds an infinite value.")
    return numbers


def is_given(values: pd.Series, column: Column) -> pd.Series:
    return values.notna() & (values != column.blank)


def outside_names(nodes: pd.DataFrame) -> set[str]:
    """The ids that can fail in no period. They cost little, and have a limit of their own."""
    nodes = nodes.reindex(columns=["id", "sector", columns.FILED, "capital"])
    non_banks = [sector for sector in nodes["sector"].dropna().unique() if non_bank(sector)]
    filed = nodes[columns.FILED]
    is_outside = nodes["sector"].isin(non_banks) | (filed == columns.FILED_NOTHING)
    is_bank = (filed == columns.FILED_LARGE) | nodes["capital"].notna()
    return set(nodes.loc[is_outside, "id"].unique()) - set(nodes.loc[is_bank, "id"].unique())


def check_outside_names(ids: set[str]) -> None:
    if len(ids) > MOST_OUTSIDE_NAMES:
        raise InputError(
            f"There are {len(ids):,} outside names. The limit is {MOST_OUTSIDE_NAMES:,}."
        )


def check_pairs(table: pd.DataFrame, first: str, second: str) -> None:
    """Readers leave such rows out and report them; here they can only be a caller's mistake."""
    for wrong, problem in (
        (table["amount"] < 0, "a negative amount"),
        (table[first] == table[second], f"the same {first} and {second}"),
    ):
        if wrong.any():
            row = table[wrong].iloc[0]
            raise InputError(f"The row from {row[first]} to {row[second]} has {problem}.")


def row_hashes(table: pd.DataFrame, what: str) -> np.ndarray | tuple[np.ndarray, list[str]]:
    """The same in any order of rows. A later release's column enters only if it holds anything."""
    later = later_columns(table, what)
    hashes = np.sort(hashes_of_rows(table, what, later))
    return (hashes, later) if later else hashes


def later_columns(table: pd.DataFrame, what: str) -> list[str]:
    always = _ALWAYS_HASHED[what].split()
    return sorted(
        column.name
        for column in TABLES[what]
        if column.name not in always and is_given(table[column.name], column).any()
    )


def hashes_of_rows(table: pd.DataFrame, what: str, later: list[str]) -> np.ndarray:
    hashed = table[_ALWAYS_HASHED[what].split() + later]
    return pd.util.hash_pandas_object(hashed, index=False).to_numpy()
