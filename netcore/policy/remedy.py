"""What if: more capital, a cap or a limit on exposures, or a guarantee."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from netcore.contagion.cascade import Cascade, cascade_notes
from netcore.contagion.inputs import bearable_loss
from netcore.contagion.kernel import known_capital
from netcore.contagion.result import Contagion, run
from netcore.contagion.scenarios import Triggers
from netcore.contagion.shock import Shock
from netcore.errors import listed
from netcore.network import Network
from netcore.parameters import Declared, Flag, Number, Parameter, Texts
from netcore.policy.limits import BANK_LIMIT, LIMIT, Rule, cut_to_limits
from netcore.policy.margins import margins
from netcore.words import amount

STRENGTHEN = Texts("strengthen", "Add capital to")
EXTRA_CAPITAL = Number(
    "extra_capital",
    "Capital added",
    50.0,
    "As a share of what each has now.",
    low=0,
    high=500,
    step=5,
    unit="%",
)
ADD_ONS = Flag("add_ons", "Give every node its add-on")
CAP = Number(
    "cap",
    "Cap on each claim",
    None,
    "As a share of the lender's capital.",
    low=0,
    high=1000,
    step=5,
    unit="%",
)
TO_LIMITS = Flag("to_limits", "Cut every claim to its limit")
GUARANTEE = Texts("guarantee", "Guarantee", help="It never fails, even as a trigger.")
_MOST_NAMED = 5


@dataclass(frozen=True, kw_only=True)
class Remedy(Declared):
    """Measures against contagion, for `what_if`. Any of them may be taken together.

    Capital is added first, and the cap applies to the new capital. With `k` for capital and
    `X[i,j]` for what lender `i` is owed by `j`:

        k'[i]   = k[i] + max(k[i], 0) × extra_capital / 100 (if strengthened) + add-on[i]
        X'[i,j] = min(X[i,j], max(k'[i], 0) × cap / 100)

    A lender whose capital is unknown gets no capital, and its claims are not capped.

    With `to_limits`, capital that is added counts as Tier 1, and a claim loses what is over its
    limit on large exposures. Its collateral and its exempt part do not count, and stay whole.

    Parameters
    ----------
    strengthen : tuple of str
        The ids or names of the nodes that get `extra_capital`.
    extra_capital : float, default 50
        In percent of what each has, from 0 to 500.
    add_ons : bool, default False
        Give every node its `capital_add_on`, as `margins` finds it before any other measure.
    cap : float, optional
        The most that any claim may be, in percent of the lender's capital, from 0 to 1000. The
        excess is taken away, and not lent to anyone else.
    guarantee : tuple of str
        The ids or names of the nodes that never fail, even as triggers.
    to_limits : bool, default False
        Cut every claim to its limit, before any cap. It needs `tier1`.
    limit : float, default 25
        That limit, in percent of the lender's Tier 1 capital.
    bank_limit : float, optional
        The amount allowed on a bank where that is more, up to all of Tier 1. By default EUR 150
        million if the network is in euros, and otherwise none.

    Raises
    ------
    KnockonError
        If a number is out of its range.

    References
    ----------
    Basel Committee on Banking Supervision (2014). Supervisory framework for measuring and
    controlling large exposures. It sets the usual cap, 25% of Tier 1 capital.

    Examples
    --------
    >>> import netcore
    >>> netcore.Remedy(cap=25, guarantee=("US",)).cap
    25.0
    >>> netcore.Remedy(cap=-1)
    Traceback (most recent call last):
    netcore.errors.InputError: Cap on each claim (cap) must be a number from 0 to 1000, not '-1'.
    """

    strengthen: tuple[str, ...] = ()
    extra_capital: float = EXTRA_CAPITAL.default
    add_ons: bool = False
    cap: float | None = None
    guarantee: tuple[str, ...] = ()
    to_limits: bool = False
    limit: float = LIMIT.default
    bank_limit: float | None = None

    parameters: ClassVar[Mapping[str, Parameter]] = {
        p.name: p
        for p in (STRENGTHEN, EXTRA_CAPITAL, ADD_ONS, CAP, GUARANTEE, TO_LIMITS, LIMIT, BANK_LIMIT)
    }

    def measures(self, network: Network) -> list[str]:
        """Each measure taken, as the assumption that a result's provenance carries."""
        measures = []
        if self.strengthen:
            strengthened = _names(network, self.strengthen)
            measures.append(f"{self.extra_capital:g}% more capital for {strengthened}")
        if self.add_ons:
            measures.append("the capital add-ons")
        if self.to_limits:
            measures.append(_cut_in_words(network, Rule.from_values(self.values())))
        if self.cap is not None:
            measures.append(f"claims capped at {self.cap:g}% of capital")
        if self.guarantee:
            measures.append(f"a guarantee for {_names(network, self.guarantee)}")
        return measures


