"""The one result that every contagion model returns."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np
import pandas as pd

from netcore.contagion import measures
from netcore.contagion.inputs import split_inputs
from netcore.contagion.kernel import SURVIVED, blocks, known_capital, on_each_block
from netcore.contagion.measures import AddedLoss, percent_lost
from netcore.contagion.model import Baseline, Model, ignored_notes
from netcore.contagion.scenarios import NO_TRIGGER, Triggers, marked, together
from netcore.errors import InputError
from netcore.network import Network
from netcore.notebook import html_summary
from netcore.progress import Progress, silent
from netcore.provenance import Provenance
from netcore.schema import MOST_NODES

_KEPT_CELLS = 1 << 21
_MOST_CELLS = 25_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Contagion:
    """Who failed and when, in one scenario or with every node as the trigger in turn.

    `cascade`, `stress` and `what_if` return one. It counts only what the triggers add to the
    `baseline`, the run with no trigger, and counts rounds from the end of that.

    Attributes
    ----------
    network : Network
        The network as the model saw it, with any figures that it had to assume.

    Examples
    --------
    B has lent 10 to A, and C has lent 2 to B.

    >>> from netcore import Network, cascade
    >>> chain = Network.from_matrix([[0, 0, 0], [10, 0, 0], [0, 2, 0]], "ABC", capital=[5, 7, 8])
    >>> result = cascade(chain)
    >>> result.summary["failed_capital_pct"].to_dict()
    {'A': 60.0, 'B': 35.0, 'C': 40.0}
    >>> result.impairment.loc["A"].to_dict()
    {'A': 100.0, 'B': 100.0, 'C': 25.0}
    >>> result.failed_round.loc["A"].to_dict()
    {'A': 0.0, 'B': 1.0, 'C': nan}
    >>> result.damage["capital_lost_pct"].round(1).to_dict()
    {'A': 45.0, 'B': 10.0, 'C': 0.0}
    >>> result.notes
    ()
    """

    network: Network
    _model: Model
    _scenarios: tuple[tuple[int, ...], ...]
    _each_in_turn: bool
    _rounds: np.ndarray
    _losses: np.ndarray | None

    def __repr__(self) -> str:
        return f"<Contagion of {len(self._scenarios)} scenarios: {self.provenance.line}>"

    def _repr_html_(self) -> str:
        if self._each_in_turn:
            title = "Contagion, with each node as the trigger in turn"
            return html_summary(title, self.provenance, self.summary, self.notes)
        title = f"Contagion from {self._labels[0]}"
        worst_first = self.outcome().sort_values(
            ["failed_round", "loss_pct"], ascending=[True, False]
        )
        return html_summary(title, self.provenance, worst_first, self.notes)

    @property
    def provenance(self) -> Provenance:
        """Where the figures came from, and all that the model assumed."""
        return self._model.provenance

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader must know about gaps in the figures, as sentences."""
        return (*self._model.notes, *ignored_notes(self.network, self._model.uses))

    @cached_property
    def applied(self) -> tuple[str, ...]:
        """Which of a supervisor's inputs the model used, in words. `notes` has those it ignored."""
        applied, _ = split_inputs(self.network, self._model.uses)
        return tuple(applied)

    @property
    def has_common_shock(self) -> bool:
        """Whether the model itself takes a loss from everyone, besides any scenario's."""
        return self._model.has_own_shock

    @cached_property
    def baseline(self) -> "Contagion":
        """The run with no trigger: who fails, and who loses what, under the scenario alone."""
        return run(self.network, self._model, ())

    @property
    def fails_anyway(self) -> tuple[str, ...]:
        """The ids that fail with no trigger. As triggers, they add nothing."""
        return tuple(self.network.nodes.index[self._model.baseline.failed])

    @property
    def summary(self) -> pd.DataFrame:
        """A row for each scenario, as in Espinosa-Vega and Solé's Tables 1 and 3.

        `failed_capital_pct` is the failed nodes' share of all capital, the triggers' included
        and the baseline's failures left out. `induced_failures` counts the others that they add,
        and `rounds` the rounds in which any did.
        `absolute_hazard` is how many other triggers fail this node, and `hazard_rate_pct` is that
        over N − 1, where outside names count in neither. Both are empty unless every node was the
        trigger in turn.
        """
        return self._summary.copy(deep=False)

    @property
    def impairment(self) -> pd.DataFrame:
        """Triggers by nodes: the final loss in percent of capital, and 100 for the failed.

        Raises
        ------
        InputError
            If the table would have over 25 million cells. Use `outcome` for one trigger.
        """
        return self.impairment_of(None)

    @property
    def failed_round(self) -> pd.DataFrame:
        """Triggers by nodes: the round of failure, and NaN for a survivor.

        It is 0 for a trigger, and for a node that had failed in the baseline.
        """
        return self.rounds_of(None)

    @property
    def damage(self) -> pd.DataFrame:
        """A row for each scenario, of measures that tell them apart even where nobody fails.

        A node's added loss is its loss, up to its capital, less its loss in the baseline.
        `capital_lost_pct` is the added loss of all but the triggers, as a share of all capital.
        `first_round_pct` is the same before any of them has failed, and `amplification` the rest
        over that. `distress_pct` weights each node's added loss of capital by its size, as
        DebtRank does. `mean_loss_pct` is the node's own, on average when others are the trigger.
        """
        return self._damage.copy(deep=False)

    def outcome(self, trigger: str | None = None) -> pd.DataFrame:
        """What becomes of each node in one scenario.

        Parameters
        ----------
        trigger : str, optional
            The scenario's trigger. Needed if every node was the trigger in turn.

        Returns
        -------
        pandas.DataFrame
            By id: `name`, `capital`, the final `loss`, `loss_pct` and `failed_round`; the part of
            its capital that the triggers cost it, `added_loss_pct`; whether it `fails_anyway`; and
            the `cause` of its failure: "trigger", "insolvent", "illiquid" or "insolvent and
            illiquid".

        Raises
        ------
        InputError
            If the result does not hold that scenario, or holds many and none is named.

        Examples
        --------
        >>> from netcore import Network, cascade
        >>> pair = Network.from_matrix([[0, 0], [2, 0]], "AB", capital=[5, 8])
        >>> cascade(pair).outcome("A").loc["B", ["loss", "loss_pct", "failed_round"]].to_dict()
        {'loss': 2.0, 'loss_pct': 25.0, 'failed_round': nan}
        """
        row = self._row(trigger)
        if self._each_in_turn:
            return self._outcome(row)
        return self._only_outcome.copy(deep=False)

    def path(self, trigger: str | None = None) -> list[list[str]]:
        """The order in which nodes follow the trigger.

        Parameters
        ----------
        trigger : str, optional
            The scenario's trigger. Needed if every node was the trigger in turn.

        Returns
        -------
        list of list of str
            The ids that fail in round 1, in round 2, and so on. Empty if nobody follows.

        Raises
        ------
        InputError
            If the result does not hold that scenario, or holds many and none is named.

        Examples
        --------
        >>> import netcore
        >>> netcore.cascade(netcore.load("imf-2007").network()).path("IT")
        [['FR'], ['BE', 'CH', 'DE'], ['AT', 'NL', 'SE']]
        """
        rounds = self._rounds[self._row(trigger)]
        ids = self.network.ids
        later_rounds = range(1, rounds.max() + 1)
        return [[ids[i] for i in np.flatnonzero(rounds == number)] for number in later_rounds]

    def rounds_of(self, triggers: Sequence[str] | None) -> pd.DataFrame:
        """Chosen rows of `failed_round`."""
        rows = self._rows(triggers)
        return self._frame(_blank_for_survivors(self._rounds[rows]), rows)

    def impairment_of(self, triggers: Sequence[str] | None) -> pd.DataFrame:
        """Chosen rows of `impairment`, which for a large network is too big to hold whole."""
        return self._in_percent(triggers, partial(percent_lost, self.network))

    def added_loss_of(self, triggers: Sequence[str] | None) -> pd.DataFrame:
        """Triggers by nodes: the loss that the trigger adds, in percent of the node's capital."""
        return self._in_percent(triggers, self._added_percent)

    def _in_percent(
        self,
        triggers: Sequence[str] | None,
        measure: Callable[[np.ndarray, np.ndarray], np.ndarray],
    ) -> pd.DataFrame:
        rows = self._rows(triggers)
        if len(rows) * len(self.network) > _MOST_CELLS:
            raise InputError(f"The table would have over {_MOST_CELLS:,} cells: choose a trigger.")
        parts = [measure(self._losses_of(some), self._rounds[some]) for some in self._blocks(rows)]
        whole = parts[0] if len(parts) == 1 else np.vstack(parts)
        return self._frame(whole, rows)

    def _added_percent(self, loss: np.ndarray, rounds: np.ndarray) -> np.ndarray:
        """A trigger loses all the capital that the baseline had left it."""
        percent = self._added.of(loss, rounds > SURVIVED)
        is_trigger = (rounds == 0) & ~self._before.failed
        return np.where(is_trigger, 100 - np.nan_to_num(self._added.in_baseline), percent)

    def impairment_table(self) -> pd.DataFrame:
        """`impairment`, `failed_round` and the added loss, with a row for each trigger and node."""
        percent = self.impairment
        rounds = self._rounds.ravel()
        columns = {
            "loss_pct": percent.to_numpy().ravel(),
            "failed_round": pd.arrays.IntegerArray(rounds.astype(np.int32), rounds == SURVIVED),
            "added_loss_pct": self.added_loss_of(None).to_numpy().ravel(),
        }
        pairs = pd.MultiIndex.from_product([percent.index, percent.columns])
        return pd.DataFrame(columns, index=pairs).reset_index()

    @cached_property
    def _only_outcome(self) -> pd.DataFrame:
        return self._outcome(0)

    def _outcome(self, row: int) -> pd.DataFrame:
        rounds = self._rounds[row]
        loss = self._losses_of(np.array([row]))[0]
        columns = {
            "name": self.network.names,
            "capital": self.network.capital,
            "loss": loss,
            "loss_pct": percent_lost(self.network, loss, rounds),
            "failed_round": _blank_for_survivors(rounds),
            "added_loss_pct": self._added_percent(loss, rounds),
            "fails_anyway": self._model.baseline.failed,
            "cause": self._causes(rounds),
        }
        return pd.DataFrame(columns, index=self.network.nodes.index)

    def _causes(self, rounds: np.ndarray) -> np.ndarray:
        causes = np.where(rounds == 0, "trigger", self._model.causes(rounds))
        if self._before.failed.any():
            causes = np.where(self._before.failed, self._model.causes(self._before.rounds), causes)
        return causes

    @cached_property
    def _before(self) -> Baseline:
        """What the triggers start from. The run with no trigger starts from nothing."""
        if self._scenarios == ((),):
            return Baseline.calm(len(self.network))
        return self._model.baseline

    @cached_property
    def _added(self) -> AddedLoss:
        return AddedLoss(self.network, self._before, self._model.wipes_out)

    @cached_property
    def _labels(self) -> pd.Index:
        if self._each_in_turn:
            return self.network.nodes.index
        triggers = [self.network.ids[i] for i in self._scenarios[0]]
        return pd.Index(["+".join(triggers) or NO_TRIGGER], name="id")

    @cached_property
    def _summary(self) -> pd.DataFrame:
        anyway = self._before.failed
        capital = known_capital(self.network) * anyway
        triggers_anyway = np.array([capital[list(nodes)].sum() for nodes in self._scenarios])
        columns, hazard = measures.failure_counts(
            self.network, self._rounds, anyway, triggers_anyway
        )
        columns |= measures.hazard_columns(self.network, hazard, self._each_in_turn)
        return pd.DataFrame(columns, index=self._labels)

    @cached_property
    def _damage(self) -> pd.DataFrame:
        rows = self._rows(None)
        size = len(self.network)
        parts = on_each_block(lambda block: self._added_losses(rows[block]), len(rows), size)
        columns = measures.damage_done(self.network, parts, self._each_in_turn)
        return pd.DataFrame(columns, index=self._labels)

    def _added_losses(self, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The marked triggers, and the added losses at the end and before anybody follows."""
        start = self._start(rows)
        at_end = self._added.of(self._losses_of(rows), self._rounds[rows] > SURVIVED)
        if self._scenarios == ((),):
            return start, at_end, np.full(start.shape, np.nan)
        first_losses = self._model.first_losses(start)
        return start, at_end, self._added.of(first_losses, start | self._before.failed)

    def _row(self, trigger: str | None) -> int:
        if self._each_in_turn:
            if trigger is None:
                raise InputError("This result holds every trigger: name one.")
            return self.network.position(trigger)
        label = self._labels[0]
        if trigger is None or trigger == label:
            return 0
        if together(self.network, str(trigger)) != self._scenarios[0]:
            raise InputError(f"This result holds only the scenario '{label}'.")
        return 0

    def _rows(self, triggers: Sequence[str] | None) -> np.ndarray:
        if triggers is None:
            return np.arange(len(self._scenarios))
        return np.array([self._row(trigger) for trigger in triggers], dtype=np.intp)

    def _frame(self, values: np.ndarray, rows: np.ndarray) -> pd.DataFrame:
        index = self._labels[rows].rename("trigger")
        return pd.DataFrame(values, index, self.network.nodes.index, copy=False)

    def _start(self, rows: np.ndarray) -> np.ndarray:
        return marked([self._scenarios[row] for row in rows], len(self.network))

    def _losses_of(self, rows: np.ndarray) -> np.ndarray:
        if self._losses is not None:
            return self._losses[rows]
        _, losses = self._model.solve(self._start(rows))
        return losses

    def _blocks(self, rows: np.ndarray) -> Iterator[np.ndarray]:
        return (rows[block] for block in blocks(len(rows), len(self.network)))


def run(
    network: Network, model: Model, triggers: Triggers, progress: Progress = silent
) -> Contagion:
    """Solve one scenario or, with no `triggers` given, every node's in turn."""
    size = len(network)
    scenarios: tuple[tuple[int, ...], ...]
    if triggers is None and size > MOST_NODES and network.is_outside.any():
        raise InputError(
            f"With its outside names, the network has {size:,} nodes: too many to fail in turn. "
            "Name a trigger, or take the banks alone with `network.interbank`."
        )
    if triggers is None:
        scenarios = tuple((node,) for node in range(size))
    else:
        scenarios = (together(network, triggers),)
    alone = model.baseline  # settled once, before the threads share it
    if scenarios == ((),):
        return Contagion(network, model, scenarios, False, alone.rounds[None], alone.loss[None])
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


def not_counting(result: Contagion, nodes: Sequence[str]) -> Contagion:
    """The result with the failures of these nodes left out of its counts, except as triggers."""
    rounds = result._rounds.copy()
    columns = result.network.positions(nodes)
    rounds[:, columns] = np.where(rounds[:, columns] > 0, SURVIVED, rounds[:, columns])
    return replace(result, _rounds=rounds)


def _blank_for_survivors(rounds: np.ndarray) -> np.ndarray:
    return np.where(rounds == SURVIVED, np.nan, rounds)
