import tempfile
from pathlib import Path
from typing import Any

import click

from netcore.analyses.data.importing import check_target
from netcore.analyses.data.remembering import kept_choices
from netcore.cli.findings import tell
from netcore.cli.import_ import keep, mode_of, with_storing
from netcore.cli.inputs import typed_choices
from netcore.cli.options import options
from netcore.cli.output import show_progress
from netcore.errors import InputError
from netcore.io.bis.fetch import END, START, STATISTICS, fetch
from netcore.io.choices import reading_with
from netcore.io.exposures.importer import Sources, read_dataset
from netcore.io.kept import fitted_to_fetch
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
    kept = fitted_to_fetch(kept_choices(name, mode_of(flags)), typed_choices(reading))
    reading = reading_with(kept.used, reading)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        try:
            files = fetch(statistics, start, end, reading, Path(folder), show_progress)
            found = read_dataset(Sources(tuple(files)), reading, show_progress)
        except InputError:
            tell(kept.findings)  # one of them may be the cause
            raise
    keep(found, name, flags, reading, kept)
