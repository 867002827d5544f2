"""The parameters of a default cascade (Espinosa-Vega and Solé, 2010)."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import ClassVar

from netcore.network import Network
from netcore.parameters import Choice, Declared, Flag, Number, Parameter, Texts

LAMBDA = Number(
    "lambda",
    "Loss given default",
    1.0,
    "Share of a claim lost when the borrower fails.",
    symbol="λ",
    low=0,
    high=1,
)
RHO = Number(
    "rho",
    "Funding shortfall",
    0.0,
    "Share of lost funding that is not replaced.",
    symbol="ρ",
    low=0,
    high=1,
)
DELTA = Number(
    "delta",
    "Fire-sale loss",
    1.0,
    "Loss per unit raised; 1 is a 50% haircut.",
    symbol="δ",
    low=0,
    high=4,
    step=0.05,
)
THETA = Number(
    "theta",
    "Unprovisioned protection",
    1.0,
    "Share of protection sold with no provision.",
    symbol="θ",
    low=0,
    high=1,
)
HEDGED = Number(
    "hedged",
    "Assumed hedges",
    0.0,
    "Share of every claim assumed to be insured by the other nodes.",
    low=0,
    high=1,
)
RISK_TRANSFERS = Flag(
    "risk_transfers", "The dataset's risk transfers", True, "Count guarantees and credit swaps."
)
SPREAD = Choice(
    "spread",
    "Unknown references",
    "claims",
    "How protection that names no reference is spread over third parties.",
    options={"claims": "Like the buyer's claims", "even": "Evenly"},
)
BIAS = Texts(
    "bias",
    "Concentrated sellers",
    help="SELLER:REFERENCE puts all of that seller's unreferenced protection on one node.",
)
TRIGGER = Texts("trigger", "Who fails first", help="Several fail together.")


@dataclass(frozen=True)
class Shock(Declared):
    """How much a failure costs the failed node's lenders, borrowers and guarantors.

    When `h` fails, a lender loses λ on each unit that it lent to `h`, a borrower δρ on each unit
    that it borrowed from `h`, and a seller of protection on `h` θλ on each unit that it sold. The
    default is the paper's credit shock.

    Parameters
    ----------
    lgd : float, default 1
        λ, the loss given default, from 0 to 1.
    funding_shortfall : float, default 0
        ρ, the share of lost funding that cannot be replaced, from 0 to 1. The paper uses 0.35.
    fire_sale : float, default 1
        δ, the loss for each unit raised by selling assets, from 0 to 4. The haircut is δ/(1 + δ).
    unprovisioned : float, default 1
        θ, the share of protection sold for which no provision was made, from 0 to 1.
    hedged : float, default 0
        The share of every claim that is assumed to be insured with all third parties, in
        proportion to their capital.
    risk_transfers : bool, default True
        Whether the dataset's own guarantees and credit swaps count.
    spread : {"claims", "even"}, default "claims"
        How protection that names no reference is spread over third parties: like the buyer's
        claims, or evenly.
    bias : tuple of str, default ()
        Each "SELLER:REFERENCE" puts all of that seller's unreferenced protection on one node.

    Raises
    ------
    InputError
        If a value is outside its range.

    References
    ----------
    Espinosa-Vega, M. and Solé, J. (2010). Cross-border financial surveillance: a network
    perspective. IMF Working Paper 10/105.

    Examples
    --------
    >>> from netcore import Shock
    >>> Shock(funding_shortfall=0.35, fire_sale=2).funding_loss
    0.7
    """

    lgd: float = LAMBDA.default
    funding_shortfall: float = RHO.default
    fire_sale: float = DELTA.default
    unprovisioned: float = THETA.default
    hedged: float = HEDGED.default
    risk_transfers: bool = RISK_TRANSFERS.default
    spread: str = SPREAD.default
    bias: tuple[str, ...] = BIAS.default

    parameters: ClassVar[Mapping[str, Parameter]] = {
        "lgd": LAMBDA,
        "funding_shortfall": RHO,
        "fire_sale": DELTA,
        "unprovisioned": THETA,
        "hedged": HEDGED,
        "risk_transfers": RISK_TRANSFERS,
        "spread": SPREAD,
        "bias": BIAS,
    }

    @property
    def funding_loss(self) -> float:
        """Loss for each unit of funding that a failed lender withdraws: δρ."""
        return self.fire_sale * self.funding_shortfall

    def within(self, network: Network) -> "Shock":
        """The same shock, without the biases that name a node which this period lacks."""
        ids = set(network.ids)
        kept = [pair for pair in self.bias if any(set(both) <= ids for both in halves(pair))]
        return replace(self, bias=tuple(kept))

    def uses_transfers(self, network: Network) -> bool:
        counts_own = self.risk_transfers and network.has_transfers
        return counts_own or self.hedged > 0


@dataclass(frozen=True)
class BiasedShock(Shock):
    """Its `bias` moves assumed hedges too, so that data with no transfers have a biased case."""


def halves(pair: str) -> list[tuple[str, str]]:
    """Every way to read `A:B`, since an id may itself hold a colon."""
    return [(pair[:at], pair[at + 1 :]) for at, letter in enumerate(pair) if letter == ":"]


def presets(network: Network) -> dict[str, Shock]:
    """The paper's four simulations. A dataset with no transfers assumes 10% hedges instead."""
    if network.has_transfers:
        without_transfers = Shock(risk_transfers=False)
        with_transfers = Shock()
    else:
        without_transfers = Shock()
        with_transfers = Shock(hedged=0.1)
    return {
        "Credit": without_transfers,
        "Credit and funding": replace(without_transfers, funding_shortfall=0.35),
        "Credit, with risk transfers": with_transfers,
        "Credit and funding, with risk transfers": replace(with_transfers, funding_shortfall=0.35),
    }
