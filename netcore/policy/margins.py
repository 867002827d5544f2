"""Tipping points and capital add-ons, in closed form, and failures over a range of settings."""

import numpy as np
import pandas as pd

from netcore.contagion.kernel import blocks
from netcore.contagion.scenarios import marked, together
from netcore.contagion.shock import Shock
from netcore.network import Network
from netcore.policy.channels import Channels
from netcore.policy.sweep import NOBODY, Dial, by_failed_set, each_onset, onset
from netcore.progress import Progress, silent

_MAP_GRID = np.linspace(0, 1, 21).round(2)
_STAIRCASE_GRID = np.linspace(0, 1, 501).round(3)
_JUST_ABOVE = 1 + 1e-6
_SAME_LAMBDA = 1e-8


def margins(
    network: Network, shock: Shock | None = None, progress: Progress = silent
) -> pd.DataFrame:
    """Each node's tipping point as a trigger, and its capital add-on as a victim.

    When trigger `h` fails alone, node `j` loses `λ C[h,j] + δρ X[h,j]` in the first round, where
    `X[h,j]` is what `h` has lent to `j`, and `C[h,j]` is `j`'s claim on `h`, less the protection
    it bought, plus θ times the protection it sold. With `k` for capital:

        tipping_lambda[h] = min over j of (k[j] − δρ X[h,j]) / C[h,j]
        capital_add_on[j] = max over h of (λ C[h,j] + δρ X[h,j]) − k[j], if j fails; else 0

    The tipping point is the λ above which somebody first follows, the other parameters held. The
    add-on is the least extra capital with which a node survives the first round of every single
    trigger: if all hold it, nothing spreads, unless somebody is left illiquid.

    With a supervisor's inputs, `k` is the capital above the minimum that the scenario leaves, and
    the losses are those of `cascade`. A tipping point then counts only failures that the trigger
    adds to the baseline at that λ. Capital does not cure illiquidity.

    Parameters
    ----------
    network : Network
        Claims and capital. A node whose capital is unknown never fails.
    shock : Shock, optional
        The credit shock by default. Its λ matters only to the add-ons.
    progress : callable, optional
        Is told the share that is done, and what is being done.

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
        - `until_lambda`: the λ at which nobody follows again, or NaN if somebody does up to 1. A
          bank with more protection than claims gains from a higher λ, and one may fail anyway.
        - `illiquid_after`: a trigger that leaves this node illiquid whatever its capital, or "".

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
    channels = Channels(network, shock or Shock())
    each_alone = np.eye(len(network), dtype=bool)
    tipping = each_onset(Dial(channels), with_end=True, progress=progress)
    worst_hit, worst_trigger, illiquid_after = _worst_first_rounds(channels, each_alone)
    worst_loss = channels.scenario + worst_hit
    add_on = np.where(worst_loss > channels.limit, worst_loss - channels.headroom, 0.0)
    add_on[np.isnan(network.capital)] = np.nan
    positive_capital = np.where(network.capital > 0, network.capital, np.nan)
    ids = np.array([*network.ids, ""], dtype=object)
    columns = {
        "tipping_lambda": tipping.start,
        "capital_add_on": add_on,
        "add_on_pct": 100 * add_on / positive_capital,
        "first_to_fail": ids[tipping.first],
        "worst_trigger": ids[worst_trigger],
        "until_lambda": tipping.until,
        "illiquid_after": ids[illiquid_after],
    }
    return pd.DataFrame(columns, index=network.nodes.index)


def _worst_first_rounds(
    channels: Channels, each_alone: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each node: the most that one failure costs it, whose, and one that leaves it illiquid."""
    size = len(each_alone)
    worst_hit = np.zeros(size)
    worst_trigger = np.full(size, NOBODY)
    illiquid_after = np.full(size, NOBODY)
    for rows in blocks(size, size):
        credit, fire_sale, illiquid = channels.parts(each_alone[rows])
        hit = channels.shock.lgd * credit + fire_sale
        largest_hit = hit.max(axis=0)
        is_worse = largest_hit > worst_hit
        worst_trigger[is_worse] = rows.start + hit.argmax(axis=0)[is_worse]
        worst_hit[is_worse] = largest_hit[is_worse]
        is_first = illiquid.any(axis=0) & (illiquid_after == NOBODY)
        illiquid_after[is_first] = rows.start + illiquid[:, is_first].argmax(axis=0)
    return worst_hit, worst_trigger, illiquid_after


def joint_tipping(
    network: Network, shock: Shock, triggers: tuple[str, ...]
) -> tuple[float, str, float]:
    """For triggers that fail together: `tipping_lambda`, `first_to_fail` and `until_lambda`."""
    dial = Dial(Channels(network, shock))
    (start,), (first,), (until,) = onset(dial, _scenario(network, triggers), with_end=True)
    return float(start), [*network.ids, ""][first], float(until)


def staircase(network: Network, shock: Shock, triggers: tuple[str, ...]) -> pd.Series:
    """Induced failures just above each λ at which they change.

    The first step up, and the step back to none, are exact. The others are found to 0.002.
    """
    tried = dict(zip(_STAIRCASE_GRID, _STAIRCASE_GRID, strict=True))
    tipping, _, until = joint_tipping(network, shock, triggers)
    # A tie survives, so each change shows only just above the point at which it comes.
    if until > 0:
        tried = {point: point for point in tried if not _is_near(point, tipping, until)}
        tried[until] = min(until * _JUST_ABOVE, 1)
        tried[tipping] = min(max(tipping * _JUST_ABOVE, _SAME_LAMBDA), (tipping + until) / 2)
    elif tipping > 0:
        tried = {point: point for point in tried if not _is_near(point, tipping)}
        tried[tipping] = min(tipping * _JUST_ABOVE, 1)
    lgds = pd.Series(tried).sort_index().rename_axis("lambda")
    shortfalls = np.full(len(lgds), shock.funding_shortfall)
    scenario = _scenario(network, triggers)
    induced = Channels(network, shock).induced(scenario, lgds.to_numpy(), shortfalls)
    steps = pd.Series(induced[:, 0], lgds.index, name="induced_failures")
    return steps[steps.diff() != 0]


def baseline_staircase(network: Network, shock: Shock) -> pd.Series:
    """How many fail with no trigger, just above each λ at which that changes."""
    stretches = by_failed_set(Dial(Channels(network, shock)))
    return pd.Series({start: int(failed.sum()) for start, _, failed in stretches})


def _is_near(point: float, *edges: float) -> bool:
    """Whether a point of the grid, other than its start, is an edge but for rounding."""
    return point > 0 and any(abs(point - edge) < _SAME_LAMBDA for edge in edges)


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
