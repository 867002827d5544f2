from typing import Any

import click

from netcore.cli.options import options
from netcore.cli.output import Table, prints_table, show_progress
from netcore.crises.simulation import SOURCE, Simulation, simulate


@click.command()
@prints_table
@options(*Simulation.declared())
@click.option(
    "--workers",
    type=click.IntRange(1, 64),
    default=2,
    show_default=True,
    help="The result does not depend on it.",
)
def command(workers: int, **flags: Any) -> Table:
    """Failures per shock in random networks, as links become more likely."""
    return Table(
        simulate(Simulation.from_values(flags), workers=workers, progress=show_progress), SOURCE
    )
