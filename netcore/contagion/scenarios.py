"""Scenarios as the models take them: a boolean row each, true at the nodes that fail first."""

from collections.abc import Iterable, Sequence

import numpy as np

from netcore.errors import InputError
from netcore.network import Network
from netcore.schema import MOST_NODES

Triggers = str | Iterable[str] | None
"""One id, several that fail together, or None for each node in turn."""

NO_TRIGGER = "(no trigger)"


def scenarios_of(network: Network, triggers: Triggers) -> tuple[tuple[int, ...], ...]:
    """The positions of each scenario's triggers."""
    if triggers is not None:
        return (together(network, triggers),)
    size = len(network)
    if size > MOST_NODES and network.is_outside.any():
        raise InputError(
            f"With its outside names, the network has {size:,} nodes: too many to fail in turn. "
            "Name a trigger, or take the banks alone with `network.interbank`."
        )
    return tuple((node,) for node in range(size))


def together(network: Network, triggers: str | Iterable[str]) -> tuple[int, ...]:
    """The positions of triggers that fail in one scenario."""
    ids = [triggers] if isinstance(triggers, str) else triggers
    positions = network.positions(ids).tolist()
    return tuple(sorted(set(positions)))


def marked(scenarios: Sequence[Sequence[int]], size: int) -> np.ndarray:
    """A boolean row for each scenario, true at its triggers."""
    rows = [row for row, scenario in enumerate(scenarios) for _ in scenario]
    columns = [node for scenario in scenarios for node in scenario]
    start = np.zeros((len(scenarios), size), dtype=bool)
    start[rows, columns] = True
    return start
