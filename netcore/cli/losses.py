"""`knockon losses`"""

from pathlib import Path

import click

from netcore.analyses.data import importing
from netcore.analyses.data import losses as stored
from netcore.analyses.inputs import LOSSES
from netcore.analyses.question import DATA, PERIOD
from netcore.cli.findings import tell
from netcore.cli.inputs import question_of, with_reading
from netcore.cli.output import Printed, notice, prints_table
from netcore.io.losses.read import read_losses
from netcore.io.reading import Reading


@click.command()
@click.argument("data")
@click.option("--save", "file", type=Path, metavar="FILE", help="Store a loss for each bank.")
@click.option("--name", help="What to call them.  [default: the file's name]")
@click.option("--strict", is_flag=True, help="Stop at any doubt, and store nothing.")
@click.option("--show", metavar="NAME", help="Print these losses. NAME@VERSION gives earlier ones.")
@click.option("--delete", metavar="NAME", help="Delete these losses, after asking.")
@click.option("--yes", is_flag=True, help="Do not ask.")
@click.option("--period", help="The one to check them against.  [default: the latest]")
@prints_table
@with_reading(hidden=True)
def command(
    data: str,
    file: Path | None,
    name: str | None,
    strict: bool,
    show: str | None,
    delete: str | None,
    yes: bool,
    period: str | None,
    reading: Reading,
) -> Printed | None:
    """List the scenario losses stored with a dataset, or save, show or delete them."""
    if sum(map(bool, (file, show, delete))) > 1:
        raise click.UsageError("Choose one of --save, --show and --delete.")
    if name and not file:
        raise click.UsageError("--name needs --save FILE.")
    question = question_of({DATA.name: data, PERIOD.name: period, LOSSES.name: show})
    dataset = question.dataset
    if delete:
        if not yes:
            click.confirm(stored.ask_to_delete(dataset.name, delete), abort=True, err=True)
        notice(stored.delete(dataset.name, delete))
        return None
    if not file:
        return Printed(
            question.answer(stored.SHOWN_LOSSES if show else stored.STORED_LOSSES), "losses"
        )
    name = name or stored.suggested_name(file.name)
    losses, findings = read_losses(file, dataset, period, name, reading)
    notice(stored.summary(losses, question.reported))
    tell(findings)
    if strict:
        importing.refuse_doubts(findings)
    notice(stored.save(dataset.name, losses, unit=dataset.unit))
    return None
