"""The richer models behind one function, and where they agree."""

from collections.abc import Mapping

import pandas as pd

from netcore.contagion.balance_sheet import BalanceSheet
from netcore.contagion.books import Settings
from netcore.contagion.clearing import Clearing
from netcore.contagion.debtrank import DebtRank
from netcore.contagion.result import Contagion, Triggers, run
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
    """Like `cascade`, under a `BalanceSheet`, `DebtRank` or `Clearing` model.

    With an empty list of triggers, the result is the run with the common shock alone.
    """
    return run(*model.prepared(network), triggers)


def stress_all(network: Network, model: Settings, progress: Progress = silent) -> Contagion:
    return run(*model.prepared(network), None, progress)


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
