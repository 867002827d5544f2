"""A random banking system, and how a shock travels through it (Nier and others, 2007)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from netcore.errors import ConvergenceError
from netcore.parameters import SEED, Choice, Declared, Number, Parameter

NODES = Number("nodes", "Nodes", 100, low=5, high=300, step=5, whole=True)
NET_WORTH = Number(
    "net_worth",
    "Net worth",
    0.01,
    "As a share of each node's assets.",
    low=0.001,
    high=0.2,
    step=0.001,
    symbol="γ",
)
INTERBANK = Number(
    "interbank", "Interbank share", 0.2, "Of all assets.", low=0.01, high=0.5, symbol="θ"
)
SHOCK = Number(
    "shock", "Shock", 1.0, "Share of one node's external assets wiped out.", low=0, high=1
)
DRAWS = Number(
    "draws",
    "Draws",
    30,
    "Networks at each link probability. The paper has 1,000.",
    low=1,
    high=5000,
    step=10,
    whole=True,
)
SHAPE = Choice(
    "topology", "Networks", "random", options={"random": "Random", "money-centre": "Money centres"}
)
CENTRES = Number("centres", "Money centres", 0.1, "Their share of the nodes.", low=0.01, high=0.5)
CENTRE_ODDS = Number(
    "centre_odds",
    "Their links are likelier by",
    5.0,
    "At the same mean density.",
    low=1,
    high=50,
    step=0.5,
)
_MOST_ROUNDS = 100_000
_ROUNDING = 1e-15


@dataclass(frozen=True, kw_only=True)
class Simulation(Declared):
    """The random banking systems that `simulate` draws, and the shock that it gives them.

    Each ordered pair of nodes is linked by chance, and all loans are of one size. A node's
    external assets first cover its net interbank borrowing; the rest are shared equally.

    Parameters
    ----------
    nodes : int, default 100
        N, from 5 to 300.
    net_worth : float, default 0.01
        γ, each node's net worth as a share of its assets, from 0.001 to 0.2.
    interbank : float, default 0.2
        θ, interbank loans as a share of all assets, from 0.01 to 0.5.
    shock : float, default 1
        The share of the shocked node's external assets that is wiped out.
    draws : int, default 30
        Networks at each link probability, up to 5,000. The paper has 1,000.
    topology : {"random", "money-centre"}, default "random"
        Whether all links are equally likely, or those of a few nodes likelier.
    centres : float, default 0.1
        The share of nodes that are money centres, from 0.01 to 0.5.
    centre_odds : float, default 5
        How many times likelier a centre's links are, from 1 to 50. The mean density is kept.
    seed : int, default 0
        The same seed gives the same draws.

    Raises
    ------
    KnockonError
        If a setting is outside its range.

    References
    ----------
    .. [1] Nier, E., Yang, J., Yorulmazer, T. and Alentorn, A. (2007). Network models and
       financial stability. Journal of Economic Dynamics and Control 31(6).

    Examples
    --------
    >>> import netcore
    >>> netcore.Simulation(nodes=50, topology="money-centre").centres
    0.1
    """

    nodes: int = NODES.default
    net_worth: float = NET_WORTH.default
    interbank: float = INTERBANK.default
    shock: float = SHOCK.default
    draws: int = DRAWS.default
    topology: str = SHAPE.default
    centres: float = CENTRES.default
    centre_odds: float = CENTRE_ODDS.default
    seed: int = 0

    parameters: ClassVar[Mapping[str, Parameter]] = {
        p.name: p
        for p in (NODES, NET_WORTH, INTERBANK, SHOCK, DRAWS, SHAPE, CENTRES, CENTRE_ODDS, SEED)
    }


@dataclass(frozen=True)
class System:
    """`links[i, j]` is 1 if `i` has lent to `j`. All external assets add up to 1."""

    links: np.ndarray
    external: np.ndarray
    lending: np.ndarray
    borrowing: np.ndarray
    net_worth: np.ndarray


def draw_system(settings: Simulation, probability: float, draw: int) -> System:
    """One random network, with the balance sheets that go with it."""
    size = settings.nodes
    # Each draw has its own stream, so that no result depends on how the work is shared out.
    random = np.random.default_rng([settings.seed, round(probability * 1e6), draw])
    links = (random.random((size, size)) < link_odds(settings, probability)).astype(float)
    np.fill_diagonal(links, 0)

    interbank_assets = settings.interbank / (1 - settings.interbank)
    loan = interbank_assets / max(links.sum(), 1)
    lending = loan * links.sum(axis=1)
    borrowing = loan * links.sum(axis=0)

    net_borrowing = np.maximum(borrowing - lending, 0)
    equal_share = (1 - net_borrowing.sum()) / size
    external = net_borrowing + equal_share
    net_worth = settings.net_worth * (external + lending)
    return System(links, external, lending, borrowing, net_worth)


def link_odds(settings: Simulation, probability: float) -> np.ndarray | float:
    """The probability of each link. Their mean is `probability`."""
    if settings.topology == "random":
        return probability
    size = settings.nodes
    centres = max(round(settings.centres * size), 1)
    periphery = size - centres
    central_share = 1 - periphery * (periphery - 1) / (size * (size - 1))

    mean_odds = 1 + central_share * (settings.centre_odds - 1)
    central = min(settings.centre_odds * probability / mean_odds, 1)
    peripheral = (probability - central_share * central) / (1 - central_share)
    is_centre = np.arange(size) < centres
    return np.where(is_centre[:, None] | is_centre, central, peripheral)


def shocked(system: System, shock: float) -> tuple[np.ndarray, np.ndarray]:
    """Row `s` is the shock to node `s`: each node's cumulative loss, and what it has passed on.

    A row stops once the losses still travelling are too small to fail anybody else.
    """
    creditors = np.maximum(system.links.sum(axis=0), 1)
    creditor_shares = system.links.T / creditors[:, None]
    final_losses = np.diag(shock * system.external)
    final_passed = np.zeros_like(final_losses)

    # These three hold only the rows that have not stopped.
    running = np.arange(len(final_losses))
    losses = final_losses
    passed = final_passed
    for _ in range(_MOST_ROUNDS):
        excess = losses - system.net_worth
        unpaid = np.minimum(np.maximum(excess, 0), system.borrowing)
        travelling = unpaid - passed
        thinnest_buffer = np.where(excess > 0, np.inf, -excess).min(axis=1)
        goes_on = travelling.sum(axis=1) > np.maximum(thinnest_buffer, _ROUNDING)
        if not goes_on.all():
            final_losses[running] = losses
            final_passed[running] = passed
            if not goes_on.any():
                return final_losses, final_passed
            running = running[goes_on]
            losses = losses[goes_on]
            unpaid = unpaid[goes_on]
            travelling = travelling[goes_on]
        losses = losses + travelling @ creditor_shares
        passed = unpaid
    raise ConvergenceError("The losses of one simulated network did not settle.")


def failed(system: System, shock: float) -> np.ndarray:
    """Row `s` says which nodes fail when node `s` is shocked."""
    losses, _ = shocked(system, shock)
    return losses > system.net_worth
