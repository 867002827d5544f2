"""`knockon changes`"""

import click

from netcore.analyses.changes.comparison import CHANGES
from netcore.analyses.changes.trends import TRENDS
from netcore.analyses.question import Question
from netcore.cli.inputs import with_question
from netcore.cli.options import options
from netcore.cli.output import Printed, prints_table
from netcore.network import ASSUME_CAPITAL
from netcore.parameters import Choice

_TABLES = {"changes": CHANGES, "drivers": CHANGES, "entries": CHANGES, "trends": TRENDS}
TABLE = Choice("table", "Table", "changes", options={word: word for word in _TABLES})


@click.command()
@prints_table
@with_question()
@options(*CHANGES.parameters, ASSUME_CAPITAL, TABLE)
def command(question: Question) -> Printed:
    """What changed since an earlier period or version, and why."""
    table = question[TABLE]
    return Printed(question.answer(_TABLES[table]), table)
