"""Scenarios as the models take them: a boolean row each, true at the nodes that fail first."""

from collections.abc import Iterable, Sequence

import numpy as np

from netcore.network import Network

Triggers = str | Iterable[str] | None
"""One id, several that fail together, or None for each node in turn."""

NO_TRIGGER = "(no trigger)"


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
