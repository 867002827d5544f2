"""From rounds of failure and final losses to the columns of a result's tables."""

from collections.abc import Iterable

import numpy as np

from netcore.contagion.kernel import SURVIVED, blocks, known_capital
from netcore.network import Network

Columns = dict[str, np.ndarray | float]


def failure_counts(network: Network, rounds: np.ndarray, each_in_turn: bool) -> Columns:
    """The columns of `Contagion.summary`."""
    capital_shares = _shares(known_capital(network))
    failed_share = np.empty(len(rounds))
    induced = np.empty(len(rounds), dtype=int)
    hazard = np.zeros(len(network), dtype=int)
    for rows in blocks(*rounds.shape):
        failed = rounds[rows] > SURVIVED
        followed = (rounds[rows] > 0).view(np.uint8)
        failed_share[rows] = np.einsum("sj,j->s", failed, capital_shares)
        induced[rows] = followed.sum(axis=1, dtype=np.int32)
        hazard += followed.sum(axis=0, dtype=np.int32)
    columns: Columns = {
        # Rounded, so that triggers which fail the same nodes tie exactly.
        "failed_capital_pct": np.round(100 * failed_share, 12),
        "induced_failures": induced,
        "rounds": rounds.max(axis=1).clip(0).astype(int),
        "absolute_hazard": np.nan,
        "hazard_rate_pct": np.nan,
    }
    if each_in_turn:
        columns["absolute_hazard"] = hazard
        columns["hazard_rate_pct"] = 100 * hazard / _other_nodes(network)
    return columns


def damage_done(
    network: Network, parts: Iterable[tuple[np.ndarray, np.ndarray]], each_in_turn: bool
) -> Columns:
    """The columns of `Contagion.damage`, from blocks of marked triggers and their impairment."""
    capital_shares = _shares(known_capital(network))
    size_shares = _shares(_sizes(network))
    weights = np.column_stack([capital_shares, size_shares])
    caused = []
    suffered = np.zeros(len(network))
    for is_trigger, impairment in parts:
        of_others = np.where(is_trigger, 0, np.nan_to_num(impairment))
        caused.append(of_others @ weights)
        suffered += of_others.sum(axis=0)
    capital_lost, distress = np.vstack(caused).T
    mean_loss = np.where(np.isnan(network.capital), np.nan, suffered / _other_nodes(network))
    return {
        "capital_lost_pct": capital_lost,
        "distress_pct": distress,
        "mean_loss_pct": mean_loss if each_in_turn else np.nan,
    }


def percent_lost(
    network: Network, loss: np.ndarray, rounds: np.ndarray, out: np.ndarray | None = None
) -> np.ndarray:
    """Loss in percent of capital: 100 for the failed, and NaN where capital is unknown."""
    # A survivor with no capital has lost nothing.
    capital = np.where(network.capital <= 0, np.inf, network.capital)
    percent = np.multiply(loss, 100 / capital, out=out)
    np.minimum(percent, 100, out=percent)
    np.putmask(percent, rounds > SURVIVED, 100)
    return percent


def _sizes(network: Network) -> np.ndarray:
    """Total assets where every node has them, else capital."""
    assets = network.column("total_assets")
    if np.isnan(assets).any():
        return known_capital(network)
    return assets.clip(0)


def _shares(weights: np.ndarray) -> np.ndarray:
    total = weights.sum()
    if total > 0:
        return weights / total
    return np.full(len(weights), np.nan)


def _other_nodes(network: Network) -> int:
    """How many others could be the trigger; 1 for a lone node, whose averages are then zero."""
    return max(len(network) - 1, 1)
