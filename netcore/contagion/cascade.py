"""Default cascades through credit, funding and risk transfers (Espinosa-Vega and Solé, 2010)."""

from functools import lru_cache

import numpy as np
import pandas as pd
from scipy import sparse

from netcore.contagion.kernel import SURVIVED, TIE, Hits, blocks, cushion, first_rounds
from netcore.contagion.result import Contagion, capital_notes, run
from netcore.contagion.scenarios import Triggers, marked, together
from netcore.contagion.shock import Shock
from netcore.contagion.transfers import Amounts, protections
from netcore.network import Network

_MOST_KEPT_NODES = 200


def cascade(network: Network, shock: Shock | None = None, triggers: Triggers = None) -> Contagion:
    """Who fails, round by round, after the triggers do.

    Each round, a survivor `j` fails if its capital is less than its loss on the failed set F::

        λ Σ X[j,h] + δρ Σ X[h,j] − λ bought_j + θλ sold_j,   for h in F

    where `X[i,j]` is what lender `i` is owed by `j`, and protection counts only while its buyer
    and its seller both stand. A tie survives, and failure is final. A node whose capital is
    unknown never fails, and the result's `notes` say so.

    Parameters
    ----------
    network : Network
        One period's claims and capital.
    shock : Shock, optional
        λ, ρ, δ, θ and the risk transfers. By default, claims on the failed are lost in full.
    triggers : str or iterable of str, optional
        The ids that fail together at the start. By default, each node fails in turn.

    Returns
    -------
    Contagion
        With `summary`, `impairment`, `failed_round`, `damage`, `path()` and `outcome()`.

    Raises
    ------
    InputError
        If a trigger, or a node in the shock's `bias`, is not in the network.

    References
    ----------
    Espinosa-Vega, M. and Solé, J. (2010). Cross-border financial surveillance: a network
    perspective. IMF Working Paper 10/105.

    Examples
    --------
    B has lent 10 to A and holds 7 of capital, so it fails with A unless it recovers 30%.

    >>> from netcore import Network, Shock, cascade
    >>> pair = Network.from_matrix([[0, 0], [10, 0]], "AB", capital=[5, 7])
    >>> cascade(pair, triggers="A").path()
    [['B']]
    >>> cascade(pair, Shock(lgd=0.7), "A").path()
    []
    """
    model = model_of(network, shock or Shock())
    return run(network, model, triggers)


def direct_hits(network: Network, shock: Shock) -> sparse.csr_array:
    """Cell `[h, j]` is what `j` loses on its claims and its funding when `h` fails."""
    credit = shock.lgd * network.debts
    if not shock.funding_loss:
        return credit
    return credit + shock.funding_loss * network.claims


class Cascade:
    """The model, for any batch of scenarios."""

    def __init__(self, network: Network, shock: Shock) -> None:
        self.shock = shock
        self.hits = Hits(direct_hits(network, shock))
        self.limit = cushion(network) * (1 + TIE)
        self.protections, assumed = protections(network, shock)
        self.provenance = network.provenance.assuming(*assumed)
        self.notes = capital_notes(network)

    def solve(self, start: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Only the newly failed are added each round, and only where failures still spread."""
        rounds = first_rounds(start)
        spreading = np.arange(len(start))
        failed = start
        direct_loss = self.hits.of(start)
        loss, insolvent = self._test(direct_loss, failed)
        final_loss = loss
        for number in range(1, start.shape[1] + 1):
            newly_failed = insolvent & ~failed
            goes_on = newly_failed.any(axis=1)
            if loss is not final_loss:
                final_loss[spreading[~goes_on]] = loss[~goes_on]
            if not goes_on.any():
                break
            spreading = spreading[goes_on]
            newly_failed = newly_failed[goes_on]
            failed = failed[goes_on] | newly_failed
            rounds[spreading] += newly_failed * np.int16(number - SURVIVED)
            direct_loss = direct_loss[goes_on]
            direct_loss += self.hits.of(newly_failed)
            loss, insolvent = self._test(direct_loss, failed)
        return rounds, final_loss

    def protection(self, counted: np.ndarray, standing: np.ndarray) -> Amounts:
        """The face value of protection bought and sold on the counted references."""
        if not self.protections:
            return np.zeros(counted.shape), np.zeros(counted.shape)
        first, *others = self.protections
        bought, sold = first(counted, standing)
        for kind in others:
            more_bought, more_sold = kind(counted, standing)
            bought += more_bought
            sold += more_sold
        return bought, sold

    def _test(self, direct_loss: np.ndarray, failed: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each node's loss after risk transfers, and whether that is more than it can bear."""
        if not self.protections:
            return direct_loss, direct_loss > self.limit
        standing = ~failed
        bought, sold = self.protection(failed, standing)
        bought *= standing
        sold *= standing
        # Each step writes over an array that is done with: new ones would cost more than the sums.
        received = np.multiply(bought, self.shock.lgd, out=bought)
        paid_out = np.multiply(sold, self.shock.lgd * self.shock.unprovisioned, out=sold)
        gross_loss = np.add(paid_out, direct_loss, out=paid_out)
        net_loss = np.subtract(gross_loss, received, out=gross_loss)
        # The margin also covers what was netted off, or a perfect hedge could fail by rounding.
        margin = np.multiply(received, TIE, out=received)
        threshold = np.add(margin, self.limit, out=margin)
        return net_loss, net_loss > threshold


def model_of(network: Network, shock: Shock) -> Cascade:
    """On a small network, building the model takes longer than running it, so it is kept."""
    if len(network) <= _MOST_KEPT_NODES:
        return _kept(network, shock)
    return Cascade(network, shock)


_kept = lru_cache(maxsize=16)(Cascade)


def loss_split(network: Network, shock: Shock, triggers: Triggers, node: str) -> pd.DataFrame:
    """One node's loss in a cascade, by failed counterparty and by channel.

    For a node that fails, this is the loss that failed it; for a survivor, its final loss. The
    channels are the four terms of the formula under `cascade`.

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
    model = model_of(network, shock)
    victim = network.position(node)
    start = marked([together(network, triggers or ())], len(network))
    (rounds,), _ = model.solve(start)
    failed = rounds > SURVIVED
    if failed[victim]:
        failed &= rounds < rounds[victim]
    sources = np.flatnonzero(failed)
    lent = network.claims[[victim]].toarray()[0, sources]
    borrowed = network.debts[[victim]].toarray()[0, sources]
    bought, sold = _protection_by_reference(model, failed, victim)
    channels = {
        "credit": shock.lgd * lent,
        "funding": shock.funding_loss * borrowed,
        # Taken from zero, since a minus sign would print no protection as −0.
        "protection_bought": 0 - shock.lgd * bought,
        "protection_sold": shock.lgd * shock.unprovisioned * sold,
    }
    parts = np.column_stack(list(channels.values()))
    total = parts.sum(axis=1)
    largest_first = np.argsort(-total, kind="stable")
    shown = [row for row in largest_first if parts[row].any()]
    columns = {"failed_round": rounds[sources], **channels, "total": total}
    index = network.nodes.index[sources[shown]].rename("counterparty")
    return pd.DataFrame({name: values[shown] for name, values in columns.items()}, index=index)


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
