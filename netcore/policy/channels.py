"""A cascade's losses, split into the part that λ multiplies and the part that δρ does."""

import numpy as np

from netcore.contagion.cascade import Cascade
from netcore.contagion.kernel import TIE, Hits, blocks
from netcore.contagion.shock import Shock
from netcore.network import Network
from netcore.progress import Progress, silent


class Channels:
    def __init__(self, network: Network, shock: Shock) -> None:
        self.model = Cascade(network, shock)
        self.claims, self.funding = Hits(network.debts), Hits(network.claims)

    def losses(self, failed: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Survivors' credit losses at λ = 1, net of transfers, and the funding that they lose."""
        credit, standing = self.claims.of(failed), ~failed
        if self.model.protections:
            bought, sold = self.model.protection(failed, standing)
            credit += self.model.shock.unprovisioned * sold - bought
            credit[abs(credit) <= TIE * bought] = 0  # a perfect hedge, but for rounding
        return credit * standing, self.funding.of(failed) * standing

    def induced(
        self,
        starts: np.ndarray,
        lgds: np.ndarray,
        shortfalls: np.ndarray,
        progress: Progress = silent,
    ) -> np.ndarray:
        """Induced failures for each pair of λ and ρ (rows), from each set of triggers (columns)."""
        counts = np.zeros(len(lgds) * len(starts), dtype=int)
        for rows in blocks(len(counts), starts.shape[1]):
            progress(rows.start / len(counts), "Running cascades at each setting")
            setting, start = np.divmod(np.arange(rows.start, rows.stop), len(starts))
            counts[rows] = self._spread(
                starts[start], lgds[setting, None], shortfalls[setting, None]
            )
        return counts.reshape(len(lgds), -1)

    def _spread(self, failed: np.ndarray, lgd: np.ndarray, shortfall: np.ndarray) -> np.ndarray:
        counts, live = np.zeros(len(failed), dtype=int), np.arange(len(failed))
        while len(live):
            credit, funding = self.losses(failed)
            new = (
                lgd[live] * credit + self.model.shock.fire_sale * shortfall[live] * funding
                > self.model.limit
            )
            counts[live] += new.sum(axis=1)
            goes_on = new.any(axis=1)
            live, failed = live[goes_on], (failed | new)[goes_on]
        return counts
