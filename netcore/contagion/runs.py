"""A model's scenarios, solved a block at a time, and what is kept of them."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from netcore.contagion.kernel import SURVIVED, on_each_block
from netcore.contagion.measures import Columns, Counts, Harm, Measure, Measures, failed_rounds
from netcore.contagion.model import Baseline, Model
from netcore.contagion.scenarios import marked
from netcore.network import Network
from netcore.progress import Progress, silent

T = TypeVar("T")
_KEPT_CELLS = 1 << 21
_IN_TURN = "Failing each node in turn"


class Solved(NamedTuple):
    """Scenarios by nodes: the round of failure, and the final loss."""

    rounds: np.ndarray
    loss: np.ndarray


class Runs:
    """Solves every scenario, given as the positions of its triggers.

    Up to about 1,400 banks it keeps what becomes of every node in each. Past that it keeps only
    the totals, and solves again for the rows that it is asked for, so that its memory grows with
    the banks and not with their square. The failures of `uncounted` nodes count only as triggers.
    """

    def __init__(
        self,
        network: Network,
        model: Model,
        scenarios: Sequence[tuple[int, ...]],
        progress: Progress = silent,
        uncounted: Sequence[int] = (),
    ) -> None:
        self.network = network
        self.model = model
        self.scenarios = scenarios
        self.has_trigger = any(scenarios)
        self._size = len(network)
        self._uncounted = list(uncounted)
        # Settled once, before the threads share it. The run with no trigger starts from nothing.
        alone = model.baseline
        self.before = alone if self.has_trigger else Baseline.calm(self._size)
        self.measures = Measures(network, self.before, model.wipes_out)
        self._counts: list[Counts] = []
        self._harm: list[Harm] = []
        self._kept: Solved | None = None
        self._latest: tuple[list[int], Solved] | None = None
        self._solve_all(progress)

    def summary(self, each_in_turn: bool) -> Columns:
        return self.measures.summary(self._counts, each_in_turn)

    def damage(self, each_in_turn: bool) -> Columns:
        at_end = self._harm or list(self._on_each_block(self._harm_at_end))
        first_round = np.concatenate(list(self._on_each_block(self._lost_at_first)))
        return self.measures.damage(at_end, first_round, each_in_turn)

    @cached_property
    def every_row(self) -> np.ndarray:
        return np.arange(len(self.scenarios))

    def table(self, rows: np.ndarray, measure: Measure) -> np.ndarray:
        """These scenarios by the nodes, as the `measure` has them."""
        if self._kept is not None:
            return measure(*self.solved(rows))
        table = np.empty((len(rows), self._size))

        def fill(block: slice) -> None:
            table[block] = measure(*self.solved(rows[block]))

        list(on_each_block(fill, *table.shape))
        return table

    def outcome(self, row: int) -> dict[str, np.ndarray]:
        """The columns of `Contagion.outcome`, but for the names."""
        (rounds,), (loss,) = self.solved(np.array([row]))
        causes = np.where(rounds == 0, "trigger", self.model.causes(rounds))
        if self.before.failed.any():
            causes = np.where(self.before.failed, self.model.causes(self.before.rounds), causes)
        return {
            "capital": self.network.capital,
            "loss": loss,
            "loss_pct": self.measures.percent_lost(rounds, loss),
            "failed_round": failed_rounds(rounds, loss),
            "added_loss_pct": self.measures.percent_added(rounds, loss),
            "fails_anyway": self.model.baseline.failed,
            "cause": causes,
        }

    def solved(self, rows: np.ndarray) -> Solved:
        """Not to be written to. Several tables in turn often ask for the same rows."""
        if self._kept is not None:
            return Solved(_rows_of(self._kept.rounds, rows), _rows_of(self._kept.loss, rows))
        latest = self._latest
        if latest is None or latest[0] != rows.tolist():
            latest = (rows.tolist(), self._solve(self._start(rows)))
            self._latest = latest
        return latest[1]

    def _solve_all(self, progress: Progress) -> None:
        keeps_all = len(self.scenarios) * self._size <= _KEPT_CELLS

        def solve(rows: np.ndarray) -> tuple[Counts, Solved | Harm]:
            start = self._start(rows)
            solved = self._solve(start)
            counts = self.measures.counts(start, solved.rounds)
            if keeps_all:
                return counts, solved
            return counts, self.measures.harm(start, solved.loss, solved.rounds > SURVIVED)

        done = 0
        blocks = []
        progress(0.0, _IN_TURN)  # the first block of a large network can take many seconds
        for counts, kept in self._on_each_block(solve):
            self._counts.append(counts)
            if isinstance(kept, Harm):
                self._harm.append(kept)
            else:
                blocks.append(kept)
            done += len(counts.induced)
            progress(done / len(self.scenarios), _IN_TURN)
        if blocks:
            self._kept = _joined(blocks)

    def _solve(self, start: np.ndarray) -> Solved:
        if self.has_trigger:
            rounds, loss = self.model.solve(start)
        else:
            rounds = self.model.baseline.rounds[None].copy()
            loss = self.model.baseline.loss[None]
        if self._uncounted:
            theirs = rounds[:, self._uncounted]
            rounds[:, self._uncounted] = np.where(theirs > 0, SURVIVED, theirs)
        return Solved(rounds, loss)

    def _harm_at_end(self, rows: np.ndarray) -> Harm:
        rounds, loss = self.solved(rows)
        return self.measures.harm(self._start(rows), loss, rounds > SURVIVED)

    def _lost_at_first(self, rows: np.ndarray) -> np.ndarray:
        if not self.has_trigger:
            return np.full(len(rows), np.nan)
        start = self._start(rows)
        loss = self.model.first_losses(start)
        return self.measures.harm(start, loss, start | self.before.failed).capital_lost

    def _start(self, rows: np.ndarray) -> np.ndarray:
        return marked([self.scenarios[row] for row in rows.tolist()], self._size)

    def _on_each_block(self, work: Callable[[np.ndarray], T]) -> Iterator[T]:
        rows = self.every_row
        return on_each_block(lambda block: work(rows[block]), len(rows), self._size)


def _joined(blocks: Sequence[Solved]) -> Solved:
    """With no copy, where there is only one."""
    if len(blocks) == 1:
        return blocks[0]
    rounds, losses = zip(*blocks, strict=True)
    return Solved(np.concatenate(rounds), np.concatenate(losses))


def _rows_of(table: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """With no copy, where the rows follow one another."""
    if len(rows) and (np.diff(rows) == 1).all():
        return table[rows[0] : rows[-1] + 1]
    return table[rows]
