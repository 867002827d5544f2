"""Files as streams of bytes, whether they lie on disk or inside a zip, and what kind each is."""

import gzip
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO

from netcore.errors import InputError

MOST_ZIP_BYTES = 32 * 10**9
_MOST_MEMBERS = 1000
_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".parquet")
_OTHERS = {
    rb"RD[XA][23]\n": "R data",
    rb'\s*(\[\s*)?\{\s*"': "JSON",
    rb"\$FL[23]@": "SPSS data",
    rb"\x00{12}\xc2\xea\x81\x60|HEADER RECORD\*": "SAS data",
    rb"SQLite format 3": "an SQLite database",
    rb"MATLAB \d\.\d MAT": "MATLAB data",
    rb"\x80[\x04\x05]\x95": "a Python pickle",
    rb"%PDF": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a": "an image",
}
_BROKEN = (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, NotImplementedError)


@dataclass(frozen=True)
class File:
    path: Path
    size: int
    member: str = ""

    @property
    def name(self) -> str:
        return PurePosixPath(self.member).name or self.path.name

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        try:
            if self.member:
                with zipfile.ZipFile(self.path) as archive, archive.open(self.member) as stream:
                    yield stream
            else:
                with self.path.open("rb") as stream:
                    yield stream
        except _BROKEN as error:
            raise InputError(f"{self.path.name} is damaged or was cut short.") from error

    def head(self, length: int = 2**18) -> bytes:
        with self.open() as stream:
            return stream.read(length)

    @property
    def kind(self) -> str:
        """By content, since a file's ending is often wrong: workbook, parquet, stata or text."""
        head = self.head(512)
        if head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            return "workbook"
        if head.startswith(b"PAR1"):
            return "parquet"
        if re.match(rb"<stata_dta>|[\x71-\x73][\x01\x02]\x01\x00", head):
            return "stata"
        what = next((what for start, what in _OTHERS.items() if re.match(start, head)), "")
        if self.name.lower().endswith((".rda", ".rds", ".rdata")):
            what = "R data"
        if what:
            raise InputError(
                f"{self.name} is not a table that Knockon reads: it is {what}. Save it as CSV."
            )
        if head.startswith((b"\x1f\x8b", b"7z\xbc", b"Rar!")) or _is_markup(head):
            raise InputError(
                f"{self.name} is not a table that Knockon reads. Save it as CSV, xlsx, xls, ods "
                "or Parquet, or a zip of those."
            )
        return "text"


def files_in(path: Path) -> list[File]:
    """The file itself, or the tables inside it if it is a zip or a folder."""
    if path.is_dir():
        return [File(p, p.stat().st_size) for p in sorted(path.iterdir()) if _is_table(p.name)]
    if not path.is_file():
        raise InputError(f"There is no file '{path}'.")
    whole = File(path, path.stat().st_size)
    if not whole.size:
        raise InputError(f"{path.name} is empty.")
    if not whole.head(4).startswith(b"PK\x03\x04"):
        return [whole]
    members = zip_members(path, path.name)
    if any(m.filename in ("[Content_Types].xml", "mimetype") for m in members):
        return [whole]
    tables = [m for m in members if _is_table(m.filename)]
    if not tables or len(tables) > _MOST_MEMBERS:
        raise InputError(
            f"{path.name} must hold from 1 to {_MOST_MEMBERS:,} CSV files or workbooks."
        )
    if sum(member.file_size for member in tables) > MOST_ZIP_BYTES:
        raise InputError(f"{path.name} unpacks to over 32 GB, which is the limit.")
    return [File(path, member.file_size, member.filename) for member in tables]


def zip_members(source: Path | IO[bytes], name: str) -> list[zipfile.ZipInfo]:
    try:
        with zipfile.ZipFile(source) as archive:
            members = archive.infolist()
    except _BROKEN as error:
        raise InputError(f"{name} is damaged or was cut short.") from error
    if any(member.flag_bits & 1 for member in members):
        raise InputError(f"{name} is protected by a password. Save it without one.")
    return members


def _is_table(member: str) -> bool:
    path = PurePosixPath(member)
    return path.suffix.lower() in _TABLES and not path.name.startswith((".", "~$"))


def _is_markup(head: bytes) -> bool:
    return (
        head.lstrip(b"\xef\xbb\xbf \r\n")
        .lower()
        .startswith((b"<?xml", b"<html", b"<!doctype", b"<table"))
    )
