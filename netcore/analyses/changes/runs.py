"""The work behind a comparison. Whatever is slow is a job of its own, and holds up nothing else."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from netcore.analyses import costs
from netcore.analyses.changes.measures import MEASURES, followed
from netcore.analyses.changes.sides import Settings, Sides, banks_of, has_capital
from netcore.analyses.modules.largest import change_in_largest, largest_by_period
from netcore.analyses.modules.verdict import modules_against_chance
from netcore.analyses.policy.runs import standing_cost
from netcore.analyses.question import LAYER, Question
from netcore.changes.drivers import Drivers, drivers, limits_for
from netcore.changes.measures import (
    LARGEST_MODULE,
    OF_CONTAGION,
    TIPPING,
    WORST_LOSS,
    Standing,
)
from netcore.changes.split import PARTS, Split, split
from netcore.dataset import Dataset
from netcore.network import Network
from netcore.progress import Progress, silent

_ROUNDING = 1e-11


@dataclass(frozen=True, eq=False)
class Comparison:
    """`modules` and `drivers` are None while a page waits for their jobs.

    The later side `is_modular` if its modules beat chance. A move of the largest module matters
    only if both sides `are_modular`.
    """

    sides: Sides
    contagion: Split
    modules: Split | None
    drivers: Drivers | None
    is_modular: bool = False
    are_modular: bool = False

    @cached_property
    def rows(self) -> pd.DataFrame:
        """By measure: those that matter first, and otherwise in the committee's order."""
        rows = pd.concat([found.rows for found in (self.contagion, self.modules) if found])
        rows = rows.loc[[name for name in followed(self.sides.after.provenance) if name in rows.T]]
        moves = ["change", *PARTS]
        noise = _ROUNDING * rows[["before", "after"]].abs().max(axis=1)
        rows[moves] = rows[moves].where(rows[moves].abs().gt(noise, axis=0), 0.0)
        needs_capital = rows.index.isin(OF_CONTAGION)
        for side, found in (("before", self.contagion.before), ("after", self.contagion.after)):
            if found.margins is None:
                rows.loc[needs_capital, [side, *moves]] = np.nan
        capital = max(self.contagion.before.capital, self.contagion.after.capital)
        rows["has_moved"] = [
            MEASURES[name].matters(row["before"], row["change"], capital)
            for name, row in rows.iterrows()
        ]
        if LARGEST_MODULE in rows.index and not self.are_modular:
            rows.loc[LARGEST_MODULE, "has_moved"] = False
        rows["matters"] = rows["has_moved"] | rows.index.map(self.has_changed_hands).to_numpy(bool)
        return rows.sort_values("matters", ascending=False, kind="stable")

    def standings(self, measure: str) -> tuple[Standing, Standing]:
        found = self.modules if measure == LARGEST_MODULE and self.modules else self.contagion
        return found.before, found.after

    def has_changed_hands(self, measure: str) -> bool:
        """Whether none of those who set the measure before does so now. A tie is no change."""
        before, after = self.standings(measure)
        if measure not in (TIPPING, WORST_LOSS) or before.margins is None or after.margins is None:
            return False
        earlier = set(before.who.get(measure, ()))
        later = set(after.who.get(measure, ()))
        if measure == TIPPING:
            earlier = {f"{one}\n{before.margins.loc[one, 'first_to_fail']}" for one in earlier}
            later = {f"{one}\n{after.margins.loc[one, 'first_to_fail']}" for one in later}
            return bool(earlier or later) and not earlier & later
        return bool(earlier and later) and not earlier & later


def compare(question: Question, sides: Sides) -> Comparison:
    networks = (sides.before, sides.after)
    of_claims = question.asking({})
    each = max(standing_cost(question), costs.standing(sides.before))
    of_drivers = (4 + sum(limits_for(sides.after))) * each
    found = Comparison(
        sides,
        question.compute(_contagion, *networks, sides.settings, slow=costs.is_slow(6 * each)),
        change_in_largest(of_claims, *networks),
        question.if_ready(_drivers, *networks, sides.settings, slow=costs.is_slow(of_drivers)),
    )
    return _against_chance(of_claims, found)


def _against_chance(question: Question, found: Comparison) -> Comparison:
    """The earlier side is tested only if its verdict could change what matters."""
    after = modules_against_chance(question, found.sides.after)
    if after is None or found.modules is None:
        return replace(found, modules=None)
    if not after.beats_chance:
        return found
    if not replace(found, are_modular=True).rows.loc[LARGEST_MODULE, "has_moved"]:
        return replace(found, is_modular=True)
    before = modules_against_chance(question, found.sides.before)
    if before is None:
        return replace(found, modules=None)
    return replace(found, is_modular=True, are_modular=before.beats_chance)


def trends(question: Question, settings: Settings) -> pd.DataFrame | None:
    """Each measure by period, with gaps where capital is unknown; None while a page waits."""
    dataset = question.dataset
    layer = question.network.provenance.layer
    slow = costs.is_slow(costs.networks(dataset) + len(dataset.periods) * standing_cost(question))
    contagion = question.if_ready(contagion_history, dataset, layer, settings, slow=slow)
    if contagion is None:
        return None
    modules = largest_by_period(question.asking({LAYER.name: layer}))
    return contagion if modules is None else contagion.join(modules)


def _contagion(
    before: Network, after: Network, settings: Settings, progress: Progress = silent
) -> Split:
    return split(before, after, settings.measure, progress)


def _drivers(
    before: Network, after: Network, settings: Settings, progress: Progress = silent
) -> Drivers:
    return drivers(before, after, settings.measure, progress)


def contagion_history(
    dataset: Dataset, layer: str, settings: Settings, progress: Progress = silent
) -> pd.DataFrame:
    rows = {}
    for done, period in enumerate(dataset.periods):
        progress(done / len(dataset.periods), f"Measuring {period}")
        network = banks_of(
            dataset.network(period, layer), settings.assumed_capital, settings.inputs
        )
        rows[period] = dict(settings.measure(network).values)
        if not has_capital(settings.on(network)):
            rows[period] |= dict.fromkeys(OF_CONTAGION, np.nan)
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("period")
