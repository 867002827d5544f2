"""From COREP filings to a dataset. docs/corep.md has the rules."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from netcore import schema
from netcore.columns import FILED, FILED_LARGE, FILED_NOTHING
from netcore.dataset import Dataset
from netcore.errors import InputError, listed, unknown
from netcore.io.cells.dates import one_period
from netcore.io.choices import chosen_in, in_words
from netcore.io.corep import claims, counterparties, latest
from netcore.io.corep.counterparties import BANK, RETURN
from netcore.io.corep.filers import tell_who_filed
from netcore.io.corep.filing import (
    LARGE_EXPOSURES,
    NO_ROWS,
    NOT_A_FILING,
    OTHER_MODULE,
    Filing,
    Problem,
)
from netcore.io.corep.latest import USED, Doubts, Return
from netcore.io.corep.own_funds import own_funds
from netcore.io.corep.packages import filings_in
from netcore.io.corep.stamps import CAPITAL, CLAIMS, HALVES, OF_ONE_RETURN
from netcore.io.exposures.money.units import rates_for
from netcore.io.exposures.quality import check_dataset
from netcore.io.reading import FORMAT_CHOICES, SAME, Reading, pairs_in
from netcore.io.report import Report
from netcore.progress import Progress
from netcore.units import Unit
from netcore.words import count

SOURCE = "COREP returns"
_C27 = {11: "code", 15: "code_type", 21: "name", 40: "country", 50: "sector"}
FOR_FILINGS = {
    "capital_is",
    "rate",
    "unit_of",
    "keep",
    "leave_out",
    "same",
    *(x.name for x in FORMAT_CHOICES),
}
_MOST_TOLD = 50


@dataclass(frozen=True)
class Read:
    """`filed` has a row for each return. `others` are the files that are no filings."""

    dataset: Dataset
    filed: pd.DataFrame
    others: list[Problem]


def read_filings(
    paths: Sequence[Path], reading: Reading, is_update: bool, report: Report, progress: Progress
) -> Read:
    found = list(filings_in(paths, lambda done, words: progress(0.8 * done, words), reading))
    filings = [each for each in found if isinstance(each, Filing)]
    problems = sorted((x for x in found if isinstance(x, Problem)), key=lambda x: x.message)
    others = [problem for problem in problems if problem.kind == NOT_A_FILING]
    if not filings:
        raise NoFilingError([x for x in problems if x.kind != NOT_A_FILING] or problems, others)
    progress(0.8, "Joining the filings")
    periods = {date: one_period(date, Reading(), "The date") for date in {x.date for x in filings}}
    doubts = Doubts(report)
    status = latest.statuses(
        (
            Return(x, CLAIMS if x.module == LARGE_EXPOSURES else CAPITAL, periods[x.date])
            for x in filings
        ),
        doubts,
        report,
    )
    used = [one for one, said in status.items() if said == USED]
    if not is_update and all(one.half is CAPITAL for one in used):
        raise InputError(
            " ".join(
                [
                    "The files hold only own-funds returns, and so no exposures. Add the "
                    "large-exposure returns (COREPLE).",
                    *(x.message for x in problems[:5] if x.kind != NOT_A_FILING),
                ]
            )
        )
    _tell_of_problems(problems, used, report)
    for one in used:
        for message in one.filing.doubts:
            doubts.add("a doubt", one.bank, one.half, one.period, message, "")
    if idle := [in_words(x) for x in chosen_in(reading) if x[0] not in FOR_FILINGS]:
        report.doubt(
            "filings", f"Some choices do not apply to filings. {'; '.join(idle)}.", "Ignored."
        )
    dataset = _dataset(used, reading, is_update, doubts, report)
    doubts.close()
    names = dataset.nodes.drop_duplicates("id", keep="last").set_index("id")["name"]
    return Read(dataset, latest.as_table(status, names), others)


class NoFilingError(InputError):
    """`others` may still be of use to another reader."""

    def __init__(self, problems: Sequence[Problem] = (), others: Sequence[Problem] = ()) -> None:
        said = [problem.message for problem in problems[:_MOST_TOLD]]
        if len(problems) > _MOST_TOLD:
            said.append(f"Nor can {count(len(problems) - _MOST_TOLD, 'other file')} be used.")
        super().__init__(" ".join(said) or "There is no filing to read.")
        self.others = others


def _dataset(
    used: list[Return], reading: Reading, is_update: bool, doubts: Doubts, report: Report
) -> Dataset:
    unit, rates = _currency(used, reading, report)
    large = [one for one in used if one.half is CLAIMS]
    c27 = _stacked(large, 27, list(_C27)).rename(columns=_C27)
    c28 = _stacked(large, 28, [10, *claims.AMOUNTS, claims.OF_TIER1]).rename(columns={10: "code"})
    c29 = _stacked(large, 29, [10, 20]).rename(columns={10: "code", 20: "head"})
    c29 = c29[c29["head"] != ""]
    banks = _banks(used)
    homes = banks.groupby("id")["country"].max()
    heads = c29[[*RETURN, "head"]].rename(columns={"head": "code"})
    mentioned = pd.concat([rows[[*RETURN, "code"]] for rows in (c28, c29, heads)])
    codes = counterparties.identified(c27, mentioned, homes, doubts)
    codes["id"] = codes["id"].replace(dict(pairs_in(reading, SAME)))
    members = counterparties.with_ids(c29, codes, "code", "id")
    members = counterparties.with_ids(members, codes, "head", "group")
    parties = counterparties.described(codes, members)

    rows = counterparties.with_ids(c28, codes, "code", "borrower")
    rows = rows.join(parties["name"].rename("label"), on=["period", "borrower"])
    rows["label"] = rows["label"].mask(rows["label"] == "", rows["borrower"])
    lengths = [len(one.filing.c28) for one in large]
    rows["rate"] = np.repeat([rates[one.filing.currency] for one in large], lengths)
    claims.check_groups(rows, members, doubts)
    links = claims.claims_in(rows, unit, doubts, report)
    returns = [one for one in used if one.half is CAPITAL]
    funds = own_funds(returns, reading.capital_is, rates, doubts, report)
    claims.check_against_tier1(rows, funds, doubts)

    nodes = _nodes(banks, funds, links, parties)
    links, nodes = _without(reading.leave_out, links, nodes, is_update, report)
    _check_size(nodes)
    known = nodes.set_index(["period", "id"])
    labels = known["name"].mask(known["name"] == "").fillna(nodes["id"].set_axis(known.index))
    known = known.assign(label=labels, files=known[FILED] == FILED_LARGE)
    counterparties.check_members(members, known, reading.keep, report)
    return Dataset(links, nodes, unit=unit, source=SOURCE)


def with_summary(dataset: Dataset, keep: tuple[str, ...]) -> Dataset:
    """With who filed at the head of its report. This waits until groups have been joined."""
    report = Report()
    links = dataset.exposures
    for period, nodes in dataset.nodes.groupby("period"):
        own = links[links["period"] == period]
        tell_who_filed(str(period), nodes.set_index("id"), own, keep, report)
    report.findings += counterparties.still_true(
        dataset.findings, set(dataset.nodes["id"].unique())
    )
    check_dataset(dataset, report)
    return dataset.changed(findings=tuple(report.findings))


def _check_size(nodes: pd.DataFrame) -> None:
    outside = schema.outside_names(nodes)
    schema.check_outside_names(outside)
    if (banks := nodes["id"].nunique() - len(outside)) > schema.MOST_NODES:
        raise InputError(f"There are {banks:,} banks. The limit is {schema.MOST_NODES:,}.")


def _stacked(returns: list[Return], template: int, columns: list[int]) -> pd.DataFrame:
    tables = [getattr(one.filing, f"c{template}") for one in returns]
    rows = pd.concat([table for table in tables if len(table)] or [NO_ROWS[template]])
    lengths = np.array([len(table) for table in tables], dtype=int)
    return (
        rows[columns]
        .reset_index(drop=True)
        .assign(
            period=pd.array(np.repeat([one.period for one in returns], lengths), dtype="str"),
            lender=pd.array(np.repeat([one.bank for one in returns], lengths), dtype="str"),
        )
    )


def _banks(used: list[Return]) -> pd.DataFrame:
    """A row for each filer and period, with what its own returns say of it."""
    rows = [
        {
            "period": one.period,
            "id": one.bank,
            "name": one.filing.name,
            "country": one.filing.country,
            **{half.column: one.stamp if half is one.half else "" for half in HALVES},
        }
        for one in used
    ]
    return (
        pd.DataFrame(rows)
        .replace("", None)
        .groupby(["period", "id"])
        .first()
        .fillna("")
        .astype("str")
        .reset_index()
    )


def _nodes(
    banks: pd.DataFrame, funds: pd.DataFrame, links: pd.DataFrame, parties: pd.DataFrame
) -> pd.DataFrame:
    """A bank that files is a bank, whatever its lenders call it."""
    keys = ["period", "id"]
    own = banks.assign(sector=BANK, **{FILED: FILED_LARGE}).set_index(keys)
    own = own.join(funds.astype({"period": "str", "id": "str"}).set_index(keys))
    borrowers = pd.MultiIndex.from_frame(links[["period", "borrower"]], names=keys).unique()
    nodes = own.reindex(own.index.union(borrowers))
    said = parties.reindex(nodes.index)
    for column in said:
        nodes[column] = nodes[column].mask(nodes[column] == "").fillna(said[column])
    nodes[FILED] = nodes[FILED].fillna(FILED_NOTHING)
    return nodes.reset_index()


def _without(
    unwanted: Sequence[str],
    links: pd.DataFrame,
    nodes: pd.DataFrame,
    may_lack: bool,
    report: Report,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    gone: set[str] = set()
    for word in unwanted:
        is_meant = (nodes[["id", "name"]].fillna("").map(str.casefold) == word.casefold()).any(
            axis=1
        )
        if not is_meant.any() and not may_lack:
            raise unknown("name to leave out", word, nodes["name"].dropna().unique())
        gone |= set(nodes.loc[is_meant, "id"])
    if gone:
        message = f"You chose to leave out {listed(sorted(gone), 6)}."
        report.add("filings", message, "Left out, with every claim of or on them.", len(gone))
    is_gone = links["lender"].isin(gone) | links["borrower"].isin(gone)
    return links[~is_gone], nodes[~nodes["id"].isin(gone)]


def _currency(
    used: list[Return], reading: Reading, report: Report
) -> tuple[str, Mapping[str, float]]:
    """The dataset's currency, and what one unit of each is worth in it."""
    stated = Counter(one.filing.currency for one in used if one.filing.currency)
    present = sorted(stated, key=lambda code: (code != "EUR", -stated[code], code))
    unit, rates = rates_for([Unit(code) for code in present], reading)
    for code in present:
        if code != unit:
            banks = sorted({one.bank for one in used if one.filing.currency == code})
            action = f"Multiplied by {rates[code]:,.12g} to give {unit}, at every date."
            report.add("units", f"{listed(banks, 4)} filed in {code}.", action, len(banks))
    if unit and (bare := sorted({x.filing.source for x in used if not x.filing.currency})):
        report.doubt("units", f"No currency is given in {listed(bare, 4)}.", f"Taken to be {unit}.")
    return unit, rates


