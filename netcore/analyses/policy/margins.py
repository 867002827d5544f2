"""Tipping points and add-ons in one table, for every node or for the chosen triggers."""

import pandas as pd

from netcore.analyses.answer import Answer, Column, Table
from netcore.analyses.policy.add_ons import ADD_ON_COLUMNS, add_on_sentence
from netcore.analyses.policy.runs import (
    SETTINGS,
    caveats_of,
    margins_of,
    model,
)
from netcore.analyses.policy.tipping import (
    TIPPING_LAMBDA,
    UNTIL_LAMBDA,
    scenario_tipping_sentence,
    tipping_of,
    tipping_sentence,
)
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenario_words import inputs_line
from netcore.analyses.unjudged import resting_on_capital
from netcore.contagion.shock import TRIGGER

_COLUMNS = {
    "tipping_lambda": TIPPING_LAMBDA,
    **ADD_ON_COLUMNS,
    "first_to_fail": Column("First to follow"),
    "worst_trigger": Column("Its worst trigger"),
    "until_lambda": UNTIL_LAMBDA,
    "illiquid_after": Column("Illiquid after"),
}


@resting_on_capital
def _work(question: Question) -> Answer[None]:
    caveats = caveats_of(question)
    every_node = margins_of(question)
    if triggers := question.nodes(TRIGGER):
        rows = _scenario_row(question, triggers)
        tipping = scenario_tipping_sentence(question, triggers)
    else:
        rows = every_node
        tipping = tipping_sentence(question)
    return Answer(
        f"{tipping} {add_on_sentence(question)}",
        model(question).provenance,
        None,
        tables={"margins": Table("Tipping points and add-ons", rows, _COLUMNS)},
        caveats=caveats,
        inputs=inputs_line(question),
    )


MARGINS = Analysis("margins", _work, (*SETTINGS, TRIGGER), needs=("capital",))


def _scenario_row(question: Question, triggers: tuple[str, ...]) -> pd.DataFrame:
    """Several fail together, as one row. An add-on belongs to a node, so that row has none."""
    every_node = margins_of(question)
    if len(triggers) == 1:
        return every_node.loc[list(triggers)]
    point, victim, until = tipping_of(question, triggers)
    label = "+".join(sorted(triggers, key=question.network.position))
    row = {"tipping_lambda": point, "first_to_fail": victim, "until_lambda": until}
    return pd.DataFrame(row, pd.Index([label], name="id")).reindex(columns=every_node.columns)
