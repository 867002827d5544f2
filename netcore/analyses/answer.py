"""What an analysis gives: a sentence, tables, pictures, caveats, and what they rest on."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import Generic, TypeAlias, TypeVar

import pandas as pd

from netcore.hashing import content_hash
from netcore.provenance import Provenance

Detail = TypeVar("Detail", covariant=True)
Rows: TypeAlias = pd.DataFrame | Callable[[], pd.DataFrame]
"""A table, or a function that makes it only if somebody looks."""
MONEY = "money"
"""The unit of a column of amounts. It stands for whatever unit the data are in."""


@dataclass(frozen=True)
class Column:
    """How a column is headed. With no `digits`, the size of its figures decides them."""

    label: str
    unit: str = ""
    digits: int | None = None

    def heading(self, provenance: Provenance | None = None) -> str:
        """The label with its unit, such as "Capital (EUR m)"."""
        unit = self.unit
        if unit == MONEY:
            unit = provenance.unit if provenance else ""
        return f"{self.label} ({unit})" if unit else self.label


@dataclass(frozen=True, eq=False)
class AllPairs:
    """`Rows` that grow faster than the data: `function(*arguments)`, in about so many `seconds`.

    Only a file holds them. If they are slow, one job makes them and writes it.
    """

    function: Callable[..., pd.DataFrame]
    arguments: tuple[object, ...]
    seconds: float

    def __call__(self) -> pd.DataFrame:
        return self.function(*self.arguments)

    @property
    def content_hash(self) -> str:
        return content_hash(self.function.__module__, self.function.__qualname__, self.arguments)


@dataclass(frozen=True, eq=False)
class Table:
    """Rows, most important first. A named index counts as the first columns.

    `columns` are those that a reader is shown; files and commands hold the others too. Where the
    rows are only a part, or are figures put into words, `whole` is what a file holds instead.
    `read` says how to read the table, `note` what it leaves out, and `blank` stands for a gap.
    `file_caveats` are about figures that a file holds and a page does not show.
    A table has a `provenance` only where it rests on more than the rest of its answer.
    """

    title: str
    source: Rows
    columns: Mapping[str, Column]
    _: KW_ONLY
    read: str = ""
    note: str = ""
    blank: str = "–"
    whole: Rows | None = None
    file_caveats: tuple[str, ...] = ()
    provenance: Provenance | None = None

    @cached_property
    def rows(self) -> pd.DataFrame:
        return _made(self.source)

    def in_full(self) -> pd.DataFrame:
        """Every row and column, as a download or a command gives them."""
        rows = self.rows if self.whole is None else _made(self.whole)
        if any(rows.index.names):
            return rows.reset_index(allow_duplicates=True)
        return rows

    def headings(self, provenance: Provenance | None) -> dict[str, str]:
        return {name: column.heading(provenance) for name, column in self.columns.items()}


@dataclass(frozen=True, eq=False)
class Picture:
    """The words that go with a picture and, where a table can hold them, the figures it draws.

    For bars, `source` has a row for each, by id: the column `name`, and a column for each series.
    `read` says how to read the picture, `says` what it shows, and `note` what it leaves out.
    """

    title: str
    source: Rows = pd.DataFrame
    _: KW_ONLY
    axis: str = ""
    read: str = ""
    says: str = ""
    note: str = ""

    @cached_property
    def rows(self) -> pd.DataFrame:
        return _made(self.source)


@dataclass(frozen=True, eq=False)
class Answer(Generic[Detail]):
    """`sentence` leads, and `caveats` go wherever any part of the answer goes.

    `headlines` are a few figures, each as its value and its label. `detail` is whatever else a
    picture needs, such as the calculation's own result. `inputs` is a line that says which of a
    supervisor's inputs apply, and which are ignored; it goes wherever the caveats go.
    """

    sentence: str
    provenance: Provenance | None
    detail: Detail
    _: KW_ONLY
    tables: Mapping[str, Table] = field(default_factory=dict)
    pictures: Mapping[str, Picture] = field(default_factory=dict)
    headlines: tuple[tuple[str, str], ...] = ()
    caveats: tuple[str, ...] = ()
    inputs: str = ""

    def provenance_of(self, table: str) -> Provenance | None:
        return self.tables[table].provenance or self.provenance


def _made(rows: Rows) -> pd.DataFrame:
    return rows if isinstance(rows, pd.DataFrame) else rows()
