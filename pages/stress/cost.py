"""The funding-cost constant, fitted to a pasted table."""

from typing import Any

from components import controls
from components.figures.base import figure, line, points
from components.notices import message
from components.panels import chart, panel
from components.view import View
from netcore.contagion.balance_sheet import BalanceSheet
from netcore.contagion.sheet_parameters import COST
from netcore.contagion.spreads import CostFit, fit_cost
from netcore.errors import InputError
from netcore.io.cells.grid import sheet_from_text
from netcore.io.reading import Reading
from netcore.io.spreads import read_spreads
from netcore.parameters import Text

SPREADS = Text(
    "spreads",
    "Capital ratios and spreads",
    help="Paste two columns from a spreadsheet, both in percent. Head the second “spread (bp)” "
    "for basis points. The table becomes part of the link.",
    longest=4000,
)
_EXAMPLE = "ratio\tspread\n8\t0.71\n9\t0.60\n10\t0.58\n11\t0.52\n12\t0.52\n14\t0.49\n16\t0.51"


def _fit(view: View) -> CostFit | str:
    try:
        return fit_cost(
            read_spreads(
                sheet_from_text("The table", view[SPREADS].strip() or _EXAMPLE), Reading()
            ),
            BalanceSheet.from_values(view.values),
        )
    except InputError as error:
        return str(error)


def lead(view: View) -> str:
    if isinstance(fit := view.once(_fit), str):
        return "The funding-cost constant cannot be fitted to this table."
    whose = "Your table" if view[SPREADS].strip() else "An invented example"
    return (
        f"{whose} gives a funding-cost constant of {fit.constant:.4g}, and explains "
        f"{fit.r_squared:.0%} of the variation in spreads."
    )


def draw(view: View) -> list[Any]:
    fit, box = view.once(_fit), controls.pasted(view, SPREADS, _EXAMPLE)
    if isinstance(fit, str):
        return [panel("Your table", box, width=4), message("This cannot be fitted", fit, look="w8")]
    use = controls.button(
        "Use this constant",
        {COST.name: float(f"{fit.constant:.6g}"), "model": "balance-sheet", "tab": "spread"},
        look="primary",
        disabled=not view[SPREADS].strip(),
    )
    traces = [
        points("Banks", fit.rows["ratio_pct"], fit.rows["spread_pct"]),
        line("Fitted", fit.rows["ratio_pct"], fit.rows["fitted_pct"], 1, mode="lines"),
    ]
    read = (
        "Least squares of the spread on the cube of the gap between the normal capital ratio and "
        "the bank's own, with a constant for the normal spread."
    )
    note = "" if view[SPREADS].strip() else "Synthetic: invented figures, until you paste your own."
    return [
        panel("Your table", box, controls.buttons(use), width=4),
        chart(
            "spreads",
            "Spreads against capital",
            figure(traces, "Capital ratio (%)", "Spread (%)"),
            read=read,
            note=note,
            width=8,
        ),
    ]
