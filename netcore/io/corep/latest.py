"""Of all that a bank filed for one date, the returns that count."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from netcore.errors import listed
from netcore.io.corep import stamps
from netcore.io.corep.filing import Filing
from netcore.io.corep.stamps import CAPITAL, CLAIMS, OF_ONE_RETURN, Half
from netcore.io.report import Report
from netcore.words import count

USED = "used"
_REPLACED = "replaced by a later one"
_COPY = "a copy"
_RIVAL = "left out for another with no earlier stamp"
_INDIVIDUAL = "individual, beside the group's"
_MOST_TOLD = 20


@dataclass(frozen=True, eq=False)
class Return:
    """One half of what a bank files. A workbook may hold both."""

    filing: Filing
    half: Half
    period: str

    @property
    def bank(self) -> str:
        return self.filing.lei

    @property
    def stamp(self) -> str:
        return stamps.written(self.filing.scope, self.filing.stamp)


class Doubts:
    """Doubts about single returns. Past a screenful of one sort, the rest are counted."""

    def __init__(self, report: Report) -> None:
        self._report = report
        self._seen: dict[str, list[tuple[str, str]]] = defaultdict(list)

    def add(self, sort: str, bank: str, half: Half, period: str, message: str, action: str) -> None:
        self._seen[sort].append((bank, period))
        if len(self._seen[sort]) <= _MOST_TOLD:
            where = stamps.place(bank, half, period)
            self._report.doubt(OF_ONE_RETURN, message, action, where=where)
            self._report.about([period])

    def close(self) -> None:
        for sort, seen in self._seen.items():
            if rest := seen[_MOST_TOLD:]:
                banks = listed(sorted({bank for bank, _ in rest}), 10)
                message = f"{count(len(rest), 'more return')} with {sort}: {banks}."
                self._report.doubt("filings", message, "Treated like the others.", len(rest))
                self._report.about(period for _, period in rest)


def statuses(returns: Iterable[Return], doubts: Doubts, report: Report) -> dict[Return, str]:
    """`USED` or why not, in an order that does not depend on that of the files."""
    ordered = sorted(returns, key=_order)
    as_group = {(x.period, x.bank) for x in ordered if x.filing.scope == "CON"}
    status = {}
    winners: dict[tuple[str, str, Half], Return] = {}
    for one in reversed(ordered):
        key = (one.period, one.bank, one.half)
        if one.filing.scope == "IND" and key[:2] in as_group:
            status[one] = _INDIVIDUAL
        elif (winner := winners.setdefault(key, one)) is one:
            status[one] = USED
        elif "" < stamps.time_in(one.stamp) < stamps.time_in(winner.stamp):
            status[one] = _REPLACED
        elif _is_same(one, winner):
            status[one] = _COPY
        else:
            status[one] = _RIVAL
            doubts.add(
                "a rival",
                one.bank,
                one.half,
                one.period,
                f"{winner.filing.source} and {one.filing.source} differ, and their stamps do not "
                "say which is later.",
                "The first is used. Take the wrong one away, and import again.",
            )
    status = dict(reversed(status.items()))
    _tell(status, report)
    return status


def _order(one: Return) -> tuple[str, ...]:
    return one.period, one.bank, one.half.name, stamps.time_in(one.stamp), one.filing.source


def _is_same(first: Return, second: Return) -> bool:
    one, other = first.filing, second.filing
    if first.half is CAPITAL:
        return (one.c01, one.c02, one.c03) == (other.c01, other.c02, other.c03)
    return _amounts(one.c28) == _amounts(other.c28)


def _amounts(c28: pd.DataFrame) -> list[tuple[object, ...]]:
    rows = c28.reindex(columns=[10, 320, 330]).fillna(0)
    return sorted(rows.itertuples(index=False, name=None), key=str)


def _tell(status: dict[Return, str], report: Report) -> None:
    for reason, message, action, tell in (
        (_REPLACED, "later resubmitted", "The latest is used.", report.add),
        (_COPY, "given twice", "Counted once.", report.trivia),
        (
            _INDIVIDUAL,
            "individual, where the same bank also filed for its group",
            "Left out: the two are never mixed.",
            report.add,
        ),
    ):
        if found := [one for one, said in status.items() if said == reason]:
            whose = dict.fromkeys(f"{one.bank} ({one.half.label})" for one in found)
            verb = "was" if len(found) == 1 else "were"
            message = f"{count(len(found), 'return')} {verb} {message}: {listed(whose, 4)}."
            tell("filings", message, action, len(found))
            report.about(one.period for one in found)


def as_table(status: dict[Return, str], names: pd.Series) -> pd.DataFrame:
    """A row for each return that was read. `names` is indexed by id."""
    known = names.to_dict()
    rows = [
        {
            "period": one.period,
            "id": one.bank,
            "name": known.get(one.bank) or one.bank,
            "scope": one.filing.scope,
            "half": one.half.name,
            "stamp": one.filing.stamp,
            "source": one.filing.source,
            "counterparties": len(one.filing.c28) if one.half is CLAIMS else float("nan"),
            "status": said,
        }
        for one, said in status.items()
    ]
    return pd.DataFrame(rows)
