"""Who filed in one period, and who lacks a return. It is worked out anew after each update."""

from collections.abc import Collection

import pandas as pd

from netcore.columns import CARRIED_FROM, FILED, FILED_LARGE, FILED_NOTHING
from netcore.errors import Way, listed
from netcore.io.corep.stamps import CAPITAL, CLAIMS, HALVES, filers, scope_in, with_every_stamp
from netcore.io.report import Report
from netcore.sectors import non_bank
from netcore.words import count

KIND = "filers"


def tell_who_filed(
    period: str, nodes: pd.DataFrame, links: pd.DataFrame, keep: Collection[str], report: Report
) -> None:
    """`nodes` is indexed by id."""
    own = Report()
    nodes = with_every_stamp(nodes, links)
    with_claims = filers(nodes, CLAIMS)
    with_capital = filers(nodes, CAPITAL)
    if both := with_claims & with_capital:
        own.add(
            KIND,
            f"{count(len(both), 'bank')} filed both returns for {period}: {named(nodes, both)}.",
            "Only large exposures are reported, so contagion is understated.",
            len(both),
        )
    has_capital = set(nodes.index[nodes["capital"].notna()])
    stale_capital = set(nodes.index[nodes[CARRIED_FROM] != ""])
    stale_claims = set(links.loc[links[CARRIED_FROM] != "", "lender"].unique())
    absent = set(nodes.index[nodes[FILED] == FILED_LARGE]) - with_claims - with_capital
    no_claims = with_capital - set(links["lender"].unique()) - with_claims
    no_capital = with_claims - with_capital - has_capital
    carried = "The last figures are carried forward, as stale, until it comes."
    lacks = (
        (no_capital, CAPITAL.label, "With capital unknown, a bank never fails but as a trigger."),
        (no_claims, CLAIMS.label, "With no claims, a bank loses nothing in any cascade."),
        (with_claims & stale_capital, CAPITAL.label, carried),
        (with_capital & stale_claims, CLAIMS.label, carried),
        (absent, "return at all", carried.replace("it comes", "they come")),
    )
    for banks, lack, action in lacks:
        if not banks:
            continue
        ways = [Way("They no longer file", "scope", "whole")] if banks is absent else []
        ways += [
            Way(f"That is right for {named(nodes, [x])}", "keep", x) for x in sorted(banks)[:5]
        ]
        tell = own.add if banks <= set(keep) else own.doubt
        message = f"There is no {lack} for {period} from {named(nodes, banks)}."
        tell(KIND, message, action, len(banks), ways=[] if banks <= set(keep) else ways)
    _tell_of_scopes(period, nodes, own)
    _tell_of_outside_names(period, nodes, own)
    for finding in own.findings:
        report.findings.append(finding)
        report.about([period])


def named(nodes: pd.DataFrame, ids: Collection[str], most: int = 6) -> str:
    names = nodes.loc[list(ids), "name"]
    return listed(sorted(name or str(node) for node, name in names.items()), most)


def _tell_of_scopes(period: str, nodes: pd.DataFrame, report: Report) -> None:
    stamps = pd.concat([nodes.loc[nodes[half.column] != "", half.column] for half in HALVES])
    scopes = stamps.map(scope_in)
    alone = set(scopes.index[scopes == "IND"])
    if alone and (scopes == "CON").any():
        report.add(
            KIND,
            f"Beside the groups' returns for {period} are individual ones, from "
            f"{named(nodes, alone)}.",
            "Kept as banks of their own. One that belongs to a group that filed is counted twice, "
            "unless a file of parents says so (--parents).",
            len(alone),
        )


def _tell_of_outside_names(period: str, nodes: pd.DataFrame, report: Report) -> None:
    outside = nodes[(nodes[FILED] == FILED_NOTHING) & nodes["capital"].isna()]
    if outside.empty:
        return
    kinds = outside["sector"].map(lambda sector: non_bank(sector) or (sector and "Bank"))
    parts = []
    for kind, number in sorted(kinds.value_counts().items(), key=lambda pair: (-pair[1], pair[0])):
        word = str(kind).lower()
        plural = word.replace("company", "companie") + "s"
        parts.append(count(number, word, plural) if word else f"{number:,} with no sector")
    report.add(
        KIND,
        f"{count(len(outside), 'counterparty', 'counterparties')} did not file for {period}: "
        f"{listed(parts)}.",
        "They can be triggers, but have no capital, and so pass nothing on.",
        len(outside),
    )
