"""Knockon's calculations. The names in `__all__` are the public API; all else may change."""

from importlib import import_module
from typing import TYPE_CHECKING

from netcore.version import __version__ as __version__

# Each name loads on first use, so that a command pays only for the method it runs.
_HOMES = {
    "Dataset": "dataset",
    "Network": "network",
    "KnockonError": "errors",
    "load": "store.load",
    "Reading": "io.reading",
    "maximum_entropy": "reconstruct",
    "minimum_density": "reconstruct",
    "Shock": "contagion.shock",
    "cascade": "contagion.cascade",
    "loss_split": "contagion.split",
    "stress": "contagion.stress",
    "BalanceSheet": "contagion.balance_sheet",
    "DebtRank": "contagion.debtrank",
    "Clearing": "contagion.clearing",
    "margins": "policy.margins",
    "reverse_stress": "policy.reverse",
    "what_if": "policy.remedy",
    "Remedy": "policy.remedy",
    "load_series": "store.series",
    "MarketMethod": "markets.method",
    "market_network": "markets.network",
    "Simulation": "crises.system",
    "simulate": "crises.simulation",
    "load_panel": "store.panels",
    "probit": "crises.probit",
    "module_map": "modules.map",
    "structure_measures": "structure.tables",
}

# Type checkers and editors see the names here, and never the `__getattr__` that would excuse a
# misspelt one. A test holds the two lists together.
if TYPE_CHECKING:
    from netcore.contagion.balance_sheet import BalanceSheet as BalanceSheet
    from netcore.contagion.cascade import cascade as cascade
    from netcore.contagion.clearing import Clearing as Clearing
    from netcore.contagion.debtrank import DebtRank as DebtRank
    from netcore.contagion.shock import Shock as Shock
    from netcore.contagion.split import loss_split as loss_split
    from netcore.contagion.stress import stress as stress
    from netcore.crises.probit import probit as probit
    from netcore.crises.simulation import simulate as simulate
    from netcore.crises.system import Simulation as Simulation
    from netcore.dataset import Dataset as Dataset
    from netcore.errors import KnockonError as KnockonError
    from netcore.io.reading import Reading as Reading
    from netcore.markets.method import MarketMethod as MarketMethod
    from netcore.markets.network import market_network as market_network
    from netcore.modules.map import module_map as module_map
    from netcore.network import Network as Network
    from netcore.policy.margins import margins as margins
    from netcore.policy.remedy import Remedy as Remedy
    from netcore.policy.remedy import what_if as what_if
    from netcore.policy.reverse import reverse_stress as reverse_stress
    from netcore.reconstruct import maximum_entropy as maximum_entropy
    from netcore.reconstruct import minimum_density as minimum_density
    from netcore.store.load import load as load
    from netcore.store.panels import load_panel as load_panel
    from netcore.store.series import load_series as load_series
    from netcore.structure.tables import structure_measures as structure_measures
else:
    __all__ = ["__version__", *_HOMES]

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'netcore' has no attribute '{name}'")
        return getattr(import_module(f"netcore.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__
