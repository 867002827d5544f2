"""The wording of `MarketNetwork.notes`, from the record of a fit."""

import numpy as np
import pandas as pd

from netcore.errors import listed
from netcore.markets.record import (
    FEW_BANKS,
    FEWEST_DAYS,
    STALE_DAYS,
    Cleaning,
    Fit,
    most_told_apart,
)
from netcore.words import count, number

UNSETTLED = "The robust regression had not fully settled for some banks."


def cautions(fit: Fit) -> list[str]:
    """What would make the network mislead."""
    return indices_among(fit.fitted) + about_the_test(fit.test, len(fit.fitted), fit.factors)


def remarks(fit: Fit) -> list[str]:
    """What was done to the series."""
    notes = cleaned(fit.cleaning)
    delisted = fit.fitted.difference(fit.nodes.index, sort=False)
    if len(delisted):
        notes.append(
            f"No longer listed at the end, so used for the factors only: {listed(delisted, 8)}."
        )
    untested = np.triu(np.isinf(fit.errors), 1).sum()
    if untested:
        notes.append(
            f"Not tested, with fewer than {FEWEST_DAYS} days in common: {count(untested, 'pair')}."
        )
    if not fit.settled:
        notes.append(UNSETTLED)
    return notes


def about_the_test(test: str, size: int, factors: int | None) -> list[str]:
    if test == "paper":
        return [_about_the_papers_test(size, factors)]
    if factors and (size < FEW_BANKS or factors > most_told_apart(size)):
        return [
            f"With only {size} banks, links are hard to tell from {count(factors, 'factor')}: one "
            "may be missed, or put on the wrong pair."
        ]
    if not most_told_apart(size):
        return [
            f"With only {size} banks no factor is removed, so a link may be no more than the "
            "market that all of them follow. Use five or more."
        ]
    return []


def _about_the_papers_test(size: int, factors: int | None) -> str:
    words = "This is the paper's test, which can report links that are not there"
    if factors is None:
        return f"{words}: removing averages makes false negative ones."
    if not factors:
        return f"{words} when banks are volatile together."
    return (
        f"{words}: removing factors from {size} banks lowers the correlations by about "
        f"{number(round(1 / (size - 1), 3))}."
    )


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
