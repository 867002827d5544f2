"""The richer models behind one function, and where they agree."""

from collections.abc import Mapping

import pandas as pd

from netcore.contagion.books import Settings
from netcore.contagion.result import Contagion, run
from netcore.contagion.scenarios import Triggers
from netcore.network import Network
from netcore.progress import Progress, silent


def stress(network: Network, model: Settings, triggers: Triggers = None) -> Contagion:
    """Who fails, and who loses what, under a richer model than `cascade`.

    Every node first takes the model's common shock, if it has one. Then the triggers fail, and
    losses pass along the claims by the model's own rule until nothing moves.

    Parameters
    ----------
    network : Network
        One period's claims and capital. `BalanceSheet` also needs risk-weighted assets.
    model : BalanceSheet, DebtRank or Clearing
        The model with its settings. Each gives its formula and its papers.
    triggers : str or iterable of str, optional
        The ids that fail together at the start. By default, each node fails in turn. With an
        empty list, the common shock runs alone.

    Returns
    -------
    Contagion
        The same result as from `cascade`. Its `provenance` lists every figure that was assumed.

    Raises
    ------
    InputError
        If a trigger is not in the network.
    MissingDataError
        If the balance-sheet model has no risk-weighted assets, or no Tier 1 capital to count.
    ConvergenceError
        If the losses do not settle.

    References
    ----------
    `BalanceSheet`, `DebtRank` and `Clearing` each cite their own paper.

    Examples
    --------
    Each bank loses a quarter of its capital of 8, so B also loses a quarter of its claim on A.

    >>> from netcore import DebtRank, Network, stress
    >>> pair = Network.from_matrix([[0, 0], [4, 0]], "AB", capital=8)
    >>> stress(pair, DebtRank(common_loss=0.25), []).outcome()["loss"].to_dict()
    {'A': 2.0, 'B': 3.0}
    """
    network, prepared = model.prepared(network)
    return run(network, prepared, triggers)


def stress_all(network: Network, model: Settings, progress: Progress = silent) -> Contagion:
    """`stress` with each node as the trigger in turn, reporting its progress."""
    network, prepared = model.prepared(network)
    return run(network, prepared, None, progress)


def damage_ranks(results: Mapping[str, Contagion], measure: str) -> pd.DataFrame:
    """Each node's rank in each result by a column of `damage`: 1 for the highest, NaN for zero."""
    scores = pd.DataFrame({name: result.damage[measure] for name, result in results.items()})
    # Rounded, so that a difference in the last digits breaks no tie.
    scores = scores.round(9)
    return scores.where(scores > 0).rank(ascending=False, method="min")
