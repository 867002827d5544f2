"""One node's loss in a cascade, by failed counterparty and by channel."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from netcore.contagion.cascade import Cascade, model_of
from netcore.contagion.kernel import SURVIVED, blocks
from netcore.contagion.scenarios import Triggers, marked, together
from netcore.contagion.shock import Shock
from netcore.contagion.transfers import Amounts
from netcore.network import Network


@dataclass(frozen=True, eq=False)
class Split:
    """The `columns` of `loss_split`, as arrays, for the counterparties at these `positions`."""

    network: Network
    positions: np.ndarray
    columns: dict[str, np.ndarray]

    @property
    def ids(self) -> list[str]:
        return [self.network.ids[position] for position in self.positions]

    def table(self) -> pd.DataFrame:
        index = self.network.index[self.positions].rename("counterparty")
        return pd.DataFrame(self.columns, index=index)


def loss_split(network: Network, shock: Shock, triggers: Triggers, node: str) -> pd.DataFrame:
    """One node's loss in a cascade, by failed counterparty and by channel.

    For a node that fails, this is the loss that failed it; for a survivor, its final loss. The
    channels are the four terms of the formula under `cascade`, and leave out its scenario loss.
    What a liquidity buffer saves is shared among the failed lenders, by what each had lent.

    Parameters
    ----------
    network : Network
        One period's claims and capital.
    shock : Shock
        λ, ρ, δ, θ and the risk transfers.
    triggers : str or iterable of str
        The ids that fail together at the start.
    node : str
        The id of the node whose loss is split.

    Returns
    -------
    pandas.DataFrame
        A row for each counterparty that cost it anything, the largest `total` first, with its
        `failed_round` and the amounts `credit`, `funding`, `protection_bought` (negative, since it
        is received) and `protection_sold`. Protection is listed under its reference.

    Raises
    ------
    InputError
        If the node or a trigger is not in the network.

    References
    ----------
    Espinosa-Vega, M. and Solé, J. (2010). Cross-border financial surveillance: a network
    perspective. IMF Working Paper 10/105.

    Examples
    --------
    B has lent 4 to A, and cannot replace half of the 6 that it borrowed from A.

    >>> from netcore import Network, Shock, loss_split
    >>> pair = Network.from_matrix([[0, 6], [4, 0]], "AB", capital=[5, 20])
    >>> split = loss_split(pair, Shock(funding_shortfall=0.5), "A", "B")
    >>> split.loc["A", ["credit", "funding", "total"]].to_dict()
    {'credit': 4.0, 'funding': 3.0, 'total': 7.0}
    """
    return split_of(network, shock, triggers, node).table()


def split_of(network: Network, shock: Shock, triggers: Triggers, node: str) -> Split:
    model = model_of(network, shock)
    victim = network.position(node)
    rounds, failed = failed_before(model, together(network, triggers or ()), victim)
    sources = np.flatnonzero(failed)
    lent = network.debts_at_risk[:, [victim]].toarray()[sources, 0]
    borrowed = network.debts[[victim]].toarray()[0, sources]
    bought, sold = _protection_by_reference(model, failed, victim)
    channels = {
        "credit": shock.lgd * lent,
        "funding": _fire_sale_losses(model, borrowed, victim),
        # Taken from zero, since a minus sign would print no protection as −0.
        "protection_bought": 0 - shock.lgd * bought,
        "protection_sold": shock.lgd * shock.unprovisioned * sold,
    }
    parts = np.column_stack(list(channels.values()))
    total = parts.sum(axis=1)
    largest_first = np.argsort(-total, kind="stable")
    shown = [row for row in largest_first if parts[row].any()]
    columns = {"failed_round": rounds[sources], **channels, "total": total}
    return Split(network, sources[shown], {name: values[shown] for name, values in columns.items()})


def failed_before(
    model: Cascade, triggers: tuple[int, ...], node: int
) -> tuple[np.ndarray, np.ndarray]:
    """A scenario's rounds, and who had failed when this node did, or by the end if it survives."""
    rounds = model.baseline.rounds
    if triggers and not model.baseline.failed[node]:
        (rounds,), _ = model.solve(marked([triggers], len(rounds)))
    failed = rounds > SURVIVED
    if failed[node]:
        failed &= rounds < rounds[node]
    return rounds, failed


def _fire_sale_losses(model: Cascade, borrowed: np.ndarray, node: int) -> np.ndarray:
    if model.liquidity is None or not borrowed.any():
        return model.shock.funding_loss * borrowed
    shortfall = np.full(len(model.limit), model.shock.funding_shortfall * borrowed.sum())
    return model.liquidity.loss(shortfall)[node] * borrowed / borrowed.sum()


def _protection_by_reference(model: Cascade, failed: np.ndarray, node: int) -> Amounts:
    """What one node has bought and sold on each of the failed."""
    references = np.flatnonzero(failed)
    bought = np.zeros(len(references))
    sold = np.zeros(len(references))
    if not model.protections:
        return bought, sold
    for rows in blocks(len(references), len(failed)):
        counted = marked(references[rows, None].tolist(), len(failed))
        standing = np.broadcast_to(~failed, counted.shape)
        all_bought, all_sold = model.protection(counted, standing)
        bought[rows] = all_bought[:, node]
        sold[rows] = all_sold[:, node]
    return bought, sold
