"""Who is systemic, and who is vulnerable, under a richer model?"""

import pandas as pd

from netcore.analyses.answer import Answer, Column, Table
from netcore.analyses.cascade.impairment import every_loss_table, impairment_grid
from netcore.analyses.cascade.in_turn import ranked
from netcore.analyses.cascade.rankings import (
    ADDED_COLUMNS,
    SUMMARY_COLUMNS,
    ranking_pictures,
)
from netcore.analyses.cascade.standing import rankings_sentence
from netcore.analyses.inputs import INPUTS
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenario_words import inputs_line, scenario_caveats
from netcore.analyses.stress.runs import (
    MODEL,
    SETTINGS,
    each_in_turn,
    under_model,
)
from netcore.contagion.result import Contagion

DAMAGE_COLUMNS = {
    "capital_lost_pct": ADDED_COLUMNS["capital_lost_pct"],
    "distress_pct": Column("Distress, by size", "%"),
}


def _work(question: Question) -> Answer[Contagion]:
    found = question.once(each_in_turn)
    result = found.result
    pictures, grid = impairment_grid(found)
    return Answer(
        under_model(question, rankings_sentence(result, ranked(result))),
        result.provenance,
        result,
        tables={
            "impairment-table": grid,
            "summary": damage_table(result),
            "impairment": every_loss_table(found),
        },
        pictures={**ranking_pictures(result), **pictures},
        caveats=scenario_caveats(question, result),
        inputs=inputs_line(question, result),
    )


RANKINGS = Analysis("stress-rankings", _work, (MODEL, *SETTINGS, *INPUTS))


def with_damage(result: Contagion) -> pd.DataFrame:
    return result.summary.join(result.damage)


def damage_table(result: Contagion) -> Table:
    """A row for each scenario, in the order of the ids."""
    return Table(
        "Each scenario",
        lambda: with_damage(result),
        SUMMARY_COLUMNS | DAMAGE_COLUMNS | ADDED_COLUMNS,
    )
