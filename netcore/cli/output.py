"""Tables go to standard output or a file; notices and progress go to standard error."""

import io
import shutil
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import Any

import click
import pandas as pd

from netcore.analyses.answer import Answer
from netcore.analyses.files import caveats_of, with_basis, with_notes, write_table_workbook
from netcore.cli.targets import check_output, write_output
from netcore.errors import InputError
from netcore.io.sheets import csv_bytes, csv_text

_NOTES = "knockon.notes"


@dataclass(frozen=True)
class Printed:
    """What a command returns: one table of an answer."""

    answer: Answer[object]
    table: str


def prints_table(command: Callable[..., Printed | None]) -> Callable[..., None]:
    """Add `--format` and `--output`, and write the table that the command returns."""

    @click.option(
        "--format",
        "style",
        type=click.Choice(["table", "csv"]),
        help="[default: table on a terminal, csv when piped]",
    )
    @click.option("--output", type=Path, metavar="FILE", help="Write a .csv or .xlsx file.")
    @wraps(command)
    def run(style: str | None, output: Path | None, **flags: Any) -> None:
        if output and output.suffix.lower() not in (".csv", ".xlsx"):
            raise InputError(f"--output must end in .csv or .xlsx, not '{output.name}'.")
        if output:
            check_output(output)
        if printed := command(**flags):
            usual = "table" if sys.stdout.isatty() else "csv"
            _write(printed.answer, printed.table, style or usual, output)

    return run


def notice(message: str) -> None:
    click.echo(message, err=True)


def note_in_files(message: str) -> None:
    """A notice that a workbook or a briefing must hold too, since it is read apart from this."""
    notice(message)
    click.get_current_context().meta.setdefault(_NOTES, []).append(message)


def notes_for_files() -> list[str]:
    return click.get_current_context().meta.get(_NOTES, [])


def show_progress(done: float, message: str) -> None:
    """A `Progress` that keeps to one line of a terminal, and stays out of logs."""
    if sys.stderr.isatty():
        # Blanks clear the line, since an older Windows console would print an escape code.
        width = shutil.get_terminal_size().columns - 1
        line = f"{done:4.0%} {message}" if done < 1 else ""
        click.echo(f"\r{line[:width]:{width}}\r", err=True, nl=False)


def _write(answer: Answer[object], name: str, style: str, output: Path | None) -> None:
    rows = with_basis(answer, name)
    show_progress(1, "")
    provenance = answer.provenance_of(name)
    if provenance:
        notice(provenance.line)
    for line in filter(None, [answer.sentence, *caveats_of(answer, name)]):
        notice(line)
    if output is None and style == "table":
        click.echo(_aligned(rows.iloc[:, :-1] if provenance else rows))
    elif output is None:
        click.echo(csv_text(rows).encode(), nl=False)
    elif output.suffix.lower() == ".csv":
        write_output(output, csv_bytes(rows))
    else:
        file = io.BytesIO()
        noted = with_notes(answer, notes_for_files())
        write_table_workbook(file, noted, name, {"Results": rows}, _flags())
        write_output(output, file.getvalue())


def _flags() -> list[tuple[str, str]]:
    context = click.get_current_context()
    given = ((flag, context.params.get(flag.name or "")) for flag in context.command.params)
    return [("Command", context.command_path)] + [
        (flag.opts[0], " ".join(map(str, value)) if isinstance(value, tuple) else str(value))
        for flag, value in given
        if value not in (None, (), "") and flag.name not in ("style", "output")
    ]


def _aligned(rows: pd.DataFrame) -> str:
    if rows.empty:
        return "  ".join(map(str, rows.columns))
    return rows.astype(object).map(_cell).to_string(index=False)


def _cell(value: object) -> str:
    if isinstance(value, tuple):
        return _cell(" ".join(value))
    if pd.isna(value):
        return ""
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 1e4 else f"{value:.5g}"
    return "".join(letter if letter.isprintable() else " " for letter in str(value))
