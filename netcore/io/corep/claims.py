"""From C 28.00 to claims, with the EBA's own sums checked. C 29.00 is never added to it.

The rows of all returns come as one table: `period`, `lender`, `borrower`, the borrower's `label`,
the `rate` into the dataset's currency, and the template's columns by number.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from netcore.errors import listed
from netcore.io.corep.counterparties import RETURN
from netcore.io.corep.latest import Doubts
from netcore.io.corep.stamps import CLAIMS
from netcore.io.report import Report
from netcore.words import amount, count, number

ORIGINAL, BEFORE, EXEMPT, AFTER, OF_TIER1 = 40, 210, 320, 330, 350
_MITIGATION = list(range(240, 320, 10))
_SUMS = (
    (ORIGINAL, list(range(60, 190, 10)), "the sum of 060 to 180"),
    (BEFORE, [ORIGINAL, 190, 200], "040 + 190 + 200"),
    (AFTER, [BEFORE, *_MITIGATION, EXEMPT], "210 plus the sum of 240 to 320"),
)
AMOUNTS = [ORIGINAL, *range(60, 220, 10), *_MITIGATION, EXEMPT, AFTER]
_ROUNDING = 500  # each amount is filed to the nearest thousand, or better
_OTHER_UNIT = 300


def claims_in(rows: pd.DataFrame, unit: str, doubts: Doubts, report: Report) -> pd.DataFrame:
    """A claim is column 330 less column 320: an exempt claim can still be lost."""
    _check_sums(rows, doubts)
    _doubt(
        rows[rows[EXEMPT] > 0],
        "a positive exemption",
        lambda row: (
            f"Column 320 is positive for {row['label']}, but exemptions are filed negative."
        ),
        "Read as the amount exempted.",
        doubts,
    )
    exempt = rows[EXEMPT].abs().fillna(0)
    # A fact that is zero may be left out, as column 330 is for a claim that is wholly exempt.
    worked_out = rows[BEFORE] + rows[_MITIGATION].sum(axis=1) - exempt
    after = rows[AFTER].fillna(worked_out).fillna(0 * rows[EXEMPT])
    _doubt(
        rows[rows[AFTER].isna() & (worked_out > 5 * _ROUNDING)],
        "no column 330",
        lambda row: f"Column 330 is empty for {row['label']}.",
        "Worked out from columns 210 to 320.",
        doubts,
    )
    _doubt(
        rows[after.isna()],
        "no exposure value",
        lambda row: f"There is no exposure value (column 210 or 330) for {row['label']}.",
        "Left out.",
        doubts,
    )
    _doubt(
        rows[after < -5 * _ROUNDING],
        "a negative exposure value",
        lambda row: f"The exposure value after mitigation is negative for {row['label']}.",
        "Read as nil. Any exempt part is kept.",
        doubts,
    )
    links = rows[[*RETURN, "borrower", "label"]].assign(
        amount=(after.clip(lower=0) + exempt) * rows["rate"], exempt=exempt * rows["rate"]
    )
    is_own = links["lender"] == links["borrower"]
    _tell_left_out(links[is_own & (links["amount"] > 0)], links[links["amount"] == 0], unit, report)
    links = links[~is_own & (links["amount"] > 0)]
    _doubt(
        links[links.duplicated([*RETURN, "borrower"])],
        "a counterparty listed twice",
        lambda row: f"C 28.00 has more than one row for {row['label']}.",
        "Added up.",
        doubts,
    )
    return links.groupby([*RETURN, "borrower"], as_index=False)[["amount", "exempt"]].sum()


def check_groups(rows: pd.DataFrame, members: pd.DataFrame, doubts: Doubts) -> None:
    """A group that is only in C 29.00 has no claim."""
    totals = pd.MultiIndex.from_frame(rows[[*RETURN, "borrower"]])
    is_known = pd.MultiIndex.from_frame(members[[*RETURN, "group"]]).isin(totals)
    _doubt(
        members[~is_known].drop_duplicates([*RETURN, "group"]),
        "a group that C 28.00 lacks",
        lambda row: f"C 29.00 details the group {row['group']}, which is not in C 28.00.",
        "Left out: claims come from C 28.00 alone.",
        doubts,
    )


def check_against_tier1(rows: pd.DataFrame, funds: pd.DataFrame, doubts: Doubts) -> None:
    """Column 350 says what Tier 1 the bank had in mind, and so shows a return in thousands."""
    tier1 = funds.set_index(["period", "id"])["tier1"].astype(float)
    rows = rows[(rows[AFTER] > 0) & (rows[OF_TIER1] > 0)]
    implied = rows[AFTER] * rows["rate"] / rows[OF_TIER1]
    implied = implied.groupby([rows["period"], rows["lender"]]).median()
    both = pd.DataFrame({"implied": implied, "tier1": tier1.reindex(implied.index)})
    ratio = both["implied"] / both["tier1"].where(both["tier1"] > 0)
    _doubt(
        both[(ratio > _OTHER_UNIT) | (ratio < 1 / _OTHER_UNIT)].reset_index(),
        "two units",
        lambda row: (
            f"Columns 330 and 350 imply a Tier 1 of {number(row['implied'])}, but C 01.00 gives "
            f"{number(row['tier1'])}."
        ),
        "Kept. One of the two returns may be in thousands.",
        doubts,
    )


def _check_sums(rows: pd.DataFrame, doubts: Doubts) -> None:
    """A sum is tested only in a return that has both of its sides: a workbook may omit columns."""
    returns = rows.groupby(RETURN).ngroup()
    for total, parts, words in _SUMS:
        leading = parts if total == ORIGINAL else parts[:1]
        has_parts = rows[leading].notna().any(axis=1).groupby(returns).transform("any")
        has_total = rows[total].notna()
        if total != AFTER:  # an empty 330 has a doubt of its own
            has_total = has_total.groupby(returns).transform("any")
        expected = rows[parts].sum(axis=1)
        filed = rows[total].fillna(0)
        allowed = _ROUNDING * (1 + rows[parts].notna().sum(axis=1))
        fails = has_parts & has_total & ((filed - expected).abs() > allowed)
        failing = rows[[*RETURN, "label"]].assign(filed=filed, expected=expected)[fails]
        worst_first = np.argsort(-(failing["filed"] - failing["expected"]).abs(), kind="stable")

        def say(row: dict[Any, Any], total: int = total, words: str = words) -> str:
            return (
                f"In C 28.00, column {total:03} should be {words}. For {row['label']} it is "
                f"{row['filed']:,.0f}, and not {row['expected']:,.0f}."
            )

        action = "The claim is taken as filed, from columns 330 and 320."
        _doubt(failing.iloc[worst_first], "a sum that fails", say, action, doubts)


def _doubt(
    rows: pd.DataFrame,
    sort: str,
    say: Callable[[dict[Any, Any]], str],
    action: str,
    doubts: Doubts,
) -> None:
    """One doubt for each return among the rows, which names its first."""
    if rows.empty:
        return
    rows = rows.assign(more=rows.groupby(RETURN)["lender"].transform("size") - 1)
    for row in rows.drop_duplicates(RETURN).sort_values(RETURN).to_dict("records"):
        message = say(row)
        if row["more"]:
            message += f" The like holds for {count(row['more'], 'more row')}."
        doubts.add(sort, row["lender"], CLAIMS, row["period"], message, action)


def _tell_left_out(own: pd.DataFrame, nil: pd.DataFrame, unit: str, report: Report) -> None:
    for period, rows in own.groupby("period"):
        report.add(
            "self-loans",
            f"Claims of {amount(rows['amount'].sum(), unit)} in {period} are on the lender's own "
            f"group: {listed(rows['label'].unique(), 5)}.",
            "Left out.",
            len(rows),
        )
        report.about([str(period)])
    for period, rows in nil.groupby("period"):
        report.add(
            "filings",
            f"Nothing is left after mitigation of {count(len(rows), 'claim')} in {period}, on "
            f"{listed(rows['label'].unique(), 5)}.",
            "Left out.",
            len(rows),
        )
        report.about([str(period)])
