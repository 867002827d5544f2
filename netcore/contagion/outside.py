"""Each outside name as the trigger, among the banks."""

import numpy as np
import pandas as pd

from netcore.contagion.cascade import cascade
from netcore.contagion.shock import Shock
from netcore.network import Network
from netcore.progress import Progress, silent

_AT_ONCE = 1000


def outside_triggers(network: Network, shock: Shock, progress: Progress = silent) -> pd.DataFrame:
    """A row for each outside name, with the columns of `Contagion.summary` and `damage`.

    None follows another, so they are tried a batch at a time, and the work grows only in step
    with their number.
    """
    ids = network.nodes.index[network.is_outside]
    parts = []
    for start in range(0, len(ids), _AT_ONCE):
        progress(start / len(ids), "Failing each outside name in turn")
        batch = ids[start : start + _AT_ONCE]
        result = cascade(network.banks_and(batch), shock)
        parts.append(result.summary.join(result.damage).loc[batch])
    rows = pd.concat(parts)
    # Rounded, so that a difference in the last digits breaks no tie.
    return rows.iloc[np.lexsort((-rows["capital_lost_pct"].round(9), -rows["induced_failures"]))]
