"""How does one failure spread under a richer model, and what does it do to each bank?"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from netcore.analyses.answer import Answer, Picture
from netcore.analyses.cascade.explanation import NODE, chosen_node
from netcore.analyses.cascade.rankings import hazard_table
from netcore.analyses.cascade.spread import SPREAD_PICTURE
from netcore.analyses.question import Analysis, Question
from netcore.analyses.stress.runs import (
    caveats_with_triggers,
    every_trigger,
    settings_of,
    triggers_of,
)
from netcore.analyses.stress.scenario import SCENARIO
from netcore.contagion.balance_sheet import BalanceSheet
from netcore.contagion.cascade import direct_hits
from netcore.contagion.causes import ratio_steps
from netcore.contagion.result import Contagion
from netcore.contagion.shock import Shock

_MOST_BARS = 18
_FEWEST_FAILURES = 6
_STEPS = {
    "start": "Start",
    "common": "Common shock",
    "fair_value": "Fair value",
    "credit": "Credit",
    "fire_sale": "Fire sales",
    "funding_cost": "Funding cost",
    "end": "End",
}
# For the arrows, lost funding costs what it takes to raise it at the usual liquid haircut of 20%.
_WITH_FUNDING = Shock(funding_shortfall=0.25)


@dataclass(frozen=True)
class Spread:
    """`hits[h, j]` is roughly what `j` loses when `h` fails.

    `threshold` is the capital ratio under which a bank fails, in the model that has one.
    """

    result: Contagion
    hits: sparse.csr_array
    threshold: float | None


def _work(question: Question) -> Answer[Spread]:
    chosen = question.answer(SCENARIO)
    result = chosen.detail
    settings = settings_of(question)
    pictures = {"spread": SPREAD_PICTURE}
    if isinstance(settings, BalanceSheet):
        pictures["waterfall"] = _waterfall(question, settings, result)
        detail = Spread(result, direct_hits(question.network, _WITH_FUNDING), settings.threshold)
    else:
        pictures["hardest-hit"] = _hardest_hit(result)
        detail = Spread(result, direct_hits(question.network, Shock()), None)
    return Answer(
        chosen.sentence,
        chosen.provenance,
        detail,
        tables={
            "scenario": chosen.tables["scenario"],
            "hazard": hazard_table(every_trigger(question)),
        },
        pictures=pictures,
        caveats=caveats_with_triggers(question),
    )


SPREAD = Analysis("stress-spread", _work, (*SCENARIO.parameters, NODE))


def _waterfall(question: Question, settings: BalanceSheet, result: Contagion) -> Picture:
    """A row for each step from the starting ratio to the last, or none if there is no ratio."""
    triggers = triggers_of(question)
    node = chosen_node(question, result, triggers)
    name = question.network.labels[node]
    steps = ratio_steps(question.network, settings, triggers, node)
    if node in triggers or np.isnan(steps["start"]):
        return Picture(
            f"The capital ratio of {name} is undefined",
            says="It is a trigger, or its figures are missing. Click another node.",
        )
    if steps["common"] == 0:
        steps = steps.drop("common")
    steps["end"] = steps.sum()
    return Picture(
        name,
        pd.DataFrame({"name": steps.index.map(_STEPS), "points": steps}),
        axis="Capital ratio (%)",
        read="Each step is what one kind of loss takes from the ratio, in points. A failed bank "
        "is shown as it was when it failed. Click a node in the network to see its own.",
        note=f"It fails under the dotted line, at {settings.threshold:g}%.",
    )


def _hardest_hit(result: Contagion) -> Picture:
    outcome = result.outcome().dropna(subset="loss_pct")
    failed = outcome[outcome["failed_round"] > 0]
    standing = outcome[outcome["failed_round"].isna()]
    # Every failure is 100, so the largest few leave room for the survivors.
    room = max(_FEWEST_FAILURES, _MOST_BARS - len(standing))
    parts = [failed.nlargest(room, "capital"), standing.nlargest(_MOST_BARS, "loss_pct")]
    lost = pd.concat(parts)["loss_pct"].head(_MOST_BARS)
    note = ""
    if len(failed) > room:
        note = f"The {room} largest of {len(failed):,} failures, then survivors."
    return Picture(
        "Hardest hit",
        pd.DataFrame({"name": lost.index.map(result.network.labels), "Lost": lost}),
        axis="Capital lost (%)",
        read="The share of its capital that each loses in the end. A failure counts as 100.",
        note=note,
    )
