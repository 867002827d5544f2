"""One period against the next: a change of unit, or a slip in a single figure."""

from itertools import pairwise

import numpy as np
import pandas as pd

from netcore.errors import Way
from netcore.io.exposures.checks.places import cell
from netcore.io.reading import UNIT_OF, ask
from netcore.io.report import Report
from netcore.words import number

_SLIP = 50  # a hundredfold, less what the figure may truly have moved
_NEW_UNIT = 20
_OF_CAPITAL = 0.1
_MOST_SHOWN = 5
KEYS = {"amount": ["lender", "borrower", "layer"], "capital": ["id"]}
"""What makes a figure the same one in another period."""


def check_jumps(
    links: pd.DataFrame,
    nodes: pd.DataFrame,
    keep: tuple[str, ...],
    report: Report,
    by_capital: bool = False,
) -> None:
    """With `by_capital`, a claim that matters to its lender counts, however the others move."""
    _compare(links, "amount", keep, report, nodes if by_capital else None)
    _compare(nodes, "capital", keep, report)


def _compare(
    rows: pd.DataFrame,
    column: str,
    keep: tuple[str, ...],
    report: Report,
    banks: pd.DataFrame | None = None,
) -> None:
    keys = KEYS[column]
    if rows["period"].nunique() < 2:
        return
    rows = rows[(rows["period"] != "") & (rows[column] > 0)]
    rows = rows.assign(key=rows.groupby(keys).ngroup()).sort_values(column, ascending=False)
    periods = [part for _, part in rows.groupby("period")]
    slips: dict[tuple[str, str], tuple[pd.Series, pd.Series, float, float]] = {}
    for earlier, later in pairwise(periods):
        old, new = (part.groupby("key")[column].sum() for part in (earlier, later))
        if _is_in_new_unit(old, new):
            _say_new_unit(earlier, later, column, keep, report)
            continue
        sizeable = pd.Series(np.inf, new.index)
        if banks is not None:
            lenders = later.groupby("key")["lender"].first()
            sizeable = _OF_CAPITAL * lenders.map(banks.groupby("id")["capital"].min())
        for key in _slips(old, new, column, sizeable)[:100]:
            first, second = (part[part["key"] == key].iloc[0] for part in (earlier, later))
            name = " on ".join(second[keys[:2]])
            if name not in keep:
                # A figure that leaps and comes back is one slip.
                slips.setdefault(
                    (name, second.get("layer", "")), (first, second, old[key], new[key])
                )
    for (name, layer), (first, second, was, now) in list(slips.items())[:_MOST_SHOWN]:
        figure = f"{name} ({layer})" if layer else name
        report.doubt(
            "jump",
            f"The {'claim' if column == 'amount' else column} of {figure} goes from "
            f"{number(was)} to {number(now)} in {second['period']}.",
            f"Kept. Check it for a slip, and also {_other(first, second)}.",
            where=cell(second) or cell(first),
            ways=[Way("It is right", "keep", name)],
        )


def _other(first: pd.Series, second: pd.Series) -> str:
    """The figure that the doubt does not point to. A stored one has no cell."""
    if cell(first) and not cell(second):
        return "the later figure"
    return cell(first) or "the earlier figure"


def _is_in_new_unit(old: pd.Series, new: pd.Series) -> bool:
    """One slip moves only the sum, and so does wider coverage. A unit moves the median too."""
    moves = np.array([new.sum() / old.sum(), new.median() / old.median()])
    return bool((moves > _NEW_UNIT).all() or (moves < 1 / _NEW_UNIT).all())


def _say_new_unit(
    earlier: pd.DataFrame, later: pd.DataFrame, column: str, keep: tuple[str, ...], report: Report
) -> None:
    first, second = earlier.iloc[0], later.iloc[0]
    if second["period"] in keep:
        return
    report.doubt(
        "change of unit",
        f"The sum of all {'claims' if column == 'amount' else column} goes from "
        f"{number(earlier[column].sum())} in {first['period']} to "
        f"{number(later[column].sum())} in {second['period']}.",
        f"Kept. If the unit has changed, give that of each: {ask(UNIT_OF, 'SHEET=UNIT')}.",
        where=cell(second) or cell(first),
        ways=[Way("The unit is the same", "keep", second["period"])],
    )


def _slips(old: pd.Series, new: pd.Series, column: str, sizeable: pd.Series) -> pd.Index:
    """The figures that leap far beyond the others, or leap and are `sizeable`, largest first."""
    both = pd.concat([old, new], axis=1, join="inner")
    larger = both.max(axis=1)
    moves = larger / both.min(axis=1)
    odd = moves > _SLIP
    if column == "amount":
        usual = moves.quantile(0.9, interpolation="lower")
        # Small claims come and go, and in some markets all claims do.
        stands_out = (moves > usual**3) & (larger >= min(old.median(), new.median()))
        # Among many claims, some are always being repaid or newly made.
        stands_out &= larger > 0.002 * min(old.sum(), new.sum())
        odd &= stands_out | (larger > _NEW_UNIT * min(old.max(), new.max()))
        odd |= (moves >= _SLIP) & (larger >= sizeable.reindex(larger.index))
    return larger[odd].sort_values(ascending=False).index
