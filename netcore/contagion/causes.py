"""Why banks fail in the balance-sheet model: Sun and Chan-Lau's Table 8 and Figures 16 to 18."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from netcore.contagion.balance_sheet import BalanceSheet
from netcore.contagion.kernel import blocks
from netcore.contagion.result import NO_TRIGGER, marked, together
from netcore.network import Network
from netcore.progress import Progress, silent

CAUSES = {"common": "Common shock", "credit": "Credit", "funding": "Funding"}


@dataclass(frozen=True)
class Causes:
    """`by_round` counts failures; `assets` is the percentage of all assets in the failed banks."""

    by_round: pd.DataFrame
    assets: pd.DataFrame


def failure_causes(network: Network, settings: BalanceSheet, progress: Progress = silent) -> Causes:
    """For the run with no trigger, then for each trigger in turn.

    The cause is common if the bank fails with no trigger too; credit if its credit losses on top
    of the common ones suffice; and otherwise funding.
    """
    network, model = settings.prepared(network)
    size, assets = len(network), network.column("total_assets")
    scenarios = [(), *((i,) for i in range(size))]
    anyway = model.solve(marked([()], size))[0][0] > 0
    counts, shares = [], []
    for rows in blocks(len(scenarios), size):
        progress(rows.start / len(scenarios), "Finding the cause of each failure")
        rounds, parts = model.in_parts(marked(scenarios[rows], size))
        credit = model.is_under(parts["credit"] + model.fair_value + model.common)
        cause = np.where(anyway, 0, np.where(credit, 1, 2))
        row, node = np.nonzero(rounds > 0)
        fallen = pd.DataFrame({"row": row + rows.start, "round": rounds[row, node]})
        fallen = fallen.assign(**{name: cause[row, node] == i for i, name in enumerate(CAUSES)})
        counts.append(fallen.groupby(["row", "round"], as_index=False).sum())
        shares.append(np.column_stack([((rounds > 0) & (cause == i)) @ assets for i in range(3)]))
    labels = pd.Index([NO_TRIGGER, *network.ids], name="trigger")
    by_round = pd.concat(counts, ignore_index=True)
    destroyed = pd.DataFrame(
        100 * np.vstack(shares) / (assets.sum() or 1), labels, [f"{c}_pct" for c in CAUSES]
    )
    return Causes(
        by_round.drop(columns="row").set_axis(labels[by_round["row"]]),
        destroyed.assign(total_pct=destroyed.sum(axis=1)),
    )


def ratio_steps(
    network: Network, settings: BalanceSheet, triggers: tuple[str, ...], node: str
) -> pd.Series:
    """A bank's starting capital ratio, then what each loss takes from it, in points."""
    network, model = settings.prepared(network)
    j, parts = (
        network.position(node),
        model.in_parts(marked([together(network, triggers)], len(network)))[1],
    )
    losses = {
        "Common shock": model.common[j],
        "Fair value": model.fair_value[j],
        "Credit": parts["credit"][0, j],
        "Fire sales": parts["fire_sale"][0, j],
        "Funding cost": parts["funding_cost"][0, j],
    }
    return pd.Series(
        {"Start": model.start_ratio[j]} | {k: 0 - v * model.per_unit[j] for k, v in losses.items()}
    )
