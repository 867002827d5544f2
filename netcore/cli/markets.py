"""`knockon markets`"""

from typing import Any

import click

from netcore.analyses.markets.cores import CORES
from netcore.analyses.markets.factors import FACTORS_AND_NOISE
from netcore.analyses.markets.fitted import SERIES
from netcore.analyses.markets.history import HISTORY
from netcore.analyses.markets.links import LINKS
from netcore.analyses.markets.shape import SHAPE
from netcore.analyses.question import Analysis, parameters_of
from netcore.cli.inputs import question_of, tell, with_reading
from netcore.cli.options import options
from netcore.cli.output import Printed, prints_table
from netcore.io.reading import Reading
from netcore.markets.series import VALUES
from netcore.parameters import Choice
from netcore.store.series import load_series

_TABLES: dict[str, tuple[Analysis[object], str]] = {
    "edges": (LINKS, "edges-by-id"),
    "factors": (FACTORS_AND_NOISE, "factors"),
    "network": (SHAPE, "network"),
    "sub-networks": (SHAPE, "sub-networks"),
    "banks": (SHAPE, "banks-by-id"),
    "cores": (CORES, "cores-by-flag"),
    "regional-cores": (CORES, "regional-cores"),
    "chance": (CORES, "chance"),
    "sample": (SHAPE, "sample"),
    "rolling": (HISTORY, "windows-by-id"),
}
TABLE = Choice("table", "Table", "edges", options={word: word for word in _TABLES})
# FILE stands where a page has the parameter that names the series.
_FLAGS = [flag for flag in parameters_of(LINKS, HISTORY, CORES) if flag != SERIES]


@click.command()
@prints_table
@click.argument("file")
@click.option("--nodes", metavar="FILE", help="A table of id, country and region.")
@click.option("--returns", "are_returns", is_flag=True, help="Short for --values returns.")
@with_reading(hidden=True)
@options(TABLE, *_FLAGS)
def command(
    file: str, nodes: str | None, are_returns: bool, reading: Reading, table: str, **flags: Any
) -> Printed:
    """The network that share prices imply. FILE may also be a bundled or imported name."""
    if are_returns:
        flags[VALUES.name] = "returns"
    series = load_series(file, nodes=nodes, values=flags[VALUES.name], reading=reading)
    tell(series.findings)
    analysis, name = _TABLES[table]
    question = question_of(flags, {SERIES.name: series})
    return Printed(question.answer(analysis), name)
