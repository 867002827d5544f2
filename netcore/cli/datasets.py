import click

from netcore.analyses.data import stored
from netcore.analyses.data.about import ABOUT_DATASET
from netcore.analyses.question import DATA
from netcore.cli.inputs import question_of
from netcore.cli.output import Printed, notice, prints_table


@click.command()
@click.argument("name", required=False)
@click.option("--coverage", "by_period", is_flag=True, help="What each period of NAME holds.")
@click.option("--rename", metavar="NEW", help="Give NAME another name.")
@click.option("--delete", is_flag=True, help="Delete NAME, after asking.")
@click.option("--yes", is_flag=True, help="Do not ask.")
@click.option("--changes", is_flag=True, help="Who changed which dataset.")
@prints_table
def command(
    name: str | None, by_period: bool, rename: str | None, delete: bool, yes: bool, changes: bool
) -> Printed | None:
    """List the datasets; with a NAME, show its quality report, or rename or delete it."""
    if name is None:
        if by_period or rename or delete:
            raise click.UsageError("Name the dataset.")
        return Printed(question_of({}).answer(stored.STORED), "changes" if changes else "datasets")
    if rename:
        notice(stored.rename(name, rename))
        return None
    if delete:
        if not yes:
            click.confirm(stored.ask_to_delete(name), abort=True, err=True)
        notice(stored.delete(name))
        return None
    if by_period:
        return Printed(question_of({DATA.name: name}).answer(ABOUT_DATASET), "oldest_first")
    return Printed(question_of({stored.ITEM.name: name}).answer(stored.QUALITY_REPORT), "findings")
