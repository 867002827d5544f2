"""DebtRank: distress passes on before anybody fails."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from netcore.contagion.books import Settings, books_of
from netcore.contagion.hits import Hits
from netcore.contagion.kernel import TIE, TINY, cushion, known_capital
from netcore.contagion.model import Baseline, Model, all_insolvent, capital_notes
from netcore.contagion.settle import TOLERANCE, State, repeated, settle
from netcore.contagion.shock import LAMBDA
from netcore.network import Network
from netcore.parameters import Flag, Parameter

SINGLE_HIT = Flag("single_hit", "Single hit", False, "Each node passes its distress on only once.")


@dataclass(frozen=True, kw_only=True)
class DebtRank(Settings):
    """A claim loses value as its borrower loses capital, before the borrower fails.

    A node's distress `d` is the share of its capital `k` that it has lost, and a trigger's is 1.
    Each step passes on what was added in the step before::

        d_j ← min(1, d_j + λ Σ_h X[j,h] Δd_h / k_j)

    where `X[j,h]` is what `j` is owed by `h`. A node fails when its distress reaches 1. Unlike in
    Battiston and others, exposure over capital is not capped at 1. The DebtRank itself is the
    result's `damage["distress_pct"]`.

    Parameters
    ----------
    lgd : float, default 1
        λ, the loss given default, from 0 to 1.
    single_hit : bool, default False
        Whether each node passes its distress on only once, as in Battiston and others. By
        default it passes on every increase, as in Bardoscia and others.
    common_loss : float, default 0
        The share of its capital that every node loses at the start.
    asset_shock : float, default 0
        The share of its external assets that every node loses at the start.
    capital_to_assets : float, default 6
        In percent. Gives total assets where they are unknown.

    Raises
    ------
    InputError
        If a value is outside its range.

    References
    ----------
    Battiston, S., Puliga, M., Kaushik, R., Tasca, P. and Caldarelli, G. (2012). DebtRank: too
    central to fail? Scientific Reports 2, 541.

    Bardoscia, M., Battiston, S., Caccioli, F. and Caldarelli, G. (2015). DebtRank: a microscopic
    foundation for shock propagation. PLoS ONE 10(6).

    Examples
    --------
    A's failure costs B half its capital, so C loses half of the 4 that it lent to B.

    >>> from netcore import DebtRank, Network, stress
    >>> chain = Network.from_matrix([[0, 0, 0], [5, 0, 0], [0, 4, 0]], "ABC", capital=10)
    >>> stress(chain, DebtRank(), "A").outcome()["loss_pct"].to_dict()
    {'A': 100.0, 'B': 50.0, 'C': 20.0}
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

        if self.single_hit:
            return False
        capital = np.where(network.capital > 0, network.capital, np.inf)
        leverage = sparse.csr_array(network.claims * (self.lgd / capital)[:, None])
        leverage.eliminate_zeros()
        components, _ = csgraph.connected_components(leverage, connection="strong")
        has_cycle = components < len(network)
        return bool(has_cycle and spectral_radius(leverage) >= 1)


class _Model:
    uses: tuple[str, ...] = ("losses",)
    wipes_out = True

    def __init__(self, network: Network, settings: DebtRank) -> None:
        books = books_of(network, settings.capital_to_assets)
        self.network = network
        self.settings = settings
        self.hits = Hits(settings.lgd * network.debts)
        self.capital = known_capital(network)
        self.common_loss = settings.first_loss(network, books)
        # With no capital, any loss at all is full distress.
        self.limit = np.maximum(cushion(network), TINY)
        self.is_insolvent = network.capital - np.minimum(self.common_loss, 0) < 0
        self.has_own_shock = bool(settings.shocks())
        self.provenance = network.provenance
        if settings.asset_shock:
            self.provenance = self.provenance.assuming(*books.assumed)

    @cached_property
    def notes(self) -> tuple[str, ...]:
        notes = capital_notes(self.network) + self.settings.shock_notes(self.network)
        if self.settings.runs_away(self.network):
            notes += (
                "With repeated hits this network amplifies any distress, however small, until "
                "nodes fail, so most triggers end alike. A single hit tells them apart.",
            )
        return notes

    @cached_property
    def baseline(self) -> Baseline:
        (rounds,), final = self._alone
        return Baseline(rounds, final["loss"][0])

    def solve(self, start: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        rounds, final = settle(self._after_baseline(start), self._step)
        return rounds, final["loss"]

    def first_losses(self, start: np.ndarray) -> np.ndarray:
        after, _ = self._step(self._after_baseline(start))
        return after["loss"]

    def causes(self, rounds: np.ndarray) -> np.ndarray:
        return all_insolvent(rounds)

    @cached_property
    def _alone(self) -> tuple[np.ndarray, State]:
        nobody = np.zeros((1, len(self.network)), dtype=bool)
        state = {
            "failed": nobody,
            "has_passed": nobody,
            "loss": self.common_loss[None],
            "passed_on": np.zeros(nobody.shape),
        }
        return settle(state, self._step)

    def _after_baseline(self, start: np.ndarray) -> State:
        """The baseline's distress is done with, and each node has its single hit anew."""
        _, alone = self._alone
        fresh = {"passed_on": self._distress(alone), "has_passed": np.zeros_like(alone["failed"])}
        state = repeated(alone | fresh, len(start))
        state["failed"] |= start
        state["loss"] = np.where(start, np.maximum(self.capital, state["loss"]), state["loss"])
        return state

    def _distress(self, state: State) -> np.ndarray:
        distress = state["loss"] / self.limit
        np.clip(distress, 0, 1, out=distress)
        np.putmask(distress, state["failed"], 1)
        return distress

    def _step(self, state: State) -> tuple[State, np.ndarray]:
        new_distress = self._distress(state)
        new_distress -= state["passed_on"]
        has_passed = state["has_passed"]
        if self.settings.single_hit:
            new_distress *= ~has_passed
            has_passed = has_passed | (new_distress > 0)
        loss = state["loss"] + self.hits.times(new_distress)
        exhausted = (loss >= self.limit * (1 - TIE)) | self.is_insolvent
        moved = new_distress.max(axis=1) > TOLERANCE
        after = {
            "failed": state["failed"] | exhausted,
            "has_passed": has_passed,
            "loss": loss,
            "passed_on": state["passed_on"] + new_distress,
        }
        return after, moved
