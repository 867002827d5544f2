"""`knockon structure`"""

import click

from netcore.analyses.network.outside import IN_COMMON
from netcore.analyses.question import Analysis, Question, parameters_of
from netcore.analyses.structure.central import EVERY_MEASURE
from netcore.analyses.structure.centralities import CENTRALITIES
from netcore.analyses.structure.core import CORE
from netcore.analyses.structure.distances import DISTANCES
from netcore.analyses.structure.distributions import DISTRIBUTIONS
from netcore.analyses.structure.patterns import AGAINST_CHANCE
from netcore.analyses.structure.percentiles import PERCENTILES
from netcore.analyses.structure.shape import NETWORK
from netcore.cli.inputs import with_question
from netcore.cli.options import options
from netcore.cli.output import Printed, prints_table
from netcore.network import ASSUME_CAPITAL
from netcore.parameters import Choice

_TABLES: dict[str, tuple[Analysis[object], str]] = {
    "nodes": (EVERY_MEASURE, "nodes"),
    "network": (NETWORK, "network"),
    "core": (CORE, "members"),
    "centralities": (CENTRALITIES, "centralities"),
    "chance": (AGAINST_CHANCE, "chance"),
    "percentiles": (PERCENTILES, "percentiles"),
    "distances": (DISTANCES, "every-pair"),
    "fits": (DISTRIBUTIONS, "fits"),
    "tails": (DISTRIBUTIONS, "tails"),
    "parameters": (DISTRIBUTIONS, "parameters"),
    "outside": (IN_COMMON, "outside"),
}
TABLE = Choice("table", "Table", "nodes", options={word: word for word in _TABLES})


@click.command()
@prints_table
@with_question()
@options(TABLE, *parameters_of(EVERY_MEASURE, CENTRALITIES, DISTRIBUTIONS), ASSUME_CAPITAL)
def command(question: Question) -> Printed:
    """Who is central, and what shape the system has. An undefined measure is left empty."""
    analysis, table = _TABLES[question[TABLE]]
    return Printed(question.answer(analysis), table)
