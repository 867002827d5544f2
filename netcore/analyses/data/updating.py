"""What will adding or correcting these periods change?"""

import math

import pandas as pd

from netcore.analyses.answer import MONEY, Answer, Column, Table
from netcore.dataset import Dataset, Finding
from netcore.errors import listed
from netcore.io.exposures.importer import Imported
from netcore.io.updates.period import Period
from netcore.io.updates.plan import Plan, Step, Update
from netcore.parameters import Choice
from netcore.provenance import Provenance
from netcore.store import updating
from netcore.words import count

SCOPE = Choice(
    "scope",
    "The files stand for",
    "auto",
    "For an update. Links of at most half a stored period's lenders are taken as theirs alone.",
    options={
        "auto": "Work it out",
        "whole": "The whole period",
        "part": "Only their own banks",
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
    parts = []
    if added := [step for step in steps if step.is_added]:
        size = f", with {count(len(added[0].result.nodes), 'bank')}" if len(added) == 1 else ""
        parts.append(f"adds {listed([step.result.label for step in added], 4)} to {name}{size}")
    if corrected := [step for step in steps if not step.is_added]:
        what = _differences(corrected[0]) if len(corrected) == 1 else ""
        parts.append(f"corrects {what}{listed([x.result.label for x in corrected], 4)} of {name}")
    sentence = f"This {', and '.join(parts)}."
    if stale := [step.result.label for step in steps if _carried(step.result)]:
        sentence += f" What the files lack for {listed(stale, 4)} is carried forward, as stale."
    if following := [step.result.label for step in plan.steps if not step.given]:
        return f"{sentence} What is carried into {listed(following, 4)} follows."
    return f"{sentence} No other period changes."


def _differences(step: Step) -> str:
    """As in "2 claims and the capital of 1 bank in "."""
    old = step.renamed or step.stored
    if old is None:
        return ""
    keys = ["lender", "borrower", "layer"]
    claims = _differing(*(x.links.groupby(keys)["amount"].sum() for x in (old, step.result)))
    banks = _differing(old.capital, step.result.capital)
    parts = [count(claims, "claim")] if claims else []
    if banks:
        parts.append(f"the capital of {count(banks, 'bank')}")
    return f"{' and '.join(parts)} in " if parts else ""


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
        change += f"; {carried} carried forward"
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
