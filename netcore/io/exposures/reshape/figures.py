"""Banks' own figures, where they are not a row a bank and a column an item."""

from dataclasses import replace

from netcore import schema
from netcore.io import headings
from netcore.io.cells.dates import is_period
from netcore.io.cells.sheet import Sheet
from netcore.io.exposures.content import is_figure
from netcore.io.exposures.reshape.edit import (
    has_figures,
    only_columns,
    renamed,
    turned,
    with_column,
)
from netcore.io.reading import Reading

_MOST_ITEMS = 200


def banks_across(sheet: Sheet, reading: Reading) -> Sheet | None:
    """Banks along the top, and capital and the like, or else periods, down the side."""
    if len(sheet.cells) > _MOST_ITEMS:
        return None
    items = headings.assign(schema.NODE_AMOUNTS, sheet.cells[0].tolist(), reading.mapping)
    rows = list(items.values())
    if not rows and headings.assign(schema.NODE_AMOUNTS, [sheet.label], {}):
        rows = [i for i, cells in enumerate(sheet.top) if is_period(cells[0])]
    for row, cells in enumerate(sheet.top[: max(rows, default=0)]):
        names = cells[1:]
        if len(names) > 1 and all(names) and not has_figures(names):
            roles = headings.assign(("amount", "period", *schema.NODE_AMOUNTS), names, {})
            return None if roles or any(map(is_period, names)) else turned(sheet, row)
    return None


def is_entry(cells: list[str]) -> bool:
    """A line at the head of a form, such as "Total capital: 80"."""
    filled = list(filter(None, cells))
    if len(filled) != 2:
        return False
    return filled[0].endswith(":") or bool(headings.assign(schema.NODE_AMOUNTS, filled[:1], {}))


def in_head(sheet: Sheet, row: int, bank: str, any_item: bool = False) -> list[Sheet]:
    """A bank's own figures at the head of its return, as a table for each."""
    tables = []
    for position, cells in enumerate(sheet.top[:row]):
        filled = [i for i, cell in enumerate(cells) if cell]
        if not is_entry(cells) or not is_figure(cells[filled[1]]):
            continue
        item = cells[filled[0]].rstrip(": ")
        if (any_item and has_figures(cells)) or headings.assign(schema.NODE_AMOUNTS, [item], {}):
            table = replace(sheet.below(row), cells=sheet.cells.iloc[[position]])
            table = renamed(only_columns(table, filled[1:]), 0, item)
            tables.append(with_column(table, "Bank", bank))
    return tables


def by_item(table: Sheet, reading: Reading) -> list[Sheet]:
    """A list of bank, item and value, as a table for each item."""
    if headings.assign(("borrower",), table.headings, {}) or len(table.headings) < 3:
        return []
    for column in table.cells.columns[:6]:
        items = table.cells[column].unique().tolist()
        if len(items) > _MOST_ITEMS:
            continue
        roles = headings.assign(schema.NODE_AMOUNTS, items, reading.mapping)
        if roles:
            return [t for i in roles.values() for t in _of_item(table, column, items[i])]
    return []


def _of_item(table: Sheet, column: int, item: str) -> list[Sheet]:
    table = table.rows(table.cells[column] == item)
    table = only_columns(table, [i for i in table.cells.columns if i != column])
    dated = [i for i, heading in enumerate(table.headings) if is_period(heading)]
    if dated:
        return [replace(table, titles=(*table.titles, item))]
    labels = headings.assign(("period", "id"), table.headings, {}).values()
    values = [
        i for i in table.cells.columns if i not in labels and table.cells[i].map(is_figure).any()
    ]
    if len(values) > 1:
        values = [i for i in headings.candidates("amount", table.headings) if i in values]
    if len(values) != 1:
        return []
    titles = (*table.titles, table.headings[values[0]])  # it may give the unit
    return [replace(renamed(table, values[0], item), titles=titles)]
