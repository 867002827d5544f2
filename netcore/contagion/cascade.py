"""Default cascades through credit, funding and risk transfers (Espinosa-Vega and Solé, 2010)."""

from functools import lru_cache

import numpy as np
import pandas as pd
from scipy import sparse

from netcore.contagion.kernel import SURVIVED, TIE, Hits, blocks, cushion
from netcore.contagion.result import Contagion, Triggers, capital_notes, marked, run, together
from netcore.contagion.shock import Shock
from netcore.contagion.transfers import Amounts, protections
from netcore.network import Network

_MOST_KEPT_NODES = 200


def cascade(network: Network, shock: Shock | None = None, triggers: Triggers = None) -> Contagion:
    """Fail the triggers together or, if none are given, each node in turn.

    Each round, a survivor `j` fails if its capital is less than its loss on the failed set F:

        λ Σ X[j,h] + δρ Σ X[h,j] − λ bought_j + θλ sold_j,   for h in F

    where `X[i,j]` is what lender `i` is owed by `j`, and protection counts only while its buyer
    and its seller both stand. A tie survives, and failure is final.
    """
    return run(network, model_of(network, shock or Shock()), triggers)


def direct_hits(network: Network, shock: Shock) -> sparse.csr_array:
    """Cell `[h, j]` is what `j` loses on its claims and its funding when `h` fails."""
    credit = shock.lgd * network.debts
    return credit + shock.funding_loss * network.claims if shock.funding_loss else credit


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
        rounds = start.astype(np.int16) + np.int16(SURVIVED)
        spreading, failed = np.arange(len(start)), start.copy()
        direct = self.hits.of(start)
        final, over = self._test(direct, failed)
        loss = final
        for number in range(1, start.shape[1] + 1):
            new = over & ~failed
            goes_on = new.any(axis=1)
            if number > 1:
                final[spreading[~goes_on]] = loss[~goes_on]
            if not goes_on.any():
                break
            spreading, new, direct = spreading[goes_on], new[goes_on], direct[goes_on]
            failed = failed[goes_on] | new
            rounds[spreading] += new * np.int16(number - SURVIVED)
            direct += self.hits.of(new)
            loss, over = self._test(direct, failed)
        return rounds, final

    def protection(self, counted: np.ndarray, standing: np.ndarray) -> Amounts:
        """The face value of protection bought and sold on the counted references."""
        if not self.protections:
            return np.zeros(counted.shape), np.zeros(counted.shape)
        bought, sold = self.protections[0](counted, standing)
        for kind in self.protections[1:]:
            more_bought, more_sold = kind(counted, standing)
            bought += more_bought
            sold += more_sold
        return bought, sold

    def _test(self, direct: np.ndarray, failed: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each node's loss, and whether that is more than it can bear."""
        if not self.protections:
            return direct, direct > self.limit
        standing = ~failed
        received, loss = self.protection(failed, standing)
        received *= standing
        received *= self.shock.lgd
        loss *= standing
        loss *= self.shock.lgd * self.shock.unprovisioned
        loss += direct
        loss -= received
        # The margin also covers what was netted off, or a perfect hedge could fail by rounding.
        received *= TIE
        received += self.limit
        return loss, loss > received


def model_of(network: Network, shock: Shock) -> Cascade:
    """On a small network, building the model takes longer than running it, so it is kept."""
    return (_kept if len(network) <= _MOST_KEPT_NODES else Cascade)(network, shock)


_kept = lru_cache(maxsize=16)(Cascade)


def loss_split(network: Network, shock: Shock, triggers: Triggers, node: str) -> pd.DataFrame:
    """One node's loss, by failed counterparty and by channel, largest first.

    For a node that fails, this is the loss that failed it; for a survivor, its final loss.
    Protection is listed under its reference. `protection_bought` is negative: it is received.
    """
    model, j, size = model_of(network, shock), network.position(node), len(network)
    rounds = model.solve(marked([together(network, triggers or ())], size))[0][0]
    failed = (rounds > SURVIVED) & (rounds < (rounds[j] if rounds[j] > SURVIVED else size))
    sources = np.flatnonzero(failed)
    bought, sold = np.zeros((2, len(sources)))
    for rows in blocks(len(sources) if model.protections else 0, size):
        counted = marked(sources[rows, None].tolist(), size)
        amounts = model.protection(counted, np.broadcast_to(~failed, counted.shape))
        bought[rows], sold[rows] = (amount[:, j] for amount in amounts)
    channels = {
        "credit": shock.lgd * network.claims[[j]].toarray()[0, sources],
        "funding": shock.funding_loss * network.claims[:, [j]].toarray()[sources, 0],
        "protection_bought": 0 - shock.lgd * bought,
        "protection_sold": shock.lgd * shock.unprovisioned * sold,
    }
    parts = np.column_stack(list(channels.values()))
    total = parts.sum(axis=1)
    order = [i for i in np.argsort(-total, kind="stable") if parts[i].any()]
    columns = {"failed_round": rounds[sources], **channels, "total": total}
    index = network.nodes.index[sources[order]].rename("counterparty")
    return pd.DataFrame({name: values[order] for name, values in columns.items()}, index=index)
