"""Failures against a regulatory minimum (Sun and Chan-Lau, 2017, after Jo, 2012)."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from netcore.contagion import sheet_parameters as sheet
from netcore.contagion.books import Settings, books_of
from netcore.contagion.kernel import TIE, Hits
from netcore.contagion.model import Baseline, all_insolvent, capital_notes, some_ids
from netcore.contagion.settle import State, repeated, settle
from netcore.contagion.shock import LAMBDA
from netcore.errors import MissingDataError
from netcore.network import Network
from netcore.parameters import Parameter
from netcore.words import count

_SETTLED_POINTS = 1e-11
_NARROWEST_BAND = 1e-12


@dataclass(frozen=True, kw_only=True)
class BalanceSheet(Settings):
    """A bank fails when its losses take its capital ratio under the regulatory minimum.

    With `c` a bank's capital ratio, `c₀` its normal one, `c̄` the minimum, all in percent, and `W`
    the funding that it had from failed banks, its loss is the sum of::

        credit        λ × its claims on the failed
        fire sale     min(n, ℓ) q/(1 − q) + max(n − ℓ, 0) z/(1 − z),   where n = (1 − γ) W
        funding cost  a (c₀ − c)³ percent of γW and of its short-term funding from survivors
        fair value    a share of its assets at fair value, once, whoever fails

    It replaces the share `γ = 1 − ((c₀ − c)/(c₀ − c̄))²` of `W`, and `ℓ` is what its liquid assets
    fetch. A lower ratio raises the losses, so they are worked out again until nothing moves.

    Parameters
    ----------
    lgd : float, default 1
        λ, the loss given default, from 0 to 1.
    minimum : float, default 7
        c̄, in percent of risk-weighted assets, for a bank with no `minimum_ratio_pct` of its own.
    buffer : float, default 0
        A bank fails under `minimum × (1 + buffer)`.
    capital_kind : {"total", "tier1"}, default "total"
        Which capital counts.
    normal_cap : float, default 14.62
        Where the data give no c₀, it is the starting ratio, or this if that is lower.
    funding_cost : float, default 0.0006495
        a. The default is Sun and Chan-Lau's for Chile; Jo's for Korea is 0.04.
    liquid_discount, illiquid_discount : float, default 0.2 and 0.7
        q and z, the haircuts in a fire sale.
    fair_value_loss : float, default 0.2
        The share of its assets at fair value that every bank loses.
    liquid_share, fair_value_share : float, default 0.2 and 0.1
        Liquid and fair-value assets as shares of total assets, where they are unknown.
    short_term_share : float, default 0.5
        The share of interbank funding that is short-term, where its maturity is unknown.
    assume_ratio : float, optional
        A capital ratio in percent, which gives risk-weighted assets where they are unknown.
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
    Sun, A. and Chan-Lau, J. (2017). Financial networks and interconnectedness in an advanced
    emerging market economy. Quantitative Finance 17(12).

    Jo, J.-H. (2012). Managing systemic risk from the perspective of the financial network under
    macroeconomic distress. Financial Stability Institute.

    Examples
    --------
    B loses the 6 that it lent to A, which takes its ratio from 12% to 6%.

    >>> from netcore import BalanceSheet, Network, stress
    >>> pair = Network.from_matrix([[0, 0], [6, 0]], "AB", capital=12, rwa=100)
    >>> stress(pair, BalanceSheet(fair_value_loss=0), "A").path()
    [['B']]
    >>> stress(pair, BalanceSheet(fair_value_loss=0, minimum=5), "A").path()
    []
    """

    lgd: float = LAMBDA.default
    minimum: float = sheet.MINIMUM.default
    buffer: float = sheet.BUFFER.default
    capital_kind: str = sheet.CAPITAL_KIND.default
    normal_cap: float = sheet.NORMAL_CAP.default
    funding_cost: float = sheet.COST.default
    liquid_discount: float = sheet.LIQUID_DISCOUNT.default
    illiquid_discount: float = sheet.ILLIQUID_DISCOUNT.default
    fair_value_loss: float = sheet.FAIR_VALUE_LOSS.default
    liquid_share: float = sheet.LIQUID_SHARE.default
    fair_value_share: float = sheet.FAIR_VALUE_SHARE.default
    short_term_share: float = sheet.SHORT_TERM_SHARE.default
    assume_ratio: float | None = None

    parameters: ClassVar[Mapping[str, Parameter]] = {
        "lgd": LAMBDA,
        **{p.name: p for p in (*sheet.OF_LOSSES, *sheet.FOR_GAPS)},
        **Settings.parameters,
    }

    @property
    def threshold(self) -> float:
        """The capital ratio, in percent, under which a bank fails."""
        return self.minimum * (1 + self.buffer)

    def shocks(self) -> list[str]:
        """In words, what the model takes from every bank with no trigger."""
        if not self.fair_value_loss:
            return super().shocks()
        return [*super().shocks(), f"{100 * self.fair_value_loss:g}% of its assets at fair value"]

    def prepared(self, network: Network) -> tuple[Network, "BalanceSheetModel"]:
        network = self._filled(network)
        if np.isnan(network.column("rwa")).all():
            raise MissingDataError(
                "The balance-sheet model needs risk-weighted assets, which this dataset lacks. "
                "Assume a capital ratio (--assume-ratio), or choose another model.",
                "rwa",
            )
        if self.capital_kind == "tier1":
            network = network.with_nodes(capital=network.require("tier1"))
        return network, BalanceSheetModel(network, self)

    def _filled(self, network: Network) -> Network:
        """The network with an assumed, and labelled, figure in each gap."""
        books = books_of(network, self.capital_to_assets)
        network = network.with_nodes(total_assets=books.assets).assuming(*books.assumed)

        liquid = self.liquid_share * books.assets
        label = f"liquid assets of {100 * self.liquid_share:g}% of assets"
        network = _fill(network, "liquid_assets", liquid, label)

        at_fair_value = self.fair_value_share * books.assets
        label = f"{100 * self.fair_value_share:g}% of assets at fair value"
        network = _fill(network, "fair_value_assets", at_fair_value, label)

        if self.assume_ratio:
            rwa = np.where(network.capital > 0, network.capital * 100 / self.assume_ratio, np.nan)
            network = _fill(network, "rwa", rwa, f"a capital ratio of {self.assume_ratio:g}%")

        if network.maturity_known.sum() < network.claims.sum() * (1 - TIE):
            network = network.assuming(
                f"{100 * self.short_term_share:g}% of funding short-term where maturity is unknown"
            )
        return network


def _fill(network: Network, column: str, assumed: np.ndarray, label: str) -> Network:
    reported = network.column(column)
    gaps = np.isnan(reported)
    if not gaps.any():
        return network
    if not gaps.all():
        label += f" for {count(gaps.sum(), 'node')}"
    filled = np.where(gaps, assumed, reported)
    return network.with_nodes(**{column: filled}).assuming(label)


class BalanceSheetModel:
    """A failed bank keeps the losses that failed it, until the failed set is final."""

    uses: tuple[str, ...] = ("losses", "minimum")
    wipes_out = False

    def __init__(self, network: Network, settings: BalanceSheet) -> None:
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
        self.claims = Hits(network.debts)
        self.funding = Hits(network.claims)
        self.short_term = Hits(short_term)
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
        return Baseline(rounds, self._on_final_set(final)[0])

    def solve(self, start: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        rounds, final = self.in_parts(start)
        return rounds, self._on_final_set(final)

    def first_losses(self, start: np.ndarray) -> np.ndarray:
        def with_no_failure(state: State) -> tuple[State, np.ndarray]:
            after, moved = self._step(state)
            return after | {"failed": state["failed"]}, moved

        _, final = settle(self._after_baseline(start), with_no_failure)
        return self._on_final_set(final)

    def causes(self, rounds: np.ndarray) -> np.ndarray:
        return all_insolvent(rounds)

    def in_parts(self, start: np.ndarray) -> tuple[np.ndarray, State]:
        """The rounds, and the final loss with its parts: credit, fire_sale and funding_cost."""
        return settle(self._after_baseline(start), self._step)

    def all_at_once(self, start: np.ndarray) -> tuple[np.ndarray, State]:
        """The same when the triggers fail with the common shock, as in the paper's Table 8."""
        nothing = np.zeros(start.shape)
        parts = dict.fromkeys(("loss", "credit", "fire_sale", "funding_cost"), nothing)
        return settle({"failed": start, **parts}, self._step)

    def is_under(self, loss: np.ndarray) -> np.ndarray:
        """Whether each bank would fail after this loss. One exactly at the threshold survives."""
        return (self._ratio_after(loss) < self.threshold - TIE) | self.has_no_capital

    @cached_property
    def _alone(self) -> tuple[np.ndarray, State]:
        return self.all_at_once(np.zeros((1, len(self.capital)), dtype=bool))

    def _after_baseline(self, start: np.ndarray) -> State:
        _, alone = self._alone
        state = repeated(alone, len(start))
        state["failed"] |= start
        return state

    def _on_final_set(self, state: State) -> np.ndarray:
        """A bank that has failed still loses on those that fail after it."""
        at_the_end = np.maximum(self._losses(state)["loss"], state["loss"])
        return np.where(state["failed"], at_the_end, state["loss"])

    def _ratio_after(self, loss: np.ndarray) -> np.ndarray:
        return (self.capital - loss) * self.points_per_unit

    def _losses(self, state: State) -> State:
        settings = self.settings
        failed = state["failed"]
        ratio = self._ratio_after(state["loss"])
        withdrawn = self.funding.of(failed)
        replaced = replacement_rate(ratio, self.normal_ratio, self.minimum) * withdrawn
        from_survivors = (self.all_short_term - self.short_term.of(failed)).clip(0)
        spread_pct = settings.funding_cost * cubed_gap(ratio, self.normal_ratio, self.minimum)
        losses = {
            "credit": settings.lgd * self.claims.of(failed),
            "fire_sale": fire_sale_loss(withdrawn - replaced, self.cash, settings),
            "funding_cost": spread_pct / 100 * (replaced + from_survivors),
        }
        losses["loss"] = sum(losses.values(), self.fair_value_loss + self.common_loss)
        return losses

    def _step(self, state: State) -> tuple[State, np.ndarray]:
        failed = state["failed"]
        losses = self._losses(state)
        for name, values in losses.items():
            np.copyto(values, state[name], where=failed)
        change_in_points = abs(losses["loss"] - state["loss"]) * self.points_per_unit
        moved: np.ndarray = np.any(change_in_points > _SETTLED_POINTS, axis=1)
        return {"failed": failed | self.is_under(losses["loss"]), **losses}, moved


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


def fire_sale_loss(needed: np.ndarray, cash: np.ndarray, settings: BalanceSheet) -> np.ndarray:
    """`cash` is what the liquid assets fetch. Illiquid ones are sold for the rest."""
    from_liquid = np.minimum(needed, cash)
    from_illiquid = needed - from_liquid
    liquid_loss = from_liquid * _loss_per_unit_raised(settings.liquid_discount)
    illiquid_loss = from_illiquid * _loss_per_unit_raised(settings.illiquid_discount)
    return liquid_loss + illiquid_loss


def _loss_per_unit_raised(haircut: float) -> float:
    return haircut / (1 - haircut)
