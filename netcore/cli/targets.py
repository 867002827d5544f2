"""The files that commands write. Each is checked before the work, which may take minutes."""

import re
from pathlib import Path

from netcore import disk
from netcore.errors import InputError


def check_output(path: Path, flag: str = "--output") -> None:
    # After a colon, Windows would write to a hidden stream of another file, and report success.
    if disk.ON_WINDOWS and (disk.is_device(path.name) or re.search(r'[<>:"|?*]', path.name)):
        raise InputError(
            f"{flag}: Windows allows no file named '{path.name}'. Choose another name."
        )
    if not path.parent.is_dir():
        raise InputError(f"{flag}: the folder '{path.parent}' does not exist.")
    if path.is_file():
        disk.patiently(lambda: path.open("ab").close())  # fails if Excel has it open


def write_output(path: Path, content: bytes) -> None:
    disk.patiently(lambda: path.write_bytes(content))
