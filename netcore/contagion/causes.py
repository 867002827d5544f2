"""Why banks fail in the balance-sheet model: Sun and Chan-Lau's Table 8 and Figures 16 to 18."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from netcore.contagion.balance_sheet import BalanceSheet
from netcore.contagion.kernel import TINY, blocks
from netcore.contagion.scenarios import NO_TRIGGER, marked, together
from netcore.network import Network
from netcore.progress import Progress, silent


@dataclass(frozen=True)
class Causes:
    """`by_round` counts failures; `assets` is the percentage of all assets in the failed banks.

    `failures` names them: a row for each `trigger` and failed `id`, with its `round` and `cause`.
    """

    by_round: pd.DataFrame
    assets: pd.DataFrame
    failures: pd.DataFrame


def failure_causes(network: Network, settings: BalanceSheet, progress: Progress = silent) -> Causes:
    """For the run with no trigger, then for each trigger in turn.

    The cause is common if the bank fails with no trigger too; credit if its credit losses on top
    of the common ones suffice; and otherwise funding.
    """
    network, model = settings.prepared(network)
    size = len(network)
    assets = network.column("total_assets")
    scenarios = [(), *((node,) for node in range(size))]
    fails_anyway = model.baseline.failed
    counts = []
    named = []
    amounts = []
    for rows in blocks(len(scenarios), size):
        progress(rows.start / len(scenarios), "Finding the cause of each failure")
        rounds, losses = model.all_at_once(marked(scenarios[rows], size))
        followed = rounds > 0
        by_contagion = followed & ~fails_anyway
        without_funding = losses["credit"] + model.fair_value_loss + model.common_loss
        credit_suffices = model.is_under(without_funding)
        by_cause = {
            "common": followed & fails_anyway,
            "credit": by_contagion & credit_suffices,
            "funding": by_contagion & ~credit_suffices,
        }
        counts.append(_count_by_round(rounds, by_cause, rows.start))
        named.append(_each_failure(rounds, by_cause, rows.start))
        amounts.append(np.column_stack([failed @ assets for failed in by_cause.values()]))
    triggers = pd.Index([NO_TRIGGER, *network.ids], name="trigger")
    by_round = pd.concat(counts, ignore_index=True)
    by_round.index = triggers[by_round.pop("scenario")]
    shares_pct = 100 * np.vstack(amounts) / max(assets.sum(), TINY)
    destroyed = pd.DataFrame(shares_pct, triggers, [f"{cause}_pct" for cause in by_cause])
    destroyed["total_pct"] = destroyed.sum(axis=1)
    # As categories, since every bank may fail after every trigger.
    trigger, in_round, node, cause = np.hstack(named)
    failures = {
        "trigger": pd.Categorical.from_codes(trigger, triggers),
        "round": in_round,
        "id": pd.Categorical.from_codes(node, network.nodes.index),
        "cause": pd.Categorical.from_codes(cause, pd.Index(list(by_cause))),
    }
    return Causes(by_round, destroyed, pd.DataFrame(failures))


def _each_failure(
    rounds: np.ndarray, by_cause: dict[str, np.ndarray], first_scenario: int
) -> np.ndarray:
    """A column for each failure: its scenario, round, node and cause, by their positions."""
    row, node = np.nonzero(rounds > 0)
    cause = np.argmax([failed[row, node] for failed in by_cause.values()], axis=0)
    return np.array([first_scenario + row, rounds[row, node], node, cause], dtype=np.int16)


def _count_by_round(
    rounds: np.ndarray, by_cause: dict[str, np.ndarray], first_scenario: int
) -> pd.DataFrame:
    """A row for each scenario and round in which any bank fails, and a column for each cause."""
    row, node = np.nonzero(rounds > 0)
    failures = pd.DataFrame({"scenario": first_scenario + row, "round": rounds[row, node]})
    for cause, failed in by_cause.items():
        failures[cause] = failed[row, node]
    return failures.groupby(["scenario", "round"], as_index=False).sum()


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
