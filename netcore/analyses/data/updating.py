"""What will adding or correcting these periods change?"""

import math

import pandas as pd

from netcore import schema
from netcore.analyses.answer import MONEY, Answer, Column, Table
from netcore.dataset import Dataset, Finding
from netcore.errors import listed
from netcore.io.exposures.importer import Imported
from netcore.io.updates.period import Period
from netcore.io.updates.plan import Plan, Step, Update
from netcore.io.updates.scope import CLAIM
from netcore.parameters import Choice
from netcore.provenance import Provenance
from netcore.store import updating
from netcore.words import count

SCOPE = Choice(
    "scope",
    "The files stand for",
    "auto",
    "For an update. Files with only some lenders, layers or rows are taken for those alone.",
    options={
        "auto": "Work it out",
        "whole": "The whole period",
        "part": "Only their own banks",
        "rows": "Only their own rows",
    },
)
_COLUMNS = {
    "period": Column("Period"),
    "change": Column("Change"),
    "claims_before": Column("Claims before", MONEY),
    "claims_after": Column("Claims after", MONEY),
    "capital_before": Column("Capital before", MONEY),
    "capital_after": Column("Capital after", MONEY),
}


def rehearsal(
    found: Dataset, files: Imported | None = None, scope: str = SCOPE.default
) -> Answer[tuple[Finding, ...]]:
    """Changes nothing. The detail is all that the update finds, with cells and remedies.

    `found` bears the stored dataset's name. `files` is what the reader gave, from `Sources` that
    are `partial`: it has the cells and the choices. Files with no period raise `AmbiguousError`.
    """
    plan = updating.planned(found.name, Update(found, files, scope))
    rows = pd.DataFrame([_row(step) for step in plan.steps], columns=list(_COLUMNS))
    read = "For a period that is added, “before” is the period before it."
    return Answer(
        _sentence(found.name, plan),
        Provenance(found.name, (plan.changed or found).quality, plan.unit),
        plan.findings,
        tables={"periods": Table("What will change", rows, _COLUMNS, read=read)},
    )


def stored_as(name: str, plan: Plan) -> str:
    if plan.changed is None:
        return f"Nothing was stored: {name} already has these figures."
    steps = [step for step in plan.steps if step.given and step.changes]
    if not steps:
        return f"Settled {count(plan.settled, 'doubt')} of {name}. No figure has changed."
    done = [
        f"{verb} {listed(labels, 4)}"
        for verb, is_added in (("added", True), ("corrected", False))
        if (labels := [step.result.label for step in steps if step.is_added == is_added])
    ]
    return f"Updated {name}: {' and '.join(done)}. The version before is kept."


def _sentence(name: str, plan: Plan) -> str:
    if plan.changed is None:
        labels = listed([step.result.label for step in plan.steps], 4)
        return f"Nothing will change: {name} already has these figures for {labels}."
    steps = [step for step in plan.steps if step.given and step.changes]
    if not steps:
        return f"This settles {count(plan.settled, 'doubt')} of {name}. No figure changes."
    parts = []
    if added := [step for step in steps if step.is_added]:
        nodes = added[0].result.nodes.reset_index()
        banks = len(nodes) - len(schema.outside_names(nodes))
        size = f", with {count(banks, 'bank')}" if len(added) == 1 else ""
        parts.append(f"adds {listed([step.result.label for step in added], 4)} to {name}{size}")
    if corrected := [step for step in steps if not step.is_added]:
        labels = listed([step.result.label for step in corrected], 4)
        parts.append(f"{_differences(corrected)} {labels} of {name}")
    sentence = f"This {', and '.join(parts)}."
    if stale := [step.result.label for step in steps if _carried(step.result)]:
        sentence += f" What the files lack for {listed(stale, 4)} is carried forward, as stale."
    if following := [step.result.label for step in plan.steps if not step.given]:
        return f"{sentence} What is carried into {listed(following, 4)} follows."
    return f"{sentence} No other period changes."


def _differences(steps: list[Step]) -> str:
    """As in "corrects 2 claims and the capital of 1 bank and removes 3 claims in"."""
    changed = new = removed = banks = 0
    for step in steps:
        if old := step.renamed or step.stored:
            was, now = (x.links.groupby(CLAIM)["amount"].sum() for x in (old, step.result))
            both = was.index.intersection(now.index)
            changed += _differing(was[both], now[both])
            new += len(now) - len(both)
            removed += len(was) - len(both)
            banks += _differing(old.capital, step.result.capital)
    figures = [count(changed, "claim")] if changed else []
    if banks:
        figures.append(f"the capital of {count(banks, 'bank')}")
    parts = [f"corrects {listed(figures)}"] if figures else []
    if new:
        parts.append(f"adds {count(new, 'new claim')}")
    if removed:
        parts.append(f"removes {count(removed, 'claim')}")
    return f"{listed(parts)} in" if parts else "corrects"


def _differing(old: pd.Series, new: pd.Series) -> int:
    old, new = old.align(new)
    return int((~((new - old).abs() <= 1e-12 * old.abs())).sum())


def _row(step: Step) -> tuple[str, str, float, float, float, float]:
    change = "Added" if step.is_added else "Replaced"
    if step.given is None:
        change = "Follows the correction"
    elif not step.changes:
        change = "Unchanged"
    if carried := _carried(step.result):
        change += f"; missing {carried} carried forward"
    claims, capital = _totals(step.before if step.is_added else step.stored)
    new_claims, new_capital = _totals(step.result)
    return step.result.label, change, claims, new_claims, capital, new_capital


def _carried(period: Period) -> str:
    halves = {"claims": period.has_stale_links, "capital": period.has_stale_capital}
    return " and ".join(half for half, is_stale in halves.items() if is_stale)


def _totals(period: Period | None) -> tuple[float, float]:
    if period is None:
        return math.nan, math.nan
    return period.links["amount"].sum(), period.capital.sum(min_count=1)
