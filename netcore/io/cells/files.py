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
_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".parquet", ".dta")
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
_PACKAGES = {
    "word/": "a Word document. Paste its table into Excel, and save that as .xlsx",
    "ppt/": "a PowerPoint presentation. Paste its table into Excel, and save that as .xlsx",
    "Index/Document.iwa": "an Apple Numbers file. In Numbers, choose File, Export To, Excel",
    "Index.zip": "an Apple Numbers file. In Numbers, choose File, Export To, Excel",
}
_STREAMS = {
    "EncryptedPackage": "an encrypted workbook. Open it in Excel, take off its password or "
    "sensitivity label, and save a copy",
    "WordDocument": _PACKAGES["word/"],
    "PowerPoint Document": _PACKAGES["ppt/"],
}
_MARKUP = {
    rb"<\?xml.*urn:schemas-microsoft-com:office:spreadsheet": "an XML spreadsheet",
    rb"(<\?xml.*)?<(!doctype html|html|head|meta|body|table|style|div)\b": "a web page (HTML)",
    rb"mime-version:": "a web page (HTML)",
    rb"<\?xml|<!doctype|<workbook\b": "XML",
}
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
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
        head = self.head(2048)
        if head.startswith(_OLD_OFFICE):
            self._check_streams()
        if head.startswith((b"PK\x03\x04", _OLD_OFFICE)):
            return "workbook"
        if head.startswith(b"PAR1"):
            return "parquet"
        if re.match(rb"<stata_dta>|[\x71-\x73][\x01\x02]\x01\x00", head):
            return "stata"
        what = next((what for start, what in _OTHERS.items() if re.match(start, head)), "")
        if self.name.lower().endswith((".rda", ".rds", ".rdata")):
            what = "R data"
        if what:
            raise _other(self.name, f"{what}. Save it as CSV")
        if what := _markup(head):
            raise _other(self.name, f"{what}. Open it in Excel, and save it as .xlsx")
        if head.startswith((b"\x1f\x8b", b"7z\xbc", b"Rar!")):
            raise InputError(
                f"{self.name} is not a table that Knockon reads. Save it as CSV, xlsx, xls, ods "
                "or Parquet, or a zip of those."
            )
        return "text"

    def _check_streams(self) -> None:
        """Old Office files, and encrypted new ones, share a container that lists its contents."""
        content = self.head(2**26)

        def holds(stream: str) -> bool:
            name = f"{stream}\0".encode("utf-16-le")
            return name.ljust(64, b"\0") + bytes([len(name)]) in content

        for stream, what in _STREAMS.items():
            if holds(stream) and not holds("Workbook"):
                raise _other(self.name, what)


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
    for start, what in _PACKAGES.items():
        if any(m.filename.startswith(start) for m in members) and path.suffix.lower() != ".zip":
            raise _other(path.name, what)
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


def _markup(head: bytes) -> str:
    """Reporting systems often give HTML or XML the ending .xls."""
    start = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").lower()
    return next((what for form, what in _MARKUP.items() if re.match(form, start, re.DOTALL)), "")


def _other(name: str, what: str) -> InputError:
    return InputError(f"{name} is not a table that Knockon reads: it is {what}.")
