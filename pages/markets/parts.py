"""What several tabs of /markets lay out in the same way."""

from dash.development.base_component import Component

from components.notices import remarks
from components.panels import facts
from components.view import View
from netcore.analyses.answer import Answer, Table
from netcore.analyses.markets.fitted import cautions_of


def caveats(view: View, answer: Answer[object], elsewhere: str = "") -> Component:
    """Cautions go above the tabs, and the rest here, except one that is shown `elsewhere`."""
    cautions = cautions_of(view)
    for caution in cautions:
        view.notify(caution)
    return remarks(line for line in answer.caveats if line not in (*cautions, elsewhere))


def small_table(table: Table, headed: bool = True) -> Component:
    """A few rows, with no grid around them."""
    columns = []
    for name, column in table.columns.items():
        style = "" if column.digits is None else f".{column.digits}f"
        columns.append([format(value, style) for value in table.rows[name]])
    header = list(table.headings(None).values()) if headed else []
    return facts(zip(*columns, strict=True), header)
