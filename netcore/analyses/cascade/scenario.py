"""If these triggers fail together, who follows? The tables serve any model."""

from dataclasses import replace

import numpy as np
import pandas as pd

from netcore.analyses.answer import MONEY, Answer, Column, Table
from netcore.analyses.cascade.rankings import summary_table
from netcore.analyses.cascade.runs import scenario, shock_of, triggers_of
from netcore.analyses.cascade.sentences import joined, scenario_sentence
from netcore.analyses.inputs import INPUTS
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenario_words import inputs_line, scenario_caveats
from netcore.analyses.unjudged import assumed_sentence
from netcore.contagion.cascade import cascade
from netcore.contagion.inputs import inputs_in
from netcore.contagion.result import Contagion
from netcore.contagion.shock import TRIGGER, Shock
from netcore.words import count, noun

LOSS_COLUMNS = {
    "loss_pct": Column("Capital lost", "%"),
    "failed_round": Column("Failed round"),
    "added_loss_pct": Column("Capital lost to the trigger", "%"),
}
_OUTCOME_COLUMNS = {
    "name": Column("Name"),
    "capital": Column("Capital", MONEY),
    "loss": Column("Loss", MONEY),
    **LOSS_COLUMNS,
    "fate": Column("What happens"),
}


def _work(question: Question) -> Answer[Contagion]:
    result = scenario(question)
    triggers = triggers_of(question)
    sentence = scenario_sentence(result, triggers, in_the_plain_model(question, triggers))
    return Answer(
        joined(sentence, assumed_sentence(question)),
        result.provenance,
        result,
        tables={
            "summary": summary_table(result),
            "impairment": losses_table(result),
            "outcome": Table("What becomes of each", lambda: _outcome(result), _OUTCOME_COLUMNS),
        },
        caveats=scenario_caveats(question, result),
        inputs=inputs_line(question, result),
    )


SCENARIO = Analysis("scenario", _work, (*Shock.declared(), *INPUTS, TRIGGER), needs=("capital",))


def in_the_plain_model(question: Question, triggers: tuple[str, ...]) -> str:
    """The paper's result for the same triggers; "" unless her columns or her minimum apply."""
    if set(inputs_in(question.network)) <= {"losses"}:
        return ""
    network = replace(question.inputs, plain=True).on(question.reported)
    result = cascade(network, shock_of(question), triggers)
    opening = "In the paper's plain model"
    if network.scenario_losses is not None:
        opening += ", with the same losses"
    if set(triggers) <= set(result.fails_anyway):
        return f"{opening}, {'it fails' if len(triggers) == 1 else 'they fail'} anyway."
    induced = result.summary["induced_failures"].iloc[0]
    if not induced:
        return f"{opening}, nobody follows."
    return f"{opening}, {count(induced, noun(network))} {'follows' if induced == 1 else 'follow'}."


def losses_table(result: Contagion) -> Table:
    """A row for each trigger and node."""
    columns = {"trigger": Column("Trigger"), "id": Column("Who loses"), **LOSS_COLUMNS}
    return Table("Capital lost", result.impairment_table, columns)


def _outcome(result: Contagion) -> pd.DataFrame:
    """The triggers and their followers in order, those that fail anyway, then the hardest hit."""
    rows = result.outcome()
    cause = rows["cause"]
    anyway = rows["fails_anyway"]
    fate = ("Fails: " + cause).mask(anyway, "Fails anyway: " + cause)
    fate = fate.mask(cause == "trigger", "Trigger").mask(cause == "", "Survives")
    fate = fate.mask(rows["capital"].isna() & (cause == ""), "Capital unknown")
    fate = fate.mask(result.network.is_outside & (cause == ""), "Outside name")
    place = rows["failed_round"].mask(anyway, len(rows))
    return rows.assign(fate=fate).iloc[np.lexsort((-rows["added_loss_pct"], place))]
