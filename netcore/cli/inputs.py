"""The DATA argument, with the flags that say how to read it."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import wraps
from pathlib import Path
from typing import Any

import click

from netcore.analyses.coverage import is_grouped_by_column
from netcore.analyses.editions import newer_data, newer_losses, pinned_name
from netcore.analyses.inputs import LOSSES, PLAIN
from netcore.analyses.question import DATA, Question
from netcore.cli.findings import tell
from netcore.cli.options import Decorator, options
from netcore.cli.output import note_in_files, notice, show_progress
from netcore.contagion.losses import Losses
from netcore.dataset import Dataset
from netcore.errors import InputError
from netcore.io.choices import Chosen, chosen_in, reading_with
from netcore.io.reading import Reading
from netcore.store import losses as stored_losses
from netcore.store.load import is_name, open_data

_SHORTCUTS = {
    "lender": "lender",
    "borrower": "borrower",
    "amount": "amount",
    "id": "id",
    "capital": "capital",
    "period_column": "period",
}
_PINNED = "knockon.pinned"
_OF_CELLS = ("decimal", "encoding", "hidden_rows", "struck_out", "skip_errors")
_OF_FIGURES = ("unit_of", "where", "negatives", "keep")
_OF_ANY_FILE = (*_OF_CELLS, *_OF_FIGURES, "same", "leave_out")
_OF_A_FILE = (*_OF_CELLS, *_OF_FIGURES, "column", "sheet")
"""Beside a stored dataset, these are meant for the file of losses."""


def with_reading(hidden: bool = False) -> Decorator:
    """Add the flags that say how to read files. The command gets `reading`."""

    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        @options(*Reading.declared(), hidden=hidden)
        @wraps(command)
        def run(**flags: Any) -> Any:
            given = {role: flags.pop(flag) for flag, role in _SHORTCUTS.items()}
            flags["column"] += tuple(f"{role}={name}" for role, name in given.items() if name)
            reading = Reading.from_values(flags)
            return command(
                reading=reading, **{k: v for k, v in flags.items() if k not in Reading.parameters}
            )

        for flag, role in reversed(_SHORTCUTS.items()):
            words = f"Short for --column {role}=HEADING."
            run = click.option(
                f"--{flag.replace('_', '-')}", metavar="HEADING", help=words, hidden=hidden
            )(run)
        return run

    return decorate


def with_side_files(command: Callable[..., Any]) -> Callable[..., Any]:
    nodes = click.option(
        "--nodes",
        metavar="FILE",
        help="Capital and other columns for each node. Files are read with the flags of `knockon "
        "import`.",
    )
    return nodes(click.option("--transfers", metavar="FILE", help="Risk transfers.")(command))


def with_dataset(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add DATA and its flags. The command gets `dataset`."""

    @click.argument("data")
    @with_side_files
    @with_reading(hidden=True)
    @wraps(command)
    def run(
        data: str, nodes: str | None, transfers: str | None, reading: Reading, **flags: Any
    ) -> Any:
        return command(dataset=opened(data, nodes, transfers, reading), **flags)

    return run


def with_question(periods: str = "the latest") -> Decorator:
    """Add DATA, its flags, `--period` and `--layer`. All the flags become one `question`."""

    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        @click.argument("data")
        @with_side_files
        @with_reading(hidden=True)
        @with_period(periods)
        @wraps(command)
        def run(
            data: str, nodes: str | None, transfers: str | None, reading: Reading, **flags: Any
        ) -> Any:
            losses = flags.get(LOSSES.name)
            if not losses or _are_stored(data, losses):
                return command(
                    question_of(flags, {DATA.name: opened(data, nodes, transfers, reading)})
                )
            is_only_file = is_name(data) and not nodes and not transfers
            of_data, of_losses = _shared_out(reading, is_only_file)
            dataset = opened(data, nodes, transfers, of_data)
            found = _opened_losses(Path(losses), dataset, flags["period"], of_losses)
            return command(question_of(flags, {DATA.name: dataset, LOSSES.name: found}))

        return run

    return decorate


