"""A new period far beyond the stored ones, which is more often a slip in its date."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import median

import pandas as pd

from netcore.dataset import Finding
from netcore.errors import Way
from netcore.io.updates.plan import next_after
from netcore.periods import in_time_order, period_end

_MOST_STEPS = 4.5  # a year of quarters, which differ in length
_HOLIDAYS = 14
_QUARTER = 92


def gaps(labels: Sequence[str], stored: Sequence[str], keep: tuple[str, ...]) -> list[Finding]:
    order = in_time_order({*labels, *stored})
    days = {label: end.toordinal() for label in order if (end := period_end(label))}
    if len(days) < len(order):
        return []
    steps = [days[later] - days[earlier] for earlier, later in pairwise(stored)]
    found = []
    for earlier, later in pairwise(order):
        is_after = days[later] > days[stored[-1]]
        if not (is_after or days[earlier] < days[stored[0]]):
            continue
        new, near = (later, earlier) if is_after else (earlier, later)
        length = days[new] - pd.Period(new).start_time.toordinal() + 1
        # One stored day says nothing of how often she reports.
        usual = max(median(steps), length) if steps else max(_QUARTER, length)
        gap = f"{earlier} to {later}"
        if days[later] - days[earlier] <= max(_MOST_STEPS * usual, _HOLIDAYS) or gap in keep:
            continue
        ways = [Way("The period is right", "keep", gap)]
        if is_after and len(labels) == 1 and (following := next_after(tuple(stored))):
            ways.insert(0, Way(f"The files are for {following}", "period", following))
        message = f"{new} is long {'after' if is_after else 'before'} {near}, with nothing between."
        action = f"Taken as {new}. Check the date for a slip."
        found.append(Finding("gap", message, action, 0, "doubt", "", tuple(ways), (new,)))
    return found
