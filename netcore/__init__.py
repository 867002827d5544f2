"""Knockon's calculations. The names in `__all__` are the public API; all else may change."""

from importlib import import_module
from typing import Any

from netcore.version import __version__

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
    "loss_split": "contagion.cascade",
    "stress": "contagion.stress",
    "BalanceSheet": "contagion.balance_sheet",
    "DebtRank": "contagion.debtrank",
    "Clearing": "contagion.clearing",
    "margins": "policy.margins",
    "what_if": "policy.remedy",
    "Remedy": "policy.remedy",
    "load_series": "store.series",
    "MarketMethod": "markets.method",
    "market_network": "markets.network",
    "Simulation": "crises.simulation",
    "simulate": "crises.simulation",
    "load_panel": "store.panels",
    "probit": "crises.probit",
    "module_map": "modules.map",
    "structure_measures": "structure.tables",
}
__all__ = ["__version__", *_HOMES]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'netcore' has no attribute '{name}'")
    return getattr(import_module(f"netcore.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
