"""Who filed which COREP return, and what does each hold?"""

import re

import pandas as pd

from netcore.analyses.answer import MONEY, Answer, Column, Table
from netcore.columns import CARRIED_FROM, FILED, FILED_LARGE
from netcore.dataset import Dataset
from netcore.errors import listed
from netcore.io.corep.stamps import CAPITAL, CLAIMS, scope_in, time_in
from netcore.periods import in_time_order
from netcore.words import amount, count

TABLE = "filings"
FIRST_NAME = "corep"
"""For a new dataset: a package's own name is that of one bank."""
_MISSING = "Missing"
_NOT_BROUGHT = "Not in these files"
_SCOPES = {"CON": "Group", "IND": "Individual"}
_COLUMNS = {
    "name": Column("Bank"),
    "period": Column("Period"),
    "large_exposures": Column("Large exposures"),
    "own_funds": Column("Own funds"),
    "counterparties": Column("Names", digits=0),
    "claims": Column("Claims", MONEY),
    "capital": Column("Capital", MONEY),
    "minimum_ratio_pct": Column("Minimum", "%", digits=2),
}
_READ = (
    "Each return is the group's or the bank's individual one, with the day on its stamp. Of "
    "several, the latest is used. “Names” counts the counterparties on which the bank has a "
    "claim. Claims are after mitigation, with exempt amounts added back. The minimum is the "
    "bank's own requirement, from C 03.00."
)


def has_filings(data: object) -> bool:
    if not isinstance(data, Dataset):
        return False
    return bool((data.nodes[[CLAIMS.column, CAPITAL.column]] != "").any(axis=None))


def who_filed(dataset: Dataset, is_update: bool = False) -> Answer[None]:
    """The latest period first, and in it the banks that lack a return.

    The files of an update need not hold both returns, so there none is called missing.
    """
    rows = _rows(dataset, _NOT_BROUGHT if is_update else _MISSING)
    periods = in_time_order(rows["period"].unique())
    columns = {
        name: column
        for name, column in _COLUMNS.items()
        if rows[name].notna().any() and (name != "period" or len(dataset.periods) > 1)
    }
    lacking = ~rows.pop("has_both")
    sentence = _sentence(rows, lacking, periods, dataset.unit)
    table = Table("Who filed which return", rows, columns, read=_READ)
    return Answer(sentence, dataset.provenance, None, tables={TABLE: table})


def extended_by(found: Dataset, stored: Dataset) -> bool:
    """Whether most of these banks have filed for the stored dataset before."""
    banks = set(_filers(found)["id"])
    return 2 * len(banks & set(_filers(stored)["id"])) > len(banks)


def _filers(dataset: Dataset) -> pd.DataFrame:
    nodes = dataset.nodes
    return nodes[nodes[FILED] == FILED_LARGE]


def _rows(dataset: Dataset, lack: str) -> pd.DataFrame:
    banks = _filers(dataset).set_index(["period", "id"])
    links = dataset.exposures
    by_lender = links[links["amount"] > 0].groupby(["period", "lender"])
    lent = by_lender.agg(
        counterparties=("borrower", "nunique"),
        claims=("amount", "sum"),
        carried=(CARRIED_FROM, "first"),
    )
    lent = lent.rename_axis(banks.index.names).reindex(banks.index)
    has_claims = banks[CLAIMS.column] != ""
    # A return with no large exposure in it reports a zero. A missing one does not.
    figures = lent[["counterparties", "claims"]].astype(float)
    figures.loc[has_claims] = figures.loc[has_claims].fillna(0)
    rows = pd.DataFrame(
        {
            "name": banks["name"],
            "country": banks["country"],
            "large_exposures": _returns(banks[CLAIMS.column], lent["carried"].fillna(""), lack),
            "own_funds": _returns(banks[CAPITAL.column], banks[CARRIED_FROM], lack),
            "has_both": has_claims & (banks[CAPITAL.column] != ""),
        }
    )
    rows = rows.join(figures).join(banks[["capital", "tier1", "rwa", "minimum_ratio_pct"]])
    rows = rows.reset_index()
    rows["name"] = rows["name"].mask(rows["name"] == "", rows["id"])
    rows["age"] = rows["period"].map({label: -i for i, label in enumerate(dataset.periods)})
    rows = rows.sort_values(["age", "has_both", "name"], kind="stable")
    return rows.drop(columns="age").set_index("id")


def _returns(stamps: pd.Series, carried_from: pd.Series, lack: str) -> pd.Series:
    absent = ("Stale, from " + carried_from.astype("str")).where(carried_from != "", lack)
    return stamps.map(_in_words).where(stamps != "", absent)


def _in_words(stamp: str) -> str:
    scope = _SCOPES.get(scope_in(stamp), "Filed")
    day = re.match(r"(\d{4})(\d\d)(\d\d)", time_in(stamp))
    return f"{scope}, {'-'.join(day.groups())}" if day else scope


def _sentence(rows: pd.DataFrame, lacking: pd.Series, periods: tuple[str, ...], unit: str) -> str:
    when = listed(periods) if len(periods) < 4 else f"{periods[0]} to {periods[-1]}"
    sentence = f"COREP returns of {count(rows.index.nunique(), 'bank')} for {when}"
    latest = rows[rows["period"] == periods[-1]]
    if latest["claims"].sum() > 0:
        sentence += f", with large exposures of {amount(latest['claims'].sum(), unit)}"
        sentence += f" in {periods[-1]}" if periods[1:] else ""
    if short := rows.index[lacking].nunique():
        return f"{sentence}. For {count(short, 'bank')}, one of the two returns is not there."
    return f"{sentence}."
