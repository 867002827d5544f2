"""Tables that are known by the banks' names in them, whatever their headings."""

from collections.abc import Iterable, Sequence

from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.content import money_columns, most
from netcore.io.exposures.ids import name_key, unpadded
from netcore.io.exposures.layout import Layout
from netcore.io.exposures.reshape import figures
from netcore.io.exposures.reshape.edit import has_figures, with_column
from netcore.io.headings import assign
from netcore.schema import NODE_AMOUNTS


def table_of(sheet: Sheet, banks: Iterable[str], fewest: int = 2) -> Layout | None:
    """One column of these banks' names with money beside it, under a row of headings."""
    known = {_key(bank) for bank in banks if bank}
    for row, cells in enumerate(sheet.top[:20]):
        if sum(map(bool, cells)) < 2 or has_figures(cells) or known & set(map(_key, cells)):
            continue
        if not any(has_figures(below) for below in sheet.top[row + 1 : row + 2]):
            continue
        table = sheet.below(row)
        named = [i for i in table.cells.columns[:12] if _holds(table, i, known, fewest)]
        others = [i for i in table.cells.columns if i not in named]
        if len(named) == 1 and money_columns(table, others):
            return Layout(table, "nodes", {"id": named[0]})
    return None


def as_returns(sheets: Sequence[Sheet]) -> list[Layout]:
    """Sheets that each list the names of the others are those banks' returns."""
    labels = {sheet.label for sheet in sheets}
    found = []
    for sheet in sheets if len(labels) > 2 else ():
        listing = table_of(sheet, labels - {sheet.label}, fewest=1)
        if listing is None:
            continue
        party = listing.columns["id"]
        last = len(listing.sheet.headings)
        columns = {"lender": last, "borrower": party}
        money = money_columns(listing.sheet, [i for i in range(last) if i != party])
        columns |= {"amount": money[0]} if len(money) == 1 else {}
        table = with_column(listing.sheet, "Bank", sheet.label)
        found.append(Layout(table, "links", columns, guessed=True))
        row = len(sheet.cells) - len(table.cells) - 1
        heads = figures.in_head(sheet, row, sheet.label, any_item=True)
        found += [
            Layout(x, "nodes", assign(NODE_AMOUNTS, x.headings, {}) | {"id": 1}) for x in heads
        ]
    return found if sum(x.kind == "links" for x in found) > len(sheets) / 2 else []


def _holds(table: Sheet, column: int, known: set[str], fewest: int) -> bool:
    names = {_key(row[column]) for row in table.top if row[column]}
    shared = len(names & known)
    return shared >= fewest and (2 * shared >= len(names) or most([x in names for x in known]))


def _key(name: str) -> str:
    return unpadded(name_key(name))
