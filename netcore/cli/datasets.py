"""`knockon datasets`"""

import click

from netcore.analyses.data import short_names, stored, versions
from netcore.analyses.data.about import ABOUT_DATASET
from netcore.analyses.question import DATA
from netcore.cli.inputs import question_of
from netcore.cli.output import Printed, notice, prints_table


@click.command()
@click.argument("name", required=False)
@click.argument("other", required=False, metavar="[VERSION]")
@click.option("--coverage", "by_period", is_flag=True, help="What each period of NAME holds.")
@click.option("--versions", "by_version", is_flag=True, help="The versions of NAME, latest first.")
@click.option(
    "--compare",
    metavar="VERSION",
    help="What differs between this version and the latest, or a second VERSION after it.",
)
@click.option(
    "--table",
    type=click.Choice(["periods", "claims", "capital"]),
    help="What --compare prints.  [default: periods]",
)
@click.option("--restore", metavar="VERSION", help="Make this version the latest again.")
@click.option("--purge", is_flag=True, help="Drop the earlier versions of NAME, after asking.")
@click.option("--rename", metavar="NEW", help="Give NAME another name.")
@click.option("--short-names", "by_name", is_flag=True, help="What pictures call NAME's banks.")
@click.option(
    "--short-name",
    "own_names",
    nargs=2,
    multiple=True,
    metavar="BANK SHORT",
    help='Call this bank SHORT in pictures; "" goes back to the automatic name.',
)
@click.option("--delete", is_flag=True, help="Delete NAME, after asking.")
@click.option("--yes", is_flag=True, help="Do not ask.")
@click.option("--changes", is_flag=True, help="Who changed which dataset.")
@prints_table
def command(
    name: str | None,
    other: str | None,
    by_period: bool,
    by_version: bool,
    compare: str | None,
    table: str | None,
    restore: str | None,
    purge: bool,
    rename: str | None,
    by_name: bool,
    own_names: tuple[tuple[str, str], ...],
    delete: bool,
    yes: bool,
    changes: bool,
) -> Printed | None:
    """List the datasets; with a NAME, show its quality report or its versions, or change it."""
    of_versions = sum([by_version, compare is not None, restore is not None, purge])
    of_dataset = bool(by_period or rename or delete)
    of_names = bool(by_name or own_names)
    if of_names and (of_versions or of_dataset):
        raise click.UsageError("Do one thing at a time: short names go with no other flag.")
    if of_versions + of_dataset > 1:
        raise click.UsageError("Do one thing at a time with the versions.")
    if (other or table) and compare is None:
        raise click.UsageError("A second VERSION, and --table, need --compare VERSION.")
    if name is None:
        if of_versions or of_dataset or of_names:
            raise click.UsageError("Name the dataset.")
        return Printed(question_of({}).answer(stored.STORED), "changes" if changes else "datasets")
    if of_names:
        question = question_of({DATA.name: name})
        if own_names:
            notice(short_names.give(question.dataset, dict(own_names)))
        if by_name:
            return Printed(question.answer(short_names.SHORT_NAMES), "short-names")
    elif rename:
        notice(stored.rename(name, rename))
    elif restore is not None:
        notice(versions.restore(name, restore))
    elif purge:
        _confirm(versions.ask_to_purge(name), yes)
        notice(versions.purge(name))
    elif delete:
        _confirm(stored.ask_to_delete(name), yes)
        notice(stored.delete(name))
    elif by_period:
        return Printed(question_of({DATA.name: name}).answer(ABOUT_DATASET), "oldest_first")
    else:
        chosen = {versions.COMPARE.name: compare, versions.COMPARE_WITH.name: other}
        question = question_of({stored.ITEM.name: name, **chosen})
        if by_version:
            return Printed(question.answer(versions.VERSIONS), "versions")
        if compare is not None:
            return Printed(question.answer(versions.COMPARISON), table or "periods")
        return Printed(question.answer(stored.QUALITY_REPORT), "findings")
    return None


def _confirm(question: str, yes: bool) -> None:
    if not yes:
        click.confirm(question, abort=True, err=True)
