from pathlib import Path
from typing import Any

import click

from netcore.cli.inputs import tell, with_reading, with_side_files
from netcore.cli.options import Decorator, options
from netcore.cli.output import notice, show_progress
from netcore.errors import InputError
from netcore.io.describing import DESCRIBING, KIND, described
from netcore.io.exposures.importer import Imported, Sources, read_dataset
from netcore.io.folder import dataset_files
from netcore.io.panels.panel import panel_files, read_panel
from netcore.io.prices.series import read_series, series_files
from netcore.io.reading import Reading
from netcore.markets.series import VALUES
from netcore.store import writing
from netcore.words import count


def with_storing(command: Any) -> Any:
    flags: list[Decorator] = [
        click.option("--replace", is_flag=True, help="Replace the dataset of that name."),
        click.option(
            "--extend", is_flag=True, help="Add these periods to the dataset of that name."
        ),
        click.option(
            "--dry-run", is_flag=True, help="Say how it would be read, and store nothing."
        ),
        options(*DESCRIBING),
    ]
    for flag in reversed(flags):
        command = flag(command)
    return command


@click.command()
@click.argument("files", nargs=-1, required=True, type=Path)
@click.option("--name", required=True, help="What to call it, such as banks-2024.")
@with_side_files
@with_storing
@options(KIND, VALUES)
@with_reading()
def command(files: tuple[Path, ...], name: str, reading: Reading, **flags: Any) -> None:
    """Store your own files under a name."""
    check_target(name, flags)
    extra = [Path(flags[role]) if flags[role] else None for role in ("nodes", "transfers")]
    if flags["kind"] == "exposures":
        return keep(read_dataset(Sources(files, *extra), reading, show_progress), name, flags)
    if flags["extend"]:
        raise InputError("Only exposures can be extended. Use --replace.")
    files = (*files, *filter(None, extra))
    if flags["kind"] == "series":
        found: Any = read_series(files, reading, flags["values"])
    else:
        found = read_panel(files, reading)
    tell(found.findings)
    if not flags["dry_run"]:
        write = series_files if flags["kind"] == "series" else panel_files
        writing.save(name, write(described(found, name, flags)), replace=flags["replace"])
        notice(f"Stored as {name}.")
    return None


def check_target(name: str, flags: dict[str, Any]) -> None:
    """Before the files are read, which can take minutes."""
    if flags["replace"] and flags["extend"]:
        raise InputError("Choose one of --replace and --extend.")
    writing.check_name(name, replace=flags["replace"] or flags["extend"])


def keep(imported: Imported, name: str, flags: dict[str, Any]) -> None:
    show_progress(1, "")
    dataset = described(imported.dataset, name, flags)
    click.echo(Imported(dataset).sentence)
    tell(dataset.findings)
    if flags["dry_run"]:
        return
    if flags["extend"]:
        writing.extend(name, dataset)
    else:
        writing.save(name, dataset_files(dataset), replace=flags["replace"])
    click.echo(
        f"Stored {count(len(dataset.exposures), 'exposure')} in "
        f"{count(len(dataset.periods), 'period')} as {name}."
    )
