"""What a scenario comes to, in measures that mean the same in every model."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from netcore.analyses.answer import Column
from netcore.analyses.scenarios.rerunning import Rerun
from netcore.errors import listed
from netcore.words import percent

MEASURES = {
    "triggers_failed": Column("Made to fail first", digits=0),
    "fail_with_no_trigger": Column("Fail with no trigger", digits=0),
    "induced_failures": Column("Brought down", digits=0),
    "failures": Column("Fail in all", digits=0),
    "capital_of_failed_pct": Column("Their capital", "% of all", 1),
    "rounds": Column("Rounds", digits=0),
}


@dataclass(frozen=True, eq=False)
class Outcome:
    """`rows` are by id, after any remedy. If each fails in turn, they are the worst one's."""

    rows: pd.DataFrame
    triggers: str

    @property
    def measures(self) -> dict[str, float]:
        rows = self.rows
        failed = rows["failed_round"].notna()
        followed = rows["failed_round"] > 0
        capital = rows["capital"].clip(lower=0)
        total = capital.sum()
        return {
            "triggers_failed": (failed & ~followed & ~rows["fails_anyway"]).sum(),
            "fail_with_no_trigger": rows["fails_anyway"].sum(),
            "induced_failures": followed.sum(),
            "failures": failed.sum(),
            "capital_of_failed_pct": 100 * capital[failed].sum() / total if total else np.nan,
            "rounds": rows["failed_round"].fillna(0).max(),
        }

    @property
    def fallen(self) -> int:
        """The failures that the scenario finds, and does not assume."""
        measures = self.measures
        return int(measures["fail_with_no_trigger"] + measures["induced_failures"])

    def fates(self) -> pd.Series:
        rows = self.rows
        columns = zip(rows["fails_anyway"], rows["failed_round"], rows["loss_pct"], strict=True)
        return pd.Series([_fate(*cells) for cells in columns], index=rows.index)


def outcome_of(run: Rerun) -> Outcome | None:
    """None if it could not be run."""
    result = run.result
    if result is None:
        return None
    labels = result.network.labels
    if not run.scenario.is_each_in_turn:
        return Outcome(
            result.outcome(), listed(map(labels.get, run.scenario.triggers), 3) or "None"
        )
    worst, rows = run.in_turn.worst
    return Outcome(rows, f"Worst: {labels[worst]}")


def _fate(fails_anyway: bool, failed_round: float, loss_pct: float) -> str:
    if fails_anyway:
        return "Fails with no trigger"
    if failed_round == 0:
        return "Fails first"
    if failed_round > 0:
        return f"Fails in round {failed_round:.0f}"
    if np.isnan(loss_pct):
        return "Not measured"
    if loss_pct == 0:
        return "No loss"
    return f"{'Loses' if loss_pct > 0 else 'Gains'} {percent(abs(loss_pct))}"
