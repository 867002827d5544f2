"""What an update would do, worked out from the files' periods and their stored neighbours alone."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field

import pandas as pd

from netcore.dataset import Dataset, Finding
from netcore.errors import AmbiguousError, InputError, Way, listed
from netcore.io.exposures.importer import Imported
from netcore.io.parents.grouping import Groups
from netcore.io.updates.period import Period
from netcore.io.updates.scope import Scope
from netcore.periods import UNDATED, in_time_order, period_end


@dataclass(frozen=True)
class Update:
    """`files` is what the reader gave, and `found` the same once she has described it.

    `scope` is "whole" if the files stand for all of a period, "part" if only for their own banks,
    "rows" if only for their own rows, or "auto".
    With `only_new`, a stored period is refused and nothing is carried forward.
    """

    found: Dataset
    files: Imported | None = None
    scope: str = "auto"
    only_new: bool = False

    @property
    def is_filings(self) -> bool:
        return self.files is not None and self.files.filed is not None


@dataclass(frozen=True)
class Held:
    """A stored dataset, unread. `stale` are the periods that carry figures forward."""

    periods: tuple[str, ...]
    stale: frozenset[str]
    load: Callable[[Collection[str]], Dataset]


@dataclass(frozen=True)
class Step:
    """One period. `given` is None where it only follows a change in what it carries forward.

    `renamed` is the stored period with the renames that she has accepted since.
    """

    given: Period | None
    stored: Period | None
    result: Period
    before: Period | None
    scope: Scope = field(default_factory=Scope)
    renamed: Period | None = None

    @property
    def is_part(self) -> bool:
        return self.scope.is_part

    @property
    def is_added(self) -> bool:
        return self.stored is None or self.stored.links.empty

    @property
    def changes(self) -> bool:
        return self.stored is None or not self.result.is_same(self.stored)

    @property
    def is_whole(self) -> bool:
        """Whether the files replace both the links and the capital."""
        if self.given is None or self.given.links.empty or self.is_part:
            return False
        return 2 * len(self.given.capital) >= len(self.result.capital)


@dataclass(frozen=True)
class Plan:
    """`changed` has the periods to store, if any, with the title and report of the whole.

    `findings` are those of this update alone. `settled` counts the stored doubts that she answers.
    """

    steps: tuple[Step, ...]
    changed: Dataset | None
    findings: tuple[Finding, ...]
    unit: str
    settled: int = 0
    groups: Groups = field(default_factory=Groups, kw_only=True)


def periods_in(update: Update, name: str, held: Held) -> tuple[str, ...]:
    """Beside links, capital for a period that has none anywhere is of no use."""
    found = update.found
    if UNDATED in held.periods or (UNDATED in found.periods and update.only_new):
        raise InputError(
            f"To {'extend' if update.only_new else 'update'} a dataset, both it and the new data "
            "need periods. Add a period column, or set “Period” (--period)."
        )
    if UNDATED in found.periods:
        raise _which_period(name, held.periods)
    if not update.only_new:
        corrected = set(found.nodes["period"].unique()) & set(held.periods)
        return in_time_order({*found.periods, *corrected})
    if both := [period for period in found.periods if period in held.periods]:
        raise InputError(
            f"'{name}' already has {listed(both, 4)}. Nothing was changed. To correct it, choose "
            "“Add or correct a quarter” (--update)."
        )
    return found.periods


def needed(labels: Collection[str], held: Held) -> set[str]:
    """These periods, their neighbours, and those that carry their figures forward."""
    order = in_time_order({*labels, *held.periods})
    wanted: set[str] = set()
    is_reached = False
    for i, label in enumerate(order):
        is_reached = label in labels or (is_reached and label in held.stale)
        if is_reached:
            wanted.update(order[max(i - 1, 0) : i + 2])
    return wanted


def _which_period(name: str, periods: tuple[str, ...]) -> AmbiguousError:
    latest = periods[-1]
    ways = [Way(f"They correct {latest}", "period", latest)]
    if following := next_after(periods):
        ways.insert(0, Way(f"They are for {following}", "period", following))
    return AmbiguousError(f"The files name no period. The latest of '{name}' is {latest}.", ways)


def next_after(periods: tuple[str, ...]) -> str:
    """Months and days go on by the last step between them."""
    if not all(map(period_end, periods[-2:])):
        return ""
    latest = pd.Period(periods[-1])
    earlier = pd.Period(periods[-2:][0])
    step = latest.ordinal - earlier.ordinal if "-" in periods[-1] else 1
    return str(latest + (max(step, 1) if earlier.freqstr == latest.freqstr else 1))