def _tell_of_problems(problems: list[Problem], used: list[Return], report: Report) -> None:
    in_use = {(x.filing.lei, x.filing.date, x.filing.module): x.filing for x in used}
    declined = [problem.message for problem in problems if problem.kind == OTHER_MODULE]
    broken = [x for x in problems if x.kind not in (OTHER_MODULE, NOT_A_FILING)]
    for problem in broken[:_MOST_TOLD]:
        other = in_use.get((problem.lei, problem.date, problem.module))
        if other and "" < problem.stamp < other.stamp:
            report.add("filings", problem.message, "Not needed: a later filing replaces it.")
            continue
        action = "Left out, and the rest is read without it."
        if other:
            action = f"Left out. {other.source} is used, and may be out of date."
        report.doubt(OF_ONE_RETURN, problem.message, action)
    if rest := [problem.source for problem in broken[_MOST_TOLD:]]:
        message = f"{count(len(rest), 'more file')} cannot be read: {listed(rest, 10)}."
        report.doubt("filings", message, "Left out.", len(rest))
    for message in declined[:_MOST_TOLD]:
        report.add("other module", message, "Left out.")
    if rest := declined[_MOST_TOLD:]:
        message = f"Of other modules too: {count(len(rest), 'more filing')}."
        report.add("other module", message, "Left out.", len(rest))
