"""The wording of `MarketNetwork.notes`, from the record of a fit."""

from netcore.errors import listed
from netcore.markets.record import FEWEST_DAYS, STALE_DAYS, WEAK_CD, Cleaning, Fit
from netcore.words import count

_FEW_BANKS = 20


def cautions(fit: Fit) -> list[str]:
    """What would make the network mislead."""
    notes = []
    if len(fit.fitted) < _FEW_BANKS and fit.factors != 0:
        notes.append(
            f"With only {len(fit.fitted)} banks, removing factors makes false negative links. Use "
            f"{_FEW_BANKS} or more."
        )
    indices = fit.fitted[fit.fitted.str.contains(r"(?i)index|^\^")]
    if len(indices) == 1:
        notes.append(f"{indices[0]} looks like an index. Leave it out (--exclude).")
    if len(indices) > 1:
        notes.append(f"{listed(indices, 3)} look like indices. Leave them out (--exclude).")
    return notes


def remarks(fit: Fit) -> list[str]:
    """What was done to the series."""
    cleaning = fit.cleaning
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
    delisted = fit.fitted.difference(fit.nodes.index, sort=False)
    if len(delisted):
        notes.append(
            f"No longer listed at the end, so used for the factors only: {listed(delisted, 8)}."
        )
    if not fit.settled:
        notes.append("The robust regression had not fully settled for some banks.")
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


def stopping_rule(fit: Fit) -> str:
    """Where the paper's rule would stop, and why it may not."""
    rule = f"The paper's rule, to add factors until |CD| < {WEAK_CD},"
    if fit.paper_stops_at is not None:
        return f"{rule} would stop at {fit.paper_stops_at}."
    cd = fit.sequence["cd"]
    text = (
        f"{rule} never stops here: CD goes from {cd.iloc[0]:,.0f} with no factor to "
        f"{cd.iloc[-1]:,.0f} with {len(cd) - 1}."
    )
    if cd.min() < 0:
        text += (
            " Removing components forces the residuals to offset each other, which pulls CD "
            f"towards −√(T/2) = −{(fit.days / 2) ** 0.5:.0f}, and not towards zero."
        )
    return text.replace(" -", " −")
