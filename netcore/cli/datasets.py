from dataclasses import asdict

import click
import pandas as pd

from netcore.cli.output import Table, notice, prints_table
from netcore.errors import unknown
from netcore.io.exposures.quality import coverage
from netcore.io.folder import read_about
from netcore.store import catalogue, writing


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
) -> Table | None:
    """List the datasets; with a NAME, show its quality report, or rename or delete it."""
    if name is None:
        if by_period or rename or delete:
            raise click.UsageError("Name the dataset.")
        return Table(writing.changes() if changes else catalogue.listing())
    if name not in catalogue.folders():
        raise unknown("dataset", name, catalogue.folders())
    if rename:
        writing.rename(name, rename)
        notice(f"Renamed {name} to {rename}.")
        return None
    if delete:
        if not yes:
            click.confirm(f"Delete {name} for good?", abort=True, err=True)
        writing.delete(name)
        notice(f"Deleted {name}.")
        return None
    if by_period:
        dataset = catalogue.load_named(name)
        return Table(coverage(dataset), dataset.provenance)
    findings = map(asdict, read_about(catalogue.folders()[name])["findings"])
    return Table(pd.DataFrame(findings, columns=["kind", "message", "action", "count"]))
