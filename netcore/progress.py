"""How a long calculation reports its progress."""

from collections.abc import Callable

Progress = Callable[[float, str], None]
"""Takes the share done, from 0 to 1, and a few words. It may raise, to cancel the work."""


def silent(done: float, message: str) -> None:
    """The default: nobody is watching."""
