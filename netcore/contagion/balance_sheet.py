"""Failures against a regulatory minimum (Sun and Chan-Lau, 2017, after Jo, 2012)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from netcore.contagion import sheet_parameters as sheet
from netcore.contagion.books import Settings, books_of
from netcore.contagion.kernel import TIE
from netcore.contagion.sheet_model import BalanceSheetModel
from netcore.contagion.shock import LAMBDA
from netcore.errors import MissingDataError
from netcore.network import Network
from netcore.parameters import Parameter
from netcore.words import count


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

    def prepared(self, network: Network) -> tuple[Network, BalanceSheetModel]:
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
