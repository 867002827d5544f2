"""Sees what a request runs, and says where its work would grow faster than the data."""

import io
import pickle
import sys
from collections import Counter
from contextlib import contextmanager
from fnmatch import fnmatchcase
from functools import cache

import numpy as np
import pandas as pd

from tests.costs.linear import BOUNDED_LOOPS, LINEAR, LINEAR_IF, NOT_CALCULATIONS

_OURS = ("netcore.", "pages", "components.")
_MAKE_DENSE = {"toarray", "todense", "eye", "identity", "outer"}
_TABLES = {np.ndarray, pd.DataFrame, pd.Series}


@cache
def _is_calculation(module):
    """Any package of netcore, unless it is known to be something else."""
    package, _, rest = module.partition(".")
    return package == "netcore" and rest.partition(".")[0] not in NOT_CALCULATIONS


@cache
def _is_linear(name):
    return any(fnmatchcase(name, pattern) for pattern in LINEAR)


def _module(frame):
    return frame.f_globals.get("__name__") or ""


def _name(frame):
    return f"{_module(frame).removeprefix('netcore.')}.{frame.f_code.co_qualname}"


@contextmanager
def _tracing(tracer):
    before = sys.gettrace()
    sys.settrace(tracer)
    try:
        yield
    finally:
        sys.settrace(before)


class Watch:
    """`faults` gathers a sentence for each thing that must not be done to `size` banks."""

    def __init__(self, size):
        self.faults = set()
        self._size = size
        self._entered = Counter()
        self._lines = Counter()
        self._calculation = None

    @contextmanager
    def request(self):
        self._entered.clear()
        self._lines.clear()
        with _tracing(self._on_call):
            yield

    def job(self, function, work):
        """Does a job's `work` unseen, and looks only at what it hands back."""
        with _tracing(None):
            result = work()
            pickler = _Inspector(self._has_all_pairs)
            pickler.dump(result)
            if pickler.found:
                self.faults.add(f"the job {function.__name__} hands back a table of all pairs")
            return result

    def _on_call(self, frame, event, _):
        module = frame.f_globals.get("__name__") or ""
        if not module.startswith(_OURS):
            return self._in_library if frame.f_code.co_name in _MAKE_DENSE else None
        if self._calculation is None and _is_calculation(module):
            self._calculation = frame
            self._enter(frame)
        return self._in_ours

    def _enter(self, frame):
        name = _name(frame)
        if "<" in name:
            return  # an import, a dataclass's own method, or the next item of a generator
        self._entered[name] += 1
        if self._entered[name] == self._size - 1:
            self.faults.add(f"{name} is called for each bank")
        if not (LINEAR_IF[name](frame.f_locals) if name in LINEAR_IF else _is_linear(name)):
            self.faults.add(f"{name} is not known to be linear")

    def _in_ours(self, frame, event, value):
        if event == "line":
            line = (frame.f_code.co_filename, frame.f_lineno)
            self._lines[line] += 1
            is_at_limit = self._lines[line] == self._size * (self._size - 1)
            if is_at_limit and not _name(frame).startswith(BOUNDED_LOOPS):
                self.faults.add(f"{_name(frame)} loops over all pairs")
        elif event == "return":
            self._look_at(frame, (value, *frame.f_locals.values()))
            if frame is self._calculation:
                self._calculation = None
        return self._in_ours

    def _in_library(self, frame, event, value):
        if event == "return":
            while not _module(frame).startswith(_OURS):
                frame = frame.f_back
            self._look_at(frame, [value])
        return self._in_library

    def _look_at(self, frame, values):
        for value in values:
            if type(value) in _TABLES and self._has_all_pairs(value):
                self.faults.add(f"{_name(self._calculation or frame)} holds a table of all pairs")

    def _has_all_pairs(self, value):
        """Two sides about as long as there are banks, or one that is as long as both."""
        if type(value) not in _TABLES:
            return False
        is_square = sum(0.9 < side / self._size < 1.1 for side in value.shape) > 1
        return is_square or any(0.8 < side / self._size**2 < 1.2 for side in value.shape)


class _Inspector(pickle.Pickler):
    """Pickling reaches every part of a result that would pass through the cache."""

    def __init__(self, test):
        super().__init__(io.BytesIO())
        self.found = False
        self._test = test

    def persistent_id(self, value):
        self.found |= self._test(value)
