"""Exposures and transfers that no model can use, and rows for the same pair."""

import pandas as pd

from netcore import columns
from netcore.errors import Way
from netcore.io.exposures.sums.whole import cell_of
from netcore.io.reading import DUPLICATES, NEGATIVES, Reading, ask
from netcore.io.report import Report
from netcore.words import count


def clean_pairs(
    rows: pd.DataFrame, first: str, second: str, reading: Reading, report: Report
) -> pd.DataFrame:
    """Exposures or transfers, without the rows that no model can use."""
    thing = "exposure" if first == "lender" else "transfer"

    def note(
        kind: str, wrong: pd.Series, what: str, action: str, *ways: Way, doubt: bool = False
    ) -> None:
        if wrong.any():
            row = rows[wrong].iloc[0]
            where = f" ({row['place']}, row {row['row']:,})" if row["place"] else ""
            (report.doubt if doubt else report.add)(
                kind,
                f"{count(wrong.sum(), thing)} {what}, such as {row[first]} to "
                f"{row[second]}{where}.",
                action,
                wrong.sum(),
                cell_of(row),
                ways,
            )
            if rows["period"].nunique() > 1:
                report.about(rows.loc[wrong, "period"].unique())

    own = rows[first] == rows[second]
    note(
        "missing amounts",
        rows["amount"].isna() & ~own,
        "with no amount",
        "Left out: unknown, not zero.",
    )
    note("self-loans", own & (rows["amount"].abs() > 0), "of a node to itself", "Left out.")
    rows = rows[~own & rows["amount"].notna()]
    negative = rows["amount"] < 0
    if reading.negatives == "reverse":
        note("negative amounts", negative, "with a negative amount", "Read as owed the other way.")
        turned = rows[negative].rename(columns={first: second, second: first})
        amounts = columns.names(columns.TABLES[f"{thing}s"], "money")
        rows = pd.concat(
            [rows[~negative], turned.assign(**turned[amounts].abs())], ignore_index=True
        )
    else:
        note(
            "negative amounts",
            negative,
            "with a negative amount",
            f"Left out. See {ask(NEGATIVES)}.",
            Way("Read them as debts", "negatives", "reverse"),
            Way("They are no claims", "negatives", "nil"),
            doubt=reading.negatives != "nil",
        )
    rows = rows[rows["amount"] > 0]
    keys = [c for c in ("period", first, second, "layer", "reference") if c in rows]
    if reading.duplicates == "once":
        same = rows.duplicated([*keys, "amount"])
        note("duplicates", same, "identical to an earlier one", "Counted once.")
        rows = rows[~same]
    if reading.duplicates == "last":
        earlier = rows.duplicated(keys, keep="last")
        note("duplicates", earlier, "for a pair that has a later one", "Left out, as you chose.")
        rows = rows[~earlier]
    repeated = rows.duplicated(keys)
    copies = repeated
    if repeated.any():
        # Two deals of one size are common. A row pasted twice is the same in every cell.
        copies = rows.duplicated([*keys, "amount"])
        copies &= rows["by_deal"].isna() if "by_deal" in rows else True
    note(
        "duplicates",
        copies,
        "identical to an earlier one",
        f"Added up. See {ask(DUPLICATES)}.",
        Way("Count them once", "duplicates", "once"),
        Way("Each is a claim", "duplicates", "each"),
        doubt=reading.duplicates != "each",
    )
    is_open = reading.duplicates != "each" and _may_be_corrections(
        rows, keys, repeated & ~copies, reading
    )
    ways = [
        Way("Keep the last", "duplicates", "last"),
        Way("Each is a claim", "duplicates", "each"),
    ]
    note(
        "duplicates",
        repeated & ~copies,
        "for a pair that already has one",
        f"Added up. See {ask(DUPLICATES)}.",
        *(ways if is_open else ()),
        doubt=is_open,
    )
    if "short_term" in rows:
        odd = (rows["short_term"] < 0) | (rows["short_term"] > rows["amount"] * (1 + 1e-9))
        note(
            "short-term",
            odd,
            "with a short-term part below zero or above the amount",
            "Its maturity is treated as unknown.",
        )
        rows = rows.assign(short_term=rows["short_term"].mask(odd))
    return rows.drop(columns="by_deal", errors="ignore")


def _may_be_corrections(
    rows: pd.DataFrame, keys: list[str], again: pd.Series, reading: Reading
) -> bool:
    """In a list of one row a pair, a second row may replace the first and not add to it."""
    if reading.same or reading.negatives == "reverse":
        return False  # her own choices brought the rows together
    if "by_deal" in rows:
        again = again & rows["by_deal"].isna()
    return bool(again.any() and (rows.groupby(keys).size() == 1).mean() > 0.5)
