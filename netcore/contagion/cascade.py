"""Default cascades through credit, funding and risk transfers (Espinosa-Vega and Solé, 2010)."""

from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from scipy import sparse

from netcore.contagion.hits import Hits
from netcore.contagion.inputs import (
    INPUTS,
    Liquidity,
    bearable_loss,
    inputs_in,
    lacks_rwa,
    required_capital,
    scenario_loss,
)
from netcore.contagion.kernel import SURVIVED, TIE, count_in_rows, first_rounds
from netcore.contagion.model import Baseline, all_insolvent, capital_notes, some_ids
from netcore.contagion.result import Contagion, run
from netcore.contagion.scenarios import Triggers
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

    A supervisor's inputs apply where the network has them; `Network.plain` leaves them out::

        loss_j = scenario_j + λ Σ lgd[j,h] X[j,h] + δ min(need_j, saleable_j / (1 + δ)) + transfers
        need_j = max(0, ρ Σ X[h,j] − buffer_j)

    Then `j` is insolvent if its loss is more than its capital above `minimum_j × rwa_j`, and
    illiquid if `(1 + δ) need_j > saleable_j`. The run with no trigger is settled first, and the
    result counts only what the triggers add to it.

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

    With a loss of 1 from a stress test, it fails all the same.

    >>> cascade(pair.with_losses([0, 1]), Shock(lgd=0.7), "A").path()
    [['B']]
    """
    model = model_of(network, shock or Shock())
    return run(network, model, triggers)


def direct_hits(network: Network, shock: Shock) -> sparse.csr_array:
    """Cell `[h, j]` is what `j` loses when `h` fails, if it has no liquidity buffer."""
    credit = shock.lgd * network.debts_at_risk
    if not shock.funding_loss:
        return credit
    return credit + shock.funding_loss * network.claims


class Tested(NamedTuple):
    """Each node's loss on a failed set, and whether it fails for that or for want of cash."""

    loss: np.ndarray
    insolvent: np.ndarray
    illiquid: np.ndarray | None

    @property
    def fails(self) -> np.ndarray:
        return self.insolvent if self.illiquid is None else self.insolvent | self.illiquid


