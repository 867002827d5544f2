"""Columns that the files lack. Results can move for no other reason than that one is gone."""

import pandas as pd

from netcore import schema
from netcore.columns import BY_NAME, CARRIED_FROM
from netcore.errors import Way, listed
from netcore.io.report import Report
from netcore.io.updates.period import Period
from netcore.io.updates.plan import Step
from netcore.io.updates.scope import CLAIM

LOST = "column missing"
_OF_CLAIMS = ("lgd", "collateral", "exempt", "short_term")


def with_stored_terms(given: pd.DataFrame, stored: pd.DataFrame) -> pd.DataFrame:
    """The files' claims, with the stored values of each column that the files lack."""
    lacking = [c for c in _OF_CLAIMS if given[c].isna().all() and stored[c].notna().any()]
    if given.empty or not lacking:
        return given
    given = given.reset_index(drop=True)
    own = _ranked(given)
    old = _ranked(stored.reset_index(drop=True))
    paired = own[[*CLAIM, "rank", "rows"]].merge(old, how="left", on=[*CLAIM, "rank", "rows"])
    # Where a claim now has more rows or fewer, they share what the stored ones had together.
    sums = old.assign(lgd=old["lgd"] * old["amount"], rated=old["amount"].where(old["lgd"].notna()))
    sums = sums.groupby(CLAIM)[[*_OF_CLAIMS, "rated"]].sum(min_count=1).reset_index()
    sums = own[CLAIM].merge(sums, how="left", on=CLAIM)
    share = own["amount"] / own.groupby(CLAIM)["amount"].transform("sum")
    for column in lacking:
        shared = sums["lgd"] / sums["rated"] if column == "lgd" else sums[column] * share
        given[column] = paired[column].where(paired["amount"].notna(), shared)
    given["short_term"] = given["short_term"].clip(upper=given["amount"])
    return given


def check_columns(step: Step, keep: tuple[str, ...], report: Report) -> None:
    result = step.result
    for column in (*schema.NODE_AMOUNTS, *_OF_CLAIMS):
        for earlier in filter(None, (step.before, step.stored)):
            if column in keep or not (banks := _lacking(result, earlier, column)):
                continue
            since = f"{earlier.label} as stored" if earlier is step.stored else earlier.label
            report.doubt(
                LOST,
                f"{result.label} lacks “{BY_NAME[column].label}” for "
                f"{listed([result.name_of(bank) for bank in banks], 3)}, unlike {since}.",
                "Unknown in that period, so results that use it change for that reason alone. "
                "Update the period again with that column.",
                len(banks),
                ways=[Way("It is no longer reported", "keep", column)],
            )
            break


def _lacking(result: Period, earlier: Period, column: str) -> list[str]:
    if column in _OF_CLAIMS:
        own = result.links[result.links[CARRIED_FROM] == ""]
        if own[column].notna().any():
            return []
        return sorted(set(earlier.links.dropna(subset=column)["lender"]) & set(own["lender"]))
    # A bank that has lost its capital too has a doubt of its own, unless all have.
    nodes = result.nodes.loc[result.capital.index] if len(result.capital) else result.nodes
    had = earlier.nodes[column].dropna().index
    return sorted(nodes.index[nodes[column].isna()].intersection(had))


def _ranked(links: pd.DataFrame) -> pd.DataFrame:
    amounts = links.groupby(CLAIM)["amount"]
    return links.assign(rank=amounts.rank(method="first"), rows=amounts.transform("size"))
