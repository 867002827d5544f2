"""Each bank as the trigger in turn, and the parts of that which pages draw.

A large result holds no table of all pairs, and solves again for any row that it is asked for. So
the job that makes it also makes these parts, and a page only reads them.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import AllPairs
from netcore.analyses.question import Question
from netcore.analyses.scenario_words import has_baseline
from netcore.contagion.books import Settings
from netcore.contagion.cascade import model_of
from netcore.contagion.result import Contagion, damage_columns, run, summary_columns
from netcore.contagion.shock import Shock
from netcore.contagion.stress import stress_all
from netcore.hashing import content_hash
from netcore.network import Network
from netcore.progress import Progress, silent

_ADDED = ("capital_lost_pct", "first_round_pct", "amplification", "mean_loss_pct")
MOST_SIDE = 30


@dataclass(frozen=True, eq=False)
class InTurn:
    """`rests_on` is all that the `result` was worked from."""

    result: Contagion
    rests_on: tuple[object, ...]

    @property
    def content_hash(self) -> str:
        return content_hash(self.rests_on)

    def all_pairs(self, function: Callable[["InTurn"], pd.DataFrame]) -> AllPairs:
        """A table of every trigger and every node, for which each may be solved again."""
        network = self.result.network
        seconds = costs.cascades(network) + costs.rows(len(network) ** 2)
        return AllPairs(function, (self,), seconds)

    @cached_property
    def worst_losses(self) -> pd.DataFrame:
        """`added_pct` for the worst triggers, and those that they hit hardest. All, if few."""
        result = self.result
        if len(result.network) <= MOST_SIDE:
            return _without_own(added_pct(result, None))
        percent = _without_own(added_pct(result, self._order[:MOST_SIDE].tolist()))
        return percent[percent.sum().nlargest(MOST_SIDE).index]

    @cached_property
    def worst_fates(self) -> pd.DataFrame:
        """For the same cells: "illiquid", or else "fails" if it follows the trigger, or ""."""
        result = self.result
        cells = self.worst_losses
        follows = (result.rounds_of(cells.index.tolist())[cells.columns] > 0).to_numpy()
        fates = np.where(follows, "fails", "")
        if result.applied:
            causes = [result.outcome(x).loc[cells.columns, "cause"] for x in cells.index]
            fates = np.where(follows & (np.array(causes) == "illiquid"), "illiquid", fates)
        return pd.DataFrame(fates, cells.index, cells.columns)

    @cached_property
    def worst(self) -> tuple[str, pd.DataFrame]:
        """The first trigger of the rankings, and its outcome."""
        trigger = str(self._order[0])
        return trigger, self.result.outcome(trigger)

    def made_in_full(self) -> "InTurn":
        with_tables(self.result)
        if len(self._order):
            _ = self.worst_fates, self.worst
        return self

    @cached_property
    def _order(self) -> pd.Index:
        return ranked(self.result).index


def in_turn(question: Question, network: Network, model: Shock | Settings) -> InTurn:
    """Under the cascade, or one of the richer models."""
    estimate = costs.cascades if isinstance(model, Shock) else costs.stresses
    slow = costs.is_slow(estimate(network))
    work = _in_full if slow and question.uses_jobs else _solved
    return question.compute(work, network, model, slow=slow)


def _solved(network: Network, model: Shock | Settings, progress: Progress = silent) -> InTurn:
    if isinstance(model, Shock):
        return InTurn(run(network, model_of(network, model), None, progress), (network, model))
    return InTurn(stress_all(network, model, progress), (network, model))


def _in_full(network: Network, model: Shock | Settings, progress: Progress = silent) -> InTurn:
    return _solved(network, model, progress).made_in_full()


def with_tables(result: Contagion) -> Contagion:
    """A result makes its tables and notes when they are first read. In a job, that must be now."""
    _ = result.summary, result.damage, result.notes
    return result


def with_added_loss(result: Contagion) -> pd.DataFrame:
    return pd.DataFrame(_figures(result), index=result.summary.index)


def _figures(result: Contagion) -> dict[str, Any]:
    """As arrays, since each step of a slider ranks them, and changing a table is slow."""
    damage = damage_columns(result)
    return summary_columns(result) | {name: damage[name] for name in _ADDED}


def ranked(result: Contagion) -> pd.DataFrame:
    """Each bank in turn, with names, by the failures that it adds and then by the losses."""
    network = result.network
    columns = _figures(result)
    gone = set(result.fails_anyway)
    anyway = np.array([node in gone for node in network.ids], dtype=bool)
    if anyway[~network.is_outside].any():
        columns["fails_anyway"] = np.where(anyway, "yes", "no")
    # Rounded, so that a difference in the last digits breaks no tie.
    lost = columns["capital_lost_pct"].round(9)
    failed_capital = np.asarray(columns["failed_capital_pct"])
    order = np.lexsort((-failed_capital, anyway, -lost, -np.asarray(columns["induced_failures"])))
    order = order[~network.is_outside[order]]
    labels = list(network.labels.values())
    rows = {name: values[order] for name, values in columns.items()}
    return pd.DataFrame({"name": [labels[row] for row in order], **rows}, network.index[order])


def added_pct(result: Contagion, triggers: list[str] | None) -> pd.DataFrame:
    """The added loss, with 100 for a failure that would not have happened anyway."""
    if not has_baseline(result):
        return result.impairment_of(triggers)
    percent = result.added_loss_of(triggers)
    failed = result.rounds_of(triggers).notna().to_numpy()
    return percent.mask(failed & ~percent.columns.isin(result.fails_anyway), 100)


def _without_own(percent: pd.DataFrame) -> pd.DataFrame:
    """A trigger's own cell is left empty."""
    return percent.mask(percent.index.to_numpy()[:, None] == percent.columns.to_numpy())
