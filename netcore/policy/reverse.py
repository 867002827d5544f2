"""The reverse stress test: how bad must the scenario be for a failure to spread?"""

import numpy as np
import pandas as pd

from netcore.contagion.cascade import Cascade
from netcore.contagion.kernel import blocks, known_capital
from netcore.contagion.scenarios import NO_TRIGGER, marked
from netcore.contagion.shock import Shock
from netcore.network import Network
from netcore.policy.channels import Channels
from netcore.policy.sweep import Dial, each_onset, first_contagion
from netcore.progress import Progress, silent


def reverse_stress(
    network: Network, shock: Shock | None = None, progress: Progress = silent
) -> pd.DataFrame:
    """The least multiple of the scenario's losses at which a bank fails through contagion.

    For a trigger, that is a bank which survives the same losses with no trigger. With no trigger,
    it is a bank that its own loss would not fail. A network with no `scenario_losses` loses all
    its capital at a multiple of 1, so the multiple is then an equal share of everyone's capital.

    The figure is exact. At the multiple itself the bank still stands, since a tie survives.

    Parameters
    ----------
    network : Network
        Claims and capital, with any minimum ratios, liquidity and collateral.
    shock : Shock, optional
        The credit shock by default.
    progress : callable, optional
        Is told the share that is done, and what is being done.

    Returns
    -------
    pandas.DataFrame
        A row for "(no trigger)", and then for each trigger by id:

        - `multiple`: 0 if it spreads with no losses at all, and NaN if at no multiple. That is so
          where nobody depends on the trigger, or it fails by its own losses first.
        - `first_to_fail`: the id that fails just above that multiple, or "".

    Raises
    ------
    KnockonError
        If the shock's `bias` names a node that the network lacks.

    References
    ----------
    Espinosa-Vega, M. and Solé, J. (2010). Cross-border financial surveillance: a network
    perspective. IMF Working Paper 10/105. This solves its condition for failure.

    Examples
    --------
    A has capital of 10, and has lent 4 to B. It follows B once its own loss of 2 is tripled.

    >>> import netcore
    >>> pair = netcore.Network.from_matrix([[0, 4], [0, 0]], "AB", capital=10)
    >>> netcore.reverse_stress(pair.with_losses([2, 1])).loc["B"].to_dict()
    {'multiple': 3.0, 'first_to_fail': 'A'}
    """
    losses = network.scenario_losses
    if losses is None:
        losses = known_capital(network)
    dial = Dial(Channels(network, shock or Shock()), losses)
    alone, first_alone = first_contagion(dial)
    found = each_onset(dial, progress=progress)
    ids = np.array([*network.ids, ""], dtype=object)
    columns = {
        "multiple": [alone, *found.start],
        "first_to_fail": ids[[first_alone, *found.first]],
    }
    return pd.DataFrame(columns, index=pd.Index([NO_TRIGGER, *network.ids], name="trigger"))


def spread_unstressed(network: Network, shock: Shock, triggers: tuple[str, ...]) -> tuple[str, ...]:
    """Those of the triggers that spread with no losses, and not only with the smallest.

    Both have a multiple of 0. "(no trigger)" may be among them.
    """
    size = len(network)
    model = Cascade(network.with_losses(np.zeros(size)), shock)
    anyway = model.baseline.failed
    found = [NO_TRIGGER] if NO_TRIGGER in triggers and model.baseline.rounds.max() > 1 else []
    ids = np.array([node for node in triggers if node != NO_TRIGGER], dtype=object)
    for rows in blocks(len(ids), size):
        failed = marked(network.positions(ids[rows])[:, None].tolist(), size) | anyway
        found.extend(ids[rows][(model.test(failed).fails & ~failed).any(axis=1)])
    return tuple(found)
