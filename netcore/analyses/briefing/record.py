"""What a briefing rests on, and the command that gives the same figures again."""

import re
from collections.abc import Iterable, Mapping

from netcore.analyses.briefing.choices import BANKS, SCENARIOS, SECTIONS, WITHOUT
from netcore.analyses.briefing.order import Order, pinned_losses
from netcore.analyses.changes.sides import SINCE, SINCE_VERSION
from netcore.analyses.inputs import INPUTS, LOSSES, LOSSES_VERSION
from netcore.analyses.question import LAYER, PERIOD
from netcore.contagion.shock import TRIGGER, Shock
from netcore.network import ASSUME_CAPITAL
from netcore.parameters import Flag, Parameter
from netcore.shell import quoted

_ALWAYS = (*Shock.declared(), ASSUME_CAPITAL, TRIGGER)
"""These are recorded at their defaults too, which a later release may change."""


def settings_of(order: Order) -> dict[Parameter, object]:
    values = order.values
    settings = {p: values.get(p.name, p.default) for p in _ALWAYS}
    settings |= {p: values[p.name] for p in (*INPUTS, SINCE, SINCE_VERSION) if _is_set(values, p)}
    if settings.pop(LOSSES_VERSION, ""):
        settings[LOSSES] = pinned_losses(values)
    return settings


def in_words(settings: Mapping[Parameter, object]) -> list[tuple[str, str]]:
    return [(p.title, ", ".join(_texts(p, value)) or "none") for p, value in settings.items()]


def flags_of(order: Order, hers: Mapping[Parameter, object]) -> tuple[str, ...]:
    """`hers` are the choices that change no figure."""
    values = {p: order.values[p.name] for p in (PERIOD, LAYER)} | settings_of(order)
    values[SCENARIOS] = tuple(case.scenario.name for case in order.cases)
    values[BANKS] = order.banks
    values[WITHOUT] = tuple(name for name in SECTIONS if name not in order.sections)
    values |= {parameter: value for parameter, value in hers.items() if value}
    return tuple(word for parameter, value in values.items() for word in _flags(parameter, value))


def command_line(words: Iterable[str]) -> str:
    """In double quotes, the only kind that the shells of Windows, macOS and Linux all take."""
    return " ".join(
        word if re.fullmatch(r"(?!@)[\w@.:=/+-]+", word) else quoted(word) for word in words
    )


def _is_set(values: Mapping[str, object], parameter: Parameter) -> bool:
    return values.get(parameter.name, parameter.default) != parameter.default


def _texts(parameter: Parameter, value: object) -> list[str]:
    text = parameter.text(value)
    if isinstance(text, list):
        return text
    return [text] if text else []


def _flags(parameter: Parameter, value: object) -> list[str]:
    if isinstance(parameter, Flag):
        return [parameter.flag if value else parameter.flag.replace("--", "--no-", 1)]
    return [word for text in _texts(parameter, value) for word in (parameter.flag, text)]
