"""One finding of the overview: a sentence, a few bars, and the table behind them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

from netcore.analyses.answer import Column, Picture, Table

ID = {"id": Column("Id")}
NAMED = {**ID, "name": Column("Name")}
MOST_BARS = 5


@dataclass(frozen=True, eq=False)
class Item:
    """The picture's `says` is the finding. `page` and `words` make the address behind it."""

    picture: Picture
    table: Table
    page: str
    words: Mapping[str, object] = field(default_factory=dict)
    caveats: tuple[str, ...] = ()


def bars(
    title: str, sentence: str, values: pd.Series, axis: str, labels: Mapping[str, str]
) -> Picture:
    """The first few of the values that are not zero."""
    top = values[values.notna() & (values != 0)].head(MOST_BARS)
    rows = pd.DataFrame({"name": [labels[key] for key in top.index], axis: top})
    return Picture(title, rows, axis=axis, says=sentence)


def part_of(rows: pd.DataFrame, title: str, columns: Mapping[str, Column]) -> Table:
    """A table of only these columns."""
    return Table(title, rows[[name for name in columns if name in rows]], columns)


def largest_first(values: pd.Series) -> pd.Series:
    return values.sort_values(ascending=False, kind="stable")
