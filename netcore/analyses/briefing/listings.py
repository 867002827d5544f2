"""An answer's table as a committee reads it, with the page's headings and decimals."""

import math
from collections.abc import Sequence
from typing import Any

import pandas as pd

from netcore.analyses.amounts import decimals
from netcore.analyses.answer import Table
from netcore.analyses.briefing.document import Listing
from netcore.analyses.cascade.sentences import joined
from netcore.provenance import Provenance

MOST_ROWS = 30
_MOST_COLUMNS = 7


def listing(
    table: Table,
    provenance: Provenance | None,
    columns: Sequence[str] = (),
    *,
    title: str = "",
    most_rows: int = MOST_ROWS,
    in_words: bool = False,
) -> Listing:
    """By default its first few columns. A table `in_words` has figures that are already text."""
    names = [name for name in columns or table.columns if name in table.columns and name != "id"]
    names = names[:_MOST_COLUMNS]
    headings = table.headings(provenance)
    values = [_values(table.rows, name) for name in names]
    cells = [
        _cells(column, table.columns[name].digits, table.blank, most_rows)
        for name, column in zip(names, values, strict=True)
    ]
    part = ""
    if len(table.rows) > most_rows:
        part = f"The first {most_rows} of {len(table.rows):,} rows; the workbook has all."
    whole = table.in_full()
    plain = {name: str(name).replace("_", " ").capitalize() for name in whole.columns}
    return Listing(
        title or table.title,
        tuple(headings[name] for name in names),
        tuple(zip(*cells, strict=True)),
        tuple(x.dtype.kind in "iuf" or (in_words and n > 0) for n, x in enumerate(values)),
        whole=whole.rename(columns=plain | headings),
        note=joined(part, table.note),
    )


def _values(rows: pd.DataFrame, name: str) -> pd.Series:
    return rows[name] if name in rows else rows.index.get_level_values(name).to_series()


def _cells(values: pd.Series, digits: int | None, blank: str, most: int) -> list[str]:
    shown = values.iloc[:most]
    if values.dtype.kind == "b":
        return ["Yes" if value else "No" for value in shown]
    if values.dtype.kind not in "iuf":
        return [_text(value, blank) for value in shown]
    places = decimals(values) if digits is None else digits
    figures = shown.to_numpy(dtype=float, na_value=math.nan)
    return [f"{x:z,.{places}f}".replace("-", "−") if math.isfinite(x) else blank for x in figures]


def _text(value: Any, blank: str) -> str:
    if isinstance(value, tuple):
        return ", ".join(value)
    return blank if pd.isna(value) or value == "" else str(value)
