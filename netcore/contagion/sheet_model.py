"""How the losses of `BalanceSheet` are worked out, step by step."""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from netcore.contagion.books import books_of
from netcore.contagion.hits import Hits
from netcore.contagion.kernel import EVERY_NODE, TIE, Nodes, first_rounds, flat
from netcore.contagion.model import Baseline, all_insolvent, capital_notes, some_ids
from netcore.contagion.settle import State, repeated, steps
from netcore.network import Network

if TYPE_CHECKING:
    from netcore.contagion.balance_sheet import BalanceSheet

_PARTS = ("credit", "fire_sale", "funding_cost")
_SETTLED_POINTS = 1e-11
_NARROWEST_BAND = 1e-12
_CACHED_CELLS = 1 << 14


class BalanceSheetModel:
    """A failed bank keeps the losses that failed it, until the failed set is final.

    On a given failed set, a bank's losses depend on its own ratio and on nobody else's. So each
    step works out only the banks that a failure has just touched, or whose loss still moves.
    They are given as `cells`: flat positions in the state's tables of scenarios by nodes.
    """

    uses: tuple[str, ...] = ("losses", "minimum")
    wipes_out = False

    def __init__(self, network: Network, settings: "BalanceSheet") -> None:
        self.settings = settings
        self.capital = network.capital
        rwa = network.column("rwa")
        self.points_per_unit = 100 / np.where(rwa > 0, rwa, np.nan)
        self.start_ratio = self.capital * self.points_per_unit
        own_minimum = network.column("minimum_ratio_pct")
        self.minimum = np.where(np.isnan(own_minimum), settings.minimum, own_minimum)
        self.threshold = self.minimum * (1 + settings.buffer)
        reported_normal = network.column("normal_ratio_pct")
        usual_normal = np.minimum(self.start_ratio, settings.normal_cap)
        self.normal_ratio = np.where(np.isnan(reported_normal), usual_normal, reported_normal)

        maturity_unknown = network.claims - network.maturity_known
        short_term = network.short_term + settings.short_term_share * maturity_unknown
        self.passed_on = {"claims": Hits(network.debts), "withdrawn": Hits(network.claims)}
        """What a bank had lent to the failed, and borrowed from them."""
        if network.maturity_known.nnz or network.short_term.nnz:
            self.passed_on["short_term"] = Hits(short_term)
        self.all_short_term = short_term.sum(axis=0)
        self.cash = network.column("liquid_assets") * (1 - settings.liquid_discount)

        books = books_of(network, settings.capital_to_assets)
        self.common_loss = settings.first_loss(network, books)
        self.fair_value_loss = settings.fair_value_loss * network.column("fair_value_assets")

        self.provenance = network.provenance
        self.notes = capital_notes(network, "they are under the minimum whatever the trigger")
        self.notes += settings.shock_notes(network)
        self.has_own_shock = bool(settings.shocks())
        # With no capital, a bank is under any minimum, whatever its risk-weighted assets.
        self.has_no_capital = np.isnan(self.points_per_unit) & (self.capital <= 0)
        has_no_ratio = np.isnan(self.points_per_unit) & ~self.has_no_capital & ~network.is_outside
        if has_no_ratio.any():
            who = some_ids(network, has_no_ratio)
            self.notes += (f"Risk-weighted assets are unknown for {who}: they never fail.",)

    @cached_property
    def baseline(self) -> Baseline:
        (rounds,), final = self._alone
        return Baseline(rounds, self._on_final_set(repeated(final, 1))[0])

    def solve(self, start: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        state, touched = self._after_baseline(start)
        rounds = self._settle(state, touched)
        return rounds, self._on_final_set(state)

    def first_losses(self, start: np.ndarray) -> np.ndarray:
        state, touched = self._after_baseline(start)
        self._settle(state, touched, can_fail=False)
        return self._on_final_set(state)

    def causes(self, rounds: np.ndarray) -> np.ndarray:
        return all_insolvent(rounds)

    def in_parts(self, start: np.ndarray) -> tuple[np.ndarray, State]:
        """The rounds, and the final loss with its parts: credit, fire_sale and funding_cost."""
        state, touched = self._after_baseline(start, _PARTS)
        return self._settle(state, touched), state

    def all_at_once(
        self, start: np.ndarray, parts: tuple[str, ...] = _PARTS
    ) -> tuple[np.ndarray, State]:
        """The same when the triggers fail with the common shock, as in the paper's Table 8."""
        state = {name: np.zeros(start.shape) for name in ("loss", *self.passed_on, *parts)}
        state["failed"] = np.zeros(start.shape, dtype=bool)
        everybody = np.ones(start.shape, dtype=bool)
        self._fail(np.flatnonzero(start), state, everybody)
        return self._settle(state, everybody), state

    def is_under(self, loss: np.ndarray, nodes: Nodes = EVERY_NODE) -> np.ndarray:
        """Whether each bank would fail after this loss. One exactly at the threshold survives."""
        ratio = self._ratio_after(loss, nodes)
        return (ratio < self.threshold[nodes] - TIE) | self.has_no_capital[nodes]

    @cached_property
    def _alone(self) -> tuple[np.ndarray, State]:
        return self.all_at_once(np.zeros((1, len(self.capital)), dtype=bool))

    def _after_baseline(
        self, start: np.ndarray, parts: tuple[str, ...] = ()
    ) -> tuple[State, np.ndarray]:
        """The state once the triggers have joined the baseline's failures, and whom they touch."""
        _, alone = self._alone
        wanted = ("failed", "loss", *self.passed_on, *parts)
        state = repeated({name: alone[name] for name in wanted}, len(start))
        touched = np.zeros(start.shape, dtype=bool)
        self._fail(np.flatnonzero(start & ~state["failed"]), state, touched)
        return state, touched

    def _settle(self, state: State, touched: np.ndarray, can_fail: bool = True) -> np.ndarray:
        """Settles the state in place, and gives the rounds. Only steps with a failure count."""
        rounds = first_rounds(state["failed"])
        last_round = np.zeros(len(rounds), dtype=np.int16)
        cells = np.flatnonzero(touched & ~state["failed"])
        for _ in steps():
            if not len(cells):
                break
            moved, is_under = self._step(state, cells)
            fallen = cells[is_under]
            cells = cells[moved]
            if can_fail and len(fallen):
                scenario = fallen // rounds.shape[1]
                last_round[scenario] += 1  # once for each scenario, however many fall in it
                flat(rounds)[fallen] = last_round[scenario]
                touched = np.zeros(rounds.shape, dtype=bool)
                flat(touched)[cells] = True
                self._fail(fallen, state, touched)
                cells = np.flatnonzero(touched & ~state["failed"])
        return rounds

    def _fail(self, cells: np.ndarray, state: State, touched: np.ndarray) -> None:
        flat(state["failed"])[cells] = True
        for name, hits in self.passed_on.items():
            hits.add(cells, state[name], touched)

    def _step(self, state: State, cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Works out these banks' losses again. Gives whose have moved, and who is now under."""
        moved = np.empty(len(cells), dtype=bool)
        is_under = np.empty(len(cells), dtype=bool)
        for some, nodes in self._batches(cells):
            losses = self._losses(state, cells[some], nodes)
            change = abs(losses["loss"] - state["loss"].take(cells[some]))
            moved[some] = change * self.points_per_unit[nodes] > _SETTLED_POINTS
            is_under[some] = self.is_under(losses["loss"], nodes)
            for name in losses.keys() & state.keys():
                flat(state[name])[cells[some]] = losses[name]
        return moved, is_under

    def _on_final_set(self, state: State) -> np.ndarray:
        """A bank that has failed still loses on those that fail after it. Writes over the state."""
        loss = state["loss"]
        cells = np.flatnonzero(state["failed"])
        for some, nodes in self._batches(cells):
            at_the_end = self._losses(state, cells[some], nodes)["loss"]
            flat(loss)[cells[some]] = np.maximum(at_the_end, loss.take(cells[some]))
        return loss

    def _batches(self, cells: np.ndarray) -> Iterator[tuple[slice, np.ndarray]]:
        """Few enough cells at a time to stay in the processor's cache, with their nodes."""
        for start in range(0, len(cells), _CACHED_CELLS):
            some = slice(start, start + _CACHED_CELLS)
            yield some, cells[some] % len(self.capital)

    def _ratio_after(self, loss: np.ndarray, nodes: Nodes) -> np.ndarray:
        return (self.capital[nodes] - loss) * self.points_per_unit[nodes]

    def _losses(self, state: State, cells: np.ndarray, nodes: np.ndarray) -> dict[str, np.ndarray]:
        """The formulas under `BalanceSheet`, at the ratios that the losses so far have left."""
        settings = self.settings
        ratio = self._ratio_after(state["loss"].take(cells), nodes)
        normal = self.normal_ratio[nodes]
        minimum = self.minimum[nodes]
        withdrawn = state["withdrawn"].take(cells)
        replaced = replacement_rate(ratio, normal, minimum) * withdrawn
        if "short_term" in state:
            short_term_withdrawn = state["short_term"].take(cells)
        else:
            short_term_withdrawn = settings.short_term_share * withdrawn
        from_survivors = np.maximum(self.all_short_term[nodes] - short_term_withdrawn, 0)
        spread_pct = settings.funding_cost * cubed_gap(ratio, normal, minimum)
        losses = {
            "credit": settings.lgd * state["claims"].take(cells),
            "fire_sale": fire_sale_loss(withdrawn - replaced, self.cash[nodes], settings),
            "funding_cost": spread_pct / 100 * (replaced + from_survivors),
        }
        losses["loss"] = sum(losses.values(), self.fair_value_loss[nodes] + self.common_loss[nodes])
        return losses


def replacement_rate(
    ratio: np.ndarray, normal: np.ndarray, minimum: np.ndarray | float
) -> np.ndarray:
    """γ: 0 at or below the minimum, 1 at or above the normal ratio, and a parabola between."""
    band = np.fmax(normal - minimum, _NARROWEST_BAND)
    depth = np.fmax(normal - ratio, 0) / band
    return np.where(ratio <= minimum, 0, 1 - depth * depth)


def cubed_gap(
    ratio: np.ndarray, normal: np.ndarray | float, minimum: np.ndarray | float
) -> np.ndarray:
    """Times the constant `a`, this is the extra cost of funding in percent."""
    gap = np.fmax(normal - np.maximum(ratio, minimum), 0)
    return gap * gap * gap


def fire_sale_loss(needed: np.ndarray, cash: np.ndarray, settings: "BalanceSheet") -> np.ndarray:
    """`cash` is what the liquid assets fetch. Illiquid ones are sold for the rest."""
    from_liquid = np.minimum(needed, cash)
    from_illiquid = needed - from_liquid
    liquid_loss = from_liquid * _loss_per_unit_raised(settings.liquid_discount)
    illiquid_loss = from_illiquid * _loss_per_unit_raised(settings.illiquid_discount)
    return liquid_loss + illiquid_loss


def _loss_per_unit_raised(haircut: float) -> float:
    return haircut / (1 - haircut)
