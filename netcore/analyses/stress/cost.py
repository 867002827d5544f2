"""What funding-cost constant do these banks' capital ratios and spreads imply?"""

from dataclasses import dataclass

from netcore.analyses.answer import Answer, Picture
from netcore.analyses.question import Analysis, Question
from netcore.analyses.refusals import Offer
from netcore.analyses.stress.runs import BALANCE_SHEET, MODEL
from netcore.contagion.balance_sheet import BalanceSheet
from netcore.contagion.sheet_parameters import COST, MINIMUM, NORMAL_CAP
from netcore.contagion.spreads import CostFit, fit_cost
from netcore.errors import InputError
from netcore.io.cells.grid import sheet_from_text
from netcore.io.cells.sheet import Sheet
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
EXAMPLE = "ratio\tspread\n8\t0.71\n9\t0.60\n10\t0.58\n11\t0.52\n12\t0.52\n14\t0.49\n16\t0.51"
_LEVEL = 0.05
RATIO_AXIS = "Capital ratio (%)"


@dataclass(frozen=True)
class Fitted:
    """`use` runs the model with the constant. That of the invented example is not for use.

    There is none to `use` where chance could have given the fit.
    """

    use: Offer | None
    is_example: bool


def _work(question: Question) -> Answer[Fitted | None]:
    """A table that cannot be fitted is an answer too, so that its reader can go on editing it."""
    pasted = question[SPREADS].strip()
    try:
        fit = _fit(question, sheet_from_text("The table", pasted or EXAMPLE))
    except InputError as error:
        return Answer(
            "The funding-cost constant cannot be fitted to this table.",
            None,
            None,
            pictures={"spreads": Picture("This cannot be fitted", says=str(error))},
        )
    whose = "Your table" if pasted else "An invented example"
    picture = Picture(
        "Spreads against capital",
        fit.rows,
        axis="Spread (%)",
        read="Least squares of the spread on the cube of the gap between the normal capital "
        "ratio and the bank's own, with a constant for the normal spread.",
        note="" if pasted else "Synthetic: invented figures, until you paste your own.",
    )
    if fit.p_value >= _LEVEL:
        detail = Fitted(None, is_example=not pasted)
        return Answer(f"{whose} {_no_constant(fit)}", None, detail, pictures={"spreads": picture})
    values = {COST.name: float(f"{fit.constant:.6g}"), MODEL.name: BALANCE_SHEET}
    return Answer(
        f"{whose} gives a funding-cost constant of {fit.constant:.4g}, and explains "
        f"{fit.r_squared:.0%} of the variation in spreads.",
        None,
        Fitted(Offer("Use this constant", values), is_example=not pasted),
        pictures={"spreads": picture},
    )


FUNDING_COST = Analysis("funding-cost", _work, (SPREADS, MINIMUM, NORMAL_CAP), of="")


def settle_cost(question: Question, sheet: Sheet) -> str:
    """Make the constant that fits this sheet the question's own, and say what it is.

    Where chance could have given the fit, the question keeps the constant that it had.
    """
    fit = _fit(question, sheet)
    if fit.p_value >= _LEVEL:
        whose = "your" if question.given(COST) else "the default"
        return (
            f"Warning: the table of spreads was not used, and these figures rest on {whose} "
            f"constant, {question[COST]:.6g}. The table {_no_constant(fit)} To use its estimate "
            f"all the same, give that in place of the table ({COST.flag} {fit.constant:.6g})."
        )
    question[COST] = fit.constant
    return (
        f"Fitted {COST.flag} {fit.constant:.6g} to {len(fit.rows)} rows (R² {fit.r_squared:.2f})."
    )


def _no_constant(fit: CostFit) -> str:
    return (
        f"gives no funding-cost constant: with {len(fit.rows)} rows, chance alone could give so "
        f"close a fit (p = {fit.p_value:.2f}). Add more banks or dates."
    )


def _fit(question: Question, sheet: Sheet) -> CostFit:
    settings = BalanceSheet(minimum=question[MINIMUM], normal_cap=question[NORMAL_CAP])
    return fit_cost(read_spreads(sheet, Reading()), settings)
