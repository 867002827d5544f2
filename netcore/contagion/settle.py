"""One loop for the models whose losses feed on themselves until nothing moves."""

from collections.abc import Callable

import numpy as np

from netcore.contagion.kernel import SURVIVED
from netcore.errors import ConvergenceError

State = dict[str, np.ndarray]
"""Arrays with a row for each scenario. Every model's has `failed` and `loss`."""
Step = Callable[[State], tuple[State, np.ndarray]]
"""Gives the next state, and for each scenario whether anything but a failure has moved."""

TOLERANCE = 1e-13
_MOST_STEPS = 50_000


def settle(state: State, step: Step) -> tuple[np.ndarray, State]:
    """Each node's round of failure, and the final state. Only steps with a failure are rounds."""
    rounds = state["failed"].astype(np.int16) + np.int16(SURVIVED)
    moving, number = np.arange(len(rounds)), np.zeros(len(rounds), dtype=np.int16)
    final = {name: np.empty_like(values) for name, values in state.items()}
    for _ in range(_MOST_STEPS):
        before = state["failed"]
        state, moved = step(state)
        new = state["failed"] & ~before
        if (spread := new.any(axis=1)).any():
            rows = moving[spread]
            number[rows] += 1
            rounds[rows] += new[spread] * (number[rows, None] + 1)
        if not (goes_on := moved | spread).all():
            for name, values in state.items():
                final[name][moving[~goes_on]] = values[~goes_on]
            if not goes_on.any():
                return rounds, final
            moving, state = moving[goes_on], {name: v[goes_on] for name, v in state.items()}
    raise ConvergenceError(
        f"The losses had not settled after {_MOST_STEPS:,} steps, so there is no result."
    )
