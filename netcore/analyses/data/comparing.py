"""Which periods, claims and capital differ between two versions of a dataset?"""

from dataclasses import dataclass

import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import MONEY, Answer, Column, Table
from netcore.analyses.data.stored import ITEM, chosen_item
from netcore.analyses.question import Analysis, Question
from netcore.dataset import Dataset
from netcore.errors import InputError, listed
from netcore.parameters import Text
from netcore.periods import UNDATED, in_time_order
from netcore.store import differences, versions
from netcore.store.rescaling import factor_between
from netcore.store.versions import SHOWN_LENGTH, Found
from netcore.words import count, noun

COMPARE = Text("compare", "Compare version", help="By default, the last with other figures.")
COMPARE_WITH = Text("compare_with", "With version", help="By default, the latest.")
_MOST_SHOWN = 1000
_PERIODS = {
    "period": Column("Period"),
    "status": Column("Status"),
    "claims_changed": Column("Claims that differ", digits=0),
    "capital_changed": Column("Capital figures that differ", digits=0),
    "claims_before": Column("Claims before", MONEY),
    "claims_after": Column("Claims after", MONEY),
    "capital_before": Column("Capital before", MONEY),
    "capital_after": Column("Capital after", MONEY),
    "also": Column("Also differs"),
}
_AMOUNTS = {
    "before": Column("Before", MONEY),
    "after": Column("After", MONEY),
    "change": Column("Change", MONEY),
}
_CLAIMS = {
    "period": Column("Period"),
    "lender_name": Column("Lender"),
    "borrower_name": Column("Borrower"),
    "layer": Column("Layer"),
    **_AMOUNTS,
}
_CAPITAL = {"period": Column("Period"), "name": Column("Name"), **_AMOUNTS}


@dataclass(frozen=True)
class _Period:
    """Its row of the summary and, if both versions have it, the figures that differ."""

    row: dict[str, object]
    claims: pd.DataFrame | None = None
    capital: pd.DataFrame | None = None


def _work(question: Question) -> Answer[tuple[Found, Found]]:
    first, second = _chosen(question)
    before = versions.load_version(first)
    after = versions.load_version(second)
    factor, caveats = _to_one_unit(before, after)
    slow = costs.is_slow(5 * (costs.networks(before) + costs.networks(after)))
    periods = question.compute(_periods, before, after, factor, slow=slow)
    summary = pd.DataFrame([period.row for period in periods], columns=list(_PERIODS))
    claims = _largest_first([period.claims for period in periods], _CLAIMS, "lender", "borrower")
    capital = _largest_first([period.capital for period in periods], _CAPITAL, "id")
    claim_columns = dict(_CLAIMS)
    if not (before.layers or after.layers):
        del claim_columns["layer"]
    tables = {
        "periods": Table("Each period", summary, _PERIODS),
        "claims": _table("Claims that differ", claims, claim_columns, "there was no such claim"),
        "capital": _table("Capital that differs", capital, _CAPITAL, "it was not known"),
    }
    span = f"From version {question[COMPARE]} of {first.name} to {question[COMPARE_WITH]}"
    sentence = f"{span}, {_what_differs(summary, noun(after.network()))}."
    return Answer(sentence, after.provenance, (first, second), tables=tables, caveats=caveats)


def _chosen(question: Question) -> tuple[Found, Found]:
    name = question.once(chosen_item).name
    history = versions.history(name)
    second = versions.find(name, question[COMPARE_WITH] or history[0].version)
    others = [entry for entry in history if entry.version != second.version.version]
    earlier = [entry for entry in others if entry.number < second.version.number] or others
    if not (question[COMPARE] or earlier):
        raise InputError(f"{name} has had only one set of figures, so there is none to compare.")
    first = versions.find(name, question[COMPARE] or earlier[0].version)
    question[COMPARE] = first.version.version[:SHOWN_LENGTH]
    question[COMPARE_WITH] = second.version.version[:SHOWN_LENGTH]
    return first, second


def _to_one_unit(before: Dataset, after: Dataset) -> tuple[float, tuple[str, ...]]:
    caveats = []
    if before.quality != after.quality:
        caveats.append(f"The figures were {before.quality} before, and are {after.quality} after.")
    factor = None
    if before.unit != after.unit:
        if before.unit and after.unit:
            factor = factor_between(before.unit, after.unit)
        done = "The amounts before are converted." if factor else "Amounts are as they were stored."
        units = f"{before.unit or 'not given'} before, and is {after.unit or 'not given'} after"
        caveats.append(f"The unit was {units}. {done}")
    return factor or 1.0, tuple(caveats)


