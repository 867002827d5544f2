"""The pairs of triggers that do the most damage together."""

from itertools import combinations

import numpy as np
import pandas as pd

from netcore.contagion.cascade import Cascade, cascade
from netcore.contagion.kernel import SURVIVED, blocks, known_capital
from netcore.contagion.scenarios import marked
from netcore.contagion.shock import Shock
from netcore.errors import InputError
from netcore.network import Network
from netcore.progress import Progress, silent

MOST_CANDIDATES = 150


def worst_pairs(network: Network, shock: Shock, progress: Progress = silent) -> pd.DataFrame:
    """Every pair or, in a large network, those among the triggers that cost the others most.

    A row a pair, the worst first: the ids `a` and `b`, `failed_capital_pct` (theirs included),
    `induced_failures`, and `only_together`, the failures that neither trigger causes alone.
    """
    size = len(network)
    if size < 2:
        raise InputError("A pair of triggers needs two nodes.")
    model = Cascade(network, shock)
    capital = known_capital(network)
    all_capital = capital.sum() or np.nan
    candidates = _candidates(network, shock)
    rounds_alone, _ = model.solve(marked(candidates[:, None].tolist(), size))
    anyway = model.baseline.failed
    failed_alone = rounds_alone > SURVIVED

    pairs = np.array(list(combinations(range(len(candidates)), 2)))
    failed_capital = np.zeros(len(pairs))
    induced = np.zeros(len(pairs), dtype=int)
    only_together = np.zeros(len(pairs), dtype=int)
    for rows in blocks(len(pairs), size):
        progress(rows.start / len(pairs), "Failing each pair in turn")
        triggers = candidates[pairs[rows]]
        start = marked(triggers.tolist(), size)
        rounds, _ = model.solve(start)
        failed = rounds > SURVIVED
        failed_by_either = failed_alone[pairs[rows]].any(axis=1)
        failed_capital[rows] = (start | (failed & ~anyway)) @ capital
        induced[rows] = (rounds > 0).sum(axis=1)
        only_together[rows] = (failed & ~failed_by_either).sum(axis=1)

    ids = network.nodes.index[candidates]
    columns = {
        "a": ids[pairs[:, 0]],
        "b": ids[pairs[:, 1]],
        # Rounded, so that pairs which fail the same nodes tie.
        "failed_capital_pct": (100 * failed_capital / all_capital).round(12),
        "induced_failures": induced,
        "only_together": only_together,
    }
    order = ["failed_capital_pct", "only_together", "induced_failures"]
    table = pd.DataFrame(columns)
    return table.sort_values(order, ascending=False, kind="stable", ignore_index=True)


def _candidates(network: Network, shock: Shock) -> np.ndarray:
    """The positions of the triggers to pair, in the network's order."""
    if len(network) <= MOST_CANDIDATES:
        return np.arange(len(network))
    result = cascade(network, shock)
    cost_to_others = result.damage["capital_lost_pct"].to_numpy(copy=True)
    cost_to_others[network.positions(result.fails_anyway)] = -np.inf
    costliest_first = np.argsort(-cost_to_others, kind="stable")
    return np.sort(costliest_first[:MOST_CANDIDATES])
