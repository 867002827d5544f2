"""New periods for a stored dataset."""

from collections.abc import Sequence

import pandas as pd

from netcore import schema
from netcore.dataset import Dataset, Finding
from netcore.errors import InputError, listed
from netcore.io import kept
from netcore.io.choices import Chosen
from netcore.io.exposures.quality import check_dataset
from netcore.io.report import Report
from netcore.periods import UNDATED
from netcore.provenance import least_sure
from netcore.store import writing
from netcore.store.rescaling import in_unit_of
from netcore.store.versions import State


def extend(name: str, more: Dataset, who: str = "", choices: Sequence[Chosen] = ()) -> None:
    def change(state: State) -> writing.Amendment:
        action = f"extended by {listed(more.periods, 4)}"
        return writing.Amendment(extended(state.load(), more), action, choices)

    writing.amend(name, change, who)


def extended(old: Dataset, new: Dataset) -> Dataset:
    """Both as one dataset, with its quality report worked out again."""
    if UNDATED in (*old.periods, *new.periods):
        raise InputError(
            "To extend a dataset, both it and the new data need periods. Add a period column, or "
            "set “Period” (--period)."
        )
    if both := [period for period in new.periods if period in old.periods]:
        raise InputError(f"'{old.name}' already has {listed(both, 4)}. Nothing was changed.")
    new = in_unit_of(old, new)
    # Figures with no period belong to their own periods, and must not leak into the others.
    first = old.dated()
    second = new.dated()
    exposures = pd.concat([first.exposures, second.exposures])
    nodes = pd.concat([first.nodes, second.nodes])
    if len(exposures) > schema.MOST_EXPOSURES or nodes["id"].nunique() > schema.MOST_NODES:
        raise InputError("Together they pass the limit of 10,000 nodes and 5 million exposures.")
    joined = old.changed(
        exposures=exposures,
        nodes=nodes,
        transfers=pd.concat([first.transfers, second.transfers]),
        source=_both(old.source, new.source),
        quality=least_sure(old.quality, new.quality),
    )
    report = Report()
    earlier = [finding for finding in old.findings if finding.kind != kept.KIND]
    report.findings = [f for f in dict.fromkeys((*earlier, *new.findings)) if not _is_redone(f)]
    if arrivals := sorted(set(new.network(new.periods[0]).ids) - set(old.network().ids)):
        report.add(
            "unmatched ids",
            f"New in {new.periods[0]}: {listed(arrivals, 6)}.",
            "Kept as new nodes.",
            len(arrivals),
        )
    check_dataset(joined, report)
    return joined.changed(findings=tuple(report.findings))


def _is_redone(finding: Finding) -> bool:
    """What is said of capital in the data is worked out again; which measure was read is not."""
    is_of_the_data = finding.message.startswith(("Capital is", "No capital"))
    return finding.kind == "minimum" or (finding.kind.startswith("capital") and is_of_the_data)


def _both(first: str, second: str) -> str:
    return first if second in first else "; ".join(filter(None, [first, second]))
