"""Flags, made from the same declarations as the dashboard's controls."""

from collections.abc import Callable
from typing import Any

import click

from netcore.analyses.inputs import LOSSES_VERSION
from netcore.parameters import Choice, Flag, Number, Parameter, Texts

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


def options(*parameters: Parameter, hidden: bool = False) -> Decorator:
    """Add a flag for each parameter. The command gets its checked value under its name."""

    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        for parameter in reversed(parameters):
            if parameter != LOSSES_VERSION:
                command = _option(parameter, hidden)(command)
        return command

    return decorate


def _option(parameter: Parameter, hidden: bool) -> Decorator:
    name = parameter.name
    title = parameter.title
    if isinstance(parameter, Number) and parameter.unit == "%":
        title += ", in percent"
    words = f"{title}. {parameter.help}".strip()
    if isinstance(parameter, Flag):
        switch = f"{parameter.flag}/--no-{parameter.flag[2:]}"
        return click.option(switch, name, default=parameter.default, help=words, hidden=hidden)

    def check(context: click.Context, option: click.Parameter, value: Any) -> Any:
        return parameter.default if value in (None, ()) else parameter.parse(value)

    if default := parameter.text(parameter.default):
        words += f"  [default: {default}]"
    return click.option(
        parameter.flag,
        name,
        multiple=isinstance(parameter, Texts),
        metavar=_placeholder(parameter),
        callback=check,
        help=words,
        hidden=hidden,
    )


def _placeholder(parameter: Parameter) -> str:
    if isinstance(parameter, Number):
        return f"{parameter.text(parameter.low)}..{parameter.text(parameter.high)}"
    return "|".join(parameter.options) if isinstance(parameter, Choice) else "TEXT"
