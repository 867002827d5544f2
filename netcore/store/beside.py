"""Small records that are kept with a dataset, such as its saved scenarios.

They lie in the folder of its losses, so they follow a rename, go on deletion, and can be kept for
a bundled dataset too. They are no part of its figures, and so make no new version.
"""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from netcore import disk
from netcore.errors import InputError, unknown
from netcore.store import catalogue, committing, log, writing

FORMAT = 1
MOST_BYTES = 16_000_000
Record = dict[str, Any]


def read(data: str, kind: str) -> Record:
    """Empty if nothing of that kind is kept, or the dataset is not a stored one."""
    if not catalogue.folder_named(data):
        return {}
    path = _path(data, kind)
    try:
        stored = json.loads(disk.read(path))
        is_later = stored["format"] > FORMAT
        record = {} if is_later else {**stored["record"]}
    except FileNotFoundError:
        return {}
    except (ValueError, KeyError, TypeError) as error:
        raise InputError(
            f"The file {path.name} of '{data}' is damaged. Restore it from a backup, or remove it "
            f"from the folder losses/{data} under KNOCKON_HOME."
        ) from error
    if is_later:
        raise InputError(f"A later Knockon wrote {path.name} of '{data}'. Upgrade this one.")
    return record


def change(
    data: str, kind: str, function: Callable[[Record], Record], who: str = "", action: str = ""
) -> Record:
    """Keep `function(record)`. It runs under the lock, so two changes at once both take effect.

    An `action` goes into the log, and so must name no bank.
    """
    with writing.locked():
        if data not in catalogue.folders():
            raise unknown("dataset", data, catalogue.names())
        record = function(read(data, kind))
        content = json.dumps({"format": FORMAT, "record": record}, allow_nan=False).encode()
        if len(content) > MOST_BYTES:
            raise InputError(f"That is over the {MOST_BYTES // 10**6} MB that can be kept.")
        path = _path(data, kind)
        path.parent.parent.mkdir(mode=0o700, exist_ok=True)
        path.parent.mkdir(exist_ok=True)
        committing.write_whole(path, content)
        if action:
            log.record(who, action, data)
    return record


def _path(data: str, kind: str) -> Path:
    """No losses can have a dot in their name, so none can take this one."""
    writing.check_spelling(kind, "scenarios")
    return catalogue.losses_folder(data) / f"{kind}.json"
