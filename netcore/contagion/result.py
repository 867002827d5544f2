"""The one result that every contagion model returns."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np
import pandas as pd

from netcore.contagion.kernel import SURVIVED, blocks, known_capital, on_each_block
from netcore.errors import InputError, listed
from netcore.network import Network
from netcore.progress import Progress, silent
from netcore.provenance import Provenance

Triggers = str | Iterable[str] | None
NO_TRIGGER = "(no trigger)"
_KEPT_CELLS = 1 << 21
_MOST_CELLS = 25_000_000


class Model(Protocol):
    provenance: Provenance

    @property
    def notes(self) -> tuple[str, ...]: ...

    def solve(self, start: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """From boolean rows of triggers, each node's round of failure and its final loss."""


@dataclass(frozen=True, eq=False, repr=False)
class Contagion:
    """Who failed and when, in one scenario or with every node as the trigger in turn."""

    network: Network
    _model: Model
    _scenarios: tuple[tuple[int, ...], ...]
    _each_in_turn: bool
    _rounds: np.ndarray
    _losses: np.ndarray | None

    def __repr__(self) -> str:
        return f"<Contagion of {len(self._scenarios)} scenarios: {self.provenance.line}>"

    @property
    def provenance(self) -> Provenance:
        return self._model.provenance

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader must know about gaps in the capital figures."""
        return self._model.notes

    @property
    def summary(self) -> pd.DataFrame:
        """A row for each scenario. Hazard is empty unless every node was the trigger in turn."""
        return self._summary.copy(deep=False)

    @property
    def impairment(self) -> pd.DataFrame:
        """Final loss in percent of capital, 100 for the failed; triggers by nodes."""
        return self.impairment_of(None)

    @property
    def failed_round(self) -> pd.DataFrame:
        """Triggers by nodes: 0 for a trigger, and NaN for a survivor."""
        return self.rounds_of(None)

    def rounds_of(self, triggers: Sequence[str] | None) -> pd.DataFrame:
        """Chosen rows of `failed_round`."""
        rows = self._rows(triggers)
        return self._frame(np.where(self._rounds[rows] < 0, np.nan, self._rounds[rows]), rows)

    def impairment_of(self, triggers: Sequence[str] | None) -> pd.DataFrame:
        """Chosen rows of `impairment`, which for a large network is too big to hold whole."""
        rows = self._rows(triggers)
        if len(rows) * len(self.network) > _MOST_CELLS:
            raise InputError(f"The table would have over {_MOST_CELLS:,} cells: choose a trigger.")
        parts = [percent for _, percent in self._impaired(rows)]
        return self._frame(parts[0] if len(parts) == 1 else np.vstack(parts), rows)

    def impairment_table(self) -> pd.DataFrame:
        """`impairment` and `failed_round` with a row for each trigger and node."""
        percent, rounds = self.impairment, self._rounds.ravel()
        return pd.DataFrame(
            {
                "loss_pct": percent.to_numpy().ravel(),
                "failed_round": pd.arrays.IntegerArray(rounds.astype(np.int32), rounds < 0),
            },
            index=pd.MultiIndex.from_product([percent.index, percent.columns]),
        ).reset_index()

    def outcome(self, trigger: str | None = None) -> pd.DataFrame:
        """Each node's capital, final loss and round of failure in one scenario."""
        return (
            self._outcome(self._row(trigger))
            if self._each_in_turn or trigger
            else self._only_outcome
        ).copy(deep=False)

    @cached_property
    def _only_outcome(self) -> pd.DataFrame:
        return self._outcome(0)

    def _outcome(self, row: int) -> pd.DataFrame:
        rows = np.array([row])
        rounds, loss = self._rounds[rows], self._losses_of(rows)
        columns = {
            "name": self.network.names,
            "capital": self.network.capital,
            "loss": loss[0],
            "loss_pct": self._percent(loss, rounds)[0],
            "failed_round": np.where(rounds[0] < 0, np.nan, rounds[0]),
        }
        return pd.DataFrame(columns, index=self.network.nodes.index)

    def path(self, trigger: str | None = None) -> list[list[str]]:
        """The ids that fail in round 1, in round 2, and so on."""
        rounds, ids = self._rounds[self._row(trigger)], self.network.ids
        later = range(1, rounds.max() + 1)
        return [[ids[i] for i in np.flatnonzero(rounds == number)] for number in later]

    @property
    def damage(self) -> pd.DataFrame:
        """Measures that tell scenarios apart even where nobody fails.

        `capital_lost_pct` is the share of all capital that nodes other than the triggers lose.
        `distress_pct` weights their impairment by size, as DebtRank does. `mean_loss_pct` is the
        node's own average impairment when others are the trigger.
        """
        return self._damage.copy(deep=False)

    @cached_property
    def _labels(self) -> pd.Index:
        ids = self.network.ids
        labels = ("+".join(ids[i] for i in scenario) or NO_TRIGGER for scenario in self._scenarios)
        return self.network.nodes.index if self._each_in_turn else pd.Index(labels, name="id")

    @cached_property
    def _summary(self) -> pd.DataFrame:
        size, shares = len(self.network), _shares(known_capital(self.network))
        capital, induced, hazard = [], [], np.zeros(size, dtype=int)
        for rows in blocks(*self._rounds.shape):
            rounds = self._rounds[rows]
            capital.append(np.einsum("sj,j->s", rounds > SURVIVED, shares))
            later = (rounds > 0).view(np.uint8)
            induced.append(later.sum(axis=1, dtype=np.int32))
            hazard += later.sum(axis=0, dtype=np.int32)
        columns = {
            "failed_capital_pct": np.round(100 * np.concatenate(capital), 12),
            "induced_failures": np.concatenate(induced).astype(int),
            "rounds": self._rounds.max(axis=1).clip(0).astype(int),
            "absolute_hazard": hazard if self._each_in_turn else np.nan,
            "hazard_rate_pct": 100 * hazard / max(size - 1, 1) if self._each_in_turn else np.nan,
        }
        return pd.DataFrame(columns, index=self._labels)

    @cached_property
    def _damage(self) -> pd.DataFrame:
        network = self.network
        weights = np.column_stack([_shares(known_capital(network)), _shares(sizes(network))])
        lost, suffered = [], np.zeros(len(network))
        for rows, percent in self._impaired(self._rows(None)):
            own = marked([self._scenarios[row] for row in rows], len(network))
            others = np.where(own, 0, np.nan_to_num(percent))
            lost.append(others @ weights)
            suffered += others.sum(axis=0)
        mean = np.where(np.isnan(network.capital), np.nan, suffered / max(len(network) - 1, 1))
        table = pd.DataFrame(np.vstack(lost), self._labels, ["capital_lost_pct", "distress_pct"])
        return table.assign(mean_loss_pct=mean if self._each_in_turn else np.nan)

    def _row(self, trigger: str | None) -> int:
        if self._each_in_turn:
            if trigger is None:
                raise InputError("This result holds every trigger: name one.")
            return self.network.position(trigger)
        own = (None, self._labels[0])
        if trigger not in own and (self.network.position(str(trigger)),) != self._scenarios[0]:
            raise InputError(f"This result holds only the scenario '{self._labels[0]}'.")
        return 0

    def _rows(self, triggers: Sequence[str] | None) -> np.ndarray:
        if triggers is None:
            return np.arange(len(self._scenarios))
        return np.array([self._row(trigger) for trigger in triggers], dtype=np.intp)

    def _frame(self, values: np.ndarray, rows: np.ndarray) -> pd.DataFrame:
        index = self._labels[rows].rename("trigger")
        return pd.DataFrame(values, index, self.network.nodes.index, copy=False)

    def _losses_of(self, rows: np.ndarray) -> np.ndarray:
        if self._losses is not None:
            return self._losses[rows]
        return self._model.solve(marked([self._scenarios[r] for r in rows], len(self.network)))[1]

    def _impaired(self, rows: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        for block in blocks(len(rows), len(self.network)):
            some = rows[block]
            loss = self._losses_of(some)
            yield some, self._percent(loss, self._rounds[some], out=loss)

    def _percent(
        self, loss: np.ndarray, rounds: np.ndarray, out: np.ndarray | None = None
    ) -> np.ndarray:
        # A survivor with no capital has lost nothing; unknown capital stays NaN.
        capital = np.where(self.network.capital <= 0, np.inf, self.network.capital)
        percent = np.multiply(loss, 100 / capital, out=out)
        np.minimum(percent, 100, out=percent)
        np.putmask(percent, rounds > SURVIVED, 100)
        return percent


def run(
    network: Network, model: Model, triggers: Triggers, progress: Progress = silent
) -> Contagion:
    """Solve one scenario or, with no `triggers` given, every node's in turn."""
    size = len(network)
    scenarios: tuple[tuple[int, ...], ...] = (
        tuple((i,) for i in range(size)) if triggers is None else (together(network, triggers),)
    )
    rounds = np.empty((len(scenarios), size), dtype=np.int16)
    # A large result keeps only the rounds, and solves again for the losses it is asked for.
    losses = np.empty(rounds.shape) if rounds.size <= _KEPT_CELLS else None

    def solve(rows: slice) -> int:
        rounds[rows], loss = model.solve(marked(scenarios[rows], size))
        if losses is not None:
            losses[rows] = loss
        return rows.stop

    for done in on_each_block(solve, *rounds.shape):
        progress(done / len(scenarios), "Failing each node in turn")
    return Contagion(network, model, scenarios, triggers is None, rounds, losses)


def together(network: Network, triggers: str | Iterable[str]) -> tuple[int, ...]:
    """The positions of triggers that fail in one scenario."""
    ids = [triggers] if isinstance(triggers, str) else triggers
    return tuple(sorted(set(network.positions(ids).tolist())))


def marked(scenarios: Sequence[Sequence[int]], size: int) -> np.ndarray:
    """A boolean row for each scenario, true at its triggers."""
    start = np.zeros((len(scenarios), size), dtype=bool)
    rows = [row for row, scenario in enumerate(scenarios) for _ in scenario]
    start[rows, [node for scenario in scenarios for node in scenario]] = True
    return start


def sizes(network: Network) -> np.ndarray:
    """Total assets where every node has them, else capital."""
    assets = network.column("total_assets")
    return known_capital(network) if np.isnan(assets).any() else assets.clip(0)


def capital_notes(
    network: Network, if_none: str = "it counts as zero, so they fail at their first loss"
) -> tuple[str, ...]:
    ids, capital = network.nodes.index, network.capital
    notes = []
    if np.isnan(capital).any():
        notes.append(
            f"Capital is unknown for {listed(ids[np.isnan(capital)], 6)}: they can be triggers, "
            "but never fail, and their capital is in no total."
        )
    if (capital <= 0).any():
        notes.append(f"Capital is zero or negative for {listed(ids[capital <= 0], 6)}: {if_none}.")
    return tuple(notes)


def _shares(weights: np.ndarray) -> np.ndarray:
    return weights / weights.sum() if weights.sum() > 0 else np.full(len(weights), np.nan)
