"""A period after new COREP filings. Each stands for all of one bank's return, and for no more.

So nothing is guessed from how many rows came, as it is for other files.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

import pandas as pd

from netcore import schema
from netcore.columns import CARRIED_FROM, FILED, FILED_LARGE, FILED_NOTHING, STAMPS
from netcore.dataset import Finding
from netcore.errors import InputError, Way
from netcore.io.corep import stamps
from netcore.io.corep.counterparties import still_true
from netcore.io.corep.filers import KIND, named, tell_who_filed
from netcore.io.corep.own_funds import MEASURE
from netcore.io.corep.stamps import CAPITAL, CLAIMS, HALVES, Half, filers, scope_in, time_in
from netcore.io.report import Report
from netcore.io.updates.columns import check_columns, with_stored_terms
from netcore.io.updates.findings import TAKEN
from netcore.io.updates.period import Period, parties
from netcore.io.updates.plan import Step
from netcore.io.updates.scope import Scope
from netcore.sectors import non_bank

_OWN_FUNDS = ["capital", "tier1", "rwa", "minimum_ratio_pct"]
_TEXTS = [name for name in schema.NODE_TEXT if name != FILED]


def step_for(
    given: Period, stored: Period | None, before: Period | None, scope: str, report: Report
) -> Step:
    """The step's `given` keeps the stamps of only those returns that are taken."""
    if scope == "rows":
        raise InputError(
            "A filing stands for all of a bank's return, and never for some rows (--scope)."
        )
    given = replace(given, nodes=stamps.with_every_stamp(given.nodes, given.links))
    if scope == "whole" or not (stored or before):
        return Step(given, stored, given, before, renamed=stored)
    if stored:
        given = _without_older(given, stored, report)
    base = stored or _carried(before or given, given.label)
    result = _over(given, base, is_new=stored is None)
    is_all = all(filers(result.nodes, half) <= filers(given.nodes, half) for half in HALVES)
    is_all = is_all and not (result.has_stale_links or result.has_stale_capital)
    return Step(given, stored, result, before, Scope("whole" if is_all else "part"), stored)


def refreshed(stored: Period, before: Period) -> Period:
    """The period's own returns, over those of the period before, which has changed."""
    nodes = stamps.with_every_stamp(stored.nodes, stored.links)
    lacking = {half: _banks(stored) - filers(nodes, half) for half in HALVES}
    if not any(lacking.values()):
        return stored
    earlier = _carried(before, stored.label)
    lenders = lacking[CLAIMS] & _banks(earlier)
    funded = lacking[CAPITAL] & _banks(earlier)
    return _replaced(stored, earlier, lenders, funded, speaks_for=set())


def holds_filings(period: Period) -> bool:
    return any(filers(period.nodes, half) for half in HALVES)


def check(step: Step, keep: tuple[str, ...], report: Report) -> None:
    """Counterparties come and go at the threshold of reporting, so only filers are followed."""
    result = step.result
    tell_who_filed(result.label, result.nodes, result.links, keep, report)
    earlier = step.before if step.is_added else step.stored
    if step.given is None or earlier is None:
        return
    for banks, period, news, action in (
        (_banks(result) - _banks(earlier), result, "New among the filers of", "Kept as banks."),
        (_banks(earlier) - _banks(result), earlier, "No longer filers in", "Left out as banks."),
    ):
        if banks:
            message = f"{news} {result.label}: {named(period.nodes, banks)}."
            report.add(TAKEN, message, action, len(banks))
    check_columns(step, keep, report)


def of_files(
    found: Iterable[Finding], steps: Sequence[Step], old: Sequence[Finding]
) -> list[Finding]:
    """Less who filed, which is told of the whole period, and what concerns a return not taken."""
    stayed = [
        stamps.place(bank, half, step.result.label)
        for step in steps
        for half in HALVES
        if step.given
        for bank in filers(step.result.nodes, half) - filers(step.given.nodes, half)
    ]
    places = set(stayed)
    ids = {node for step in steps for node in step.result.ids}
    kept = [f for f in still_true(found, ids) if f.kind != KIND and f.where not in places]
    measures = {f.message for f in (*old, *kept) if f.message.startswith(MEASURE)}
    if len(measures) > 1 and any(f.message.startswith(MEASURE) for f in kept):
        message = "These returns and the stored ones were read with different measures of capital."
        action = "Kept, so capital is not measured alike throughout. Import all of them again."
        kept.append(Finding("measure of capital", message, action, weight="doubt"))
    return kept


def without_outdated(old: Iterable[Finding], steps: Sequence[Step]) -> tuple[Finding, ...]:
    """What was said of a return goes with it, and a broken package's doubt when it is mended."""
    labels = {step.result.label for step in steps}
    taken = [
        (bank, half, step.result.label)
        for step in steps
        for half in HALVES
        if step.given
        for bank in filers(step.given.nodes, half)
    ]

    def is_outdated(finding: Finding) -> bool:
        if finding.kind == KIND:
            return bool(labels & set(finding.periods))
        return any(
            stamps.is_about(finding, bank, half, label)
            for bank, half, label in taken
            if label in finding.periods or not finding.periods
        )

    return tuple(finding for finding in old if not is_outdated(finding))


def _banks(period: Period) -> set[str]:
    nodes = period.nodes
    is_absent = (nodes[FILED] == FILED_NOTHING) & nodes["capital"].isna()
    is_outside = is_absent | (nodes["sector"].map(non_bank) != "")
    return set(nodes.index[(nodes[FILED] == FILED_LARGE) | ~is_outside])


