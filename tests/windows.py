"""What Windows does with a file that another program has open, on any system."""

import errno
import math
import os
from pathlib import Path

from netcore import disk


class Holder:
    """A held file cannot be replaced, removed or written, nor a folder above it renamed."""

    def __init__(self, monkeypatch):
        self.refusals = {}
        self.unreadable = set()
        monkeypatch.setattr(disk, "PAUSES", (0, 0, 0))
        for name in ("rename", "replace"):
            monkeypatch.setattr(os, name, self._moving(getattr(os, name)))
        monkeypatch.setattr(os, "unlink", self._unlinking(os.unlink))
        monkeypatch.setattr(Path, "open", self._opening(Path.open))

    def hold(self, path, times=math.inf, readable=True):
        """For ever, as Excel does, or for so many tries, as a virus scanner does."""
        assert path.is_file()
        self.refusals[path] = times
        if not readable:
            self.unreadable.add(path)

    def let_go(self):
        self.refusals.clear()

    def _check(self, path):
        for held, times in self.refusals.items():
            if times and Path(path) in (held, *held.parents):
                self.refusals[held] -= 1
                raise PermissionError(errno.EACCES, "Access is denied", str(path))

    def _moving(self, real):
        def move(source, target, **options):
            self._check(source)
            self._check(target)
            return real(source, target, **options)

        return move

    def _unlinking(self, real):
        def unlink(path, **options):
            self._check(path)
            return real(path, **options)

        return unlink

    def _opening(self, real):
        def opened(path, mode="r", *arguments, **options):
            if mode not in ("r", "rb") or path in self.unreadable:
                self._check(path)
            return real(path, mode, *arguments, **options)

        return opened
