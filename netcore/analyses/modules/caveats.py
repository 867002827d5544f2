"""What a reader must know about the map of one period, or of many."""

from netcore.analyses.modules.runs import previous_network
from netcore.analyses.modules.wording import who_changed
from netcore.analyses.question import Question
from netcore.errors import listed
from netcore.modules.history import History, lender_change

_MOST_PERIODS = 4


def lenders_in_period(question: Question) -> tuple[str, ...]:
    """Whether the chosen period has other lenders than the one before."""
    before = previous_network(question)
    if before is None:
        return ()
    change = lender_change(before, question.network)
    if not any(change):
        return ()
    return (
        "The lenders changed in this period, which can look like a change of structure. "
        f"{who_changed(change)}.",
    )


def lenders_over_time(history: History) -> tuple[str, ...]:
    """Every period that has other lenders than the one before, in one caveat."""
    if not history.lender_changes:
        return ()
    changes = [
        f"{period} ({who_changed(change)})" for period, change in history.lender_changes.items()
    ]
    return (
        "The lenders changed, which can look like a change of structure, in "
        f"{listed(changes, len(changes))}.",
    )


def notes_by_period(history: History) -> tuple[str, ...]:
    """Each map's notes, once each, after the periods in which they hold."""
    periods_of: dict[str, list[str]] = {}
    for period, found in history.maps.items():
        for note in found.notes:
            periods_of.setdefault(note, []).append(period)
    return tuple(
        f"{listed(periods, _MOST_PERIODS)}: {note}" for note, periods in periods_of.items()
    )
