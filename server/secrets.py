"""Random secrets, kept in the home folder so that every server process has the same ones."""

import os
import secrets
from pathlib import Path

from filelock import FileLock


def kept_secret(home: Path, name: str) -> str:
    path = home / name
    home.mkdir(mode=0o700, parents=True, exist_ok=True)
    with FileLock(home / ".secrets.lock"):
        if not path.exists() or not path.stat().st_size:
            with open(path, "wb", opener=lambda file, flags: os.open(file, flags, 0o600)) as file:
                file.write(secrets.token_urlsafe(32).encode())
        return path.read_text(encoding="utf-8-sig").strip()
