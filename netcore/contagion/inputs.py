"""A supervisor's own inputs, as the models use them: losses, minimums, liquidity and collateral."""

from collections.abc import Collection

import numpy as np

from netcore.contagion.hits import Hits
from netcore.contagion.kernel import TIE
from netcore.contagion.shock import Shock
from netcore.network import Network

INPUTS = {
    "losses": "the scenario's losses",
    "minimum": "minimum capital ratios",
    "liquidity": "liquidity buffers and saleable assets",
    "lgd": "each claim's collateral or loss given default",
}


def inputs_in(network: Network) -> tuple[str, ...]:
    """The keys of `INPUTS` for which the network has any figure."""

    def has(*columns: str) -> bool:
        return any(not np.isnan(network.column(name)).all() for name in columns)

    present = {
        "losses": network.scenario_losses is not None,
        "minimum": has("minimum_ratio_pct"),
        "liquidity": has("liquidity_buffer", "saleable_assets"),
        "lgd": network.unsecured is not None,
    }
    return tuple(name for name in INPUTS if present[name])


def split_inputs(network: Network, used: Collection[str]) -> tuple[list[str], list[str]]:
    """In words, the network's inputs that a model applies, and those that it ignores."""
    present = inputs_in(network)
    applied = [INPUTS[name] for name in present if name in used]
    ignored = [INPUTS[name] for name in present if name not in used]
    return applied, ignored


def scenario_loss(network: Network) -> np.ndarray:
    if network.scenario_losses is None:
        return np.zeros(len(network))
    return network.scenario_losses


def required_capital(network: Network) -> np.ndarray:
    """The minimum ratio times risk-weighted assets, and zero where either is unknown."""
    required = network.column("minimum_ratio_pct") / 100 * network.column("rwa")
    return np.nan_to_num(required).clip(0)


def lacks_rwa(network: Network) -> np.ndarray:
    """The nodes whose minimum cannot apply, since there is nothing to take it of."""
    has_minimum = network.column("minimum_ratio_pct") > 0
    return has_minimum & ~(network.column("rwa") > 0) & ~np.isnan(network.capital)


def headroom(network: Network) -> np.ndarray:
    """Capital above the minimum: negative if already under it, and endless if unknown."""
    above = network.capital - required_capital(network)
    return np.where(np.isnan(above), np.inf, above)


def bearable_loss(network: Network) -> np.ndarray:
    """The largest loss that each node survives: its headroom, and a margin for rounding."""
    return headroom(network) + TIE * abs(np.nan_to_num(network.capital))


class Liquidity:
    """What lost funding costs a bank that has a buffer, and only so much to sell.

    Each method takes `shortfall`, the funding that is withdrawn and not replaced: ρ Σ X[h,j].
    """

    def __init__(self, network: Network, shock: Shock) -> None:
        self.fire_sale = shock.fire_sale
        self.shortfalls = Hits(shock.funding_shortfall * network.claims)
        self.buffer = np.nan_to_num(network.column("liquidity_buffer"))
        saleable = np.nan_to_num(network.column("saleable_assets"), nan=np.inf, posinf=np.inf)
        self.most_covered = self.buffer + saleable / (1 + shock.fire_sale)
        """The largest shortfall that the buffer and the sale of everything can meet."""
        self.limit = np.where(np.isnan(network.capital), np.inf, self.most_covered * (1 + TIE))

    def loss(self, shortfall: np.ndarray) -> np.ndarray:
        """δ on each unit raised by selling, once the buffer is spent."""
        raised = np.minimum(shortfall, self.most_covered)
        raised -= self.buffer
        np.maximum(raised, 0, out=raised)
        raised *= self.fire_sale
        return raised

    def runs_out(self, shortfall: np.ndarray) -> np.ndarray:
        return shortfall > self.limit

    def on_top_of(self, loss: np.ndarray, shortfall: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """`loss` with the fire sales added, and who runs out. Few have spent their buffer."""
        cells = np.flatnonzero(shortfall > self.buffer)
        node = cells % len(self.buffer)
        short = shortfall.take(cells)
        raised = np.minimum(short, self.most_covered[node]) - self.buffer[node]
        total = loss.copy()
        total.put(cells, loss.take(cells) + self.fire_sale * raised)
        illiquid = np.zeros(loss.shape, dtype=bool)
        illiquid.put(cells, short > self.limit[node])
        return total, illiquid
