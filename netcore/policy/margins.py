"""Tipping points and capital add-ons, in closed form, and failures over a range of settings."""

import numpy as np
import pandas as pd

from netcore.contagion.kernel import blocks, cushion
from netcore.contagion.result import marked, together
from netcore.contagion.shock import Shock
from netcore.network import Network
from netcore.policy.channels import Channels
from netcore.progress import Progress, silent
from netcore.words import amount, count, noun, percent

_GRID = np.linspace(0, 1, 21).round(2)


def margins(network: Network, shock: Shock | None = None) -> pd.DataFrame:
    """Each node's `tipping_lambda` as a trigger, and its `capital_add_on` as a victim.

    The tipping point is the largest λ at which nobody else fails: 0 if funding losses alone fail
    someone, and NaN if nobody fails even at 1. The add-on is the least extra capital with which
    the node survives the first round of every single trigger.
    """
    shock, size = shock or Shock(), len(network)
    channels, ids = Channels(network, shock), np.array([*network.ids, ""], dtype=object)
    tipping, victim = np.zeros(size), np.zeros(size, dtype=int)
    worst, source = np.zeros(size), np.full(size, size)
    for rows in blocks(size, size):
        credit, funding = channels.losses(np.arange(size)[rows, None] == np.arange(size))
        funding *= shock.funding_loss
        tipping[rows], victim[rows] = _tipping(
            credit, funding, cushion(network), channels.model.limit
        )
        loss = shock.lgd * credit + funding
        source = np.where(loss.max(axis=0) > worst, loss.argmax(axis=0) + rows.start, source)
        worst = np.maximum(worst, loss.max(axis=0))
    add_on = (worst - network.capital) * (worst > channels.model.limit) + 0.0
    columns = {
        "tipping_lambda": tipping,
        "capital_add_on": add_on,
        "add_on_pct": 100 * add_on / np.where(network.capital > 0, network.capital, np.nan),
        "first_to_fail": ids[np.where(np.isnan(tipping), size, victim)],
        "worst_trigger": ids[source],
    }
    return pd.DataFrame(columns, index=network.nodes.index)


def _tipping(
    credit: np.ndarray, funding: np.ndarray, capital: np.ndarray, limit: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    points = np.full(credit.shape, np.inf)
    np.divide(
        capital - funding, credit, out=points, where=(credit > 0) & (credit + funding > limit)
    )
    points[funding > limit] = -1
    least = points.min(axis=1)
    return np.where(np.isinf(least), np.nan, least.clip(0, 1)), points.argmin(axis=1)


def joint_tipping(network: Network, shock: Shock, triggers: tuple[str, ...]) -> float:
    """The tipping point of triggers that fail together."""
    channels = Channels(network, shock)
    credit, funding = channels.losses(marked([together(network, triggers)], len(network)))
    return _tipping(credit, funding * shock.funding_loss, cushion(network), channels.model.limit)[
        0
    ][0]


def staircase(network: Network, shock: Shock, triggers: tuple[str, ...]) -> pd.Series:
    """Induced failures just above each λ at which they change.

    The first step is exact, and the others are found to 0.002.
    """
    channels, start = Channels(network, shock), marked([together(network, triggers)], len(network))
    first = np.array([joint_tipping(network, shock, triggers)])
    first = first[first > 0]
    lgds = np.r_[np.linspace(0, 1, 501).round(3), first]
    tried = np.r_[lgds[:501], np.minimum(first * (1 + 1e-6), 1)]
    counts = channels.induced(start, tried, np.full(len(lgds), shock.funding_shortfall))[:, 0]
    steps = (
        pd.Series(counts, pd.Index(lgds, name="lambda"), name="induced_failures")
        .groupby(level=0)
        .max()
    )
    return steps[steps.diff() != 0]


def failure_map(
    network: Network, shock: Shock, triggers: tuple[str, ...] | None, progress: Progress = silent
) -> pd.DataFrame:
    """Induced failures by ρ (rows) and λ (columns); with no triggers, summed over each."""
    size = len(network)
    starts = (
        np.eye(size, dtype=bool)
        if triggers is None
        else marked([together(network, triggers)], size)
    )
    lgds, shortfalls = (axis.ravel() for axis in np.meshgrid(_GRID, _GRID))
    counts = Channels(network, shock).induced(starts, lgds, shortfalls, progress).sum(axis=1)
    return pd.DataFrame(
        counts.reshape(len(_GRID), -1), pd.Index(_GRID, name="rho"), pd.Index(_GRID, name="lambda")
    )


def tipping_sentence(network: Network, table: pd.DataFrame) -> str:
    points = table["tipping_lambda"].dropna()
    if points.empty:
        return f"No {noun(network)}'s failure spreads, even if claims on it are lost in full."
    trigger = points.idxmin()
    name, victim = network.labels[trigger], network.labels[table.loc[trigger, "first_to_fail"]]
    if not points[trigger]:
        return (
            f"If {name} fails, {victim} follows however little is lost on claims. "
            f"{count((points == 0).sum(), 'trigger is', 'triggers are')} past the edge in that "
            "way."
        )
    return (
        f"The nearest tipping point is {name}: once more than {percent(100 * points[trigger])} of "
        f"claims on it are lost, {victim} follows."
    )


def add_on_sentence(network: Network, table: pd.DataFrame) -> str:
    needed = table["capital_add_on"][table["capital_add_on"] > 0]
    if table["capital_add_on"].isna().all():
        return "Capital is not known for any node, so there are no add-ons."
    if needed.empty:
        return "Nobody needs more capital: at this setting no single failure spreads."
    capital, cost = (
        np.nansum(network.capital.clip(0)),
        amount(needed.sum(), network.provenance.unit),
    )
    share = (
        f" ({percent(100 * needed.sum() / capital)} of today's)"
        if capital and "capital" not in cost
        else ""
    )
    return (
        f"Extra capital of {cost}{share} would stop every single-trigger cascade. "
        f"{len(needed):,} of {len(network):,} need some, {network.labels[needed.idxmax()]} most."
    )
