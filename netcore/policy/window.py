"""The first range of λ over which a failure spreads, and why it ends where it does."""

from typing import NamedTuple

import numpy as np

from netcore.contagion.scenarios import marked, together
from netcore.contagion.shock import Shock
from netcore.network import Network
from netcore.policy.channels import Channels
from netcore.policy.sweep import Dial, by_failed_set, followers


class Ending(NamedTuple):
    """Why triggers stop spreading at some λ, and the λ at which they start again, or NaN.

    `anyway` are those among the triggers, or else among their last followers, that from then on
    fail with no trigger. `hedged` are the last followers that protection has come to save.
    """

    anyway: tuple[str, ...]
    hedged: tuple[str, ...]
    again: float


def ending(network: Network, shock: Shock, triggers: tuple[str, ...], until: float) -> Ending:
    """`until` is the triggers' `until_lambda`."""
    dial = Dial(Channels(network, shock))
    scenario = marked([together(network, triggers)], len(network))
    nobody = np.zeros(len(network), dtype=bool)
    last = anyway = hedged = nobody
    again = np.nan
    for start, end, baseline in by_failed_set(dial):
        adds = (scenario & ~baseline).any()
        (follows,), (low,), (high,), _ = followers(dial, scenario | baseline, start, end)
        follows = follows & adds
        if start < until <= end:
            last = follows & (high == until)
            hedged = last if until < end else nobody
        if start == until:
            anyway = last & baseline if adds else scenario[0]
        if (later := follows & (low >= until)).any():
            again = float(low[later].min())
            break
    ids = network.nodes.index
    return Ending(tuple(ids[anyway]), tuple(ids[hedged]), again)
