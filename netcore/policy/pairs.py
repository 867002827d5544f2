"""The pairs of triggers that do the most damage together."""

from itertools import combinations

import numpy as np
import pandas as pd

from netcore.contagion.cascade import Cascade, cascade
from netcore.contagion.kernel import SURVIVED, blocks, known_capital
from netcore.contagion.result import marked
from netcore.contagion.shock import Shock
from netcore.errors import InputError
from netcore.network import Network
from netcore.progress import Progress, silent

MOST_CANDIDATES = 150


def worst_pairs(network: Network, shock: Shock, progress: Progress = silent) -> pd.DataFrame:
    """Every pair or, in a large network, those among the triggers that cost the others most.

    `only_together` counts the failures that neither trigger causes alone.
    """
    size, model, capital = len(network), Cascade(network, shock), known_capital(network)
    if size < 2:
        raise InputError("A pair of triggers needs two nodes.")
    chosen = np.arange(size)
    if size > MOST_CANDIDATES:
        cost = cascade(network, shock).damage["capital_lost_pct"].to_numpy()
        chosen = np.sort(np.argsort(-cost, kind="stable")[:MOST_CANDIDATES])
    alone = model.solve(marked(chosen[:, None].tolist(), size))[0] > SURVIVED
    pairs, parts = np.array(list(combinations(range(len(chosen)), 2))), []
    for rows in blocks(len(pairs), size):
        progress(rows.start / len(pairs), "Failing each pair in turn")
        rounds = model.solve(marked(chosen[pairs[rows]].tolist(), size))[0]
        failed = rounds > SURVIVED
        columns = {
            "failed_capital_pct": (100 * (failed @ capital) / (capital.sum() or np.nan)).round(12),
            "induced_failures": (rounds > 0).sum(axis=1),
            "only_together": (failed & ~alone[pairs[rows]].any(axis=1)).sum(axis=1),
        }
        parts.append(pd.DataFrame(columns))
    ids = network.nodes.index[chosen]
    table = pd.DataFrame({"a": ids[pairs[:, 0]], "b": ids[pairs[:, 1]]}).join(
        pd.concat(parts, ignore_index=True)
    )
    order = ["failed_capital_pct", "only_together", "induced_failures"]
    return table.sort_values(order, ascending=False, kind="stable", ignore_index=True)
