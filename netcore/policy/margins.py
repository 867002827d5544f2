"""Tipping points and capital add-ons, in closed form, and failures over a range of settings."""

import numpy as np
import pandas as pd

from netcore.contagion.kernel import blocks, cushion
from netcore.contagion.scenarios import marked, together
from netcore.contagion.shock import Shock
from netcore.network import Network
from netcore.policy.channels import Channels
from netcore.progress import Progress, silent

_MAP_GRID = np.linspace(0, 1, 21).round(2)
_STAIRCASE_GRID = np.linspace(0, 1, 501).round(3)
_JUST_ABOVE = 1 + 1e-6


def margins(network: Network, shock: Shock | None = None) -> pd.DataFrame:
    """Each node's tipping point as a trigger, and its capital add-on as a victim.

    When trigger `h` fails alone, node `j` loses `λ C[h,j] + δρ X[h,j]` in the first round, where
    `X[h,j]` is what `h` has lent to `j`, and `C[h,j]` is `j`'s claim on `h`, less the protection
    it bought, plus θ times the protection it sold. With `k` for capital:

        tipping_lambda[h] = min over j of (k[j] − δρ X[h,j]) / C[h,j]
        capital_add_on[j] = max over h of (λ C[h,j] + δρ X[h,j]) − k[j], if j fails; else 0

    The tipping point is the largest λ at which nobody else fails, the other parameters held. The
    add-on is the least extra capital with which a node survives the first round of every single
    trigger: if all hold it, nothing spreads.

    Parameters
    ----------
    network : Network
        Claims and capital. A node whose capital is unknown never fails.
    shock : Shock, optional
        The credit shock by default. Its λ matters only to the add-ons.

    Returns
    -------
    pandas.DataFrame
        A row for each node, by id:

        - `tipping_lambda`: from 0 to 1. It is 0 if funding losses alone fail someone, and NaN if
          nobody fails even at 1.
        - `capital_add_on`: in the network's unit; NaN where capital is unknown.
        - `add_on_pct`: the add-on in percent of capital; NaN unless capital is positive.
        - `first_to_fail`: the id that fails just above the tipping point, or "".
        - `worst_trigger`: the id whose failure costs this node most in the first round, or "".

    Raises
    ------
    KnockonError
        If the shock's `bias` names a node that the network lacks.

    References
    ----------
    Espinosa-Vega, M. and Solé, J. (2010). Cross-border financial surveillance: a network
    perspective. IMF Working Paper 10/105. Both formulas solve its condition for failure.

    Examples
    --------
    A has lent 10 to B and has capital of 4. It follows B once more than 40% of the claim is
    lost, and needs 6 more to bear the loss of all of it.

    >>> import netcore
    >>> network = netcore.Network.from_matrix([[0, 10], [0, 0]], ["A", "B"], capital=[4, 5])
    >>> table = netcore.margins(network)
    >>> float(table.loc["B", "tipping_lambda"]), table.loc["B", "first_to_fail"]
    (0.4, 'A')
    >>> table["capital_add_on"].to_dict()
    {'A': 6.0, 'B': 0.0}
    """
    shock = shock or Shock()
    size = len(network)
    nodes = np.arange(size)
    nobody = size
    channels = Channels(network, shock)
    capital = cushion(network)

    tipping = np.zeros(size)
    first_to_fail = np.zeros(size, dtype=int)
    worst_loss = np.zeros(size)
    worst_trigger = np.full(size, nobody)
    for rows in blocks(size, size):
        each_alone = nodes[rows, None] == nodes
        credit, funding = channels.losses(each_alone)
        funding *= shock.funding_loss
        tipping[rows], first_to_fail[rows] = _tipping(credit, funding, capital, channels.limit)
        loss = shock.lgd * credit + funding
        largest_loss = loss.max(axis=0)
        is_worse = largest_loss > worst_loss
        worst_trigger[is_worse] = rows.start + loss.argmax(axis=0)[is_worse]
        worst_loss[is_worse] = largest_loss[is_worse]
    first_to_fail[np.isnan(tipping)] = nobody

    can_fail = worst_loss > channels.limit
    add_on = np.where(can_fail, worst_loss - network.capital, 0.0)
    add_on[np.isnan(network.capital)] = np.nan
    positive_capital = np.where(network.capital > 0, network.capital, np.nan)
    ids = np.array([*network.ids, ""], dtype=object)
    columns = {
        "tipping_lambda": tipping,
        "capital_add_on": add_on,
        "add_on_pct": 100 * add_on / positive_capital,
        "first_to_fail": ids[first_to_fail],
        "worst_trigger": ids[worst_trigger],
    }
    return pd.DataFrame(columns, index=network.nodes.index)


