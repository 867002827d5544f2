"""From C 01.00 to C 03.00 to each bank's capital, RWA and minimum."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from netcore.columns import HIGHEST_MINIMUM
from netcore.errors import InputError, listed
from netcore.io.corep.latest import Doubts, Return
from netcore.io.reading import CAPITAL_IS, ask
from netcore.io.report import Report
from netcore.words import number, percent


@dataclass(frozen=True)
class _Measure:
    """Its row in C 01.00, and that of its requirement before buffers in C 03.00."""

    label: str
    row: int
    requirement: int


_MEASURES = {
    "total": _Measure("own funds", 10, 130),
    "tier1": _Measure("Tier 1", 15, 150),
    "cet1": _Measure("CET1", 20, 140),
}
MEASURE = "In the own-funds returns, capital is"
_RWA = 10
_COLUMNS = ["period", "id", "capital", "tier1", "rwa", "minimum_ratio_pct"]


def own_funds(
    returns: Sequence[Return],
    capital_is: str,
    rates: Mapping[str, float],
    doubts: Doubts,
    report: Report,
) -> pd.DataFrame:
    if capital_is not in ("auto", *_MEASURES):
        raise InputError(
            f"For COREP filings, {ask(CAPITAL_IS)} can be total capital, Tier 1 or CET1."
        )
    rows = [_figures(one, capital_is, rates[one.filing.currency], doubts) for one in returns]
    figures = pd.DataFrame(rows, columns=_COLUMNS)
    if returns:
        _tell(figures, _MEASURES.get(capital_is, _MEASURES["total"]), report)
    return figures


def _figures(one: Return, capital_is: str, rate: float, doubts: Doubts) -> tuple[object, ...]:
    def doubt(sort: str, message: str, action: str) -> None:
        doubts.add(sort, one.bank, one.half, one.period, message, action)

    filing = one.filing
    amounts = {measure: filing.c01.get(measure.row, math.nan) for measure in _MEASURES.values()}
    given = [measure for measure, value in amounts.items() if not math.isnan(value)]
    wanted = _MEASURES.get(capital_is, _MEASURES["total"])
    measure = given[0] if given and capital_is == "auto" else wanted
    if wanted not in given:
        action = "Its capital is unknown, so it never fails but as a trigger."
        if measure is not wanted:
            action = f"{measure.label} serves there, so capital is not measured alike for all."
        doubt("no capital", f"C 01.00 gives no {wanted.label} (row {wanted.row:04}).", action)
    total, tier1, cet1 = amounts.values()
    if cet1 > 1.001 * tier1 > 0 or tier1 > 1.001 * total > 0:
        figures = listed(f"{x.label} {number(amounts[x])}" for x in given)
        doubt(
            "a part of capital above the whole", f"A part is above the whole: {figures}.", "Kept."
        )

    minimum = 100 * filing.c03.get(measure.requirement, math.nan)
    row = f"The requirement in C 03.00, row {measure.requirement:04},"
    if 100 < minimum <= 100 * HIGHEST_MINIMUM:
        minimum /= 100
        message = f"{row} is {minimum:g}, where {percent(minimum)} is filed as {minimum / 100:g}."
        doubt("an odd requirement", message, f"Read as {percent(minimum)}.")
    elif minimum < 0 or minimum > 100:
        message = f"{row} is {minimum / 100:g}, which is no capital ratio."
        doubt("an odd requirement", message, "Left out.")
        minimum = math.nan
    elif minimum > HIGHEST_MINIMUM or 0 < minimum < 1:
        doubt("an odd requirement", f"{row} is {minimum:g}%.", "Kept. Check it for a slip.")
    minimum = round(minimum, 10) or math.nan
    rwa = filing.c02.get(_RWA, math.nan)
    return one.period, one.bank, amounts[measure] * rate, tier1 * rate, rwa * rate, minimum


def _tell(figures: pd.DataFrame, measure: _Measure, report: Report) -> None:
    report.add(
        "capital",
        f"{MEASURE} {measure.label} (C 01.00, row {measure.row:04}).",
        f"For another measure, choose {ask(CAPITAL_IS)}.",
    )
    if figures["minimum_ratio_pct"].notna().any():
        report.add(
            "supervisory columns",
            f"A bank's minimum is its own requirement for {measure.label}, before buffers "
            f"(C 03.00, row {measure.requirement:04}).",
            "It fails when its capital falls below that share of its RWA. The paper's plain model "
            "ignores it (--plain).",
        )
