"""The quality report after an update. Each finding stays for as long as its periods do."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from netcore.dataset import Dataset, Finding
from netcore.errors import listed
from netcore.io import kept
from netcore.io.exposures.quality import check_dataset
from netcore.io.report import Report
from netcore.io.updates.columns import LOST
from netcore.io.updates.period import Period, as_dataset
from netcore.io.updates.plan import Step
from netcore.periods import in_time_order

TAKEN = "update"
"""The kind of a note on how the files were taken, which is told once and not stored."""
COMPARED = ("jump", "change of unit")
_NO_CAPITAL = "No capital is given"
_OF_LINKS = ("negative amounts", "missing amounts", "self-loans", "duplicates", "stopped lending")


def of_files(found: Dataset, steps: Sequence[Step], is_extension: bool) -> list[Finding]:
    """Less what was said only because the reader saw the files without the stored figures."""
    findings = [f for f in found.findings if not _is_of_the_data(f)]
    if is_extension:
        return findings
    half_alone: tuple[str, ...] = ("In the exposures but not", "Among the nodes but")
    if all(step.result.nodes["capital"].notna().all() for step in steps):
        half_alone += ("No figures are given for",)
    if set(found.nodes["period"].unique()) <= {"", *(step.result.label for step in steps)}:
        half_alone += ("The nodes have periods",)
    return [f for f in findings if not f.message.startswith(half_alone)]


def of_data(periods: Sequence[Period], like: Dataset) -> list[Finding]:
    """What can be worked out again from the figures of these periods."""
    report = Report()
    dataset = as_dataset(list(periods), like)
    check_dataset(dataset, report)
    return [_with_span(replace(f, periods=dataset.periods)) for f in report.findings]


def in_question(old: Iterable[Finding], steps: Sequence[Step], periods: Sequence[str]) -> set[str]:
    """The periods of each such finding that a correction may have settled."""
    corrected = {step.result.label for step in steps if not step.is_added}
    spans = [_placed(finding, periods).periods for finding in old if _is_of_the_data(finding)]
    return {period for span in spans if corrected & set(span) for period in span}


def updated(
    old: Iterable[Finding],
    new: Iterable[Finding],
    steps: Sequence[Step],
    periods: Sequence[str],
    still_odd: set[str],
    redone: set[str],
) -> tuple[Finding, ...]:
    """`steps` are those that change, and `periods` the stored ones. `still_odd` has the messages
    of the jumps that remain around them, and `redone` the periods that `of_data` was given.
    """
    touched = {step.result.label for step in steps}
    new = [_placed(f, in_time_order(touched)) for f in new if f.kind != TAKEN]
    new = [f for f in new if touched & set(f.periods)]
    said_again = {finding.message for finding in new}
    staying = []
    for finding in (_placed(f, periods) for f in old if f.kind != kept.KIND):
        if finding.kind in COMPARED:
            is_checked = bool(set(finding.periods) & _compared(steps, periods))
            if not is_checked or finding.message in still_odd - said_again:
                staying.append(finding)
            continue
        gone = {step.result.label for step in steps if _outdates(step, finding)}
        if _is_of_the_data(finding):
            gone = redone
        if left := tuple(period for period in finding.periods if period not in gone):
            staying.append(_with_span(replace(finding, periods=left)))
    return _united([*staying, *new])


def unsettled(
    old: Iterable[Finding], labels: Sequence[str], periods: Sequence[str], keep: tuple[str, ...]
) -> tuple[tuple[Finding, ...], int]:
    """Less the doubts about these periods that she has since said are right, and their number."""
    staying = []
    settled = 0
    for finding in old:
        asked = {way.value for way in finding.ways if way.choice == "keep"}
        # A doubt about many banks offers only the first few, and the rest are still in question.
        is_cut_short = 1 < len(asked) < finding.count
        is_answered = finding.weight == "doubt" and asked and asked <= set(keep)
        span = _placed(finding, periods).periods
        if is_cut_short or not (is_answered and set(span) & set(labels)):
            staying.append(finding)
            continue
        settled += 1
        if left := tuple(period for period in span if period not in labels):
            staying.append(replace(finding, periods=left))
    return tuple(staying), settled


def _compared(steps: Sequence[Step], periods: Sequence[str]) -> set[str]:
    """A jump is about the period that it leads to, and so rests on the one before too."""
    touched = {step.result.label for step in steps}
    order = in_time_order({*periods, *touched})
    return touched | {later for i, later in enumerate(order[1:]) if order[i] in touched}


def _outdates(step: Step, finding: Finding) -> bool:
    if step.is_whole or finding.kind == "carried forward":
        return True
    given = step.given
    if given is None:
        return False
    if finding.kind == LOST:
        return True  # it is checked anew
    if finding.kind.startswith("capital"):
        return len(given.capital) >= len(step.result.capital)
    has_all_links = len(given.links) > 0 and not step.is_part
    return has_all_links and finding.kind in _OF_LINKS


def _placed(finding: Finding, periods: Sequence[str]) -> Finding:
    """One that names no period is about all that were read with it."""
    if finding.periods:
        return finding
    words = set(re.findall(r"[\w-]+", finding.message))
    named = tuple(period for period in periods if period in words)
    if finding.kind in COMPARED:
        named = named[-1:]
    elif _is_of_the_data(finding):
        named = ()
    elif finding.where and finding.where.partition(",")[0] in finding.message:
        named = ()  # a file's name need not say all that it holds
    return replace(finding, periods=named or tuple(periods))


def _with_span(finding: Finding) -> Finding:
    if not finding.message.startswith(_NO_CAPITAL):
        return finding
    return replace(finding, message=f"{_NO_CAPITAL} for {listed(finding.periods, 4)}.")


def _united(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """What is said of every quarter is said once."""
    periods: dict[Finding, set[str]] = {}
    for finding in findings:
        periods.setdefault(replace(finding, periods=()), set()).update(finding.periods)
    return tuple(replace(f, periods=in_time_order(labels)) for f, labels in periods.items())


def _is_of_the_data(finding: Finding) -> bool:
    """What is said of capital in the data is worked out again; which measure was read is not."""
    if finding.kind == "coverage":
        return finding.message.startswith("The number of lenders")
    is_worked_out = finding.message.startswith(("Capital is", _NO_CAPITAL))
    return finding.kind == "minimum" or (finding.kind.startswith("capital") and is_worked_out)
