"""Who changed which dataset. It holds no bank's name and no amount, since it outlives the data."""

import getpass
import json
from contextlib import suppress
from datetime import UTC, datetime

import pandas as pd

from netcore import disk
from netcore.paths import home_folder

RENAMED = "renamed to "
DELETED = "deleted"
_OF_FIGURES = ("imported", "replaced", "extended")
_FIELDS = ["time", "who", "dataset", "action"]


def changes() -> pd.DataFrame:
    """The latest first."""
    return pd.DataFrame(_entries()[::-1], columns=_FIELDS)


def last_of_figures(name: str) -> dict[str, str] | None:
    """The last import, replacement or extension of the dataset, under whatever name it had."""
    for change in reversed(_entries()):
        if change["action"] == f"{RENAMED}{name}":
            name = change["dataset"]
        elif change["dataset"] == name and change["action"].startswith(_OF_FIGURES):
            return change
    return None


def later_names(name: str) -> list[str]:
    """What datasets that once had this name were renamed to, the latest first."""
    names: list[str] = []
    for change in _entries():
        subject, action = change["dataset"], change["action"]
        is_renamed = action.startswith(RENAMED)
        if is_renamed and subject in (name, *names):
            names.insert(0, action.removeprefix(RENAMED))
        # A name that is given up may be taken by a dataset that has nothing to do with this one.
        if subject in names and (is_renamed or action == DELETED):
            names.remove(subject)
    return names


def user(who: str) -> str:
    with suppress(KeyError, OSError):
        return who or getpass.getuser()
    return who


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def record(who: str, action: str, name: str) -> None:
    """The change has been made by now, so a full disk must not report it as failed."""
    line = json.dumps({"time": now(), "who": user(who), "dataset": name, "action": action})
    path = home_folder() / "changes.log"
    with suppress(OSError), disk.patiently(lambda: path.open("ab")) as log:
        log.write(f"{line}\n".encode())


def _entries() -> list[dict[str, str]]:
    """The oldest first. A line that a full disk cut short is passed over."""
    path = home_folder() / "changes.log"
    text = path.read_text(encoding="utf-8", errors="replace") if path.exists() else ""
    entries = []
    for line in text.splitlines():
        with suppress(ValueError, KeyError, TypeError):
            entry = json.loads(line)
            entries.append({field: str(entry[field]) for field in _FIELDS})
    return entries
