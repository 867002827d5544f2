"""Failures against a regulatory minimum (Sun and Chan-Lau, 2017, after Jo, 2012)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from netcore.contagion.books import Settings, books_of
from netcore.contagion.kernel import TIE, Hits
from netcore.contagion.result import capital_notes
from netcore.contagion.settle import State, settle
from netcore.contagion.shock import LAMBDA
from netcore.errors import MissingDataError, listed
from netcore.network import Network
from netcore.parameters import Choice, Number, Parameter

MINIMUM = Number(
    "minimum",
    "Regulatory minimum",
    7.0,
    "Of capital over risk-weighted assets.",
    low=0,
    high=30,
    step=0.25,
    unit="%",
)
BUFFER = Number(
    "buffer", "Buffer", 0.0, "Raises the minimum by this share of itself.", low=0, high=1
)
CAPITAL_KIND = Choice(
    "capital_kind", "Capital counted", "total", options={"total": "Total", "tier1": "Tier 1"}
)
NORMAL_CAP = Number(
    "normal_cap",
    "Highest normal ratio",
    14.62,
    "Funding is normal at the starting ratio, or at this if lower.",
    low=0,
    high=100,
    step=0.25,
    unit="%",
)
COST = Number(
    "funding_cost",
    "Funding-cost constant",
    0.0006495,
    "0.0006495 for Chile, 0.04 for Korea.",
    low=0,
    high=1,
    step=0.0001,
    symbol="a",
)
LIQUID_DISCOUNT = Number(
    "liquid_discount",
    "Liquid haircut",
    0.2,
    "Lost in a fire sale of liquid assets.",
    low=0,
    high=0.99,
    symbol="q",
)
ILLIQUID_DISCOUNT = Number(
    "illiquid_discount",
    "Illiquid haircut",
    0.7,
    "Lost on the rest, once those run out.",
    low=0,
    high=0.99,
    symbol="z",
)
FAIR_VALUE_LOSS = Number(
    "fair_value_loss",
    "Fair-value loss",
    0.2,
    "On assets at fair value, once, for every bank.",
    low=0,
    high=1,
)
LIQUID_SHARE = Number(
    "liquid_share", "Liquid assets", 0.2, "As a share of total assets.", low=0, high=1
)
FAIR_VALUE_SHARE = Number(
    "fair_value_share", "Assets at fair value", 0.1, "As a share of total assets.", low=0, high=1
)
SHORT_TERM_SHARE = Number(
    "short_term_share", "Short-term funding", 0.5, "As a share of interbank funding.", low=0, high=1
)
ASSUME_RATIO = Number(
    "assume_ratio",
    "Capital ratio",
    None,
    "Gives risk-weighted assets where they are unknown.",
    low=0.1,
    high=100,
    step=0.5,
    unit="%",
)
_OWN = (
    MINIMUM,
    BUFFER,
    CAPITAL_KIND,
    NORMAL_CAP,
    COST,
    LIQUID_DISCOUNT,
    ILLIQUID_DISCOUNT,
    FAIR_VALUE_LOSS,
)
FOR_GAPS = (LIQUID_SHARE, FAIR_VALUE_SHARE, SHORT_TERM_SHARE, ASSUME_RATIO)
_SETTLED_POINTS = 1e-11


@dataclass(frozen=True, kw_only=True)
class BalanceSheet(Settings):
    """Credit, fire-sale, funding-cost and fair-value losses. docs/methods.md has the formulas."""

    lgd: float = LAMBDA.default
    minimum: float = MINIMUM.default
    buffer: float = BUFFER.default
    capital_kind: str = CAPITAL_KIND.default
    normal_cap: float = NORMAL_CAP.default
    funding_cost: float = COST.default
    liquid_discount: float = LIQUID_DISCOUNT.default
    illiquid_discount: float = ILLIQUID_DISCOUNT.default
    fair_value_loss: float = FAIR_VALUE_LOSS.default
    liquid_share: float = LIQUID_SHARE.default
    fair_value_share: float = FAIR_VALUE_SHARE.default
    short_term_share: float = SHORT_TERM_SHARE.default
    assume_ratio: float | None = None

    parameters: ClassVar[Mapping[str, Parameter]] = {
        "lgd": LAMBDA,
        **{p.name: p for p in (*_OWN, *FOR_GAPS)},
        **Settings.parameters,
    }

    @property
    def threshold(self) -> float:
        return self.minimum * (1 + self.buffer)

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
        fills = {
            "liquid_assets": (
                self.liquid_share * books.assets,
                f"liquid assets of {100 * self.liquid_share:g}% of assets",
            ),
            "fair_value_assets": (
                self.fair_value_share * books.assets,
                f"{100 * self.fair_value_share:g}% of assets at fair value",
            ),
        }
        if self.assume_ratio:
            rwa = np.where(network.capital > 0, network.capital * 100 / self.assume_ratio, np.nan)
            fills["rwa"] = (rwa, f"a capital ratio of {self.assume_ratio:g}%")
        for name, (values, words) in fills.items():
            if (gaps := np.isnan(given := network.column(name))).any():
                some = "" if gaps.all() else f" for {gaps.sum():,} nodes"
                network = network.with_nodes(**{name: np.where(gaps, values, given)}).assuming(
                    words + some
                )
        if network.maturity_known.sum() < network.claims.sum() * (1 - TIE):
            return network.assuming(
                f"{100 * self.short_term_share:g}% of funding short-term where maturity is unknown"
            )
        return network


class BalanceSheetModel:
    """A failed bank keeps the losses that failed it."""

    def __init__(self, network: Network, settings: BalanceSheet) -> None:
        self.settings, self.capital, rwa = settings, network.capital, network.column("rwa")
        self.per_unit = 100 / np.where(rwa > 0, rwa, np.nan)
        self.start_ratio, given = self.capital * self.per_unit, network.column("normal_ratio_pct")
        self.normal = np.where(
            np.isnan(given), np.minimum(self.start_ratio, settings.normal_cap), given
        )
        unknown = network.claims - network.maturity_known
        short = network.short_term + settings.short_term_share * unknown
        self.claims, self.funding, self.short = (
            Hits(network.debts),
            Hits(network.claims),
            Hits(short),
        )
        self.all_short = short.sum(axis=0)
        self.cash = network.column("liquid_assets") * (1 - settings.liquid_discount)
        self.fair_value = settings.fair_value_loss * network.column("fair_value_assets")
        self.common = settings.first_loss(network, books_of(network, settings.capital_to_assets))
        self.provenance = network.provenance
        self.notes = capital_notes(network, "they are under the minimum whatever the trigger")
        if (gaps := np.isnan(self.per_unit)).any():
            self.notes += (
                f"Risk-weighted assets are unknown for {listed(network.nodes.index[gaps], 6)}: "
                "they never fail.",
            )

    def solve(self, start: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        rounds, final = self.in_parts(start)
        return rounds, final["loss"]

    def in_parts(self, start: np.ndarray) -> tuple[np.ndarray, State]:
        """The rounds, and the final loss with its parts: credit, fire_sale and funding_cost."""
        nothing = np.zeros(start.shape)
        parts = dict.fromkeys(("loss", "credit", "fire_sale", "funding_cost"), nothing)
        return settle({"failed": start, **parts}, self._step)

    def is_under(self, loss: np.ndarray) -> np.ndarray:
        return (self.capital - loss) * self.per_unit < self.settings.threshold - TIE

    def _step(self, state: State) -> tuple[State, np.ndarray]:
        failed, settings = state["failed"], self.settings
        ratio = (self.capital - state["loss"]) * self.per_unit
        withdrawn = self.funding.of(failed)
        replaced = replacement_rate(ratio, self.normal, settings.minimum) * withdrawn
        rolled = replaced + (self.all_short - self.short.of(failed)).clip(0)
        parts = {
            "credit": settings.lgd * self.claims.of(failed),
            "fire_sale": fire_sale_loss(withdrawn - replaced, self.cash, settings),
            "funding_cost": settings.funding_cost
            * cubed_gap(ratio, self.normal, settings.minimum)
            / 100
            * rolled,
        }
        parts["loss"] = sum(parts.values(), self.fair_value + self.common)
        for name, values in parts.items():
            np.copyto(values, state[name], where=failed)
        moved = (abs(parts["loss"] - state["loss"]) * self.per_unit > _SETTLED_POINTS).any(axis=1)
        return {"failed": failed | self.is_under(parts["loss"]), **parts}, moved


def replacement_rate(ratio: np.ndarray, normal: np.ndarray, minimum: float) -> np.ndarray:
    """γ: 0 at or below the minimum, 1 at or above the normal ratio, and a parabola between."""
    gap = np.fmax(normal - ratio, 0) / np.fmax(normal - minimum, 1e-12)
    return np.where(ratio <= minimum, 0, 1 - gap * gap)


def cubed_gap(ratio: np.ndarray, normal: np.ndarray | float, minimum: float) -> np.ndarray:
    """Times the constant `a`, this is the extra cost of funding in percent."""
    gap = np.fmax(normal - np.maximum(ratio, minimum), 0)
    return gap * gap * gap


def fire_sale_loss(needed: np.ndarray, cash: np.ndarray, settings: BalanceSheet) -> np.ndarray:
    """`cash` is what the liquid assets fetch. Illiquid ones are sold for the rest."""
    liquid, illiquid = settings.liquid_discount, settings.illiquid_discount
    first = np.minimum(needed, cash)
    return first * (liquid / (1 - liquid)) + (needed - first) * (illiquid / (1 - illiquid))
