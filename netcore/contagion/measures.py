"""From rounds of failure and final losses to the columns of a result's tables.

Scenarios are measured a block at a time, and the blocks are then put together.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from netcore.contagion.kernel import (
    EVERY_NODE,
    SURVIVED,
    Nodes,
    as_sparse,
    count_in_rows,
    known_capital,
)
from netcore.contagion.model import Baseline
from netcore.network import Network

Columns = dict[str, np.ndarray | float]
Measure = Callable[[np.ndarray, np.ndarray], np.ndarray]
"""From rounds of failure and final losses to a figure for each of their cells."""

_ROUNDING_PCT = 1e-9
_FEW_CHANGED = 1 / 10
_SMALL_CELLS = 1 << 14


class Counts(NamedTuple):
    """The failures in a block. `hazard` is by node, and the others are by scenario."""

    failed_share: np.ndarray
    induced: np.ndarray
    last_round: np.ndarray
    hazard: np.ndarray


class Harm(NamedTuple):
    """The added losses in a block. `suffered` is by node, and the others are by scenario."""

    capital_lost: np.ndarray
    distress: np.ndarray
    suffered: np.ndarray


class Measures:
    """What triggers add to a baseline: failures, and losses in percent of capital."""

    def __init__(self, network: Network, baseline: Baseline, wipes_out: bool) -> None:
        self.network = network
        self.baseline = baseline
        self._capital_shares = _shares(known_capital(network))
        # A survivor with no capital has lost nothing.
        self._percent_per_unit = 100 / np.where(network.capital <= 0, np.inf, network.capital)
        # One that fails at its minimum, or for want of cash, still has capital left.
        self._loses_all = np.full(len(network), wipes_out) | (network.capital <= 0)
        self._in_baseline = self._capped(baseline.loss, baseline.failed & self._loses_all)

    def percent_lost(self, rounds: np.ndarray, loss: np.ndarray) -> np.ndarray:
        """Loss in percent of capital: 100 for the failed, and NaN where capital is unknown."""
        return self._capped(loss, rounds > SURVIVED)

    def percent_added(self, rounds: np.ndarray, loss: np.ndarray) -> np.ndarray:
        """Less the baseline's loss. A trigger loses all the capital that the baseline left it."""
        percent = self._added(loss, rounds > SURVIVED)
        is_trigger = (rounds == 0) & ~self.baseline.failed
        return np.where(is_trigger, 100 - np.nan_to_num(self._in_baseline), percent)

    def counts(self, start: np.ndarray, rounds: np.ndarray) -> Counts:
        """`start` marks each scenario's triggers. Their capital counts even if they fail anyway."""
        anyway = self.baseline.failed
        shares = self._capital_shares
        failed_share = np.einsum("sj,j->s", rounds > SURVIVED, shares * ~anyway)
        failed_share += start[:, anyway] @ shares[anyway]
        last_round = rounds.max(axis=1).clip(0).astype(int)
        spreads = last_round > 0
        followed = rounds[spreads] > 0
        induced = np.zeros(len(rounds), dtype=int)
        induced[spreads] = count_in_rows(followed)
        hazard = count_in_rows(followed[self._among_banks(start)[spreads]].T)
        return Counts(failed_share, induced, last_round, hazard)

    def harm(self, start: np.ndarray, loss: np.ndarray, failed: np.ndarray) -> Harm:
        """The triggers' own losses are left out, and so are those of unknown capital."""
        counted = (loss != self.baseline.loss) | (failed != self.baseline.failed)
        counted &= ~(start | np.isnan(self.network.capital))
        weights = np.column_stack([self._capital_shares, _shares(_sizes(self.network))])
        is_few = np.count_nonzero(counted) < _FEW_CHANGED * counted.size
        added: np.ndarray | sparse.csr_array
        # A share of no capital at all is unknown, which a sparse product would give as zero.
        if is_few and counted.size > _SMALL_CELLS and not np.isnan(weights).any():
            added = as_sparse(counted)
            added.data = self._added(loss[counted], failed[counted], added.indices)
        else:
            added = self._added(loss, failed)
            np.putmask(added, ~counted, 0)
        capital_lost, distress = (added @ weights).T
        among_banks = self._among_banks(start)
        suffered = (added if among_banks.all() else added[among_banks]).sum(axis=0)
        return Harm(capital_lost, distress, suffered)

    def summary(self, blocks: Sequence[Counts], each_in_turn: bool) -> Columns:
        """The columns of `Contagion.summary`."""
        failed_share = np.concatenate([block.failed_share for block in blocks])
        hazard = np.sum([block.hazard for block in blocks], axis=0, dtype=int)
        rate = np.where(self.network.is_outside, np.nan, 100 * hazard / self._other_banks)
        return {
            # Rounded, so that triggers which fail the same nodes tie exactly.
            "failed_capital_pct": np.round(100 * failed_share, 12),
            "induced_failures": np.concatenate([block.induced for block in blocks]),
            "rounds": np.concatenate([block.last_round for block in blocks]),
            "absolute_hazard": hazard if each_in_turn else np.nan,
            "hazard_rate_pct": rate if each_in_turn else np.nan,
        }

    def damage(
        self, at_end: Sequence[Harm], first_round: np.ndarray, each_in_turn: bool
    ) -> Columns:
        """The columns of `Contagion.damage`."""
        capital_lost = np.concatenate([block.capital_lost for block in at_end])
        later_rounds = capital_lost - first_round
        later_rounds[abs(later_rounds) < _ROUNDING_PCT] = 0
        suffered = np.sum([block.suffered for block in at_end], axis=0)
        mean_loss = np.where(np.isnan(self.network.capital), np.nan, suffered / self._other_banks)
        return {
            "capital_lost_pct": capital_lost,
            "distress_pct": np.concatenate([block.distress for block in at_end]),
            "mean_loss_pct": mean_loss if each_in_turn else np.nan,
            "first_round_pct": first_round,
            "amplification": later_rounds / np.where(first_round > 0, first_round, np.nan),
        }

    @property
    def _other_banks(self) -> int:
        """How many other banks could be the trigger; 1 for a lone one, whose averages are zero."""
        return max(self.network.bank_count - 1, 1)

    def _among_banks(self, start: np.ndarray) -> np.ndarray:
        """Hazard and mean loss are over the banks' scenarios, and not an outside name's."""
        return count_in_rows(start[:, self.network.is_outside]) == 0

    def _added(self, loss: np.ndarray, failed: np.ndarray, nodes: Nodes = EVERY_NODE) -> np.ndarray:
        """The last axis runs over these `nodes`. NaN where capital is unknown."""
        percent = self._capped(loss, failed & self._loses_all[nodes], nodes)
        if not self.baseline.is_calm:
            percent -= self._in_baseline[nodes]
            np.putmask(percent, abs(percent) < _ROUNDING_PCT, 0)
        return percent

    def _capped(
        self, loss: np.ndarray, lost_all: np.ndarray, nodes: Nodes = EVERY_NODE
    ) -> np.ndarray:
        percent = loss * self._percent_per_unit[nodes]
        np.putmask(percent, lost_all | (percent > 100), 100)
        return percent


def failed_rounds(rounds: np.ndarray, _loss: np.ndarray) -> np.ndarray:
    """The round of failure, and NaN for a survivor."""
    return np.where(rounds == SURVIVED, np.nan, rounds)


def _sizes(network: Network) -> np.ndarray:
    """Total assets where every node has them, else capital."""
    assets = network.column("total_assets")
    assets = np.where(network.is_outside, 0, assets)
    if np.isnan(assets).any():
        return known_capital(network)
    return assets.clip(0)


def _shares(weights: np.ndarray) -> np.ndarray:
    total = weights.sum()
    if total > 0:
        return weights / total
    return np.full(len(weights), np.nan)
