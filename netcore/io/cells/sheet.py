"""A sheet of text cells, numbered as a spreadsheet would number them."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd

from netcore.errors import InputError


@dataclass(frozen=True)
class Sheet:
    """`cells` has row numbers for its index and column positions for its columns.

    `typed` marks the cells that the file held as numbers, whose decimal mark is not in doubt.
    `headings` is empty until `below` has chosen the row that holds them, and `titles` are the
    cells above that row. `letters` are the file's own names for the columns. `merged` lists merged
    ranges, each as its first row, first column, last row and last column. `labels` are what a
    Stata file says of its variables.
    """

    file: str
    name: str
    cells: pd.DataFrame
    typed: pd.DataFrame | None = None
    separator: str = ""
    headings: tuple[str, ...] = ()
    titles: tuple[str, ...] = ()
    letters: tuple[str, ...] = ()
    merged: tuple[tuple[int, int, int, int], ...] = ()
    labels: dict[str, str] = field(default_factory=dict)

    @property
    def place(self) -> str:
        return f"{self.file}, sheet '{self.name}'" if self.name else self.file

    @property
    def label(self) -> str:
        return self.name or Path(self.file).stem

    @cached_property
    def top(self) -> list[list[str]]:
        """The rows among which the headings must be."""
        return self.cells.head(60).to_numpy().tolist()

    def below(self, row: int) -> "Sheet":
        """The table under the headings that stand at this position."""
        above = [cell for cells in self.top[:row] for cell in cells if cell]
        return replace(
            self,
            cells=self.cells.iloc[row + 1 :],
            headings=tuple(self.top[row]),
            titles=(*self.titles, *above),
        )

    def letter(self, column: int) -> str:
        return self.letters[column] if self.letters else letter_of(column)

    def cell(self, row: int, column: int) -> str:
        """Its address in the file, such as C7."""
        return f"{self.letter(column)}{row}"

    def where(self, row: int, column: int) -> str:
        return f"{self.place}, cell {self.cell(row, column)}"

    def rows(self, kept: pd.Series | np.ndarray) -> "Sheet":
        return replace(self, cells=self.cells[kept])

    def error(self, row: int, column: int, problem: str) -> InputError:
        heading = self.headings[column] if self.headings else ""
        named = f"'{heading}'" if heading else f"{column + 1}"
        return InputError(f"{self.place}, row {row:,}, column {named}: {problem}")


def letter_of(position: int) -> str:
    """A spreadsheet's name for the column at this position, counting from 0."""
    before, last = divmod(position, 26)
    return (letter_of(before - 1) if before else "") + chr(ord("A") + last)
