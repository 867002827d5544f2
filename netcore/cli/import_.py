from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from netcore.analyses.data import importing, remembering, updating
from netcore.cli.findings import tell
from netcore.cli.inputs import typed_choices, was_typed, with_reading, with_side_files
from netcore.cli.options import Decorator, options
from netcore.cli.output import show_progress
from netcore.dataset import Dataset, Finding
from netcore.errors import InputError
from netcore.io.choices import reading_with
from netcore.io.describing import DESCRIBING, KIND, described
from netcore.io.exposures.importer import Imported, Sources
from netcore.io.kept import Kept, fitted
from netcore.io.kinds import Found, data_in, read_kind
from netcore.io.reading import Reading
from netcore.markets.series import VALUES
from netcore.words import number


def with_storing(command: Callable[..., None]) -> Callable[..., None]:
    flags: list[Decorator] = [
        click.option("--replace", is_flag=True, help="Replace the dataset of that name."),
        click.option(
            "--update",
            is_flag=True,
            help="Add or correct these periods in the dataset of that name.",
        ),
        click.option(
            "--extend", is_flag=True, help="Add these periods to the dataset of that name."
        ),
        click.option(
            "--dry-run", is_flag=True, help="Say how it would be read, and store nothing."
        ),
        click.option("--strict", is_flag=True, help="Stop at any doubt, and store nothing."),
        options(*DESCRIBING, updating.SCOPE),
    ]
    for flag in reversed(flags):
        command = flag(command)
    return command


@click.command()
@click.argument("files", nargs=-1, required=True, type=Path)
@click.option("--name", required=True, help="What to call it, such as banks-2024.")
@with_side_files
@click.option(
    "--parents",
    metavar="FILE",
    type=Path,
    help="Consolidate groups, by a list of id and parent or by GLEIF's relationship file.",
)
@with_storing
@options(KIND, VALUES)
@with_reading()
def command(files: tuple[Path, ...], name: str, reading: Reading, **flags: Any) -> None:
    """Store your own files under a name."""
    mode = mode_of(flags)
    importing.check_target(name, flags["kind"], mode)
    if flags["parents"] and flags["kind"] != "exposures":
        raise InputError("--parents goes with exposures.")
    nodes = Path(flags["nodes"]) if flags["nodes"] else None
    transfers = Path(flags["transfers"]) if flags["transfers"] else None
    sources = Sources(files, nodes, transfers, partial=mode == "update", parents=flags["parents"])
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
    modes = [mode for mode in ("replace", "update", "extend") if flags[mode]]
    if len(modes) > 1:
        raise InputError("Choose one of --replace, --update and --extend.")
    if flags["scope"] != updating.SCOPE.default and modes != ["update"]:
        raise InputError("--scope goes with --update.")
    return modes[0] if modes else "new"


def keep(found: Found, name: str, flags: dict[str, Any], reading: Reading, kept: Kept) -> None:
    show_progress(1, "")
    mode = mode_of(flags)
    data = remembering.noting(described(data_in(found), name, flags), mode, kept, flags)
    files = found if isinstance(found, Imported) else None
    if mode != "update" or (files and len(files.dataset.exposures)):
        click.echo(importing.read_as(data))
    findings = data.findings
    try:
        if mode == "update" and isinstance(data, Dataset):
            findings = _show_update(data, files, flags["scope"])
        else:
            findings = importing.rehearse(data, mode, files)
    finally:
        tell(findings)
    if flags["strict"]:
        importing.refuse_doubts(findings)
    if not flags["dry_run"]:
        choices = remembering.to_keep(name, mode, reading, kept, flags)
        click.echo(importing.store(data, mode, "", choices, files, flags["scope"]))


def _show_update(data: Dataset, files: Imported | None, scope: str) -> tuple[Finding, ...]:
    answer = updating.rehearsal(data, files, scope)
    table = answer.tables["periods"]
    shown = table.in_full().rename(columns=table.headings(answer.provenance))
    click.echo(answer.sentence)
    click.echo(shown.to_string(index=False, na_rep=table.blank, float_format=number))
    return answer.detail