def _without_older(given: Period, stored: Period, report: Report) -> Period:
    nodes = given.nodes.copy()
    as_group = _filing_as(stored, "CON")
    for half in HALVES:
        held = stored.nodes[half.column].to_dict()
        new = nodes.loc[nodes[half.column] != "", half.column].to_dict()
        alone = {bank for bank in as_group & set(new) if scope_in(new[bank]) == "IND"}
        older = {bank for bank in new if _is_older(new[bank], held.get(bank, ""))}
        for banks, reason in (
            (older, "is older than the stored one"),
            (alone, "is individual, and the stored figures are the group's"),
        ):
            if banks:
                report.add(
                    TAKEN,
                    f"The {half.label} for {given.label} from {named(stored.nodes, banks)} "
                    f"{reason}.",
                    "Left out: the stored figures stay.",
                    len(banks),
                    ways=[Way("Replace the whole period with these files", "scope", "whole")],
                )
        nodes.loc[list(older | alone), half.column] = ""
    return replace(given, nodes=nodes)


def _is_older(new: str, held: str) -> bool:
    """A workbook may have no stamp. She has just given it, so it counts as the latest."""
    return scope_in(new) == scope_in(held) and "" < time_in(new) < time_in(held)


def _filing_as(period: Period, scope: str, halves: Collection[Half] = HALVES) -> set[str]:
    nodes = period.nodes
    return {
        bank for half in halves for bank in nodes.index[nodes[half.column].str.startswith(scope)]
    }


def _carried(before: Period, label: str) -> Period:
    """Figures that were stale already keep the period that they truly come from."""
    origin = before.links[CARRIED_FROM].replace("", before.label)
    links = before.links.assign(period=label, **{CARRIED_FROM: origin})
    since = before.nodes[CARRIED_FROM].replace("", before.label)
    since = since.where(before.nodes["capital"].notna(), "")
    nodes = before.nodes.assign(period=label, **dict.fromkeys(STAMPS, ""), **{CARRIED_FROM: since})
    return Period(label, links, nodes, before.transfers.assign(period=label))


def _over(given: Period, base: Period, is_new: bool) -> Period:
    # A group's first return also ends its parent's individual figures: the two never mix.
    as_group = _filing_as(given, "CON")
    lenders = filers(given.nodes, CLAIMS) | (as_group & _filing_as(base, "IND", [CLAIMS]))
    funded = filers(given.nodes, CAPITAL) | (as_group & _filing_as(base, "IND", [CAPITAL]))
    if is_new:
        # Liquidity and the like were given for the period before, and come with no return.
        others = [name for name in schema.NODE_AMOUNTS if name not in _OWN_FUNDS]
        nodes = base.nodes.copy()
        nodes.loc[nodes.index.isin(funded), others] = float("nan")
        base = replace(base, nodes=nodes)
    else:
        own = base.links[base.links[CARRIED_FROM] == ""]
        given = replace(given, links=with_stored_terms(given.links, own))
    # A bank renames only the counterparties that no other stored return mentions.
    is_others = ~base.links["lender"].isin(lenders) & (base.links[CARRIED_FROM] == "")
    settled = set(base.links.loc[is_others, "borrower"].unique())
    mentioned = set(given.links.loc[given.links["lender"].isin(lenders), "borrower"].unique())
    speaks_for = mentioned - settled
    if not is_new:
        speaks_for -= _banks(base)
    return _replaced(base, given, lenders, funded, speaks_for)


def _replaced(
    base: Period, new: Period, lenders: set[str], funded: set[str], speaks_for: set[str]
) -> Period:
    """`base` with the claims of `lenders` and the own funds of `funded` as `new` has them.

    It describes the nodes in `speaks_for`, and of the others only what `base` leaves blank.
    """
    staying = base.links[~base.links["lender"].isin(lenders)]
    links = pd.concat([staying, new.links[new.links["lender"].isin(lenders)]], ignore_index=True)
    banks = _banks(base) | lenders | funded
    ids = pd.Index(sorted(banks | parties(links, base.transfers)), name="id", dtype="str")
    nodes = base.nodes.reindex(ids)
    fresh = new.nodes.reindex(ids)
    for name in _TEXTS:
        is_told = fresh[name].fillna("") != ""
        is_free = (nodes[name].fillna("") == "") | ids.isin(speaks_for)
        if name == "country":  # a bank's own return knows where it is
            is_free = (is_free & ~ids.isin(banks)) | nodes[name].isna() | ids.isin(lenders | funded)
        elif name == "sector":
            is_free = (is_free & ~ids.isin(banks)) | ids.isin(lenders | funded)
        nodes[name] = fresh[name].where(is_told & is_free, nodes[name])
    for name in (*_OWN_FUNDS, CARRIED_FROM, CAPITAL.column):
        nodes[name] = fresh[name].where(ids.isin(funded), nodes[name])
    for name in set(schema.NODE_AMOUNTS) - set(_OWN_FUNDS):
        nodes[name] = fresh[name].where(ids.isin(lenders | funded)).fillna(nodes[name])
    nodes[CLAIMS.column] = fresh[CLAIMS.column].where(ids.isin(lenders), nodes[CLAIMS.column])
    nodes[FILED] = nodes[FILED].fillna(FILED_NOTHING).mask(ids.isin(lenders | funded), FILED_LARGE)
    nodes = schema.conform(nodes.reset_index().assign(period=base.label), "nodes")
    return Period(base.label, links, nodes.set_index("id"), base.transfers)
