"""`knockon modules`"""

import click

from netcore.analyses.modules.checks import CHECKS
from netcore.analyses.modules.held import HELD
from netcore.analyses.modules.runs import BENCHMARK
from netcore.analyses.modules.stability import STABILITY
from netcore.analyses.modules.tables import EVERY_PERIOD, ONE_PERIOD
from netcore.analyses.question import PERIOD, Question
from netcore.cli.inputs import with_question
from netcore.cli.options import options
from netcore.cli.output import Printed, prints_table
from netcore.errors import InputError
from netcore.parameters import Choice

TABLE = Choice(
    "table",
    "Table",
    "modules",
    "Stability and checks are for one period, by default the latest.",
    options={word: word for word in ("modules", "changes", "stability", "checks")},
)


@click.command()
@prints_table
@with_question("all")
@click.option(BENCHMARK.flag, metavar="PERIOD", help="Hold this period's modules fixed.")
@options(TABLE, *STABILITY.parameters)
def command(question: Question) -> Printed:
    """Where stress stays and where it leaks, period by period."""
    table = question[TABLE]
    if question[BENCHMARK]:
        if table != "modules":
            raise InputError("--benchmark goes only with --table modules.")
        return Printed(question.answer(HELD), "summary")
    if table == "stability":
        return Printed(question.answer(STABILITY), "by-id")
    if table == "checks":
        return Printed(question.answer(CHECKS), "checks")
    answer = question.answer(ONE_PERIOD if question.given(PERIOD) else EVERY_PERIOD)
    return Printed(answer, "changes" if table == "changes" else "summary")
