"""An import's groups: made from its files, kept with the dataset, and made again in an update."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace

from netcore.dataset import Dataset, Finding
from netcore.errors import InputError, Way
from netcore.groups.consolidation import Folded, Stored, consolidated, stored_in
from netcore.groups.heads import COLUMN, Parents
from netcore.io.cells.sheet import Sheet
from netcore.io.choices import Chosen
from netcore.io.parents import findings
from netcore.io.parents.read import KIND, matcher_for
from netcore.io.reading import Reading
from netcore.io.report import Report

KEPT = "parent"
"""Its name among a dataset's kept choices."""


@dataclass(frozen=True)
class Groups:
    """`lenders` and `summed` are the members whose claims, and whose capital, make up a group's.

    `sources` names the files that gave the parents, and `sheets` are those that were met among
    other tables and wait to be read. These and `is_applied` are not kept.
    """

    parents: Parents = field(default_factory=Parents)
    lenders: Mapping[str, str] = field(default_factory=dict)
    summed: Mapping[str, str] = field(default_factory=dict)
    sources: str = ""
    sheets: tuple[Sheet, ...] = ()
    is_applied: bool = False

    def as_choices(self) -> list[Chosen]:
        parts = vars(self.parents) | {"lenders": self.lenders, "summed": self.summed}
        return [
            (KEPT, json.dumps([part, child, parent], ensure_ascii=False))
            for part, pairs in parts.items()
            for child, parent in sorted(pairs.items())
            if parent or part == "listed"
        ]


def kept_in(choices: Iterable[Chosen]) -> Groups:
    parts: dict[str, dict[str, str]] = {
        part: {} for part in ("listed", "direct", "ultimate", "lenders", "summed")
    }
    for name, value in choices:
        if name == KEPT:
            with suppress(ValueError, KeyError, TypeError):  # as for any choice edited by hand
                part, child, parent = json.loads(value)
                parts[part][str(child)] = str(parent)
    parents = Parents(parts["listed"], parts["direct"], parts["ultimate"])
    return Groups(parents, parts["lenders"], parts["summed"])


def grouped(dataset: Dataset, groups: Groups, reading: Reading) -> tuple[Dataset, Groups]:
    """The consolidated dataset, with its findings, and what to keep for its next files."""
    return _grouped(dataset, groups, Groups(), None, reading)


def regrouped(
    new: Dataset, old: Dataset, given: Groups, choices: Sequence[Chosen], reading: Reading
) -> tuple[Dataset, Groups]:
    """The same for an update of `old`, under the kept parents and any that are `given` now."""
    kept = kept_in(choices)
    if given.is_applied:  # as files that extend a dataset are
        kept = Groups(given.parents.over(kept.parents), {}, {**kept.summed, **given.summed})
        new, groups = _grouped(new, Groups(), kept, old, reading)
        return new, replace(groups, lenders={**given.lenders, **groups.lenders})
    return _grouped(new, given, kept, old, reading)


def _grouped(
    dataset: Dataset, given: Groups, kept: Groups, old: Dataset | None, reading: Reading
) -> tuple[Dataset, Groups]:
    has_column = bool((dataset.nodes["parent"] != "").any())
    if not (given.sources or given.parents or kept.parents or has_column):
        return dataset, given
    report = Report()
    id_of = matcher_for([old, dataset] if old else [dataset], reading)
    own = dataset
    column = Parents()
    if has_column:
        own, column = _with_usable_column(dataset, id_of, report)
    earlier = kept.parents.renamed(id_of)
    if column:  # today's column comes before what was kept, and a gap in it ends a membership
        earlier = earlier.without(set(dataset.nodes["id"].unique()))
    parents = given.parents.renamed(id_of).over(earlier)
    stored = stored_in(old, kept.summed) if old else Stored()
    result, done = consolidated(own, parents, stored)
    stored_labels = old.labels if old else {}
    labels = {**dataset.labels, **{a: b for a, b in stored_labels.items() if a != b}}
    source = given.sources or (COLUMN if has_column else "the kept parents")
    findings.tell(done, labels, source, dataset.unit, report)
    if old:
        findings.tell_of_update(done, kept.lenders, old, labels, report)
    elif given.sources:
        findings.tell_of_strangers(given.parents, labels, source, report)
    latest = _latest(done)
    regiven = set(latest.summed.values())
    summed = {a: b for a, b in kept.summed.items() if b not in regiven} | latest.summed
    lending = {*latest.lenders.values(), *latest.lending}
    lenders = {a: b for a, b in kept.lenders.items() if b not in lending} | latest.lenders
    to_keep = replace(parents, direct={**parents.direct, **column.direct})
    result = result.changed(findings=tuple(dict.fromkeys([*dataset.findings, *report.findings])))
    return result, Groups(to_keep, lenders, summed, is_applied=True)


def _latest(done: Sequence[Folded]) -> Folded:
    return next((folded for folded in reversed(done) if folded.heads), done[-1])


def _with_usable_column(
    dataset: Dataset, id_of: Callable[[str], str], report: Report
) -> tuple[Dataset, Parents]:
    """With ids for parents, and the latest period's parents. A column with a loop is set aside."""
    nodes = dataset.nodes.assign(parent=dataset.nodes["parent"].map(id_of))
    given = nodes[nodes["parent"] != ""]
    parents = Parents()
    try:
        for period in dataset.periods:
            rows = given[given["period"].isin(["", period])].sort_values("period")
            parents = Parents(direct=dict(zip(rows["id"], rows["parent"], strict=True)))
            for child in parents.direct:
                parents.above(child)
    except InputError as error:
        action = "The whole parent column is set aside. Correct it, and import again."
        report.doubt(KIND, str(error), action, ways=[Way("Leave it out", "column", "parent=none")])
        return dataset.changed(nodes=nodes.assign(parent="")), Parents()
    return dataset.changed(nodes=nodes), parents


def noting_loss(replacement: Dataset, choices: Sequence[Chosen]) -> Dataset:
    """A replacement starts afresh, which is the way to undo a consolidation."""
    if not kept_in(choices).parents or any(f.kind == KIND for f in replacement.findings):
        return replacement
    note = Finding(
        KIND,
        "The stored dataset has parents, and these files give none.",
        "In the replacement, subsidiaries stand apart. To keep the groups, give the file of "
        "parents again (--parents).",
    )
    return replacement.changed(findings=(note, *replacement.findings))
