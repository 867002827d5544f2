"""Finding the filings in files, folders and zips. One that cannot be read is named, and passed."""

import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path, PurePosixPath

from netcore.errors import InputError
from netcore.io.corep import archives
from netcore.io.corep.archives import Allowance, Entry, Overspent
from netcore.io.corep.filing import BROKEN, NOT_A_FILING, UNSAFE, Filing, Problem, Unreadable
from netcore.io.corep.identity import named
from netcore.io.corep.xbrl_csv import read_package
from netcore.io.corep.xbrl_xml import read_instance
from netcore.progress import Progress, silent

Found = Filing | Problem
_PACKAGE_FILE = re.compile(r"report\.json|filingindicators\.csv|c_\d\d\.\d\d(\.\w)?\.csv")
_ZIPS = (".zip", ".xbr")
_FAILURES = (Unreadable, OSError, *archives.DAMAGE)


def is_corep(path: Path) -> bool:
    """Whether it is or holds a filing, of any module, sound or not. Little of it is read."""
    if not path.exists() or any(path.glob("exposures.*")):
        return False
    return _holds_filing(list(archives.on_disk(path)))


def filings_in(paths: Iterable[Path], progress: Progress = silent) -> Iterator[Found]:
    """Each filing, or the problem with it, and a problem for each other file."""
    entries = {}
    for path in paths:
        if not path.exists():
            raise InputError(f"There is no file '{path}'.")
        entries |= {entry.place: entry for entry in archives.on_disk(path)}
    yield from _read_all(list(entries.values()), None, progress)


def _holds_filing(entries: list[Entry]) -> bool:
    return any(map(_is_filing, entries))


def _is_filing(entry: Entry) -> bool:
    if entry.name.lower() == "report.json":
        return entry.place.parent.name.lower() == "reports" or _mentions_xbrl(entry)
    if entry.suffix == ".xml":
        return bool(named([entry.name]).lei) or _mentions_xbrl(entry)
    if entry.suffix not in _ZIPS:
        return entry.suffix == ".xbrl"
    # A zip within a zip is not opened before the outer one has been checked.
    if entry.within or named([entry.name]).lei:
        return True
    try:
        with _opened(entry) as archive:
            entries = archives.inside(archive, entry)
            zips = [inner for inner in entries if inner.suffix in _ZIPS]
            others = [inner for inner in entries if inner.suffix not in _ZIPS]
            has_tables = any(inner.suffix in (".csv", ".xlsx") for inner in others)
            if any(named(inner.place.parts).lei for inner in zips) or (zips and not has_tables):
                return True
            return _holds_filing(others)
    except _FAILURES:
        return False


def _mentions_xbrl(entry: Entry) -> bool:
    try:
        return b"xbrl.org/20" in entry.head().replace(b"\0", b"")
    except (*_FAILURES, RuntimeError):
        return False


@contextmanager
def _opened(entry: Entry) -> Iterator[zipfile.ZipFile]:
    with zipfile.ZipFile(entry.path or io.BytesIO(entry.head(entry.size))) as archive:
        yield archive


def _read_all(
    entries: list[Entry], allowance: Allowance | None, progress: Progress
) -> Iterator[Found]:
    packages, loose = _grouped(entries)
    total = len(packages) + len(loose)
    for done, package in enumerate(packages):
        progress(done / total, f"Reading file {done + 1:,} of {total:,}")
        yield _package(package)
    for done, entry in enumerate(loose, len(packages)):
        words = f"Reading file {done + 1:,} of {total:,}"
        progress(done / total, words)
        if entry.suffix in _ZIPS:
            within = partial(_part_of, progress, done, total)
            yield from _archive(entry, allowance, within)
        elif _is_filing(entry):
            yield _instance(entry)
        else:
            yield _other(entry)


def _part_of(progress: Progress, done: int, total: int, share: float, words: str) -> None:
    """A zip of one package has nothing to add."""
    if share:
        progress((done + share) / total, words)


def _grouped(entries: list[Entry]) -> tuple[list[list[Entry]], list[Entry]]:
    """The files of each xBRL-CSV package, and those that stand alone."""
    folders = {
        entry.place.parent
        for entry in entries
        if entry.name.lower() == "report.json"
        or (entry.place.parent.name == "reports" and _PACKAGE_FILE.fullmatch(entry.name.lower()))
    }
    packages: dict[PurePosixPath, list[Entry]] = defaultdict(list)
    loose = []
    for entry in entries:
        if entry.place.parent in folders and entry.suffix in (".csv", ".json"):
            packages[entry.place.parent].append(entry)
        elif entry.place.parent.name != "META-INF":
            loose.append(entry)
    return list(packages.values()), loose


def _package(entries: list[Entry]) -> Found:
    first = entries[0]
    folder = first.place.parent
    if folder.name.lower() == "reports":
        folder = folder.parent
    names = [folder.name]
    if first.within:
        # The zip is the file that she knows, unless it is a bundle of unzipped packages.
        is_bundle = named(names).lei and not named(first.within[:1]).lei
        names.insert(1 if is_bundle else 0, first.within[0])
    return _attempt(names, lambda: read_package(names[0], named(names), entries))


def _instance(entry: Entry) -> Found:
    names = [entry.name, *entry.within[:1]]
    if named(names[1:]).lei:
        names.reverse()

    def read() -> Filing:
        if entry.size > archives.MOST_FILE_BYTES:
            raise Unreadable("is past the limit of 500 MB for one file", UNSAFE)
        with entry.open() as stream:
            return read_instance(names[0], named(names), stream)

    return _attempt(names, read)


def _archive(entry: Entry, allowance: Allowance | None, progress: Progress) -> list[Found]:
    try:
        with _opened(entry) as archive:
            entries = archives.inside(archive, entry)
            if not (named([entry.name]).lei or _holds_filing(entries)):
                return [_other(entry)]
            archives.check(archive, entry)
            allowed = allowance or Allowance(entry.size)
            allowed.spend(entries)
            found = list(_read_all(entries, allowed, progress))
    except Overspent as error:
        if allowance:
            raise
        return [_problem([entry.name], Unreadable(str(error), UNSAFE))]
    except _FAILURES as error:
        return [_problem([entry.name], error)]
    if all(isinstance(each, Problem) and each.kind == NOT_A_FILING for each in found):
        return [_problem([entry.name], Unreadable("holds no report.json and no XBRL instance"))]
    return found


def _other(entry: Entry) -> Problem:
    return Problem(entry.name, NOT_A_FILING, f"{entry.name} is not a COREP filing.", entry.path)


def _attempt(names: list[str], read: Callable[[], Filing]) -> Found:
    try:
        return read()
    except _FAILURES as error:
        return _problem(names, error)


def _problem(names: list[str], error: Exception) -> Problem:
    kind = BROKEN
    reason = "is damaged or was cut short"
    if isinstance(error, Unreadable):
        kind = error.kind
        reason = str(error)
    elif isinstance(error, PermissionError):
        reason = "cannot be opened: permission is denied"
    name = named(names)
    message = f"{names[0]} {reason}."
    return Problem(names[0], kind, message, None, name.lei, name.date, name.stamp, name.module)