class Cascade:
    """The model, for any batch of scenarios.

    What failures pass on is kept as running sums: the direct loss and, where liquidity has
    limits, the funding that is not replaced.
    """

    uses = tuple(INPUTS)
    has_own_shock = False

    def __init__(self, network: Network, shock: Shock) -> None:
        self.shock = shock
        self.scenario_loss = scenario_loss(network)
        self.limit = bearable_loss(network)
        self.liquidity = None
        if shock.funding_shortfall and "liquidity" in inputs_in(network):
            self.liquidity = Liquidity(network, shock)
            self.hits = Hits(shock.lgd * network.debts_at_risk)
        else:
            self.hits = Hits(direct_hits(network, shock))
        self.wipes_out = self.liquidity is None and not required_capital(network).any()
        self.protections, assumed = protections(network, shock)
        self.provenance = network.provenance.assuming(*assumed)
        self.notes = cascade_notes(network)

    @cached_property
    def baseline(self) -> Baseline:
        nobody = np.zeros((1, len(self.limit)), dtype=bool)
        (rounds,), (loss,) = self._spread(nobody, self._sums(nobody))
        return Baseline(rounds, loss)

    def solve(self, start: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        rounds, loss = self._spread(*self._after_baseline(start))
        return rounds, self._at_least_as_failed(loss)

    def first_losses(self, start: np.ndarray) -> np.ndarray:
        return self._at_least_as_failed(self._test(*self._after_baseline(start)).loss)

    def test(self, failed: np.ndarray) -> Tested:
        """Where everybody stands, in each scenario, once these have failed."""
        return self._test(failed, self._sums(failed))

    def causes(self, rounds: np.ndarray) -> np.ndarray:
        causes = all_insolvent(rounds)
        for fell, tested in self._replayed(rounds):
            if tested.illiquid is None:
                break
            illiquid = fell & tested.illiquid[0]
            causes[illiquid] = "illiquid"
            causes[illiquid & tested.insolvent[0]] = "insolvent and illiquid"
        return causes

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

    @property
    def _keeps_failing_loss(self) -> bool:
        """A seller's contracts end with it, but the loss that took it under its minimum stays."""
        return bool(self.protections) and not self.wipes_out

    def _at_least_as_failed(self, loss: np.ndarray) -> np.ndarray:
        if self._keeps_failing_loss:
            anyway = self.baseline.failed
            loss[:, anyway] = np.maximum(loss[:, anyway], self.baseline.loss[anyway])
        return loss

    def _replayed(self, rounds: np.ndarray) -> Iterator[tuple[np.ndarray, Tested]]:
        """For each round of one scenario, who fell in it, and the test that they failed."""
        for number in range(1, rounds.max() + 1):
            before = (rounds > SURVIVED) & (rounds < number)
            yield rounds == number, self.test(before[None])

    def _passed_on(self, failed: np.ndarray) -> list[np.ndarray]:
        if self.liquidity is None:
            return [self.hits.of(failed)]
        return [self.hits.of(failed), self.liquidity.shortfalls.of(failed)]

    def _sums(self, failed: np.ndarray) -> list[np.ndarray]:
        sums = self._passed_on(failed)
        sums[0] += self.scenario_loss
        return sums

    def _after_baseline(self, start: np.ndarray) -> tuple[np.ndarray, list[np.ndarray]]:
        """The failed set once the triggers have joined the baseline's, and its sums."""
        if self.baseline.is_calm and not self.scenario_loss.any():
            return start, self._passed_on(start)
        anyway = self.baseline.failed
        sums = self._passed_on(start & ~anyway)
        for total, before in zip(sums, self._sums(anyway[None]), strict=True):
            total += before
        return start | anyway, sums

    def _spread(self, failed: np.ndarray, sums: list[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
        """Only the newly failed are added each round, and only where failures still spread."""
        rounds = first_rounds(failed)
        spreading = np.arange(len(failed))
        tested = self._test(failed, sums)
        final_loss = tested.loss
        failing_loss = np.full(failed.shape, -np.inf) if self._keeps_failing_loss else None
        for number in range(1, failed.shape[1] + 2):
            newly_failed = tested.fails & ~failed
            goes_on = newly_failed.any(axis=1)
            if number > 1:
                final_loss[spreading[~goes_on]] = tested.loss[~goes_on]
            if not goes_on.any():
                break
            if failing_loss is not None:
                row, node = np.nonzero(newly_failed)
                failing_loss[spreading[row], node] = tested.loss[row, node]
            spreading = spreading[goes_on]
            newly_failed = newly_failed[goes_on]
            failed = failed[goes_on] | newly_failed
            rounds[spreading] += newly_failed * np.int16(number - SURVIVED)
            sums = [total[goes_on] for total in sums]
            self._add_to(sums, newly_failed, failed)
            tested = self._test(failed, sums)
        if failing_loss is not None:
            np.maximum(final_loss, failing_loss, out=final_loss)
        return rounds, final_loss

    def _add_to(self, sums: list[np.ndarray], newly_failed: np.ndarray, failed: np.ndarray) -> None:
        """Where fewer stand than have just failed, it is less work to start the sums anew."""
        anew = count_in_rows(~failed) < count_in_rows(newly_failed)
        if anew.any():
            newly_failed = newly_failed | (failed & anew[:, None])
            for total in sums:
                total[anew] = 0
            sums[0][anew] = self.scenario_loss
        for total, more in zip(sums, self._passed_on(newly_failed), strict=True):
            total += more

    def _test(self, failed: np.ndarray, sums: list[np.ndarray]) -> Tested:
        loss = sums[0]
        illiquid = None
        if self.liquidity is not None:
            loss, illiquid = self.liquidity.on_top_of(loss, sums[1])
        if not self.protections:
            return Tested(loss, loss > self.limit, illiquid)
        standing = ~failed
        bought, sold = self.protection(failed, standing)
        bought *= standing
        sold *= standing
        # Each step writes over an array that is done with: new ones would cost more than the sums.
        received = np.multiply(bought, self.shock.lgd, out=bought)
        paid_out = np.multiply(sold, self.shock.lgd * self.shock.unprovisioned, out=sold)
        gross_loss = np.add(paid_out, loss, out=paid_out)
        net_loss = np.subtract(gross_loss, received, out=gross_loss)
        # The margin also covers what was netted off, or a perfect hedge could fail by rounding.
        margin = np.multiply(received, TIE, out=received)
        threshold = np.add(margin, self.limit, out=margin)
        return Tested(net_loss, net_loss > threshold, illiquid)


def cascade_notes(network: Network) -> tuple[str, ...]:
    notes = capital_notes(network)
    if (unmeasured := lacks_rwa(network)).any():
        notes += (
            f"Risk-weighted assets are unknown for {some_ids(network, unmeasured)}, so their "
            "minimum ratio cannot apply, and they fail only when their capital is gone. Add an "
            "'rwa' for them.",
        )
    return notes


def model_of(network: Network, shock: Shock) -> Cascade:
    """On a small network, building the model takes longer than running it, so it is kept."""
    if len(network) <= _MOST_KEPT_NODES:
        return _kept(network, shock)
    return Cascade(network, shock)


_kept = lru_cache(maxsize=16)(Cascade)
