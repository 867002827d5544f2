"""Finding the filings in files, folders and zips. One that cannot be read is named, and passed."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePosixPath

from netcore.errors import InputError
from netcore.io.corep import archives, workbooks
from netcore.io.corep.archives import FAILURES, ZIPS, Allowance, Entry, Overspent
from netcore.io.corep.filing import BROKEN, NOT_A_FILING, UNSAFE, Filing, Problem, Unreadable
from netcore.io.corep.identity import named
from netcore.io.corep.signs import holds_filing, is_instance, is_of_package, may_be_template
from netcore.io.corep.xbrl_csv import read_package
from netcore.io.corep.xbrl_xml import read_instance
from netcore.io.reading import Reading
from netcore.progress import Progress, silent

Found = Filing | Problem


def is_corep(path: Path) -> bool:
    """Whether it is or holds a filing, of any module, sound or not. Little of it is read."""
    if not path.exists() or any(path.glob("exposures.*")):
        return False
    return holds_filing(list(archives.on_disk(path)))


def filings_in(
    paths: Iterable[Path], progress: Progress = silent, reading: Reading | None = None
) -> Iterator[Found]:
    """Each filing, or the problem with it, and a problem for each other file.

    `reading` matters only to templates saved as sheets: their units, decimal mark and encoding.
    """
    entries: dict[PurePosixPath, Entry] = {}
    for path in paths:
        if not path.exists():
            raise InputError(f"There is no file '{path}'.")
        entries |= {entry.place: entry for entry in archives.on_disk(path)}
    yield from _read_all(list(entries.values()), None, progress, reading or Reading())


def _read_all(
    entries: list[Entry], allowance: Allowance | None, progress: Progress, reading: Reading
) -> Iterator[Found]:
    packages, loose = _grouped(entries)
    total = len(packages) + len(loose)
    parts = []
    for done, package in enumerate(packages):
        progress(done / total, f"Reading file {done + 1:,} of {total:,}")
        yield _package(package)
    for done, entry in enumerate(loose, len(packages)):
        progress(done / total, f"Reading file {done + 1:,} of {total:,}")
        if entry.suffix in ZIPS:
            yield from _archive(entry, allowance, partial(_part_of, progress, done, total), reading)
        elif is_instance(entry):
            yield _instance(entry)
        elif isinstance(found := _templates(entry, reading), Problem):
            yield found
        else:
            parts += found
    for group in workbooks.by_filing(parts):
        yield _attempt([group[0].source], partial(workbooks.filing_of, group))


def _templates(entry: Entry, reading: Reading) -> list[workbooks.Part] | Problem:
    is_named = bool(named([entry.name]).lei)
    if not (is_named or may_be_template(entry)):
        return _other(entry)
    try:
        if entry.size > workbooks.MOST_WORKBOOK_BYTES:
            raise Unreadable("is past the limit of 20 MB for a workbook of templates", UNSAFE)
        return workbooks.parts_in(entry, reading) or _other(entry)
    except InputError as error:
        return replace(_problem([entry.name], error), message=str(error))
    except FAILURES as error:
        return _problem([entry.name], error)


def _part_of(progress: Progress, done: int, total: int, share: float, words: str) -> None:
    """A zip of one package has nothing to add."""
    if share:
        progress((done + share) / total, words)


def _grouped(entries: list[Entry]) -> tuple[list[list[Entry]], list[Entry]]:
    """The files of each xBRL-CSV package, and those that stand alone."""
    folders = {entry.place.parent for entry in entries if is_of_package(entry)}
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


def _archive(
    entry: Entry, allowance: Allowance | None, progress: Progress, reading: Reading
) -> list[Found]:
    try:
        with archives.opened(entry) as archive:
            entries = archives.inside(archive, entry)
            if not (named([entry.name]).lei or holds_filing(entries)):
                return [_other(entry)]
            archives.check(archive, entry)
            allowed = allowance or Allowance(entry.size)
            allowed.spend(entries)
            found = list(_read_all(entries, allowed, progress, reading))
    except Overspent as error:
        if allowance:
            raise
        return [_problem([entry.name], Unreadable(str(error), UNSAFE))]
    except FAILURES as error:
        return [_problem([entry.name], error)]
    if all(isinstance(each, Problem) and each.kind == NOT_A_FILING for each in found):
        return [_problem([entry.name], Unreadable("holds no report.json and no XBRL instance"))]
    return found


def _other(entry: Entry) -> Problem:
    return Problem(entry.name, NOT_A_FILING, f"{entry.name} is not a COREP filing.", entry.path)


def _attempt(names: list[str], read: Callable[[], Filing]) -> Found:
    try:
        return read()
    except FAILURES as error:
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
