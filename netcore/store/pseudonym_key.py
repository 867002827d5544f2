"""The secret from which pseudonyms are made. Without it, a list of the banks' names is no help."""

import secrets

from netcore.errors import InputError
from netcore.paths import home_folder
from netcore.store import committing, writing

_BYTES = 32


def read() -> bytes:
    """Made on first use. One serves every dataset, so a pseudonym outlives a fresh import."""
    path = home_folder() / "pseudonym-key"
    if not path.exists():
        with writing.locked():
            if not path.exists():
                committing.write_whole(path, secrets.token_bytes(_BYTES))
                path.chmod(0o600)
    key = path.read_bytes()
    if len(key) != _BYTES:
        raise InputError(
            "The file pseudonym-key under KNOCKON_HOME is damaged. Restore it from a backup, or "
            "remove it to give every bank a new pseudonym."
        )
    return key
