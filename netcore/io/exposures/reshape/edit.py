"""Changes to a sheet that leave each cell's address true."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from netcore.errors import InputError
from netcore.io.cells.dates import is_period
from netcore.io.cells.sheet import Sheet, letter_of
from netcore.io.exposures.content import is_figure
from netcore.io.exposures.layout import Layout


class Turned(Sheet):
    """A table on its side: its rows are the file's columns, and `letters` the file's rows."""

    def letter(self, column: int) -> str:
        return ""

    def cell(self, row: int, column: int) -> str:
        return f"{letter_of(row - 1)}{self.letters[column]}"

    def error(self, row: int, column: int, problem: str) -> InputError:
        return InputError(f"{self.where(row, column)}: {problem}")


def number_of(letter: str) -> int:
    """A is 1, and AA is 27."""
    return sum((ord(c) - ord("A") + 1) * 26**i for i, c in enumerate(reversed(letter)))


def has_figures(cells: Sequence[str]) -> bool:
    """Years and dates do not count, since they may be headings."""
    return any(is_figure(cell) and not (is_period(cell) and len(cell) != 5) for cell in cells)


def is_return(layout: Layout) -> bool:
    """One bank's list of counterparties, whose own name is in no column of the file."""
    return layout.guessed and not layout.sheet.letter(len(layout.sheet.headings) - 1)


def only_columns(sheet: Sheet, kept: Sequence[int]) -> Sheet:
    def cut(table: pd.DataFrame) -> pd.DataFrame:
        return table[list(kept)].set_axis(range(len(kept)), axis=1)

    return replace(
        sheet,
        cells=cut(sheet.cells),
        typed=None if sheet.typed is None else cut(sheet.typed),
        headings=tuple(sheet.headings[i] for i in kept) if sheet.headings else (),
        letters=tuple(sheet.letter(i) for i in kept),
    )


def with_column(table: Sheet, heading: str, values: str | pd.Series) -> Sheet:
    """With a last column that the file gives elsewhere, as in a title. It has no letter."""
    last = table.cells.shape[1]
    cells = table.cells.copy()
    cells[last] = pd.Series(values, cells.index, dtype="str")
    typed = table.typed
    if typed is not None:
        typed = typed.copy()
        typed[last] = False
    letters = (*map(table.letter, range(last)), "")
    headings = (*table.headings, heading)
    return replace(table, cells=cells, typed=typed, headings=headings, letters=letters)


def labelled(layout: Layout, role: str, values: str | pd.Series) -> Layout:
    table = with_column(layout.sheet, role.title(), values)
    return replace(layout, sheet=table, columns=layout.columns | {role: len(table.headings) - 1})


def with_cells(table: Sheet, column: int, values: pd.Series) -> Sheet:
    cells = table.cells.copy()
    cells[column] = values
    return replace(table, cells=cells)


def renamed(table: Sheet, column: int, heading: str) -> Sheet:
    names = (*table.headings[:column], heading, *table.headings[column + 1 :])
    return replace(table, headings=names)


def turned(sheet: Sheet, row: int) -> Sheet:
    """The rows from this position on as columns, headed by their first cells."""
    block = sheet.cells.iloc[row:]
    numbers = [number_of(sheet.letter(i)) for i in block.columns]

    def turn(table: pd.DataFrame) -> pd.DataFrame:
        return table.T.set_axis(numbers).set_axis(range(len(block)), axis=1).iloc[1:]

    return Turned(
        sheet.file,
        sheet.name,
        turn(block),
        None if sheet.typed is None else turn(sheet.typed.loc[block.index]),
        sheet.separator,
        ("Bank", *block[0].iloc[1:]),
        (*sheet.below(row).titles, *filter(None, block[0].iloc[:1])),
        tuple(map(str, block.index)),
    )
