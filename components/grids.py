"""Tables that sort, filter and download."""

import json
import math
from collections.abc import Sequence
from typing import Any

import dash_ag_grid as dag
import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from components.attributes import attributes
from components.controls import button
from components.panels import caption, panel
from netcore.analyses import amounts
from netcore.analyses.answer import Answer
from netcore.parameters import Parameter

MOST_ROWS = 1000
_MOST_PLACES = 6
_LONGEST_HEADING = 36
_ROW_HEIGHT, _HEADER_HEIGHT = 28, 46


def grid(
    answer: Answer[object],
    name: str,
    *,
    width: int = 12,
    visible: int = 12,
    sets: Parameter | None = None,
    tools: Sequence[Component] = (),
    downloads: bool = True,
) -> Component:
    """The answer's table of that name. A click on a row puts its index in the parameter `sets`.

    The page makes each bank's name in it a link: see bank_links.py. A form has no answer of its
    own to give as a file, and so no `downloads`.
    """
    table = answer.tables[name]
    shown = table.rows.iloc[:MOST_ROWS]
    note = table.note
    if len(shown) < len(table.rows):
        part = f"Showing the first {len(shown):,} of {len(table.rows):,} rows"
        note = f"{part}; the download has all. {note}" if downloads else f"{part}. {note}"
    headings = table.headings(answer.provenance_of(name))
    cells = {"key": list(map(str, shown.index if sets else range(len(shown))))}
    if "id" in (*shown.columns, *shown.index.names):
        cells["id"] = list(map(str, _values(shown, "id")))
    definitions = []
    for position, (column, about) in enumerate(table.columns.items()):
        values = _values(shown, column)
        cells[f"c{position}"] = _cells(values)
        definition = _definition(position, headings[column], values, about.digits, table.blank)
        definitions.append(definition | {"context": column})
    rows_in_sight = max(2, min(visible, len(shown)))
    component = dag.AgGrid(
        id={"grid": name, "sets": sets.name if sets else ""},
        rowData=[dict(zip(cells, row, strict=True)) for row in zip(*cells.values(), strict=True)],
        columnDefs=definitions,
        getRowId="params.data.key",
        dashGridOptions=_OPTIONS,
        className="grid clickable" if sets else "grid",
        style={"height": _HEADER_HEIGHT + _ROW_HEIGHT * rows_in_sight + 18},
    )
    return panel(
        table.title,
        component,
        caption(note),
        read=table.read,
        tools=[*tools, *download_buttons(name)] if downloads else tools,
        width=width,
        name=name,
    )


def typing_grid(
    answer: Answer[object], name: str, typed_column: str, origin: str, width: int = 12
) -> Component:
    """Every row of the table, with one column to type or paste in, if one is named.

    assets/typing.js keeps what is typed, under the word `origin`, which names what the rows hold.
    """
    table = answer.tables[name]
    rows = table.rows
    headings = table.headings(answer.provenance_of(name))
    cells = {"key": list(map(str, rows.index)), "origin": [origin] * len(rows)}
    definitions = []
    for position, (column, about) in enumerate(table.columns.items()):
        cells[f"c{position}"] = _cells(rows[column])
        definition = _definition(
            position, headings[column], rows[column], about.digits, table.blank
        )
        if column == typed_column:
            cells[f"c{position}"] = _as_typed(rows[column])
            definition = {"field": f"c{position}", "headerName": headings[column], **_TYPED}
        elif about.unit:
            definition |= {"filter": False, "flex": 0, "width": 30 + 6 * len(headings[column])}
        definitions.append(definition)
    grid_id = {"typing": name}
    component = dag.AgGrid(
        id=grid_id,
        rowData=[dict(zip(cells, row, strict=True)) for row in zip(*cells.values(), strict=True)],
        columnDefs=definitions,
        getRowId="params.data.origin + params.data.key",
        dashGridOptions=_OPTIONS | _TYPING_OPTIONS,
        className="grid",
        style={"height": _HEADER_HEIGHT + _ROW_HEIGHT * max(2, min(13, len(rows))) + 18},
    )
    frame = html.Div(component, **attributes(data_origin=origin, data_grid=json.dumps(grid_id)))
    return panel(table.title, caption(table.note), frame, width=width, name=name)


