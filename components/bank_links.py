"""Makes each bank's name in a table a link to its page, so that no table has to ask for it."""

from collections.abc import Iterator, Mapping
from typing import Any

import dash_ag_grid as dag
from dash import html
from dash.development.base_component import Component

from components.attributes import attributes
from components.view import View
from netcore.analyses.directory import ids_by_name, split_at_names
from netcore.parameters import Text

OPENS_BANK = Text("bank", "Bank")
"""As what a picture `sets`, it makes a click open the bank's page."""
_IDS = ("lender", "borrower", "id", "trigger")
"""Columns that may show an id where a name would stand."""


def bank_link(view: View, node: str, label: str) -> Component:
    """assets/banks.js adds the reader's scenario, and follows it without a reload."""
    href = view.link("/bank", bank=node)
    return html.A(label, href=href, className="to-bank", **attributes(data_bank=node))


def link_banks(view: View, panels: list[Component]) -> None:
    """Changes the grids and the cells of small tables in place."""
    tables = list(_tables_in(panels))
    if not tables:
        return
    ids = ids_by_name(view)
    for table in tables:
        if isinstance(table, dag.AgGrid):
            _link_grid(table, ids, view.whole.interbank.labels)
        elif parts := _linked(table.children, ids):
            table.children = [bank_link(view, node, text) if node else text for text, node in parts]


def _linked(cell: str, ids: Mapping[str, str]) -> list[tuple[str, str]]:
    """The cell's parts, if any of them is a bank's name."""
    parts = [(cell, ids[cell])] if cell in ids else split_at_names(cell, ids)
    return parts if any(node for _, node in parts) else []


def _tables_in(tree: object) -> Iterator[Any]:
    if isinstance(tree, list | tuple):
        for child in tree:
            yield from _tables_in(child)
    elif isinstance(tree, dag.AgGrid):
        # Leaving a grid that is typed in would lose what was typed.
        if "grid" in getattr(tree, "id", ()):
            yield tree
    elif isinstance(tree, Component):
        children = getattr(tree, "children", None)
        if isinstance(tree, html.Td) and isinstance(children, str):
            yield tree
        else:
            yield from _tables_in(children)


def _link_grid(grid: Any, ids: Mapping[str, str], labels: Mapping[str, str]) -> None:
    """Beside the field `c0`, a row gets `c0_banks`: the cell in parts, each with its bank's id."""
    for column in grid.columnDefs:
        if column.get("type") == "numericColumn":
            continue
        field = column["field"]
        holds_ids = column.get("context") in _IDS and all(
            row[field] in labels for row in grid.rowData
        )
        cells = {str(row[field]) for row in grid.rowData}
        linked = {cell: _linked(cell, ids) for cell in cells}
        for row in grid.rowData:
            cell = str(row[field])
            node = cell if holds_ids else _namesake(row, cell, labels)
            if parts := [(cell, node)] if node else linked[cell]:
                row[f"{field}_banks"] = parts
                column["cellRenderer"] = "BankNames"


def _namesake(row: Mapping[str, Any], cell: str, labels: Mapping[str, str]) -> str:
    """A name that banks share, or a bare number, is that of the row's own bank."""
    node = row.get("id", "")
    return node if labels.get(node) in (f"{cell} ({node})", f"Bank {cell}") else ""
