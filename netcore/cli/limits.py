"""`knockon limits`"""

import click

from netcore.analyses.limits.claims import LIMITS
from netcore.analyses.question import Question
from netcore.cli.inputs import with_question
from netcore.cli.options import options
from netcore.cli.output import Printed, prints_table


@click.command()
@prints_table
@with_question()
@options(*LIMITS.parameters)
def command(question: Question) -> Printed:
    """Each claim against its lender's Tier 1 and its limit, breaches first."""
    return Printed(question.answer(LIMITS), "limits")
