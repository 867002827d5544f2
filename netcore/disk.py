"""Files as Windows has them: briefly held by other programs, and with names and paths limited.

There a file that is open cannot be replaced or removed, nor its folder renamed. A virus scanner
opens every new file for a moment, and so do our own readers. Excel holds one until it is closed.
"""

import errno
import ntpath
import os
import re
import shutil
import stat
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")
ON_WINDOWS = sys.platform == "win32"
PAUSES = (0.01, 0.03, 0.1, 0.2, 0.4, 0.8, 1.5)
"""Seconds to wait before each new try."""
_LONGEST_PATH = 248  # of a folder; a file's may have 12 letters more
_DEVICE = re.compile(r"(con|conin\$|conout\$|prn|aux|nul|(com|lpt)[0-9¹²³]) *(\..*)?", re.I)


def patiently(action: Callable[[], T]) -> T:
    """Tries again for three seconds while a file is held."""
    for pause in PAUSES:
        try:
            return action()
        except PermissionError:
            time.sleep(pause)
    return action()


def read(path: Path) -> bytes:
    """A file cannot be opened in the instant when it is being replaced."""
    return patiently(path.read_bytes)


def replace(source: Path, target: Path) -> None:
    patiently(lambda: source.replace(target))


def rename(source: Path, target: Path) -> None:
    patiently(lambda: source.rename(target))


def remove(path: Path) -> bool:
    """Whether the file is gone."""
    return not remove_all([path])


def remove_all(paths: Sequence[Path]) -> list[Path]:
    """Returns the files that are still held after three seconds in all."""
    held = [path for path in paths if not _unlinked(path)]
    for pause in PAUSES:
        if held:
            time.sleep(pause)
            held = [path for path in held if not _unlinked(path)]
    return held


def remove_folder(folder: Path, waiting: bool = True) -> bool:
    """Removes all that can be removed. Returns whether the folder is gone."""
    for pause in (*PAUSES, 0) if waiting else (0,):
        shutil.rmtree(folder, ignore_errors=True)
        if folder.exists():
            for inner, _, names in os.walk(folder):
                for name in names:
                    with suppress(OSError):
                        _unlinked(Path(inner, name))
            shutil.rmtree(folder, ignore_errors=True)
        if not folder.exists():
            return True
        time.sleep(pause)
    return False


def _unlinked(path: Path) -> bool:
    with suppress(PermissionError):
        path.unlink(missing_ok=True)
        return True
    if ON_WINDOWS:  # it will not remove a read-only file, as one from a backup may be
        with suppress(OSError):
            path.chmod(stat.S_IWRITE)
            path.unlink()
            return True
    return False


def is_device(name: str) -> bool:
    """Whether Windows takes it for a device, and not for a file.

    >>> is_device("Aux.csv"), is_device("auxiliary.csv")
    (True, False)
    """
    return bool(_DEVICE.fullmatch(name))


def unlimited(folder: Path) -> Path:
    """The same folder, written so that Windows allows paths of over 260 letters inside it."""
    if not ON_WINDOWS:
        return folder
    full = ntpath.abspath(folder)
    if full.startswith(("\\\\?\\", "\\\\.\\")):
        return folder
    return Path(f"\\\\?\\UNC{full[1:]}" if full.startswith("\\\\") else f"\\\\?\\{full}")


def cause(error: OSError) -> str:
    """The system's reason, and what to do about it where its words do not tell."""
    reason = (error.strerror or str(error)).rstrip(".")
    if isinstance(error, PermissionError):
        return (
            f"{reason}. If it is open in Excel or another program, close it there and try again. "
            "Otherwise check that you may use that folder."
        )
    longest = max(len(str(name or "")) for name in (error.filename, error.filename2))
    # Windows reports a path that is too long as one that is not there.
    is_lost = ON_WINDOWS and isinstance(error, FileNotFoundError) and longest >= _LONGEST_PATH
    if is_lost or error.errno == errno.ENAMETOOLONG:
        return "The path is too long for this system. Use a shorter name, or a shorter folder."
    return f"{reason}."
