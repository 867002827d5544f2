"""One loop for the models whose losses feed on themselves until nothing moves."""

from collections.abc import Callable, Iterator

import numpy as np

from netcore.contagion.kernel import SURVIVED, first_rounds
from netcore.errors import ConvergenceError

State = dict[str, np.ndarray]
"""Arrays with a row for each scenario. Every model's has `failed` and `loss`."""
Step = Callable[[State], tuple[State, np.ndarray]]
"""Gives the next state, and for each scenario whether anything but a failure has moved."""

TOLERANCE = 1e-13
_MOST_STEPS = 50_000


def repeated(state: State, scenarios: int) -> State:
    """A state of one scenario, copied so that many can start from it."""
    return {name: np.repeat(values, scenarios, axis=0) for name, values in state.items()}


def steps() -> Iterator[int]:
    """For a loop that breaks once the losses have settled, and is an error if they never do."""
    yield from range(_MOST_STEPS)
    raise ConvergenceError(
        f"The losses had not settled after {_MOST_STEPS:,} steps, so there is no result."
    )


def settle(state: State, step: Step) -> tuple[np.ndarray, State]:
    """Each node's round of failure, and the final state. Only steps with a failure are rounds."""
    rounds = first_rounds(state["failed"])
    moving = np.arange(len(rounds))
    last_round = np.zeros(len(rounds), dtype=np.int16)
    final = {name: np.empty_like(values) for name, values in state.items()}
    for _ in steps():
        failed_before = state["failed"]
        state, moved = step(state)
        newly_failed = state["failed"] & ~failed_before
        spread = newly_failed.any(axis=1)
        if spread.any():
            rows = moving[spread]
            last_round[rows] += 1
            rounds[rows] += newly_failed[spread] * (last_round[rows, None] - SURVIVED)
        goes_on = moved | spread
        if goes_on.all():
            continue
        settled = ~goes_on
        for name, values in state.items():
            final[name][moving[settled]] = values[settled]
        if settled.all():
            break
        moving = moving[goes_on]
        state = {name: values[goes_on] for name, values in state.items()}
    return rounds, final
