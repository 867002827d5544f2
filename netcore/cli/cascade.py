"""`knockon cascade`"""

import click

from netcore.analyses.cascade.explanation import EXPLANATION, NODE
from netcore.analyses.cascade.impairment import IMPAIRMENT
from netcore.analyses.cascade.rankings import RANKINGS
from netcore.analyses.cascade.scenario import SCENARIO
from netcore.analyses.question import Question
from netcore.cli.inputs import with_question
from netcore.cli.options import options
from netcore.cli.output import Printed, prints_table
from netcore.contagion.shock import TRIGGER
from netcore.errors import InputError
from netcore.network import ASSUME_CAPITAL
from netcore.parameters import Choice, Text

TABLE = Choice(
    "table",
    "Table",
    "summary",
    options={"summary": "A row a trigger", "impairment": "A row a trigger and node"},
)
EXPLAIN = Text("explain", "Explain", help="Split this node's loss by counterparty and channel.")


@click.command()
@prints_table
@with_question()
@options(*SCENARIO.parameters, ASSUME_CAPITAL, TABLE, EXPLAIN)
def command(question: Question) -> Printed:
    """Who fails if the triggers do; by default, each node in turn."""
    if question[EXPLAIN]:
        if not question[TRIGGER]:
            raise InputError("--explain needs a --trigger.")
        question[NODE] = question[EXPLAIN]
        return Printed(question.answer(EXPLANATION), "split")
    if question[TRIGGER]:
        return Printed(question.answer(SCENARIO), question[TABLE])
    if question[TABLE] == "impairment":
        return Printed(question.answer(IMPAIRMENT), "impairment")
    return Printed(question.answer(RANKINGS), "summary")
