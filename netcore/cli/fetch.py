import tempfile
from pathlib import Path
from typing import Any

import click

from netcore.analyses.data.importing import check_target
from netcore.cli.import_ import keep, mode_of, with_storing
from netcore.cli.options import options
from netcore.cli.output import show_progress
from netcore.io.bis.fetch import END, START, STATISTICS, fetch
from netcore.io.exposures.importer import Sources, read_dataset
from netcore.io.reading import BIS_CHOICES, Reading


@click.command()
@click.argument("statistics", type=click.Choice(list(STATISTICS.options)))
@click.option("--name", help="What to call it.  [default: bis-lbs or bis-cbs]")
@options(START, END, *BIS_CHOICES)
@with_storing
def command(
    statistics: str, name: str | None, start: int | None, end: int | None, **flags: Any
) -> None:
    """Fetch the BIS's locational or consolidated banking statistics, and store them."""
    name = name or statistics
    reading = Reading.from_values(flags)
    check_target(name, "exposures", mode_of(flags))
    with tempfile.TemporaryDirectory() as folder:
        files = fetch(statistics, start, end, reading, Path(folder), show_progress)
        keep(read_dataset(Sources(tuple(files)), reading, show_progress), name, flags)