def _periods(before: Dataset, after: Dataset, factor: float) -> list[_Period]:
    labels = in_time_order({*before.periods, *after.periods})
    return [_period(before, after, label, factor) for label in labels]


def _period(before: Dataset, after: Dataset, period: str, factor: float) -> _Period:
    old = {what: differences.rows_in(before, what, period) for what in before.tables}
    new = {what: differences.rows_in(after, what, period) for what in after.tables}
    for what, rows in old.items():
        rows[differences.money_columns(what)] *= factor
    row: dict[str, object] = {"period": period, "also": ""}
    for when, tables in (("before", old), ("after", new)):
        row[f"claims_{when}"] = tables["exposures"]["amount"].sum(min_count=1)
        row[f"capital_{when}"] = tables["nodes"]["capital"].sum(min_count=1)
    if period not in before.periods:
        return _Period(row | {"status": "added"})
    if period not in after.periods:
        return _Period(row | {"status": "removed"})
    differing = {what: differences.figures_that_differ(old[what], new[what], what) for what in old}
    also = [
        column
        for what in ("exposures", "nodes")
        for column in differences.other_columns_that_differ(old[what], new[what], what)
    ]
    if set(old["nodes"].index) != set(new["nodes"].index):
        also.append("who is listed")
    if len(differing["transfers"]):
        also.append("risk transfers")
    names = old["nodes"]["name"].dropna().to_dict() | new["nodes"]["name"].dropna().to_dict()
    claims = differing["exposures"].reset_index().assign(period=period)
    claims["change"] = claims["after"].fillna(0) - claims["before"].fillna(0)
    for side in ("lender", "borrower"):
        claims[f"{side}_name"] = [names.get(node, node) for node in claims[side]]
    capital = differing["nodes"].reset_index().assign(period=period)
    capital["change"] = capital["after"] - capital["before"]
    capital["name"] = [names.get(node, node) for node in capital["id"]]
    row["status"] = "changed" if len(claims) or len(capital) or also else "unchanged"
    row |= {"claims_changed": len(claims), "capital_changed": len(capital), "also": ", ".join(also)}
    return _Period(row, claims, capital)


def _largest_first(
    parts: list[pd.DataFrame | None], shown: dict[str, Column], *ids: str
) -> pd.DataFrame:
    columns = ["period", *ids, *list(shown)[1:]]
    filled = [part for part in parts if part is not None and len(part)]
    if not filled:
        return pd.DataFrame(columns=columns)
    rows = pd.concat(filled)[columns]
    return rows.sort_values("change", key=abs, ascending=False, kind="stable", ignore_index=True)


def _table(title: str, rows: pd.DataFrame, columns: dict[str, Column], gap: str) -> Table:
    read = f"In the periods that both versions have, the largest change first. A dash: {gap}."
    if len(rows) <= _MOST_SHOWN:
        return Table(title, rows, columns, read=read)
    note = f"The largest {_MOST_SHOWN:,} of {len(rows):,}. The download has all."
    return Table(title, rows.head(_MOST_SHOWN), columns, read=read, note=note, whole=rows)


def _what_differs(summary: pd.DataFrame, node: str) -> str:
    parts = []
    for status in ("added", "removed", "changed"):
        periods = summary.loc[summary["status"] == status, "period"].tolist()
        if periods == [UNDATED]:
            parts.append(f"the undated figures were {status}")
        elif periods:
            parts.append(f"{listed(periods, 4)} {'was' if len(periods) == 1 else 'were'} {status}")
    if not parts:
        return "no figure differs"
    details = []
    if claims := int(summary["claims_changed"].sum()):
        details.append(count(claims, "claim"))
    if capital := int(summary["capital_changed"].sum()):
        details.append(count(capital, "figure") + f" of a {node}'s capital")
    if summary["also"].any():
        details.append("other columns" if details else "columns other than claims and capital")
    words = "; ".join(parts)
    return f"{words}, in {listed(details)}" if details else words


COMPARISON = Analysis("compared-versions", _work, (ITEM, COMPARE, COMPARE_WITH), of="")
