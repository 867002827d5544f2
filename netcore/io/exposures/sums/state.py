"""A layout with what has been settled about it, and how that passes to its rows."""

from dataclasses import dataclass, fields, replace

import pandas as pd

from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.layout import Layout


@dataclass(frozen=True)
class Settled(Layout):
    """`mirror` figures are the borrower's own. `turned` links run against the columns' order.

    `transposed` is for a matrix whose links must be turned once they are read. `unsaid` is the
    cell to point to when nothing says who is owed. `explained` columns have no role, but were
    understood. `by_deal` says that further columns tell a pair's rows apart.
    """

    explained: frozenset[int] = frozenset()
    instrument: str = ""
    mirror: bool = False
    turned: bool = False
    transposed: bool = False
    unsaid: str = ""
    by_deal: bool = False


def begun(layout: Layout) -> Settled:
    return Settled(**{field.name: getattr(layout, field.name) for field in fields(layout)})


def free_columns(layout: Settled) -> list[int]:
    used = {*layout.columns.values(), *layout.across, *layout.explained}
    return [i for i in range(len(layout.sheet.headings)) if i not in used]


def explained(layout: Settled, *columns: int) -> Settled:
    return replace(layout, explained=layout.explained | set(columns))


def name_of(sheet: Sheet, column: int) -> str:
    return sheet.headings[column] or f"column {sheet.letter(column)}"


def first_cell(sheet: Sheet, column: int) -> str:
    if not len(sheet.cells) or not sheet.letter(column):  # a bare matrix has no column of names
        return sheet.place
    return sheet.where(sheet.cells.index[0], column)


def exchanged(links: pd.DataFrame) -> pd.DataFrame:
    return links.rename(columns={"lender": "borrower", "borrower": "lender"})
