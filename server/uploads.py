"""Uploads stream to a folder of their own, and wait there until they are imported."""

import re
import secrets
import shutil
import time
from pathlib import Path

from flask import Blueprint, abort, request

from netcore.errors import InputError
from netcore.store.traces import uploads_folder
from server.access import require_editor

MOST_BYTES = 10**9
REQUEST = ".request"
_MOST_FILES = 200
_KEPT_SECONDS = 24 * 3600
TOO_LARGE = "An upload may be 1 GB at most. Zip the file, or use the `knockon import` command."
_GONE = "That upload is no longer here. Choose the files again."
routes = Blueprint("uploads", __name__)


def new_batch() -> str:
    root = uploads_folder()
    root.mkdir(mode=0o700, parents=True, exist_ok=True)
    for old in root.iterdir():
        if time.time() - old.stat().st_mtime > _KEPT_SECONDS:
            shutil.rmtree(old, ignore_errors=True)
    batch = secrets.token_hex(12)
    (root / batch).mkdir()
    return batch


def folder_of(batch: str) -> Path:
    folder = uploads_folder() / batch
    if not re.fullmatch("[0-9a-f]{24}", batch) or not folder.is_dir():
        raise InputError(_GONE)
    return folder


def files_of(batch: str) -> tuple[Path, ...]:
    return tuple(sorted(p for p in folder_of(batch).iterdir() if not p.name.startswith(".")))


def awaited(batch: str) -> bool:
    """Whether the batch is still to be filled by a fetch."""
    return (folder_of(batch) / REQUEST).exists()


def discard(batch: str) -> None:
    shutil.rmtree(folder_of(batch), ignore_errors=True)


@routes.post("/upload")
def upload() -> dict[str, str]:
    """The body is one file. With `batch`, it joins the files sent before it."""
    require_editor()
    batch = request.args.get("batch") or new_batch()
    present = files_of(batch)
    room = MOST_BYTES - sum(path.stat().st_size for path in present)
    request.max_content_length = room
    if (request.content_length or 0) > room:
        abort(413, TOO_LARGE)
    if len(present) >= _MOST_FILES:
        abort(400, f"An upload may hold {_MOST_FILES} files at most. Zip them.")
    target = folder_of(batch) / _file_name(request.args.get("name", ""))
    partial = target.with_name(f".{secrets.token_hex(8)}")
    try:
        with partial.open("wb") as file:
            shutil.copyfileobj(request.stream, file, 2**20)
        partial.replace(target)
    except FileNotFoundError as error:  # a deletion has cleared the uploads meanwhile
        raise InputError(_GONE) from error
    finally:
        partial.unlink(missing_ok=True)
    return {"batch": batch}


def _file_name(given: str) -> str:
    """Only letters, digits and a little punctuation, so that it cannot name another place."""
    last_part = re.split(r"[/\\]", given)[-1]
    name = re.sub(r"[^\w .()-]", "_", last_part).strip(". ")
    return name[-60:].lstrip(". ") or "upload"
