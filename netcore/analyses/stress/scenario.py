"""If these triggers fail together, or none does, who follows under a richer model?"""

import pandas as pd

from netcore.analyses.answer import Answer, Column, Table
from netcore.analyses.cascade.rankings import SUMMARY_COLUMNS
from netcore.analyses.cascade.scenario import losses_table
from netcore.analyses.cascade.sentences import scenario_sentence
from netcore.analyses.inputs import INPUTS
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenario_words import inputs_line, scenario_caveats
from netcore.analyses.stress.rankings import DAMAGE_COLUMNS, damage_table, with_damage
from netcore.analyses.stress.runs import (
    ALONE,
    MODEL,
    SETTINGS,
    one_run,
    settings_of,
    triggers_of,
    under_model,
    untriggered,
)
from netcore.contagion.result import Contagion
from netcore.contagion.shock import TRIGGER

_COLUMNS = {
    "id": Column("Trigger"),
    "failed_capital_pct": Column("Failed capital", "%"),
    "induced_failures": SUMMARY_COLUMNS["induced_failures"],
    "rounds": SUMMARY_COLUMNS["rounds"],
    **DAMAGE_COLUMNS,
}


def _work(question: Question) -> Answer[Contagion]:
    alone = untriggered(question)
    triggers = triggers_of(question)
    if triggers:
        runs = [one_run(question, question.network, settings_of(question), triggers), alone]
    else:
        runs = [alone]
    result = runs[0]
    return Answer(
        under_model(question, scenario_sentence(result, triggers)),
        result.provenance,
        result,
        tables={
            "scenario": _beside_no_trigger(runs),
            "summary": damage_table(result),
            "impairment": losses_table(result),
        },
        caveats=scenario_caveats(question, result),
        inputs=inputs_line(question, result),
    )


SCENARIO = Analysis("stress-scenario", _work, (MODEL, TRIGGER, ALONE, *SETTINGS, *INPUTS))


def _beside_no_trigger(runs: list[Contagion]) -> Table:
    return Table(
        "Beside the run with no trigger",
        lambda: pd.concat(map(with_damage, runs)),
        _COLUMNS,
        read="What happens with no trigger is the doing of the scenario and the common shock, and "
        "a trigger's row counts only what it adds to that. Failed capital includes the trigger's "
        "own, and the capital that others lose does not. Distress is the others' "
        "share of capital lost, weighted by total assets or else by capital: under DebtRank, it "
        "is the DebtRank.",
    )
