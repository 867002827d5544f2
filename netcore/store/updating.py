"""New and corrected periods for a stored dataset. Only they and their neighbours are read."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

import pandas as pd

from netcore import schema
from netcore.columns import CARRIED_FROM
from netcore.dataset import Dataset, Finding
from netcore.errors import InputError, listed
from netcore.io.choices import Chosen, not_overruled
from netcore.io.exposures.importer import Imported
from netcore.io.folder import choices_in
from netcore.io.parents.grouping import regrouped
from netcore.io.report import Report
from netcore.io.updates import filings, findings, merging
from netcore.io.updates.coverage import check_coverage, say_what_is_stale
from netcore.io.updates.gaps import gaps
from netcore.io.updates.jumps import jumps
from netcore.io.updates.names import Names, with_ids
from netcore.io.updates.period import Period, as_dataset, period_of
from netcore.io.updates.plan import Held, Plan, Step, Update, needed, periods_in
from netcore.io.updates.scope import scope_of
from netcore.periods import in_time_order
from netcore.provenance import least_sure
from netcore.store import catalogue, versions, writing
from netcore.store.rescaling import in_unit_of
from netcore.store.versions import State
from netcore.units import parse_unit

_FILE_NAMES = re.compile(r".*\.(xls[xmb]?|ods|csv|tsv|txt|zip|gz|parquet)( and [\d,]+ more)?", re.I)


class _UnchangedError(Exception):
    """Leaves the lock without making a version."""


def planned(name: str, wanted: Update) -> Plan:
    """Refuses whatever `update` would, and changes nothing."""
    writing.own_folder(name)
    if state := catalogue.open_named(name, "exposures", versions.state_of):
        return _plan(name, wanted, _held(state), state)
    whole = catalogue.load_named(name)  # format 1 has whole tables
    stale = [
        rows.loc[rows[CARRIED_FROM] != "", "period"] for rows in (whole.exposures, whole.nodes)
    ]
    return _plan(name, wanted, Held(whole.periods, frozenset(pd.concat(stale)), lambda _: whole))


def update(name: str, wanted: Update, who: str = "", choices: Sequence[Chosen] = ()) -> Plan:
    """It is planned anew under the lock, since another update may have come first."""
    plans = []

    def change(state: State) -> writing.Amendment:
        plan = _plan(name, wanted, _held(state), state)
        plans.append(plan)
        if plan.changed is None:
            raise _UnchangedError
        kept = choices if wanted.only_new else _to_keep(state.choices, choices, plan)
        return writing.Amendment(
            plan.changed, _action(plan, wanted), [*kept, *plan.groups.as_choices()]
        )

    with suppress(_UnchangedError):
        writing.amend(name, change, who)
    return plans[0]


def extend(name: str, more: Dataset, who: str = "", choices: Sequence[Chosen] = ()) -> None:
    update(name, Update(more, only_new=True), who, choices)


def _to_keep(stored: Sequence[Chosen], chosen: Sequence[Chosen], plan: Plan) -> list[Chosen]:
    """Renames stay, even one that another update has just brought."""
    renames = not_overruled([old for old in stored if old[0] == "same"], chosen)
    given = [step.given for step in plan.steps if step.given]
    if any(len(period.links) and period.has_figures for period in given):
        return [*renames, *chosen]
    # A sheet chosen to bring one half must not keep the other half out of every later quarter.
    sheets = [old for old in stored if old[0] == "sheet"]
    return [*renames, *sheets, *(new for new in chosen if new[0] != "sheet")]


def _held(state: State) -> Held:
    stale = frozenset(part.period for part in state.parts if CARRIED_FROM in part.later)
    return Held(state.periods, stale, state.load)


def _action(plan: Plan, wanted: Update) -> str:
    steps = [step for step in plan.steps if step.given and step.changes]
    if not steps:
        return f"settled doubts about {listed([step.result.label for step in plan.steps], 4)}"
    added = [step.result.label for step in steps if step.is_added]
    corrected = [step.result.label for step in steps if not step.is_added]
    verbs = {"extended by" if wanted.only_new else "added": added, "corrected": corrected}
    return "; ".join(f"{verb} {listed(labels, 4)}" for verb, labels in verbs.items() if labels)


def _plan(name: str, wanted: Update, held: Held, state: State | None = None) -> Plan:
    labels = periods_in(wanted, name, held)
    around = needed(labels, held)
    old = held.load(around)
    new = in_unit_of(old, wanted.found)
    files = wanted.files or Imported(new)
    choices = state.choices if state else choices_in(writing.own_folder(name))
    new, groups = regrouped(new, old, files.groups, choices, files.reading)
    with_rows = {*held.periods, *(set(labels) & set(old.nodes["period"].unique()))}
    stored = {label: period_of(old, label) for label in in_time_order(around & with_rows)}
    given = [period_of(new, label) for label in labels]
    report = Report()
    # Filings have codes, and two counterparties of one name need not be one.
    names = Names([] if wanted.is_filings else given, list(stored.values()), files, report)
    order = in_time_order({*labels, *held.periods})
    steps = _steps(
        {x.label: names.of_files(x) for x in given}, stored, order, names, wanted, report
    )
    changing = [step for step in steps if step.changes]
    read_in = wanted.found.unit if parse_unit(wanted.found.unit).scale else old.unit
    compared, checked = _checked(steps, stored, order, _origins(files, new, names), wanted, read_in)
    found = [*findings.of_files(new, steps, wanted.only_new), *report.findings]
    if wanted.is_filings:
        found = filings.of_files(found, steps, old.findings)
    said = {finding.message for finding in found}
    # A jump with no cell is among stored figures, unless the files have no cells to name.
    has_cells = any((rows["place"].fillna("") != "").any() for rows in files.origins.values())
    is_hers = [finding for finding in compared if finding.where or not has_cells]
    found += [finding for finding in is_hers if finding.message not in said]
    found += checked
    if not wanted.is_filings:  # whose dates nobody types
        found += gaps(labels, held.periods, files.reading.keep)
    still_open, settled = findings.unsettled(old.findings, labels, held.periods, files.reading.keep)
    if not any(step.given for step in changing):
        same = None
        if settled:
            same = as_dataset([stored[label] for label in labels], old).changed(findings=still_open)
        return Plan(tuple(steps), same, tuple(found), old.unit, settled, groups=groups)
    if wanted.is_filings:
        still_open = filings.without_outdated(still_open, changing)
    if further := findings.in_question(old.findings, changing, held.periods) - set(stored):
        others = held.load(further)
        stored |= {label: period_of(others, label) for label in further}
    in_hand = stored | {step.result.label: step.result for step in changing}
    of_data = findings.of_data(list(in_hand.values()), old)
    still_odd = {finding.message for finding in compared}
    report_after = findings.updated(
        still_open, [*found, *of_data], changing, held.periods, still_odd, set(in_hand)
    )
    known = {finding.message for finding in old.findings}
    found += [finding for finding in of_data if finding.message not in known]
    changed = as_dataset([step.result for step in changing], old).changed(
        source=(_both if wanted.only_new else _still_true)(old.source, new.source),
        quality=least_sure(old.quality, new.quality),
        findings=report_after,
    )
    _check_size(changed, old, state)
    return Plan(tuple(steps), changed, tuple(found), old.unit, groups=groups)


def _steps(
    given: dict[str, Period],
    stored: dict[str, Period],
    order: Sequence[str],
    names: Names,
    wanted: Update,
    report: Report,
) -> list[Step]:
    steps: list[Step] = []
    before = None
    for label in order:
        result = own = stored.get(label)
        if label in given and wanted.is_filings:
            scope = "whole" if wanted.only_new else wanted.scope
            step = filings.step_for(given[label], own, before, scope, report)
        elif label in given:
            step = _step(given[label], own, before, names, wanted)
        elif own and before and steps and steps[-1].result is before and steps[-1].changes:
            refreshed = filings.refreshed if filings.holds_filings(own) else merging.refreshed
            step = Step(None, own, refreshed(own, before), before)
        else:
            step = None
        if step and (step.given or step.changes):
            steps.append(step)
            result = step.result
        before = result
    return steps


def _step(
    given: Period, stored: Period | None, before: Period | None, names: Names, wanted: Update
) -> Step:
    if wanted.only_new:
        return Step(given, stored, merging.merged(given, stored, None, "auto"), before)
    if given.links.empty and not before and (stored is None or stored.links.empty):
        raise InputError(
            f"The files give no exposures for {given.label}, and there is no earlier period to "
            "carry them forward from. Add a file of exposures."
        )
    renamed = names.of_stored(stored) if stored else None
    result = merging.merged(given, renamed, before, wanted.scope)
    return Step(given, stored, result, before, scope_of(given, renamed, wanted.scope), renamed)


def _checked(
    steps: Sequence[Step],
    stored: dict[str, Period],
    order: Sequence[str],
    origins: dict[str, pd.DataFrame],
    wanted: Update,
    unit: str,
) -> tuple[list[Finding], list[Finding]]:
    """The jumps around the periods that change, and all else that is found in them."""
    keep = wanted.files.reading.keep if wanted.files else ()
    changing = [step for step in steps if step.changes]
    in_hand = {step.result.label for step in changing}
    following = dict(pairwise(order))
    compared = []
    checked = []
    for step in changing:
        label = step.result.label
        after = None if following.get(label) in in_hand else stored.get(following.get(label, ""))
        seen = replace(step, stored=step.renamed or step.stored)
        compared += jumps(seen, after, origins, keep, unit)
        report = Report()
        if wanted.is_filings:
            filings.check(seen, keep, report)
        else:
            check_coverage(seen, after, origins, keep, not wanted.only_new, report)
        say_what_is_stale(step.result, report)
        checked += [replace(finding, periods=(label,)) for finding in report.findings]
    return compared, checked


def _origins(files: Imported, new: Dataset, names: Names) -> dict[str, pd.DataFrame]:
    """The files' cells, under the stored ids and the period that she gave."""
    origins = {what: with_ids(rows, what, names.ids) for what, rows in files.origins.items()}
    if files.dataset.periods == new.periods:
        return origins
    return {what: rows.assign(period="") for what, rows in origins.items()}


def _check_size(changed: Dataset, old: Dataset, state: State | None) -> None:
    links = int((~old.exposures["period"].isin(changed.periods)).sum())
    if state:
        others = [part for part in state.parts if part.period not in changed.periods]
        links = sum(part.rows for part in others if part.table == "exposures")
    nodes = pd.concat([old.nodes, changed.nodes])
    outside = schema.outside_names(nodes)
    banks = nodes["id"].nunique() - len(outside)
    if links + len(changed.exposures) > schema.MOST_EXPOSURES or banks > schema.MOST_NODES:
        raise InputError("Together they pass the limit of 10,000 nodes and 5 million exposures.")
    schema.check_outside_names(outside)


def _still_true(source: str, new: str) -> str:
    """A source in her own words stays. The names of the first files no longer say it all."""
    if source != new and _FILE_NAMES.fullmatch(source):
        return f"{source} and later updates"
    return source


def _both(first: str, second: str) -> str:
    return first if second in first else "; ".join(filter(None, [first, second]))
