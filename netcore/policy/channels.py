"""A cascade's losses, split into the part that λ multiplies and the part that δρ does."""

import numpy as np

from netcore.contagion.cascade import Cascade
from netcore.contagion.kernel import TIE, Hits, blocks
from netcore.contagion.shock import Shock
from netcore.network import Network
from netcore.progress import Progress, silent


class Channels:
    """The cascade model with λ and ρ left free, so that many settings run in one batch.

    A survivor's loss is linear in both: `λ × credit + δρ × funding`.
    """

    def __init__(self, network: Network, shock: Shock) -> None:
        self._model = Cascade(network, shock)
        self._shock = shock
        self._claims_on = Hits(network.debts)
        self._funding_from = Hits(network.claims)
        self.limit = self._model.limit
        """The largest loss that each node survives."""

    def losses(self, failed: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Survivors' credit losses at λ = 1, net of transfers, and the funding that they lose.

        `failed` has a boolean row for each scenario, and so has each result.
        """
        standing = ~failed
        credit = self._claims_on.of(failed)
        if self._model.protections:
            bought, sold = self._model.protection(failed, standing)
            credit += self._shock.unprovisioned * sold - bought
            # Rounding must not leave a loss after a perfect hedge.
            fully_hedged = abs(credit) <= TIE * bought
            credit[fully_hedged] = 0
        funding = self._funding_from.of(failed)
        return credit * standing, funding * standing

    def induced(
        self,
        scenarios: np.ndarray,
        lgds: np.ndarray,
        shortfalls: np.ndarray,
        progress: Progress = silent,
    ) -> np.ndarray:
        """Induced failures for each pair of λ and ρ (rows), from each set of triggers (columns)."""
        scenario_count, size = scenarios.shape
        runs = len(lgds) * scenario_count
        induced = np.zeros(runs, dtype=int)
        for rows in blocks(runs, size):
            progress(rows.start / runs, "Running cascades at each setting")
            setting, scenario = np.divmod(np.arange(rows.start, rows.stop), scenario_count)
            induced[rows] = self._spread(scenarios[scenario], lgds[setting], shortfalls[setting])
        return induced.reshape(len(lgds), scenario_count)

    def _spread(self, failed: np.ndarray, lgd: np.ndarray, shortfall: np.ndarray) -> np.ndarray:
        """Induced failures in each run. A run leaves the batch once nobody new fails in it."""
        funding_loss = self._shock.fire_sale * shortfall
        induced = np.zeros(len(failed), dtype=int)
        running = np.arange(len(failed))
        while len(running):
            credit, funding = self.losses(failed)
            loss = lgd[running, None] * credit + funding_loss[running, None] * funding
            newly_failed = loss > self.limit
            induced[running] += newly_failed.sum(axis=1)
            spreading = newly_failed.any(axis=1)
            running = running[spreading]
            failed = (failed | newly_failed)[spreading]
        return induced
