"""Requests are threads of one interpreter. These settings keep a long one from holding the rest."""

import sys
from contextlib import nullcontext
from functools import cached_property

from netcore import disk

# A request gives the interpreter up hundreds of times, for each file and most steps of NumPy.
# Beside a busy thread it waits this long to get it back each time, and Python's default is 5 ms.
_TURN_SECONDS = 0.0003
# There the wait is cut down to whole milliseconds. At none, every waiting thread would spin.
_TURN_SECONDS_ON_WINDOWS = 0.001


def share_the_interpreter() -> None:
    sys.setswitchinterval(_TURN_SECONDS_ON_WINDOWS if disk.ON_WINDOWS else _TURN_SECONDS)
    if sys.version_info < (3, 12):
        _unlock_cached_properties()


def _unlock_cached_properties() -> None:
    """As Python 3.12 did (cpython#87634).

    In 3.11 a cached property has one lock for every instance of its class. So while one reader's
    question opened a large dataset, nobody else's could open any.
    """
    no_lock = property(lambda self: nullcontext(), lambda self, lock: None)
    setattr(cached_property, "lock", no_lock)  # noqa: B010
