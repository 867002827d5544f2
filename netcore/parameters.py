"""A parameter is declared once, and serves the control, the URL, the flag and the API's check."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar, Self

from netcore.errors import InputError, unknown

MOST_ITEMS = 200


@dataclass(frozen=True)
class Parameter:
    """`name` is the word in the URL; the flag is the same word with dashes."""

    name: str
    label: str
    default: Any = None
    help: str = ""

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    @property
    def title(self) -> str:
        return self.label

    def parse(self, value: Any) -> Any:
        """The checked value, from text or from Python, or an error that says what is allowed."""
        raise NotImplementedError

    def text(self, value: Any) -> str | list[str]:
        """The value as it is written in a URL; `parse` reads it back."""
        return "" if value is None else str(value)


@dataclass(frozen=True, kw_only=True)
class Number(Parameter):
    """A number in a closed range. With a default of None, it may be left unset."""

    low: float
    high: float
    step: float = 0.01
    symbol: str = ""
    unit: str = ""
    whole: bool = False

    @property
    def title(self) -> str:
        return f"{self.label} {self.symbol}".strip()

    def parse(self, value: Any) -> Any:
        if value in (None, "") and self.default is None:
            return None
        try:
            number = float(value)
        except (TypeError, ValueError, OverflowError):
            number = math.nan
        if not self.low <= number <= self.high or (self.whole and not number.is_integer()):
            kind = "a whole number" if self.whole else "a number"
            raise InputError(
                f"{self.title} ({self.name}) must be {kind} from {self.text(self.low)} "
                f"to {self.text(self.high)}, not '{str(value)[:40]}'."
            )
        return int(number) if self.whole else number + 0.0

    def text(self, value: Any) -> str:
        return "" if value is None else repr(float(value)).removesuffix(".0")


@dataclass(frozen=True, kw_only=True)
class Choice(Parameter):
    """One of a fixed set of words; `options` maps each word to its label."""

    options: Mapping[str, str] = field(hash=False)

    def parse(self, value: Any) -> str:
        word = str(value).strip()
        for option in self.options:
            if option.casefold() == word.casefold():
                return option
        raise unknown(self.name.replace("_", " "), word, self.options)


@dataclass(frozen=True)
class Flag(Parameter):
    default: bool = False

    def parse(self, value: Any) -> bool:
        word = str(value).strip().lower()
        if word in ("on", "true", "yes", "1"):
            return True
        if word in ("off", "false", "no", "0"):
            return False
        raise InputError(f"{self.label} ({self.name}) must be on or off, not '{word[:40]}'.")

    def text(self, value: Any) -> str:
        return "on" if value else "off"


@dataclass(frozen=True)
class Text(Parameter):
    """Text whose allowed values depend on the data, such as a node's id or a period."""

    default: str = ""
    longest: int = 300

    def parse(self, value: Any) -> str:
        text = "" if value is None else str(value)
        if len(text) > self.longest:
            raise InputError(
                f"{self.label} ({self.name}) is over {self.longest:,} characters long."
            )
        return text


@dataclass(frozen=True)
class Texts(Parameter):
    """Several pieces of text, given by repeating the URL word or the flag."""

    default: tuple[str, ...] = ()

    def parse(self, value: Any) -> tuple[str, ...]:
        items = value if isinstance(value, list | tuple) else [value]
        if len(items) > MOST_ITEMS:
            raise InputError(f"{self.label} ({self.name}) takes at most {MOST_ITEMS} values.")
        texts = (Text(self.name, self.label).parse(item) for item in items)
        return tuple(dict.fromkeys(text for text in texts if text))

    def text(self, value: Any) -> list[str]:
        return list(value)


class Declared:
    """For a frozen dataclass of settings, each field of which has a parameter in `parameters`."""

    parameters: ClassVar[Mapping[str, Parameter]]

    def __post_init__(self) -> None:
        for name, parameter in self.parameters.items():
            object.__setattr__(self, name, parameter.parse(getattr(self, name)))

    @classmethod
    def declared(cls) -> tuple[Parameter, ...]:
        return tuple(cls.parameters.values())

    @classmethod
    def from_values(cls, values: Mapping[str, Any]) -> Self:
        """From values named as in a URL. Other names are ignored."""
        return cls(**{f: values[p.name] for f, p in cls.parameters.items() if p.name in values})

    def values(self) -> dict[str, Any]:
        """The settings, named as in a URL."""
        return {p.name: getattr(self, name) for name, p in self.parameters.items()}


SEED = Number(
    "seed",
    "Random seed",
    0,
    "The same seed gives the same draws.",
    low=0,
    high=2**32 - 1,
    step=1,
    whole=True,
)
