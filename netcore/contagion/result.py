"""The one result that every contagion model returns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd

from netcore.contagion.inputs import split_inputs
from netcore.contagion.kernel import SURVIVED
from netcore.contagion.measures import Columns, Measure, failed_rounds
from netcore.contagion.model import Model, ignored_notes
from netcore.contagion.runs import Runs
from netcore.contagion.scenarios import NO_TRIGGER, Triggers, scenarios_of, together
from netcore.errors import InputError
from netcore.network import Network
from netcore.notebook import html_summary
from netcore.progress import Progress, silent
from netcore.provenance import Provenance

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
    _runs: Runs
    _each_in_turn: bool

    def __repr__(self) -> str:
        return f"<Contagion of {len(self._runs.scenarios)} scenarios: {self.provenance.line}>"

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
        return self._runs.model.provenance

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader must know about gaps in the figures, as sentences."""
        return (*self._runs.model.notes, *ignored_notes(self.network, self._runs.model.uses))

    @cached_property
    def applied(self) -> tuple[str, ...]:
        """Which of a supervisor's inputs the model used, in words. `notes` has those it ignored."""
        applied, _ = split_inputs(self.network, self._runs.model.uses)
        return tuple(applied)

    @property
    def has_common_shock(self) -> bool:
        """Whether the model itself takes a loss from everyone, besides any scenario's."""
        return self._runs.model.has_own_shock

    @cached_property
    def baseline(self) -> "Contagion":
        """The run with no trigger: who fails, and who loses what, under the scenario alone."""
        return run(self.network, self._runs.model, ())

    @property
    def has_baseline_loss(self) -> bool:
        """Whether anybody loses anything with no trigger."""
        return bool((np.abs(self._runs.model.baseline.loss) > 0).any())

    @cached_property
    def fails_anyway(self) -> tuple[str, ...]:
        """The ids that fail with no trigger. As triggers, they add nothing."""
        return tuple(compress(self.network.ids, self._runs.model.baseline.failed))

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
            return self._outcome_table(self._runs.outcome(row))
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
        (rounds,), _ = self._runs.solved(np.array([self._row(trigger)]))
        ids = self.network.ids
        later_rounds = range(1, rounds.max() + 1)
        return [[ids[i] for i in np.flatnonzero(rounds == number)] for number in later_rounds]

    def rounds_of(self, triggers: Sequence[str] | None) -> pd.DataFrame:
        """Chosen rows of `failed_round`."""
        rows = self._rows(triggers)
        return self._frame(self._runs.table(rows, failed_rounds), rows)

    def impairment_of(self, triggers: Sequence[str] | None) -> pd.DataFrame:
        """Chosen rows of `impairment`, which for a large network is too big to hold whole."""
        return self._in_percent(triggers, self._runs.measures.percent_lost)

    def added_loss_of(self, triggers: Sequence[str] | None) -> pd.DataFrame:
        """Triggers by nodes: the loss that the trigger adds, in percent of the node's capital."""
        return self._in_percent(triggers, self._runs.measures.percent_added)

    def impairment_table(self) -> pd.DataFrame:
        """`impairment`, `failed_round` and the added loss, with a row for each trigger and node."""
        percent = self.impairment
        rounds = self.failed_round.to_numpy().ravel()
        whole_rounds = np.nan_to_num(rounds, nan=SURVIVED).astype(np.int32)
        columns = {
            "loss_pct": percent.to_numpy().ravel(),
            "failed_round": pd.arrays.IntegerArray(whole_rounds, np.isnan(rounds)),
            "added_loss_pct": self.added_loss_of(None).to_numpy().ravel(),
        }
        pairs = pd.MultiIndex.from_product([percent.index, percent.columns])
        return pd.DataFrame(columns, index=pairs, copy=False).reset_index()

    def _in_percent(self, triggers: Sequence[str] | None, measure: Measure) -> pd.DataFrame:
        rows = self._rows(triggers)
        if len(rows) * len(self.network) > _MOST_CELLS:
            raise InputError(f"The table would have over {_MOST_CELLS:,} cells: choose a trigger.")
        return self._frame(self._runs.table(rows, measure), rows)

    @cached_property
    def _only_outcome(self) -> pd.DataFrame:
        return self._outcome_table(self._fates)

    def _outcome_table(self, fates: Mapping[str, np.ndarray]) -> pd.DataFrame:
        return pd.DataFrame({"name": self.network.names, **fates}, index=self.network.index)

    @cached_property
    def _fates(self) -> Mapping[str, np.ndarray]:
        return self._runs.outcome(self._row(None))

    @cached_property
    def _summary_columns(self) -> Columns:
        return self._runs.summary(self._each_in_turn)

    @cached_property
    def _damage_columns(self) -> Columns:
        return self._runs.damage(self._each_in_turn)

    @cached_property
    def _labels(self) -> pd.Index:
        if self._each_in_turn:
            return self.network.index
        triggers = [self.network.ids[i] for i in self._runs.scenarios[0]]
        return pd.Index(["+".join(triggers) or NO_TRIGGER], name="id")

    @cached_property
    def _summary(self) -> pd.DataFrame:
        return pd.DataFrame(self._summary_columns, index=self._labels)

    @cached_property
    def _damage(self) -> pd.DataFrame:
        return pd.DataFrame(self._damage_columns, index=self._labels)

    def _row(self, trigger: str | None) -> int:
        if self._each_in_turn:
            if trigger is None:
                raise InputError("This result holds every trigger: name one.")
            return self.network.position(trigger)
        if trigger is None:
            return 0
        label = self._labels[0]
        if trigger == label:
            return 0
        if together(self.network, str(trigger)) != self._runs.scenarios[0]:
            raise InputError(f"This result holds only the scenario '{label}'.")
        return 0

    def _rows(self, triggers: Sequence[str] | None) -> np.ndarray:
        if triggers is None:
            return self._runs.every_row
        return np.array([self._row(trigger) for trigger in triggers], dtype=np.intp)

    def _frame(self, values: np.ndarray, rows: np.ndarray) -> pd.DataFrame:
        index = self._labels[rows].rename("trigger")
        return pd.DataFrame(values, index, self.network.index, copy=False)


def run(
    network: Network, model: Model, triggers: Triggers, progress: Progress = silent
) -> Contagion:
    """Solve one scenario or, with no `triggers` given, every node's in turn."""
    runs = Runs(network, model, scenarios_of(network, triggers), progress)
    return Contagion(network, runs, triggers is None)


def summary_columns(result: Contagion) -> dict[str, Any]:
    """`summary` as arrays, not to be written to. A small table takes longer than its cascade."""
    return dict(result._summary_columns)


def damage_columns(result: Contagion) -> dict[str, Any]:
    """Likewise `damage`."""
    return dict(result._damage_columns)


def outcome_columns(result: Contagion) -> dict[str, np.ndarray]:
    """Likewise the `outcome` of one scenario, but for the names."""
    return dict(result._fates)


def not_counting(result: Contagion, nodes: Sequence[str]) -> Contagion:
    """The result with the failures of these nodes left out of its counts, except as triggers."""
    network = result.network
    uncounted = network.positions(nodes).tolist()
    runs = Runs(network, result._runs.model, result._runs.scenarios, uncounted=uncounted)
    return replace(result, _runs=runs)
