"""Files in folders and in zips, alike. Nothing is unpacked to disk."""

import io
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from netcore.io.corep.filing import UNSAFE, Unreadable, quoted

MOST_FILE_BYTES = 500 * 10**6
MOST_ARCHIVE_BYTES = 8 * 10**9
MOST_ENTRIES = 100_000
MOST_DEPTH = 3
# XBRL packs to about a fortieth. A small archive may expand as it likes.
MOST_EXPANSION = 200
_ALWAYS_ALLOWED = 20 * 10**6

ZIPS = (".zip", ".xbr")
FAILURES = (
    Unreadable,
    OSError,
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    NotImplementedError,
    UnicodeDecodeError,
)


@dataclass(frozen=True)
class Entry:
    """`path` is set for a file on disk. `within` names the zips around it, the nearest first."""

    place: PurePosixPath
    size: int
    open: Callable[[], IO[bytes]]
    path: Path | None = None
    within: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.place.name

    @property
    def suffix(self) -> str:
        return self.place.suffix.lower()

    def head(self, length: int = 2**14) -> bytes:
        with self.open() as stream:
            return stream.read(length)


class Overspent(Exception):
    """The zips within one archive are too much together, so all of it is refused."""


class Allowance:
    """What one archive on disk may still expand to, with every zip inside it."""

    def __init__(self, size: int) -> None:
        self._limit = _limit_of(size)
        self._bytes = 0
        self._entries = 0

    def spend(self, entries: list[Entry]) -> None:
        self._bytes += sum(entry.size for entry in entries)
        self._entries += len(entries)
        if self._bytes > self._limit:
            raise Overspent(_expands(self._limit))
        if self._entries > MOST_ENTRIES:
            raise Overspent(f"holds over {MOST_ENTRIES:,} files, which is the limit")


@contextmanager
def opened(entry: Entry) -> Iterator[zipfile.ZipFile]:
    with zipfile.ZipFile(entry.path or io.BytesIO(entry.head(entry.size))) as archive:
        yield archive


def on_disk(path: Path) -> Iterator[Entry]:
    """The file, or every file under the folder, in order."""
    if not path.is_dir():
        yield _file(path)
        return
    for folder, folders, names in os.walk(path):
        folders[:] = sorted(name for name in folders if not _is_litter(name))
        for name in sorted(names):
            if not _is_litter(name) and Path(folder, name).is_file():
                yield _file(Path(folder, name))


def inside(archive: zipfile.ZipFile, outer: Entry) -> list[Entry]:
    entries = []
    for info in archive.infolist():
        place = _place(info)
        if place.name and not info.is_dir() and not any(map(_is_litter, place.parts)):
            opener = partial(_open, archive, info)
            entries.append(Entry(place, info.file_size, opener, None, (outer.name, *outer.within)))
    return sorted(entries, key=lambda entry: entry.place)


def check(archive: zipfile.ZipFile, outer: Entry) -> None:
    """By its directory alone, which is quick. `zipfile` reads no more than a size declared."""
    if len(outer.within) >= MOST_DEPTH:
        raise Unreadable(f"lies within {MOST_DEPTH} other zips, which is too deep", UNSAFE)
    seen = set()
    for info in archive.infolist():
        place = _place(info)
        name = quoted(info.filename)
        if place.is_absolute() or ".." in place.parts or re.match("[A-Za-z]:", str(place)):
            raise Unreadable(f"has an entry outside its folder: {name}", UNSAFE)
        if info.file_size > MOST_FILE_BYTES:
            raise Unreadable(f"expands past the limit of 500 MB for one file: {name}", UNSAFE)
        _check_packing(info)
        if place in seen and not info.is_dir():
            raise Unreadable(f"holds {name} twice")
        seen.add(place)
    limit = _limit_of(outer.size)
    if sum(info.file_size for info in archive.infolist()) > limit:
        raise Unreadable(_expands(limit), UNSAFE)


def _open(archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> IO[bytes]:
    _check_packing(info)
    return archive.open(info)


def _check_packing(info: zipfile.ZipInfo) -> None:
    if info.flag_bits & 1:
        raise Unreadable("is protected by a password. Save it without one")
    # The other methods cannot be stopped part of the way through a block.
    if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise Unreadable("is packed by an unusual method. Zip it again, the ordinary way")


def _limit_of(size: int) -> int:
    return min(max(MOST_EXPANSION * size, _ALWAYS_ALLOWED), MOST_ARCHIVE_BYTES)


def _expands(limit: int) -> str:
    if limit == MOST_ARCHIVE_BYTES:
        return "expands past the limit of 8 GB"
    return f"expands past the limit of {MOST_EXPANSION} times its size"


def _file(path: Path) -> Entry:
    place = PurePosixPath(path.absolute().as_posix())
    return Entry(place, path.stat().st_size, lambda: path.open("rb"), path)


def _place(info: zipfile.ZipInfo) -> PurePosixPath:
    return PurePosixPath(info.filename.replace("\\", "/"))


def _is_litter(name: str) -> bool:
    return name.startswith((".", "~$")) or name in ("__MACOSX", "Thumbs.db", "desktop.ini")
