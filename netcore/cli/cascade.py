"""`knockon cascade`"""

import click

from netcore.analyses.cascade.explanation import EXPLANATION, NODE
from netcore.analyses.cascade.impairment import IMPAIRMENT
from netcore.analyses.cascade.rankings import RANKINGS
from netcore.analyses.cascade.scenario import SCENARIO
from netcore.analyses.cascade.simulations import SIMULATIONS
from netcore.analyses.question import Question
from netcore.cli.inputs import with_question
from netcore.cli.options import options
from netcore.cli.output import Printed, prints_table
from netcore.cli.saved import with_scenario
from netcore.contagion.shock import TRIGGER
from netcore.errors import InputError
from netcore.network import ASSUME_CAPITAL
from netcore.parameters import Choice, Text

TABLE = Choice(
    "table",
    "Table",
    "summary",
    "Steps and liquidity go with --explain.",
    options={
        "summary": "A row a trigger",
        "impairment": "A row a trigger and node",
        "simulations": "A row a node, under each of the paper's simulations",
        "outside": "A row for each outside name as the trigger",
        "steps": "From capital to the minimum",
        "liquidity": "From lost funding to the assets to sell",
    },
)
EXPLAIN = Text(
    "explain", "Explain", help="Say why this node fails or survives, and split its loss."
)
_OF_EXPLANATION = ("steps", "liquidity")


@click.command()
@prints_table
@with_question()
@with_scenario
@options(*SCENARIO.parameters, ASSUME_CAPITAL, TABLE, EXPLAIN)
def command(question: Question) -> Printed:
    """Who fails if the triggers do; by default, each node in turn."""
    if question[TABLE] == "simulations":
        if question[TRIGGER] or question[EXPLAIN]:
            raise InputError("--table simulations goes with neither --trigger nor --explain.")
        return Printed(question.answer(SIMULATIONS), "simulations")
    if question[TABLE] == "outside":
        return _outside(question)
    if question[EXPLAIN]:
        return _explained(question)
    if question[TABLE] in _OF_EXPLANATION:
        raise InputError(f"--table {question[TABLE]} needs --explain, with a node's id.")
    if question[TRIGGER]:
        return Printed(question.answer(SCENARIO), question[TABLE])
    if question[TABLE] == "impairment":
        return Printed(question.answer(IMPAIRMENT), "impairment")
    return Printed(question.answer(RANKINGS), "summary")


def _outside(question: Question) -> Printed:
    if question[TRIGGER] or question[EXPLAIN]:
        raise InputError("--table outside goes with neither --trigger nor --explain.")
    answer = question.answer(RANKINGS)
    if "outside" not in answer.tables:
        raise InputError("There are no outside names in this period.")
    return Printed(answer, "outside")


def _explained(question: Question) -> Printed:
    question[NODE] = question[EXPLAIN]
    if not question[TRIGGER]:
        (node,) = question.nodes(NODE)
        question[TRIGGER] = (node,)
        if node not in question.answer(SCENARIO).detail.fails_anyway:
            raise InputError("--explain needs a --trigger, unless the node fails with none.")
    table = question[TABLE] if question[TABLE] in _OF_EXPLANATION else "split"
    return Printed(question.answer(EXPLANATION), table)
