"""A cascade's losses, split into the parts that λ, ρ and the scenario's scale each move."""

from copy import copy
from functools import cached_property
from typing import NamedTuple

import numpy as np

from netcore.contagion.cascade import Cascade
from netcore.contagion.hits import Hits
from netcore.contagion.inputs import Liquidity, headroom, inputs_in
from netcore.contagion.kernel import TIE, blocks
from netcore.contagion.shock import Shock
from netcore.network import Network
from netcore.progress import Progress, silent


class Parts(NamedTuple):
    """`credit` is the loss at λ = 1, net of transfers, and `fire_sale` that on lost funding."""

    credit: np.ndarray
    fire_sale: np.ndarray
    illiquid: np.ndarray


class Links(NamedTuple):
    """For each pair with a claim either way: the node's claim at risk, and its funding."""

    trigger: np.ndarray
    node: np.ndarray
    credit: np.ndarray
    funding: np.ndarray


class Channels:
    """The cascade model with λ and ρ left free, so that many settings run in one batch.

    A survivor's loss is `scenario + λ × credit + fire_sale`.
    """

    def __init__(self, network: Network, shock: Shock) -> None:
        self._model = Cascade(network, shock)
        self.shock = shock
        self._claims_on = Hits(network.debts_at_risk)
        self._funding_from = Hits(network.claims)
        self._liquidity = Liquidity(network, shock) if "liquidity" in inputs_in(network) else None
        self.has_transfers = bool(self._model.protections)
        self.scenario = self._model.scenario_loss
        self.headroom = headroom(network)
        self.limit = self._model.limit
        """The largest loss that each node survives: its headroom, with a margin for rounding."""

    def parts(self, failed: np.ndarray, shortfall: np.ndarray | None = None) -> Parts:
        """For a boolean row each scenario, and perhaps a ρ each. The failed lose nothing."""
        standing = ~failed
        credit = self._claims_on.of(failed)
        if self.has_transfers:
            bought, sold = self._model.protection(failed, standing)
            credit += self.shock.unprovisioned * sold - bought
            # Rounding must not leave a loss after a perfect hedge.
            fully_hedged = abs(credit) <= TIE * bought
            credit[fully_hedged] = 0
        credit *= standing
        rho = self.shock.funding_shortfall if shortfall is None else shortfall[:, None]
        withdrawn = self._funding_from.of(failed) * standing
        return self._with_funding(credit, rho, withdrawn, slice(None))

    @cached_property
    def links(self) -> Links:
        credit = self._claims_on.matrix
        funding = self._funding_from.matrix
        trigger, node = (credit + funding).nonzero()
        if not len(node):
            return Links(trigger, node, np.zeros(0), np.zeros(0))
        return Links(trigger, node, credit[trigger, node], funding[trigger, node])

    def parts_along(self, links: Links, anyway: np.ndarray) -> Parts:
        """For each link, its node's loss once its trigger has joined `anyway`. No transfers."""
        credit = self._claims_on.of(anyway[None])[0, links.node] + links.credit
        withdrawn = self._funding_from.of(anyway[None])[0, links.node] + links.funding
        return self._with_funding(credit, self.shock.funding_shortfall, withdrawn, links.node)

    def _with_funding(
        self,
        credit: np.ndarray,
        rho: float | np.ndarray,
        withdrawn: np.ndarray,
        nodes: slice | np.ndarray,
    ) -> Parts:
        if self._liquidity is None:
            fire_sale = self.shock.fire_sale * rho * withdrawn
            return Parts(credit, fire_sale, np.zeros(credit.shape, dtype=bool))
        theirs = copy(self._liquidity)
        theirs.buffer = theirs.buffer[nodes]
        theirs.most_covered = theirs.most_covered[nodes]
        theirs.limit = theirs.limit[nodes]
        unreplaced = rho * withdrawn
        return Parts(credit, theirs.loss(unreplaced), theirs.runs_out(unreplaced))

    def induced(
        self,
        scenarios: np.ndarray,
        lgds: np.ndarray,
        shortfalls: np.ndarray,
        progress: Progress = silent,
    ) -> np.ndarray:
        """Induced failures for each pair of λ and ρ (rows), from each set of triggers (columns)."""
        scenario_count, size = scenarios.shape
        anyway = np.zeros((len(lgds), size), dtype=bool)
        for rows in blocks(len(lgds), size):
            anyway[rows] = self._settled(anyway[rows], lgds[rows], shortfalls[rows])
        runs = len(lgds) * scenario_count
        induced = np.zeros(runs, dtype=int)
        for rows in blocks(runs, size):
            progress(rows.start / runs, "Running cascades at each setting")
            setting, scenario = np.divmod(np.arange(rows.start, rows.stop), scenario_count)
            start = scenarios[scenario] | anyway[setting]
            failed = self._settled(start, lgds[setting], shortfalls[setting])
            induced[rows] = (failed & ~start).sum(axis=1)
        return induced.reshape(len(lgds), scenario_count)

    def _settled(self, start: np.ndarray, lgd: np.ndarray, shortfall: np.ndarray) -> np.ndarray:
        """Who has failed in the end. A run leaves the batch once nobody new fails in it."""
        failed = start.copy()
        running = np.arange(len(failed))
        while len(running):
            so_far = failed[running]
            credit, fire_sale, illiquid = self.parts(so_far, shortfall[running])
            loss = lgd[running, None] * credit + fire_sale + self.scenario
            newly_failed = ((loss > self.limit) | illiquid) & ~so_far
            failed[running] |= newly_failed
            running = running[newly_failed.any(axis=1)]
        return failed
