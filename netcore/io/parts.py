"""Format 2 keeps each table of each period in a file of its own, named for its content.

So versions share the quarters that did not change. docs/data.md describes the format.
"""

import codecs
import hashlib
import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd

from netcore import disk, schema
from netcore.columns import TABLES
from netcore.dataset import About, Dataset
from netcore.errors import InputError
from netcore.io import folder as plain
from netcore.io.sheets import csv_bytes

PARTS = "parts"


@dataclass(frozen=True)
class Part:
    """`period` is empty for rows that hold in every period. `later` are its newer columns."""

    table: str
    period: str
    file: str
    rows: int
    later: tuple[str, ...] = ()


def split(dataset: Dataset) -> dict[Part, bytes]:
    parts = {}
    for what, table in dataset.tables.items():
        for period, rows in table.groupby("period", sort=False):
            content = csv_bytes(plain.filled_columns(rows, what))
            later = tuple(schema.later_columns(rows, what))
            parts[Part(what, str(period), _named(what, content), len(rows), later)] = content
    return parts


def _named(table: str, content: bytes) -> str:
    return f"{table}-{hashlib.sha256(content).hexdigest()[:20]}.csv"


def parts_in(settings: dict[str, Any]) -> tuple[Part, ...]:
    """Those that a `dataset.toml` lists. A file's name never leads out of its folder."""
    return tuple(
        Part(x["table"], x["period"], Path(x["file"]).name, x["rows"], tuple(x["later"]))
        for x in settings[PARTS]
    )


def read_part(folder: Path, part: Part) -> pd.DataFrame:
    return _parsed(folder, part, _as_written(folder, part))


def _as_written(folder: Path, part: Part) -> bytes:
    """Excel saves figures as it shows them, and a copy may be cut short. Both would still parse."""
    content = disk.read(folder / PARTS / part.file)
    if _named(part.table, content) == part.file:
        return content
    lines = content.removeprefix(codecs.BOM_UTF8).replace(b"\r\n", b"\n").rstrip(b"\n")
    content = (b"" if lines.isascii() else codecs.BOM_UTF8) + lines + b"\n"
    if _named(part.table, content) == part.file:
        return content
    of_period = f" of {part.period}" if part.period else ""
    raise InputError(
        f"{folder.name}/{PARTS}/{part.file}, which holds the {part.table}{of_period}, was changed "
        "outside Knockon. Restore it from a backup, or replace the dataset by importing it again."
    )


def _parsed(folder: Path, part: Part, content: bytes) -> pd.DataFrame:
    path = folder / PARTS / part.file
    table = plain.read_declared(path, part.table, content)
    if table is None:
        raise FileNotFoundError(path)
    return table


def read_parts(folder: Path, parts: Iterable[Part], about: About) -> Dataset:
    of_table: dict[str, list[Part]] = {what: [] for what in TABLES}
    for part in parts:
        of_table[part.table].append(part)
    found = {what: list(_read_together(folder, its)) for what, its in of_table.items()}
    exposures, nodes, transfers = (
        pd.concat(tables) if tables else schema.conform(None, what)
        for what, tables in found.items()
    )
    return Dataset(exposures, nodes, transfers, name=folder.name, **about)


def _read_together(folder: Path, parts: Sequence[Part]) -> Iterator[pd.DataFrame]:
    """Neighbours with the same columns are parsed as one file: starting on each costs the most."""
    contents = {part: _as_written(folder, part) for part in parts}
    for header, alike in groupby(parts, lambda part: _header(contents[part])):
        run = list(alike)
        joined = b"".join([header, *(contents[part][len(header) :] for part in run)])
        yield _parsed(folder, run[0], joined)


def _header(content: bytes) -> bytes:
    return content[: content.find(b"\n") + 1]


def read_stored(folder: Path) -> Dataset:
    """The present version of a dataset, in either format."""
    settings = plain.settings_in(folder / plain.ABOUT)
    if PARTS not in settings:
        return plain.read_folder(folder)
    with damage_named(folder):
        parts = parts_in(settings)
    return read_parts(folder, parts, plain.about_in(settings))


@contextmanager
def damage_named(folder: Path) -> Iterator[None]:
    try:
        yield
    except (KeyError, TypeError) as error:
        raise InputError(
            f"{folder.name}/{plain.ABOUT} was changed outside Knockon and cannot be read."
        ) from error


@contextmanager
def as_plain_folder(path: Path) -> Iterator[Path]:
    """The path itself or, for a folder of parts, its present version as whole tables."""
    about = path / plain.ABOUT
    if not about.is_file() or PARTS not in plain.settings_in(about):
        yield path
        return
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        whole = Path(scratch) / path.resolve().name
        whole.mkdir()
        for name, content in plain.dataset_files(read_stored(path)).items():
            (whole / name).write_bytes(content)
        try:
            yield whole
        finally:
            disk.remove_folder(whole)


def row_hashes(folder: Path, part: Part, later: list[str]) -> bytes:
    """As an array's file, to be kept, so that a new version's hash need not read old quarters."""
    table = schema.conform(read_part(folder, part), part.table)
    stream = io.BytesIO()
    np.save(stream, schema.hashes_of_rows(table, part.table, later))
    return stream.getvalue()
