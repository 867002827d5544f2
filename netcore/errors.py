"""The errors that Knockon shows to its users. Any other exception is a fault of ours."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches


@dataclass(frozen=True)
class Way:
    """A remedy in one click or one flag. `choice` names a parameter, and `value` is its text.

    A choice that takes several values gains this one; a switch takes "on".
    """

    label: str
    choice: str
    value: str = "on"


class KnockonError(Exception):
    """Something the user can put right. The message names the cause in plain words.

    Examples
    --------
    >>> import netcore
    >>> try:
    ...     netcore.load("imf-2070")
    ... except netcore.KnockonError as error:
    ...     print(error)
    Unknown dataset 'imf-2070'. Did you mean 'imf-2007'? Choose from ...
    """


class InputError(KnockonError, ValueError):
    """A file, name or parameter that cannot be used as given."""


class AmbiguousError(InputError):
    """A file that can be read in more than one way. Any of the `ways` settles it."""

    def __init__(self, message: str, ways: Iterable[Way] = ()) -> None:
        super().__init__(message)
        self.ways = tuple(ways)


class MissingDataError(KnockonError):
    """The dataset lacks a column that the method needs."""

    def __init__(self, message: str, column: str = "") -> None:
        super().__init__(message)
        self.column = column


class ConvergenceError(KnockonError):
    """An iteration reached its limit without settling."""


def listed(items: Iterable[object], most: int = 12) -> str:
    """Items as a phrase that stays short: "A, B and 40 more"."""
    words = [str(item) for item in items]
    if len(words) > most:
        return f"{', '.join(words[:most])} and {len(words) - most:,} more"
    if len(words) > 1:
        return f"{', '.join(words[:-1])} and {words[-1]}"
    return "".join(words)


def unknown(kind: str, value: str, allowed: Iterable[str]) -> InputError:
    """The error for a name that does not exist, with the names that do."""
    choices = list(allowed)
    shown = value if len(value) <= 60 else value[:60] + "…"
    if not choices:
        return InputError(f"Unknown {kind} '{shown}': there are none to choose from.")
    folded = {choice.casefold(): choice for choice in choices}
    close = get_close_matches(shown.casefold(), folded, n=1, cutoff=0.8)
    hint = f" Did you mean '{folded[close[0]]}'?" if close else ""
    return InputError(f"Unknown {kind} '{shown}'.{hint} Choose from {listed(choices, 25)}.")