def _are_stored(data: str, losses: str) -> bool:
    """Whether `--losses` gives a name, and not a file."""
    if is_name(data) and losses.partition("@")[0] in stored_losses.names(data.partition("@")[0]):
        return True
    if Path(losses[:200]).exists() or any(mark in losses for mark in "./\\"):
        return False
    if not is_name(data):
        raise InputError(
            f"There is no file '{losses}'. Losses have names only with a stored dataset: give a "
            "file, or import the data first."
        )
    return True


def _shared_out(reading: Reading, is_only_file: bool) -> tuple[Reading, Reading]:
    """The choices for the data, and those for the file of losses."""
    of_data = []
    of_losses = []
    for name, value in chosen_in(reading):
        is_loss_column = name == "column" and value.partition("=")[0].strip() == "loss"
        if is_loss_column or (is_only_file and name in _OF_A_FILE):
            of_losses.append((name, value))
            continue
        of_data.append((name, value))
        if name in _OF_ANY_FILE:
            of_losses.append((name, value))
    return reading_with(of_data), reading_with(of_losses)


def _opened_losses(path: Path, dataset: Dataset, period: str | None, reading: Reading) -> Losses:
    from netcore.analyses.data.losses import summary
    from netcore.io.losses.read import read_losses

    losses, findings = read_losses(path, dataset, period, path.stem, reading)
    notice(summary(losses, dataset.network(period)))
    tell(findings)
    return losses


def question_of(flags: Mapping[str, Any], opened: Mapping[str, object] | None = None) -> Question:
    """`opened` is the data that the command has read, by the parameter that names it on a page."""
    given = {name: value for name, value in flags.items() if value is not None}
    question = Question(given, opened, show_progress)
    if "@" in question[DATA] and not opened:
        _tell_of_newer(question.dataset)
    if "@" in question[LOSSES] and (words := newer_losses(question.dataset, question[LOSSES])):
        note_in_files(words)
    return question


def with_period(default: str) -> Decorator:
    period = click.option("--period", help=f"Such as 2007Q4.  [default: {default}]")
    layer = click.option("--layer", help="One kind of exposure.  [default: all, added up]")
    return lambda command: period(layer(command))


def opened(data: str, nodes: str | None, transfers: str | None, reading: Reading) -> Dataset:
    """Says how files were understood, since nobody has confirmed it."""
    found = open_data(data, nodes, transfers, reading)
    is_plain = click.get_current_context().params.get(PLAIN.name)
    stays_apart = is_plain and "parent" not in reading.mapping
    if stays_apart and not isinstance(found, Dataset) and is_grouped_by_column(found.dataset):
        apart = replace(reading, column=(*reading.column, "parent=none"))
        found = open_data(data, nodes, transfers, apart)
    if isinstance(found, Dataset):
        click.get_current_context().meta[_PINNED] = pinned_name(found)
        _tell_of_newer(found)
        return found
    notice(f"Read as: {found.sentence}")
    tell(found.dataset.findings)
    return found.dataset


def _tell_of_newer(dataset: Dataset) -> None:
    if words := newer_data(dataset):
        note_in_files(words)


def data_words() -> tuple[str, ...]:
    """DATA, with its version if it has one, and the flags that say how to read it."""
    context = click.get_current_context()
    words = [context.meta.get(_PINNED, context.params["data"])]
    for flag in context.command.params:
        name = flag.name or ""
        given = context.get_parameter_source(name) == click.core.ParameterSource.COMMANDLINE
        if given and name in (*Reading.parameters, *_SHORTCUTS, "nodes", "transfers"):
            value = context.params[name]
            for item in value if isinstance(value, tuple) else [value]:
                words += flag.opts * item if isinstance(item, bool) else [flag.opts[0], str(item)]
    return tuple(words)


def was_typed(name: str) -> bool:
    source = click.get_current_context().get_parameter_source(name)
    return source == click.core.ParameterSource.COMMANDLINE


def typed_choices(reading: Reading) -> list[Chosen]:
    """The choices on the command line, even those that only restate a default."""
    restated = [
        (name, str(parameter.text(parameter.default)))
        for name, parameter in Reading.parameters.items()
        if was_typed(name) and getattr(reading, name) == parameter.default
    ]
    return [*chosen_in(reading), *restated]
