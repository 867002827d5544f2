"""What is left to fill once the known links are taken off the totals, or why nothing fits."""

from dataclasses import dataclass

import numpy as np

from netcore import aligning
from netcore.aligning import Ids, Matrix, Values
from netcore.errors import InputError

ROUNDING = 1e-6
"""The share of all lending by which reported totals may disagree."""
DUST = 1e-12
"""The share of all lending below which an amount is an error of arithmetic."""


@dataclass(frozen=True)
class Problem:
    """`known` holds the links to keep. The cells marked `free` must add up to the rest."""

    known: np.ndarray
    free: np.ndarray
    to_lend: np.ndarray
    to_borrow: np.ndarray
    names: list[str]


def problem_of(lending: Values, borrowing: Values, known: Matrix | None, ids: Ids) -> Problem:
    size = len(aligning.labels_of(lending)) or np.size(np.asarray(lending))
    names, labels = aligning.node_order(size, ids if len(ids) else None, lending, borrowing, known)
    totals = aligning.beside(
        known, ids if len(ids) else None, labels, {"lending": lending, "borrowing": borrowing}
    )
    lending = _numbers(totals["lending"])
    borrowing = _numbers(totals["borrowing"])
    names = [f"node {name}" if name.isdigit() else name for name in names]
    _check_totals(lending, borrowing, names)
    total = lending.sum()

    cells = _known_cells(known, labels)
    kept = np.nan_to_num(cells)
    free = np.isnan(cells) & ~np.eye(size, dtype=bool)
    to_lend = lending - kept.sum(axis=1)
    to_borrow = borrowing - kept.sum(axis=0)
    exceeded = np.minimum(to_lend, to_borrow) < -ROUNDING * total
    if exceeded.any():
        name = names[exceeded.argmax()]
        raise InputError(f"The known links of {name} add up to more than its totals.")

    to_lend[to_lend <= DUST * total] = 0
    to_borrow[to_borrow <= DUST * total] = 0
    if to_borrow.any():
        to_borrow *= to_lend.sum() / to_borrow.sum()
    _check_room(to_lend, free @ to_borrow, ("lend", "borrow"), names, total)
    _check_room(to_borrow, to_lend @ free, ("borrow", "lend"), names, total)
    return Problem(kept, _without_forced_zeros(free, to_lend, to_borrow), to_lend, to_borrow, names)


def _numbers(values: np.ndarray) -> np.ndarray:
    refusal = InputError("Lending and borrowing each need one number for every node.")
    try:
        numbers = values.astype(float)
    except (TypeError, ValueError) as error:
        raise refusal from error
    if not np.isfinite(numbers).all():
        raise refusal
    return numbers


def _known_cells(known: Matrix | None, labels: list[str]) -> np.ndarray:
    size = len(labels)
    if known is None:
        return np.full((size, size), np.nan)
    if aligning.side_of(known, "The known links") != size:
        raise InputError(f"The known links must be {size} by {size}.")
    cells = np.asarray(aligning.matrix(known, labels, "the known links"), dtype=float)
    aligning.checked_claims(np.where(np.isnan(cells), 0, cells))
    return cells


def _check_totals(lending: np.ndarray, borrowing: np.ndarray, names: list[str]) -> None:
    negative = np.minimum(lending, borrowing) < 0
    if negative.any():
        raise InputError(f"The totals of {names[negative.argmax()]} are negative.")
    lent = lending.sum()
    borrowed = borrowing.sum()
    if abs(lent - borrowed) > ROUNDING * lent:
        raise InputError(
            f"All lending ({lent:,.10g}) must equal all borrowing ({borrowed:,.10g}). Add "
            "a node for the rest of the world to take the difference."
        )


def _check_room(
    needed: np.ndarray, room: np.ndarray, verbs: tuple[str, str], names: list[str], total: float
) -> None:
    short = needed - room > ROUNDING * total
    if short.any():
        node = short.argmax()
        raise InputError(
            f"These totals are impossible: {names[node]} must {verbs[0]} {needed[node]:,.10g}, "
            f"but the others can {verbs[1]} only {room[node]:,.10g}."
        )


def _without_forced_zeros(
    free: np.ndarray, to_lend: np.ndarray, to_borrow: np.ndarray
) -> np.ndarray:
    """If one node needs all that the others have, they have no links among themselves.

    RAS would only creep towards those zeros.
    """
    total = to_lend.sum()
    if not total:
        return free
    for hub in np.flatnonzero(to_lend + to_borrow >= total * (1 - 1e-9)):
        is_hub = np.arange(len(free)) == hub
        free = free & (is_hub[:, None] | is_hub)
    return free
