"""How does one failure spread under a richer model, and what does it do to each bank?"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from netcore.analyses import costs
from netcore.analyses.answer import Answer, Picture
from netcore.analyses.cascade.explanation import NODE, chosen_node
from netcore.analyses.cascade.rankings import hazard_table
from netcore.analyses.cascade.spread import SPREAD_PICTURE
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenario_words import has_baseline
from netcore.analyses.stress.runs import (
    every_trigger,
    settings_of,
    triggers_of,
)
from netcore.analyses.stress.scenario import SCENARIO
from netcore.contagion.balance_sheet import BalanceSheet
from netcore.contagion.cascade import direct_hits
from netcore.contagion.causes import ratio_steps
from netcore.contagion.inputs import scenario_loss
from netcore.contagion.kernel import TIE
from netcore.contagion.result import Contagion
from netcore.contagion.shock import Shock

_MOST_BARS = 18
_FEWEST_FAILURES = 6
_STEPS = {
    "start": "Start",
    "scenario": "Scenario loss",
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

    `threshold` is the capital ratio under which the waterfall's bank fails, if there is one.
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
        node = chosen_node(question, result, triggers_of(question))
        _, model = settings.prepared(question.network)
        threshold = float(model.threshold[question.network.position(node)])
        pictures["waterfall"] = _waterfall(question, settings, result, node, threshold)
        detail = Spread(result, direct_hits(question.network.plain(), _WITH_FUNDING), threshold)
    else:
        pictures["hardest-hit"] = _hardest_hit(result)
        detail = Spread(result, direct_hits(question.network.plain(), Shock()), None)
    return Answer(
        chosen.sentence,
        chosen.provenance,
        detail,
        tables={
            "scenario": chosen.tables["scenario"],
            "hazard": hazard_table(every_trigger(question)),
        },
        pictures=pictures,
        caveats=chosen.caveats,
        inputs=chosen.inputs,
    )


SPREAD = Analysis("stress-spread", _work, (*SCENARIO.parameters, NODE))


def _waterfall(
    question: Question, settings: BalanceSheet, result: Contagion, node: str, threshold: float
) -> Picture:
    """A row for each step from the starting ratio to the last, or none if there is no ratio."""
    triggers = triggers_of(question)
    name = question.network.labels[node]
    slow = costs.is_slow(costs.stresses(question.network, triggers=1))
    steps = question.compute(ratio_steps, question.network, settings, triggers, node, slow=slow)
    steps = steps.copy()
    is_trigger = node in triggers and node not in result.fails_anyway
    if is_trigger or np.isnan(steps["start"]):
        return Picture(
            f"The capital ratio of {name} is undefined",
            says="It is a trigger, or its figures are missing. Click another node.",
        )
    # The model takes her losses together with its common shock.
    position = result.network.position(node)
    own_loss = scenario_loss(result.network)[position]
    steps["scenario"] = -100 * own_loss / result.network.column("rwa")[position]
    steps["common"] -= steps["scenario"]
    steps["end"] = steps.sum()
    unused = [step for step in ("scenario", "common") if abs(steps[step]) < TIE]
    steps = steps[list(_STEPS)].drop(unused)
    return Picture(
        name,
        pd.DataFrame({"name": steps.index.map(_STEPS), "points": steps}),
        axis="Capital ratio (%)",
        read="Each step is what one kind of loss takes from the ratio, in points. A failed bank "
        "is shown as it was when it failed. Click a node in the network to see its own.",
        note=f"It fails under the dotted line, at {threshold:g}%.",
    )


def _hardest_hit(result: Contagion) -> Picture:
    outcome = result.outcome().dropna(subset="loss_pct")
    failed = outcome[outcome["failed_round"] > 0].assign(added_loss_pct=100.0)
    standing = outcome[outcome["failed_round"].isna()]
    # Every failure is 100, so the largest few leave room for the survivors.
    room = max(_FEWEST_FAILURES, _MOST_BARS - len(standing))
    parts = [failed.nlargest(room, "capital"), standing.nlargest(_MOST_BARS, "added_loss_pct")]
    lost = pd.concat(parts)["added_loss_pct"].head(_MOST_BARS)
    is_added = has_baseline(result) and (outcome["failed_round"] == 0).any()
    when = "beyond what it loses with no trigger" if is_added else "in the end"
    note = ""
    if len(failed) > room:
        note = f"The {room} largest of {len(failed):,} failures, then survivors."
    return Picture(
        "Hardest hit",
        pd.DataFrame({"name": lost.index.map(result.network.labels), "Lost": lost}),
        axis="Capital lost (%)",
        read=f"The share of its capital that each loses {when}. A failure counts as 100.",
        note=note,
    )
