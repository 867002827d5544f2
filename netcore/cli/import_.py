from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from netcore.analyses.data import importing, remembering
from netcore.cli.findings import tell
from netcore.cli.inputs import typed_choices, was_typed, with_reading, with_side_files
from netcore.cli.options import Decorator, options
from netcore.cli.output import show_progress
from netcore.errors import InputError
from netcore.io.choices import reading_with
from netcore.io.describing import DESCRIBING, KIND, described
from netcore.io.exposures.importer import Sources
from netcore.io.kept import Kept, fitted
from netcore.io.kinds import Found, data_in, read_kind
from netcore.io.reading import Reading
from netcore.markets.series import VALUES


def with_storing(command: Callable[..., None]) -> Callable[..., None]:
    flags: list[Decorator] = [
        click.option("--replace", is_flag=True, help="Replace the dataset of that name."),
        click.option(
            "--extend", is_flag=True, help="Add these periods to the dataset of that name."
        ),
        click.option(
            "--dry-run", is_flag=True, help="Say how it would be read, and store nothing."
        ),
        click.option("--strict", is_flag=True, help="Stop at any doubt, and store nothing."),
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
    mode = mode_of(flags)
    importing.check_target(name, flags["kind"], mode)
    nodes = Path(flags["nodes"]) if flags["nodes"] else None
    transfers = Path(flags["transfers"]) if flags["transfers"] else None
    sources = Sources(files, nodes, transfers)
    paths = [path for path in (*files, nodes, transfers) if path]
    kept = fitted(remembering.kept_choices(name, mode), typed_choices(reading), paths)
    if not was_typed(VALUES.name):
        flags[VALUES.name] = remembering.kept_values(name, mode)
    reading = reading_with(kept.used, reading)
    try:
        found = read_kind(flags["kind"], sources, reading, flags["values"], show_progress)
    except InputError:
        tell(kept.findings)  # one of them may be the cause
        raise
    keep(found, name, flags, reading, kept)


def mode_of(flags: dict[str, Any]) -> str:
    modes = [mode for mode in ("replace", "extend") if flags[mode]]
    if len(modes) > 1:
        raise InputError("Choose one of --replace and --extend.")
    return modes[0] if modes else "new"


def keep(found: Found, name: str, flags: dict[str, Any], reading: Reading, kept: Kept) -> None:
    show_progress(1, "")
    mode = mode_of(flags)
    data = remembering.noting(described(data_in(found), name, flags), mode, kept, flags)
    click.echo(importing.read_as(data))
    findings = data.findings
    try:
        findings = importing.rehearse(data, mode)
    finally:
        tell(findings)
    if flags["strict"]:
        importing.refuse_doubts(findings)
    if not flags["dry_run"]:
        choices = remembering.to_keep(name, mode, reading, kept, flags)
        click.echo(importing.store(data, mode, choices=choices))
