"""Who is in the files and who is not, and what became of the figures that they lack."""

from collections.abc import Collection, Mapping
from difflib import get_close_matches

import pandas as pd

from netcore.columns import CARRIED_FROM
from netcore.errors import Way, listed
from netcore.io.exposures.checks.places import cell
from netcore.io.report import Report
from netcore.io.updates.columns import check_columns
from netcore.io.updates.findings import TAKEN
from netcore.io.updates.period import Period
from netcore.io.updates.plan import Step
from netcore.io.updates.renames import likely_renames
from netcore.words import count

_WHOLE = Way("Replace the whole period", "scope", "whole")
_PART = Way("Replace all the claims of these lenders", "scope", "part")
_ROWS = Way("Change only the rows in the files", "scope", "rows")
_MOST_SHOWN = 10


def check_coverage(
    step: Step,
    after: Period | None,
    origins: Mapping[str, pd.DataFrame],
    keep: tuple[str, ...],
    may_carry: bool,
    report: Report,
) -> None:
    given = step.given
    earlier = (step.before or after) if step.is_added else step.stored
    if given is None or earlier is None:
        return
    known = earlier.ids | (step.before.ids if step.before else set())
    arrived = given.ids - known
    renames = likely_renames(given, earlier, arrived - set(keep), earlier.ids - given.ids)
    for rename in renames[:_MOST_SHOWN]:
        report.doubt(
            "similar names",
            f"“{given.name_of(rename.new)}” is new in {given.label}, and may be "
            f"“{earlier.name_of(rename.old)}”, which the files lack: {listed(rename.evidence)}.",
            "Kept apart, as two banks.",
            where=_first_cell(rename.new, given.label, origins),
            ways=[
                Way("It is the same bank, renamed", "same", f"{rename.new}={rename.old}"),
                Way("It is another bank", "keep", rename.new),
            ],
        )
    arrived -= {rename.new for rename in renames[:_MOST_SHOWN]}
    # A resubmission, or capital with no links, is seldom how a bank first appears.
    strangers = arrived - set(keep) if step.is_part or given.links.empty else set()
    for node in sorted(strangers)[:_MOST_SHOWN]:
        arrived.remove(node)
        close = get_close_matches(node, sorted(earlier.ids - given.ids), 2)
        report.doubt(
            "new bank",
            f"“{given.name_of(node)}” is none of the banks of {earlier.label}.",
            "Kept as a new bank.",
            where=_first_cell(node, given.label, origins),
            ways=[
                *(Way(f"It is {earlier.name_of(old)}", "same", f"{node}={old}") for old in close),
                Way("It is a new bank", "keep", node),
            ],
        )
    if others := sorted(arrived):
        message = f"New in {given.label}: {listed(others, 6)}."
        report.add("unmatched ids", message, "Kept as new nodes.", len(others))
    if earlier is not after:
        explained = {*keep, *(rename.old for rename in renames[:_MOST_SHOWN])}
        _stopped(step, given, earlier, explained, may_carry, report)
    check_columns(step, keep, report)
    _how_taken(step, given, report)


def say_what_is_stale(period: Period, report: Report) -> None:
    links = period.links[period.links[CARRIED_FROM] != ""].drop_duplicates("lender")
    nodes = period.nodes[period.nodes[CARRIED_FROM] != ""]
    for what, rows, noun in (("the capital", nodes, "bank"), ("the claims", links, "lender")):
        if len(rows):
            report.add(
                "carried forward",
                f"{period.label} lacks {what} of {count(len(rows), noun)}.",
                f"Carried forward from {listed(sorted(rows[CARRIED_FROM].unique()))}, and marked "
                "as stale wherever used, until the figures come.",
                len(rows),
            )