def _as_typed(values: pd.Series) -> list[str]:
    """With the fewest places that show every figure, so that the points line up."""
    given = values.dropna()
    exact = (places for places in range(_MOST_PLACES) if (given.round(places) == given).all())
    places = next(exact, _MOST_PLACES)
    return ["" if math.isnan(value) else f"{value:.{places}f}" for value in values]


def _values(rows: pd.DataFrame, column: str) -> pd.Series:
    if column in rows.columns:
        return rows[column]
    return rows.index.get_level_values(column).to_series()


def download_buttons(name: str) -> list[Component]:
    return [
        button(
            label,
            does="download",
            using={"table": name, "format": suffix},
            look="quiet",
            hint="Every row, whatever the filters",
        )
        for suffix, label in (("xlsx", "Excel"), ("csv", "CSV"))
    ]


_OPTIONS = {
    "rowHeight": _ROW_HEIGHT,
    "headerHeight": _HEADER_HEIGHT,
    "animateRows": False,
    "enableCellTextSelection": True,
    "ensureDomOrder": True,
    "tooltipShowMode": "whenTruncated",
    "tooltipShowDelay": 300,
    "localeText": {"noRowsToShow": "None"},
}


_TYPING_OPTIONS = {
    "enableCellTextSelection": False,
    "stopEditingWhenCellsLoseFocus": True,
    "enterNavigatesVerticallyAfterEdit": True,
}
_TYPED = {
    "editable": True,
    "sortable": False,
    "cellDataType": False,
    "type": "rightAligned",
    "width": 130,
    "wrapHeaderText": True,
    "valueGetter": {"function": "typedValue(params)"},
    "valueSetter": {"function": "keepTyped(params)"},
    "cellClassRules": {
        "to-type": "true",
        "is-typed": "isTyped(params)",
        "is-wrong": "isWords(params)",
    },
}


def _cells(values: pd.Series) -> list[Any]:
    if values.dtype == bool:
        return ["Yes" if value else "No" for value in values]
    if isinstance(values.dtype, np.dtype):
        return values.tolist()
    return values.to_numpy(dtype=object, na_value=None).tolist()


def _definition(
    position: int, label: str, values: pd.Series, decimals: int | None, blank: str
) -> dict[str, Any]:
    """Fields are numbered, since AG Grid would read a dot in a column's name as a path."""
    field = f"c{position}"
    common = {"field": field, "headerName": label, "wrapHeaderText": True, "cellDataType": False}
    if len(label) > _LONGEST_HEADING:
        common["autoHeaderHeight"] = True
    if values.dtype.kind not in "iuf":
        longest = max(map(len, map(str, values.tolist()[:100])), default=0)
        width = min(
            max(30 + 7 * longest, 34 + 7 * max(map(len, label.split()), default=0), 76), 230
        )
        share = 1 + longest // 20
        return common | {
            "filter": "agTextColumnFilter",
            "minWidth": width,
            "flex": share,
            "tooltipField": field,
        }
    places = amounts.decimals(values) if decimals is None else decimals
    # A figure that is cut short reads as another figure.
    sizes = np.abs(values.to_numpy(dtype=float, na_value=np.nan))
    widest = f"{sizes[np.isfinite(sizes)].max(initial=0):,.{places}f}"
    for_heading = max(52 + 7 * max(map(len, label.split()), default=0), 46 + 4 * len(label), 84)
    return common | {
        "type": "numericColumn",
        "filter": "agNumberColumnFilter",
        "minWidth": max(for_heading, min(26 + 7 * len(widest), 230)),
        "flex": 1,
        "valueFormatter": {"function": f"formatNumber(params.value, {places}, '{blank}')"},
    }