def what_if(
    network: Network, remedy: Remedy, shock: Shock | None = None, triggers: Triggers = None
) -> Contagion:
    """Run `cascade` on the network as it would be after a remedy.

    Nobody reacts: claims above a cap vanish, and new capital and guarantees come from outside.
    Assumed hedges stay with the sellers that they had before the remedy.

    Parameters
    ----------
    network : Network
        Claims and capital before the remedy. It is not changed.
    remedy : Remedy
        The measures taken; `Remedy` gives their formulas.
    shock : Shock, optional
        The credit shock by default. Add-ons are sized for this shock.
    triggers : str or iterable of str, optional
        The nodes that fail together. By default, each node fails in turn.

    Returns
    -------
    Contagion
        As from `cascade`. Its `network` has the new capital and claims, and its `provenance`
        names the measures.

    Raises
    ------
    KnockonError
        If the remedy, the shock or the triggers name a node that the network lacks.

    References
    ----------
    Espinosa-Vega, M. and Solé, J. (2010). Cross-border financial surveillance: a network
    perspective. IMF Working Paper 10/105.

    Examples
    --------
    A has lent 10 to B and has capital of 4, so it follows B. Capped at half of A's capital, the
    claim is 2, and A survives.

    >>> import netcore
    >>> network = netcore.Network.from_matrix([[0, 10], [0, 0]], ["A", "B"], capital=[4, 5])
    >>> netcore.cascade(network, triggers="B").path()
    [['A']]
    >>> capped = netcore.what_if(network, netcore.Remedy(cap=50), triggers="B")
    >>> capped.path()
    []
    >>> capped.network.links()["amount"].tolist()
    [2.0]
    """
    shock = shock or Shock()
    capital = _new_capital(network, remedy, shock)
    if remedy.to_limits:
        network = _within_limits(network, capital, remedy)
    if remedy.cap is not None:
        network = _capped(network, capital, remedy.cap)
    with_old_capital = network.assuming(*remedy.measures(network))
    remedied = with_old_capital.with_nodes(capital=capital)
    model = _Remedied(with_old_capital, remedied, shock, remedy.guarantee)
    return run(remedied, model, triggers)


def _new_capital(network: Network, remedy: Remedy, shock: Shock) -> np.ndarray:
    capital = network.capital.copy()
    strengthened = np.unique(network.positions(remedy.strengthen))
    capital[strengthened] += known_capital(network)[strengthened] * remedy.extra_capital / 100
    if remedy.add_ons:
        capital += margins(network, shock)["capital_add_on"].to_numpy()
    return capital


def _within_limits(network: Network, capital: np.ndarray, remedy: Remedy) -> Network:
    added = np.nan_to_num(capital - network.capital)
    strengthened = network.with_nodes(tier1=network.column("tier1") + added)
    return cut_to_limits(strengthened, Rule.from_values(remedy.values()))


def _cut_in_words(network: Network, rule: Rule) -> str:
    words = f"claims cut to their limit of {rule.limit:g}% of Tier 1"
    if on_banks := rule.on_banks(network):
        words += f" (on a bank, {amount(on_banks, network.provenance.unit)} if higher)"
    return words


def _capped(network: Network, capital: np.ndarray, cap_pct: float) -> Network:
    claims = network.claims.tocoo(copy=True)
    lenders_capital = capital.clip(0)[claims.row]
    ceiling = lenders_capital * cap_pct / 100
    # `fmin` leaves a claim as it is where the ceiling is unknown.
    claims.data = np.fmin(claims.data, ceiling)
    return network.with_claims(claims)


def _names(network: Network, nodes: tuple[str, ...]) -> str:
    """An id and a name may mean the same node, which is named once."""
    ids = dict.fromkeys(network.ids[position] for position in network.positions(nodes))
    return listed([network.labels[node] for node in ids], _MOST_NAMED)


class _Remedied(Cascade):
    """Assumed hedges follow the old capital: new capital sells no new protection."""

    def __init__(
        self, with_old_capital: Network, remedied: Network, shock: Shock, guarantee: tuple[str, ...]
    ) -> None:
        super().__init__(with_old_capital, shock)
        self.can_fail = np.ones(len(remedied), dtype=bool)
        self.can_fail[remedied.positions(guarantee)] = False
        self.limit = np.where(self.can_fail, bearable_loss(remedied), np.inf)
        if self.liquidity is not None:
            self.liquidity.limit[~self.can_fail] = np.inf
        self.notes = cascade_notes(remedied)

    def solve(self, start: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return super().solve(start & self.can_fail)

    def first_losses(self, start: np.ndarray) -> np.ndarray:
        return super().first_losses(start & self.can_fail)
