"""Who changed which dataset. It holds no bank's name and no amount, since it outlives the data."""

import getpass
import json
from contextlib import suppress
from datetime import UTC, datetime

import pandas as pd

from netcore.paths import home_folder

RENAMED = "renamed to "


def changes() -> pd.DataFrame:
    """The latest first."""
    path = home_folder() / "changes.log"
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    rows = []
    for line in reversed(lines):
        with suppress(ValueError):
            rows.append(json.loads(line))
    return pd.DataFrame(rows, columns=["time", "who", "dataset", "action"])


def later_names(name: str) -> list[str]:
    """What datasets that once had this name were renamed to, the latest first."""
    names = [name]
    for change in changes()[::-1].itertuples():
        if change.dataset in names and str(change.action).startswith(RENAMED):
            names.append(str(change.action).removeprefix(RENAMED))
    return names[:0:-1]


def user(who: str) -> str:
    with suppress(KeyError, OSError):
        return who or getpass.getuser()
    return who


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def record(who: str, action: str, name: str) -> None:
    """The change has been made by now, so a full disk must not report it as failed."""
    line = json.dumps({"time": now(), "who": user(who), "dataset": name, "action": action})
    with suppress(OSError), (home_folder() / "changes.log").open("a", encoding="utf-8") as log:
        log.write(line + "\n")
