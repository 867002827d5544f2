"""DebtRank: distress passes on before anybody fails."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from netcore.contagion.books import Settings, books_of
from netcore.contagion.kernel import TIE, Hits, cushion, known_capital
from netcore.contagion.result import Model, capital_notes
from netcore.contagion.settle import TOLERANCE, State, settle
from netcore.contagion.shock import LAMBDA
from netcore.network import Network
from netcore.parameters import Flag, Parameter

SINGLE_HIT = Flag("single_hit", "Single hit", False, "Each node passes its distress on only once.")


@dataclass(frozen=True, kw_only=True)
class DebtRank(Settings):
    """A claim on `h` loses λ times the share of its capital that `h` has lost.

    Repeated hits follow Bardoscia and others (2015), a single hit Battiston and others (2012),
    but without their cap on exposure over capital. A node fails when all its capital is gone.
    """

    lgd: float = LAMBDA.default
    single_hit: bool = False

    parameters: ClassVar[Mapping[str, Parameter]] = {
        "lgd": LAMBDA,
        "single_hit": SINGLE_HIT,
        **Settings.parameters,
    }

    def prepared(self, network: Network) -> tuple[Network, Model]:
        return network, _Model(network, self)

    def runs_away(self, network: Network) -> bool:
        """Whether repeated hits grow: the spectral radius of claims over capital is at least 1."""
        from netcore.structure.centrality import spectral_radius

        capital = np.where(network.capital > 0, network.capital, np.inf)
        leverage = sparse.csr_array(network.claims * (self.lgd / capital)[:, None])
        leverage.eliminate_zeros()
        cyclic = csgraph.connected_components(leverage, connection="strong")[0] < len(network)
        return bool(cyclic and not self.single_hit and spectral_radius(leverage) >= 1)


class _Model:
    def __init__(self, network: Network, settings: DebtRank) -> None:
        books = books_of(network, settings.capital_to_assets)
        self.hits, self.single_hit = Hits(settings.lgd * network.debts), settings.single_hit
        self.capital, self.first = known_capital(network), settings.first_loss(network, books)
        # With no capital, any loss at all is full distress.
        self.limit = np.maximum(cushion(network), 1e-150)
        self.provenance = network.provenance.assuming(
            *(books.assumed if settings.asset_shock else ())
        )
        self.network, self.settings = network, settings

    @cached_property
    def notes(self) -> tuple[str, ...]:
        runaway = (
            "With repeated hits this network amplifies any distress, however small, until nodes "
            "fail, so most triggers end alike. A single hit tells them apart."
        )
        return capital_notes(self.network) + (runaway,) * self.settings.runs_away(self.network)

    def solve(self, start: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        loss = np.where(start, self.capital, self.first)
        rounds, final = settle(
            {"failed": start, "loss": loss, "passed": np.zeros(start.shape)}, self._step
        )
        return rounds, final["loss"]

    def _step(self, state: State) -> tuple[State, np.ndarray]:
        fresh = np.minimum(state["loss"] / self.limit, 1)
        np.putmask(fresh, state["failed"], 1)
        fresh -= state["passed"]
        if self.single_hit:
            fresh *= state["passed"] == 0
        loss = state["loss"] + self.hits.times(fresh)
        failed = state["failed"] | (loss >= self.limit * (1 - TIE))
        return {"failed": failed, "loss": loss, "passed": state["passed"] + fresh}, fresh.max(
            axis=1
        ) > TOLERANCE
