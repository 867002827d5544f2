"""The wording of `MarketNetwork.notes`, from the record of a fit."""

import pandas as pd

from netcore.errors import listed
from netcore.markets.record import FEWEST_DAYS, STALE_DAYS, Cleaning, Fit
from netcore.words import count

_FEW_BANKS = 20
UNSETTLED = "The robust regression had not fully settled for some banks."


def cautions(fit: Fit) -> list[str]:
    """What would make the network mislead."""
    return few_banks(len(fit.fitted), fit.factors) + indices_among(fit.fitted)


def remarks(fit: Fit) -> list[str]:
    """What was done to the series."""
    notes = cleaned(fit.cleaning)
    delisted = fit.fitted.difference(fit.nodes.index, sort=False)
    if len(delisted):
        notes.append(
            f"No longer listed at the end, so used for the factors only: {listed(delisted, 8)}."
        )
    if not fit.settled:
        notes.append(UNSETTLED)
    return notes


def few_banks(size: int, factors: int | None) -> list[str]:
    if size >= _FEW_BANKS or factors == 0:
        return []
    return [
        f"With only {size} banks, removing factors makes false negative links. Use {_FEW_BANKS} "
        "or more."
    ]


def indices_among(ids: pd.Index) -> list[str]:
    indices = ids[ids.str.contains(r"(?i)index|^\^")]
    if indices.empty:
        return []
    if len(indices) == 1:
        return [f"{indices[0]} looks like an index. Leave it out (--exclude)."]
    return [f"{listed(indices, 3)} look like indices. Leave them out (--exclude)."]


def cleaned(cleaning: Cleaning) -> list[str]:
    notes = left_out(cleaning)
    if cleaning.had_stale_runs:
        notes.append(
            f"Runs of {STALE_DAYS} or more zero returns were read as days without trading."
        )
    if cleaning.never_overlap:
        pairs = listed(f"{first} with {second}" for first, second in cleaning.never_overlap)
        notes.append(f"Some series never overlap, so no link between them can be found: {pairs}.")
    if cleaning.lagged_banks:
        banks = count(cleaning.lagged_banks, "bank")
        notes.append(f"Lagged by a day: {banks} in {listed(cleaning.lagged_places)}.")
    return notes


def left_out(cleaning: Cleaning) -> list[str]:
    """Name each bank that could not be used."""
    notes = []
    if cleaning.constant:
        notes.append(f"Left out, since the series is constant: {listed(cleaning.constant, 8)}.")
    if cleaning.short:
        notes.append(
            f"Left out, with fewer than {FEWEST_DAYS} days of returns: {listed(cleaning.short, 8)}."
        )
    return notes