def _stopped(
    step: Step,
    given: Period,
    earlier: Period,
    explained: set[str],
    may_carry: bool,
    report: Report,
) -> None:
    result = step.result
    since = earlier.label if step.is_added else f"{earlier.label} as stored"
    part = [Way("Change only the banks in the files", "scope", "part")] if may_carry else []

    def doubt(kind: str, nodes: Collection[str], lack: str, action: str, ways: list[Way]) -> None:
        names = [earlier.name_of(node) for node in sorted(nodes)]
        if names:
            right = [
                Way(f"That is right for {earlier.name_of(x)}", "keep", x) for x in sorted(nodes)
            ]
            message = f"The files give {lack} {listed(names, 5)} in {given.label}, unlike {since}."
            report.doubt(kind, message, action, len(names), ways=[*ways, *right[:5]])

    gone = earlier.ids - result.ids - explained
    doubt("stopped reporting", gone, "nothing for", "Left out of that period.", part)
    silent = (earlier.lenders - result.lenders - explained) & result.ids
    doubt("stopped lending", silent, "no claims of", "Taken to have lent nothing.", part)
    if len(given.links) and not step.is_part and len(given.capital):
        stale = result.nodes.index[result.nodes[CARRIED_FROM] != ""]
        lacking = (set(earlier.capital.index) & result.ids) - set(result.capital.index) - explained
        doubt("capital missing", lacking, "no capital for", "Their capital is unknown.", [])
        lacking = set(stale) - explained if step.is_added else set()
        doubt("capital missing", lacking, "no capital for", "Carried forward, as stale.", [])
    if layers := sorted(
        set(earlier.links["layer"].unique())
        - set(result.links["layer"].unique())
        - {"", *explained}
    ):
        report.doubt(
            "stopped lending",
            f"The files give no claims in {listed(layers, 5)} in {given.label}, unlike {since}.",
            "That period has only the layers in the files.",
            ways=[
                *([_ROWS] if may_carry else []),
                *(Way(f"That is right for {layer}", "keep", layer) for layer in layers[:5]),
            ],
        )


def _how_taken(step: Step, given: Period, report: Report) -> None:
    stored = step.stored
    if stored is None or step.is_added:
        return
    scope = step.scope
    if scope.kind == "rows" and scope.is_guessed:
        names = listed([step.result.name_of(node) for node in sorted(given.lenders)], 4)
        report.doubt(
            TAKEN,
            f"The files give under half of the stored claims of {names} in {given.label}.",
            "Only the rows in the files change. All other claims stay as they were.",
            ways=[_ROWS, _PART, _WHOLE],
        )
    if scope.layers:
        absent = set(stored.links["layer"].unique()) - scope.layers
        staying = step.result.links[step.result.links["layer"].isin(absent)]
        if scope.kind == "whole" or given.lenders & set(staying["lender"].unique()):
            report.add(
                TAKEN,
                f"The files give only {listed(sorted(scope.layers), 5)} in {given.label}.",
                "The claims in other layers stay as they were.",
                ways=[_PART if scope.kind == "part" else _WHOLE],
            )
    if scope.kind == "part" and (others := stored.lenders - given.lenders):
        names = listed([step.result.name_of(node) for node in sorted(given.lenders)], 4)
        report.add(
            TAKEN,
            f"The files give the claims of only {count(len(given.lenders), 'lender')} in "
            f"{given.label}: {names}.",
            f"Taken as a resubmission: those of the other {count(len(others), 'lender')} stay as "
            "they were.",
            ways=[_WHOLE],
        )
    others = set(step.result.capital.index) - set(given.capital.index)
    if len(given.capital) and others:
        report.add(
            TAKEN,
            f"The files give the capital of only {count(len(given.capital), 'bank')} in "
            f"{given.label}.",
            f"That of the other {count(len(others), 'bank')} stays as it was.",
            ways=[_WHOLE],
        )


def _first_cell(node: str, label: str, origins: Mapping[str, pd.DataFrame]) -> str:
    for what, side in (("nodes", "id"), ("exposures", "lender"), ("exposures", "borrower")):
        if what in origins:
            rows = origins[what]
            rows = rows[(rows[side] == node) & rows["period"].isin(["", label])]
            if len(rows) and (where := cell(rows.iloc[0].drop("letter"))):
                return where
    return ""
