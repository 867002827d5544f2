"""The DATA argument, with the flags that say how to read it."""

from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any

import click

from netcore.analyses.question import DATA, Question
from netcore.cli.findings import tell
from netcore.cli.options import Decorator, options
from netcore.cli.output import notice, show_progress
from netcore.dataset import Dataset
from netcore.io.choices import Chosen, chosen_in
from netcore.io.reading import Reading
from netcore.store.load import open_data

_SHORTCUTS = {
    "lender": "lender",
    "borrower": "borrower",
    "amount": "amount",
    "id": "id",
    "capital": "capital",
    "period_column": "period",
}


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
        @with_dataset
        @with_period(periods)
        @wraps(command)
        def run(dataset: Dataset, **flags: Any) -> Any:
            return command(question_of(flags, {DATA.name: dataset}))

        return run

    return decorate


def question_of(flags: Mapping[str, Any], opened: Mapping[str, object] | None = None) -> Question:
    """`opened` is the data that the command has read, by the parameter that names it on a page."""
    given = {name: value for name, value in flags.items() if value is not None}
    return Question(given, opened, show_progress)


def with_period(default: str) -> Decorator:
    period = click.option("--period", help=f"Such as 2007Q4.  [default: {default}]")
    layer = click.option("--layer", help="One kind of exposure.  [default: all, added up]")
    return lambda command: period(layer(command))


def opened(data: str, nodes: str | None, transfers: str | None, reading: Reading) -> Dataset:
    """Says how files were understood, since nobody has confirmed it."""
    found = open_data(data, nodes, transfers, reading)
    if isinstance(found, Dataset):
        return found
    notice(f"Read as: {found.sentence}")
    tell(found.dataset.findings)
    return found.dataset


def data_words() -> tuple[str, ...]:
    """DATA, and those flags of the running command that say how to read it."""
    context = click.get_current_context()
    words = [context.params["data"]]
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
