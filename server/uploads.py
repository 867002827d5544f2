"""Uploads stream to a folder of their own, and wait there until they are imported."""

import io
import json
import os
import re
import secrets
import shutil
import time
import unicodedata
from collections import Counter
from pathlib import Path
from typing import IO

from flask import Blueprint, abort, request

from netcore import disk
from netcore.errors import InputError
from netcore.store.traces import uploads_folder
from server.access import require_editor

MOST_BYTES = 10**9
MOST_FILES = 20_000
REQUEST = ".request"
_MOST_DEPTH = 12
_MOST_NAME_BYTES = 200  # a COREP package's name has about 90, and starts with the bank's LEI
_MOST_LIST_BYTES = 2**20
_CHUNK_BYTES = 2**20
_SLASH = r"[/\\]"
_KEPT_SECONDS = 24 * 3600
TOO_LARGE = "An upload may be 1 GB at most. Zip the file, or use the `knockon import` command."
_GONE = "That upload is no longer here. Choose the files again."
_CUT_OFF = "The upload was cut off. Nothing was stored."
routes = Blueprint("uploads", __name__)


def new_batch() -> str:
    root = uploads_folder()
    root.mkdir(mode=0o700, parents=True, exist_ok=True)
    for old in root.iterdir():
        if time.time() - old.stat().st_mtime > _KEPT_SECONDS:
            disk.remove_folder(old, waiting=False)
    batch = secrets.token_hex(12)
    (root / batch).mkdir()
    return batch


def folder_of(batch: str) -> Path:
    folder = uploads_folder() / batch
    if not re.fullmatch("[0-9a-f]{24}", batch) or not folder.is_dir():
        raise InputError(_GONE)
    return folder


def files_of(batch: str) -> tuple[Path, ...]:
    """What she dropped: files, and folders."""
    folder = folder_of(batch)
    return tuple(folder / name for name in sorted(os.listdir(folder)) if not name.startswith("."))


def files_under(path: Path) -> list[Path]:
    """The file itself, or those of a folder at any depth."""
    if not path.is_dir():
        return [path]
    return [
        Path(inner, name)
        for inner, _, names in sorted(os.walk(path))
        for name in sorted(names)
        if not name.startswith(".")
    ]


def awaited(batch: str) -> bool:
    """Whether the batch is still to be filled by a fetch."""
    return (folder_of(batch) / REQUEST).exists()


def discard(batch: str) -> None:
    disk.remove_folder(folder_of(batch))


@routes.post("/upload")
def upload() -> dict[str, str]:
    """The body is one file, called `name`. With `batch`, it joins the files sent before it.

    With `several`, it is a line of JSON that lists each file's path and size, and then their
    bytes. A form would do, but Werkzeug spools its parts outside KNOCKON_HOME.
    """
    require_editor()
    batch = request.args.get("batch") or new_batch()
    folder = folder_of(batch)
    present = {path: path.stat().st_size for path in files_under(folder)}
    room = MOST_BYTES - sum(present.values())
    request.max_content_length = room
    if (request.content_length or 0) > room:
        abort(413, TOO_LARGE)
    body = io.BufferedReader(request.stream)  # type: ignore[type-var]
    if request.args.get("several"):
        coming = [(folder.joinpath(*_parts(path)), size) for path, size in _listed(body)]
    else:
        coming = [(folder / _plain(re.split(_SLASH, request.args.get("name", ""))[-1]), None)]
    if len({*present, *(target for target, _ in coming)}) > MOST_FILES:
        abort(400, f"An upload may hold {MOST_FILES:,} files at most. Zip them.")
    for target, times in Counter(target for target, _ in coming).items():
        if times > 1:
            raise InputError(f"Two files would both be kept as {target.name}. Rename one of them.")
    spelled = set(map(str, present))
    for target, size in coming:
        if target.is_file() and str(target) not in spelled:  # as on Windows and macOS
            raise InputError(
                f"The name of {target.name} differs from another file's only in letter case, and "
                "this machine cannot keep both. Rename one of them."
            )
        _receive(body, size, target, folder)
        spelled.add(str(target))
    return {"batch": batch}


def _listed(body: IO[bytes]) -> list[tuple[str, int | None]]:
    try:
        files = [(path, size) for path, size in json.loads(body.readline(_MOST_LIST_BYTES))]
    except (ValueError, TypeError, RecursionError) as error:
        raise InputError(_CUT_OFF) from error
    if not all(isinstance(path, str) and type(size) is int and size >= 0 for path, size in files):
        raise InputError(_CUT_OFF)
    return files


def _receive(body: IO[bytes], size: int | None, target: Path, folder: Path) -> None:
    """The next `size` bytes, or all that are left. A file is there whole, or not at all."""
    partial = folder / f".{secrets.token_hex(8)}"
    try:
        with partial.open("wb") as file:
            if size is None:
                shutil.copyfileobj(body, file, _CHUNK_BYTES)
            else:
                _copy(body, file, size)
        for inner in reversed(target.relative_to(folder).parents[:-1]):
            (folder / inner).mkdir(exist_ok=True)  # never the batch itself, if it was deleted
        disk.replace(partial, target)
    except FileNotFoundError as error:  # a deletion has cleared the uploads meanwhile
        raise InputError(_GONE) from error
    except (FileExistsError, IsADirectoryError, NotADirectoryError) as error:
        raise InputError("A file and a folder have the same name. Rename one of them.") from error
    except (ConnectionError, TimeoutError):
        raise
    except OSError as error:
        raise InputError(f"{target.name} could not be kept: {disk.cause(error)}") from error
    finally:
        disk.remove(partial)


def _copy(body: IO[bytes], file: IO[bytes], size: int) -> None:
    while size:
        chunk = body.read(min(size, _CHUNK_BYTES))
        if not chunk:
            raise InputError(_CUT_OFF)
        file.write(chunk)
        size -= len(chunk)


def _parts(path: str) -> list[str]:
    """Its folders are kept: every unzipped package has files of the same names."""
    parts = [part for part in re.split(_SLASH, path) if part]
    if len(parts) > _MOST_DEPTH:
        raise InputError(f"Folders may be {_MOST_DEPTH} deep at most. Drop one that is further in.")
    return [_plain(part) for part in parts or [""]]


def _plain(given: str) -> str:
    """Only letters, digits and a little punctuation, so that it cannot name another place."""
    composed = unicodedata.normalize("NFC", given)  # a Mac sends é as a letter and an accent
    name = re.sub(r"[^\w .()-]", "_", composed).strip(". ")
    kept = name.encode()[-_MOST_NAME_BYTES:].decode(errors="ignore")
    kept = kept.lstrip(". ") or "upload"
    return f"_{kept}" if disk.is_device(kept) else kept
