"""Why banks fail in the balance-sheet model: Sun and Chan-Lau's Table 8 and Figures 16 to 18."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from netcore.contagion.balance_sheet import BalanceSheet
from netcore.contagion.kernel import TINY, on_each_block
from netcore.contagion.scenarios import NO_TRIGGER, marked, together
from netcore.contagion.sheet_model import BalanceSheetModel
from netcore.network import Network
from netcore.progress import Progress, silent

MOST_NAMED = 1_000_000
_CAUSES = ("common", "credit", "funding")
_COMMON, _CREDIT, _FUNDING = range(len(_CAUSES))
_SHARES = [f"{cause}_pct" for cause in _CAUSES]


@dataclass(frozen=True)
class Causes:
    """`by_round` counts failures; `assets` is the percentage of all assets in the failed banks.

    `by_group` is the same percentage for each `trigger` and `group` in which any bank fails, and
    `victims` counts the banks that fail after any trigger, or with none.

    `failures` names them: a row for each `trigger` and failed `id`, with its `round` and `cause`.
    Every bank may fail after every trigger. So past `MOST_NAMED` it holds only the run with no
    trigger, and what those triggers add that destroy the most.
    """

    by_round: pd.DataFrame
    assets: pd.DataFrame
    by_group: pd.DataFrame
    victims: int
    failures: pd.DataFrame

    @property
    def count(self) -> int:
        """Of the failures after all triggers, named or not."""
        return int(self.by_round[list(_CAUSES)].to_numpy().sum())


class _Failures(NamedTuple):
    """A position for each failure. Scenario 0 has no trigger, and scenario `i` node `i − 1`."""

    scenario: np.ndarray
    round: np.ndarray
    node: np.ndarray
    cause: np.ndarray


def failure_causes(
    network: Network,
    settings: BalanceSheet,
    progress: Progress = silent,
    groups: pd.Series | None = None,
) -> Causes:
    """For the run with no trigger, then for each trigger in turn. `groups` has a label a node.

    The cause is common if the bank fails with no trigger too; credit if its credit losses on top
    of the common ones suffice; and otherwise funding.
    """
    network, model = settings.prepared(network)
    triggers = pd.Index([NO_TRIGGER, *network.ids], name="trigger")
    assets = network.column("total_assets")
    assets_pct = 100 * assets / max(assets.sum(), TINY)
    labels = pd.Series([""] * len(network)) if groups is None else groups
    group_of, group_labels = pd.factorize(labels, sort=True)
    counts = []
    amounts = []
    named = []
    count = 0
    is_victim = np.zeros(len(network), dtype=bool)
    for done, found in _each_block(model, np.arange(len(triggers))):
        progress(done, "Finding the cause of each failure")
        counts.append(_by_cause(found, found.round))
        amounts.append(_by_cause(found, group_of[found.node], assets_pct[found.node]))
        is_victim[found.node[(found.cause != _COMMON) | (found.scenario == 0)]] = True
        count += len(found.node)
        if count <= MOST_NAMED:
            named.append(found)

    by_round = pd.concat(counts).rename(columns={"key": "round"})
    by_group = pd.concat(amounts).set_axis(["group", *_SHARES], axis=1)
    destroyed = by_group[_SHARES].groupby(level=0).sum().reindex(range(len(triggers)), fill_value=0)
    if count > MOST_NAMED:
        named = _added_by(model, _worst(by_round, destroyed))
    by_group["group"] = group_labels[by_group["group"]]
    for table in (by_round, by_group, destroyed):
        table.index = triggers[table.index]
    for table in (by_group, destroyed):
        table["total_pct"] = table[_SHARES].sum(axis=1)
    failures = _table(named, triggers, network.nodes.index)
    return Causes(by_round, destroyed, by_group.reset_index(), int(is_victim.sum()), failures)


def _each_block(
    model: BalanceSheetModel, scenarios: np.ndarray
) -> Iterator[tuple[float, _Failures]]:
    """The share that is done, and the failures in the latest block of these scenarios."""
    fails_anyway = model.baseline.failed
    size = len(fails_anyway)

    def failures_in(rows: slice) -> tuple[float, _Failures]:
        start = marked([(number - 1,) if number else () for number in scenarios[rows]], size)
        rounds, losses = model.all_at_once(start, ("credit",))
        followed = rounds > 0
        row, node = np.nonzero(followed)
        credit = losses["credit"][followed]
        without_funding = credit + model.fair_value_loss[node] + model.common_loss[node]
        cause = np.where(model.is_under(without_funding, node), _CREDIT, _FUNDING)
        cause[fails_anyway[node]] = _COMMON
        found = _Failures(scenarios[rows][row], rounds[followed], node, cause)
        return rows.stop / len(scenarios), found

    return on_each_block(failures_in, len(scenarios), size)


def _by_cause(found: _Failures, key: np.ndarray, amounts: np.ndarray | None = None) -> pd.DataFrame:
    """Counts, or sums of `amounts`: a row for each scenario and `key` with any failure."""
    first = found.scenario.min(initial=np.iinfo(np.int32).max)
    keys = int(key.max(initial=0)) + 1
    pair = (found.scenario - first) * keys + key
    pairs = np.bincount(pair)
    present = np.flatnonzero(pairs)
    width = len(_CAUSES)
    sums = np.bincount(pair * width + found.cause, amounts, len(pairs) * width).reshape(-1, width)
    kind = int if amounts is None else float
    table = pd.DataFrame(sums[present], first + present // keys, _CAUSES, dtype=kind)
    table.insert(0, "key", (present % keys).astype(key.dtype))
    return table


def _worst(by_round: pd.DataFrame, destroyed: pd.DataFrame) -> np.ndarray:
    """No trigger, and as many of those that destroy the most as can have their failures named."""
    added_assets = (destroyed["credit_pct"] + destroyed["funding_pct"]).drop(0)
    worst_first = added_assets.sort_values(ascending=False, kind="stable").index
    added = (by_round["credit"] + by_round["funding"]).groupby(level=0).sum()
    added = added.reindex(worst_first, fill_value=0)
    chosen = worst_first[(added > 0) & (added.cumsum() <= MOST_NAMED // 2)]
    return np.sort([0, *chosen])


def _added_by(model: BalanceSheetModel, scenarios: np.ndarray) -> list[_Failures]:
    """Those that fail with no trigger are named in that run alone."""
    named = []
    for _, found in _each_block(model, scenarios):
        is_new = (found.cause != _COMMON) | (found.scenario == 0)
        named.append(_Failures(*(column[is_new] for column in found)))
    return named


def _table(named: list[_Failures], triggers: pd.Index, ids: pd.Index) -> pd.DataFrame:
    every = _Failures(*(np.concatenate(column) for column in zip(*named, strict=True)))
    columns = {
        "trigger": pd.Categorical.from_codes(every.scenario, triggers),
        "round": every.round,
        "id": pd.Categorical.from_codes(every.node, ids),
        "cause": pd.Categorical.from_codes(every.cause, pd.Index(_CAUSES)),
    }
    return pd.DataFrame(columns)


def ratio_steps(
    network: Network, settings: BalanceSheet, triggers: tuple[str, ...], node: str
) -> pd.Series:
    """A bank's starting capital ratio, then what each loss takes from it, in points."""
    network, model = settings.prepared(network)
    bank = network.position(node)
    _, final = model.in_parts(marked([together(network, triggers)], len(network)))
    losses = {
        "common": model.common_loss[bank],
        "fair_value": model.fair_value_loss[bank],
        "credit": final["credit"][0, bank],
        "fire_sale": final["fire_sale"][0, bank],
        "funding_cost": final["funding_cost"][0, bank],
    }
    # Taken from zero, since a minus sign would print no loss as −0.
    steps = {name: 0 - loss * model.points_per_unit[bank] for name, loss in losses.items()}
    return pd.Series({"start": model.start_ratio[bank], **steps})
