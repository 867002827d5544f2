"""From rounds of failure and final losses to the columns of a result's tables."""

from collections.abc import Iterable

import numpy as np

from netcore.contagion.kernel import SURVIVED, blocks, known_capital
from netcore.contagion.model import Baseline
from netcore.network import Network

Columns = dict[str, np.ndarray | float]
_ROUNDING_PCT = 1e-9


def failure_counts(
    network: Network, rounds: np.ndarray, anyway: np.ndarray, triggers_anyway: np.ndarray
) -> tuple[Columns, np.ndarray]:
    """The first columns of `Contagion.summary`, and how often each node follows a trigger.

    `anyway` marks the nodes that fail in the baseline, and `triggers_anyway` is the capital of
    those among each scenario's triggers, which counts as a trigger's always does.
    """
    capital = known_capital(network)
    added_shares = np.where(anyway, 0, 1) * _shares(capital)
    failed_share = triggers_anyway / (capital.sum() or np.nan)
    induced = np.empty(len(rounds), dtype=int)
    hazard = np.zeros(len(network), dtype=int)
    # Hazard is a rate among the banks, so an outside name's scenario is no part of it.
    from_outside = _from_outside(network, len(rounds))
    for rows in blocks(*rounds.shape):
        failed = rounds[rows] > SURVIVED
        followed = (rounds[rows] > 0).view(np.uint8)
        failed_share[rows] += np.einsum("sj,j->s", failed, added_shares)
        induced[rows] = followed.sum(axis=1, dtype=np.int32)
        hazard += (followed[~from_outside[rows]] if from_outside.any() else followed).sum(
            axis=0, dtype=np.int32
        )
    columns: Columns = {
        # Rounded, so that triggers which fail the same nodes tie exactly.
        "failed_capital_pct": np.round(100 * failed_share, 12),
        "induced_failures": induced,
        "rounds": rounds.max(axis=1).clip(0).astype(int),
    }
    return columns, hazard


def hazard_columns(network: Network, hazard: np.ndarray, each_in_turn: bool) -> Columns:
    if not each_in_turn:
        return {"absolute_hazard": np.nan, "hazard_rate_pct": np.nan}
    rate = np.where(network.is_outside, np.nan, 100 * hazard / _other_nodes(network))
    return {"absolute_hazard": hazard, "hazard_rate_pct": rate}


def _from_outside(network: Network, scenarios: int) -> np.ndarray:
    """Which scenarios are an outside name's, where each node is the trigger in turn."""
    return network.is_outside if scenarios == len(network) else np.zeros(scenarios, dtype=bool)


class AddedLoss:
    """What a trigger adds to each node's loss in the baseline, in percent of its capital."""

    def __init__(self, network: Network, baseline: Baseline, wipes_out: bool) -> None:
        self.network = network
        self.baseline = baseline
        # One that fails at its minimum, or for want of cash, still has capital left.
        self.loses_all = np.full(len(network), wipes_out) | (network.capital <= 0)
        self.in_baseline = self._borne(baseline.loss, baseline.failed)

    def of(self, loss: np.ndarray, failed: np.ndarray) -> np.ndarray:
        """NaN where capital is unknown."""
        percent = self._borne(loss, failed)
        if not self.baseline.is_calm:
            percent -= self.in_baseline
            np.putmask(percent, abs(percent) < _ROUNDING_PCT, 0)
        return percent

    def _borne(self, loss: np.ndarray, failed: np.ndarray) -> np.ndarray:
        return _capped_percent(self.network, loss, failed & self.loses_all)


def damage_done(
    network: Network,
    parts: Iterable[tuple[np.ndarray, np.ndarray, np.ndarray]],
    each_in_turn: bool,
) -> Columns:
    """The columns of `Contagion.damage`.

    Each part is a block of marked triggers, with the added losses at the end and in round 1.
    """
    capital_shares = _shares(known_capital(network))
    size_shares = _shares(_sizes(network))
    weights = np.column_stack([capital_shares, size_shares])
    unknown = np.isnan(network.capital)
    caused = []
    at_first = []
    suffered = np.zeros(len(network))
    for is_trigger, added, added_at_first in parts:
        uncounted = is_trigger | unknown
        np.putmask(added, uncounted, 0)
        np.putmask(added_at_first, uncounted, 0)
        caused.append(added @ weights)
        at_first.append(added_at_first @ capital_shares)
        added[is_trigger[:, network.is_outside].any(axis=1)] = 0
        suffered += added.sum(axis=0)
    capital_lost, distress = np.vstack(caused).T
    first_round = np.concatenate(at_first)
    later_rounds = capital_lost - first_round
    later_rounds[abs(later_rounds) < _ROUNDING_PCT] = 0
    mean_loss = np.where(unknown, np.nan, suffered / _other_nodes(network))
    return {
        "capital_lost_pct": capital_lost,
        "distress_pct": distress,
        "mean_loss_pct": mean_loss if each_in_turn else np.nan,
        "first_round_pct": first_round,
        "amplification": later_rounds / np.where(first_round > 0, first_round, np.nan),
    }


def percent_lost(network: Network, loss: np.ndarray, rounds: np.ndarray) -> np.ndarray:
    """Loss in percent of capital: 100 for the failed, and NaN where capital is unknown."""
    return _capped_percent(network, loss, rounds > SURVIVED)


def _capped_percent(network: Network, loss: np.ndarray, lost_all: np.ndarray) -> np.ndarray:
    # A survivor with no capital has lost nothing.
    capital = np.where(network.capital <= 0, np.inf, network.capital)
    percent = loss * (100 / capital)
    np.minimum(percent, 100, out=percent)
    np.putmask(percent, lost_all, 100)
    return percent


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


def _other_nodes(network: Network) -> int:
    """How many other banks could be the trigger; 1 for a lone one, whose averages are zero."""
    return max(network.bank_count - 1, 1)
