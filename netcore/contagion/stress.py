"""The richer models behind one function, and where they agree."""

from collections.abc import Mapping

import pandas as pd

from netcore.contagion.balance_sheet import BalanceSheet
from netcore.contagion.books import Settings
from netcore.contagion.clearing import Clearing
from netcore.contagion.debtrank import DebtRank
from netcore.contagion.result import Contagion, run
from netcore.contagion.scenarios import Triggers
from netcore.errors import listed
from netcore.network import Network
from netcore.parameters import Choice
from netcore.progress import Progress, silent

MODELS: dict[str, type[Settings]] = {
    "balance-sheet": BalanceSheet,
    "debtrank": DebtRank,
    "clearing": Clearing,
}
MODEL = Choice(
    "model",
    "Model",
    "balance-sheet",
    options={"balance-sheet": "Balance sheet", "debtrank": "DebtRank", "clearing": "Clearing"},
)
MODEL_PARAMETERS = tuple(
    {p.name: p for model in MODELS.values() for p in model.declared()}.values()
)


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


def without_trigger(result: Contagion) -> tuple[str, ...]:
    """A note on a run with no trigger, if anybody fails in it."""
    fallen = [node for ids in result.path() for node in ids]
    if not fallen:
        return ()
    return (
        f"With no trigger at all, {len(fallen):,} fail: {listed(fallen, 8)}. They count among "
        "every trigger's induced failures.",
    )


def top_count(size: int) -> int:
    """How many of the highest ranks count as systemic, or as vulnerable."""
    return min(max(size // 4, 1), 10)


def agreement(results: Mapping[str, Contagion], measure: str) -> pd.DataFrame:
    """Each node's rank under each model by a column of `damage`, and how many put it at the top.

    A node whose figure is zero has no rank.
    """
    scores = pd.DataFrame({name: result.damage[measure] for name, result in results.items()}).round(
        9
    )
    ranks = scores.where(scores > 0).rank(ascending=False, method="min")
    top = ranks <= top_count(len(ranks))
    only = ("Only " + top.idxmax(axis=1)).where(top.sum(axis=1) == 1, "Some models")
    table = ranks.assign(
        name=list(next(iter(results.values())).network.labels.values()),
        models=top.sum(axis=1),
        verdict=only.mask(top.all(axis=1), "All models").where(top.any(axis=1), ""),
        mean_rank=ranks.fillna(len(ranks)).mean(axis=1),
    )
    return table.sort_values(["models", "mean_rank"], ascending=[False, True]).drop(
        columns="mean_rank"
    )