def joint_tipping(network: Network, shock: Shock, triggers: tuple[str, ...]) -> tuple[float, str]:
    """The tipping point of triggers that fail together, and the id of the first to follow.

    They are NaN and "" if nobody follows even at λ = 1.
    """
    channels = Channels(network, shock)
    credit, funding = channels.losses(_scenario(network, triggers))
    funding *= shock.funding_loss
    tipping, first_to_fail = _tipping(credit, funding, cushion(network), channels.limit)
    if np.isnan(tipping[0]):
        return np.nan, ""
    return float(tipping[0]), network.ids[first_to_fail[0]]


def staircase(network: Network, shock: Shock, triggers: tuple[str, ...]) -> pd.Series:
    """Induced failures just above each λ at which they change.

    The first step is exact, and the others are found to 0.002.
    """
    reported = _STAIRCASE_GRID
    tried = _STAIRCASE_GRID
    tipping, _ = joint_tipping(network, shock, triggers)
    if tipping > 0:
        # A tie survives, so the first failure shows only just above the tipping point.
        reported = np.append(reported, tipping)
        tried = np.append(tried, min(tipping * _JUST_ABOVE, 1))
    shortfalls = np.full(len(tried), shock.funding_shortfall)
    induced = Channels(network, shock).induced(_scenario(network, triggers), tried, shortfalls)
    by_lambda = pd.Series(induced[:, 0], pd.Index(reported, name="lambda"), name="induced_failures")
    # The tipping point may itself be on the grid.
    steps = by_lambda.groupby(level="lambda").max()
    return steps[steps.diff() != 0]


def failure_map(
    network: Network, shock: Shock, triggers: tuple[str, ...] | None, progress: Progress = silent
) -> pd.DataFrame:
    """Induced failures by ρ (rows) and λ (columns); with no triggers, summed over each in turn."""
    if triggers is None:
        scenarios = np.eye(len(network), dtype=bool)
    else:
        scenarios = _scenario(network, triggers)
    lgds, shortfalls = np.meshgrid(_MAP_GRID, _MAP_GRID)
    induced = Channels(network, shock).induced(
        scenarios, lgds.ravel(), shortfalls.ravel(), progress
    )
    totals = induced.sum(axis=1).reshape(lgds.shape)
    return pd.DataFrame(totals, pd.Index(_MAP_GRID, name="rho"), pd.Index(_MAP_GRID, name="lambda"))


def _scenario(network: Network, triggers: tuple[str, ...]) -> np.ndarray:
    """One boolean row, true at the triggers."""
    return marked([together(network, triggers)], len(network))


def _tipping(
    credit: np.ndarray, funding_loss: np.ndarray, capital: np.ndarray, limit: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """For each scenario (row), its tipping point and the position of the first node to fail."""
    fails_at_full_loss = (credit > 0) & (credit + funding_loss > limit)
    capital_left = capital - funding_loss
    break_even = np.full(credit.shape, np.inf)
    np.divide(capital_left, credit, out=break_even, where=fails_at_full_loss)
    # A node that funding losses alone fail comes before one that breaks even at λ = 0.
    break_even[funding_loss > limit] = -1
    lowest = break_even.min(axis=1)
    tipping = np.where(np.isinf(lowest), np.nan, lowest.clip(0, 1))
    return tipping, break_even.argmin(axis=1)
