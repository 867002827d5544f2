"""`knockon simulate`"""

import click

from netcore.analyses.crises.simulation import FAILURES
from netcore.cli.inputs import question_of
from netcore.cli.options import options
from netcore.cli.output import Printed, prints_table


@click.command()
@prints_table
@options(*FAILURES.parameters)
def command(**flags: object) -> Printed:
    """Failures per shock in random networks, as links become more likely."""
    return Printed(question_of(flags).answer(FAILURES), "simulation")
