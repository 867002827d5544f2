"""How a long calculation reports its progress."""

from collections.abc import Callable, Sequence
from inspect import signature
from typing import TypeVar

T = TypeVar("T")
Progress = Callable[[float, str], None]
"""Takes the share done, from 0 to 1, and a few words. It may raise, to cancel the work."""


def silent(done: float, message: str) -> None:
    """The default: nobody is watching."""


def call(function: Callable[..., T], arguments: Sequence[object], progress: Progress) -> T:
    """`function(*arguments)`, which is given `progress` if it takes that."""
    if "progress" in signature(function).parameters:
        return function(*arguments, progress=progress)
    return function(*arguments)
