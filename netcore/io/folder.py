"""The dataset folder: `dataset.toml` beside CSV files. docs/data.md describes the format."""

import tomllib
import zipfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any, cast

import pandas as pd

from netcore import schema
from netcore.columns import TABLES, names
from netcore.dataset import About, Dataset, Described, Finding
from netcore.errors import InputError, Way
from netcore.io.sheets import csv_bytes, unguard

FORMAT = 1
ABOUT = "dataset.toml"
_TEXTS = ("title", "description", "unit", "source", "quality")
_CHOICES = "reading"
Files = dict[str, bytes]


def read_about(folder: Path) -> About:
    """The title, description, unit, source, quality and findings, as far as they are given."""
    return _parsed((folder / ABOUT).read_bytes(), f"{folder.name}/{ABOUT}")


def about_beside(path: Path) -> About:
    """`read_about` for a folder or a zip that has a `dataset.toml`; otherwise nothing."""
    if path.is_dir():
        return read_about(path) if (path / ABOUT).exists() else {}
    with suppress(zipfile.BadZipFile, OSError, RuntimeError), zipfile.ZipFile(path) as archive:
        for member in archive.infolist():
            if member.filename.split("/")[-1] == ABOUT and member.file_size < 10**7:
                return _parsed(archive.read(member), f"{path.name}/{ABOUT}")
    return {}


def _parsed(content: bytes, where: str) -> About:
    try:
        about = tomllib.loads(content.decode("utf-8-sig"))
        findings = tuple(_finding(**finding) for finding in about.get("findings", ()))
    except (tomllib.TOMLDecodeError, UnicodeError, TypeError) as error:
        raise InputError(f"{where} cannot be read: {error}.") from error
    if about.get("format", FORMAT) != FORMAT:
        raise InputError(
            f"{where} has format {about['format']!r}, and this version of Knockon "
            f"reads format {FORMAT}. Upgrade Knockon to open it."
        )
    texts = {name: str(about[name]) for name in _TEXTS if name in about}
    return cast(About, texts | {"findings": findings})


def _finding(ways: Iterable[Mapping[str, str]] = (), **rest: Any) -> Finding:
    return Finding(ways=tuple(Way(**way) for way in ways), **rest)


def read_table(
    path: Path, numbers: frozenset[str] | None = None, texts: tuple[str, ...] = ()
) -> pd.DataFrame | None:
    """A table exactly as Knockon wrote it. Give its columns of `numbers`, or else of `texts`."""
    if not path.exists():
        return None
    try:
        header = pd.read_csv(path, nrows=0).columns
        is_text = {c: c in texts if numbers is None else c not in numbers for c in header}
        table = pd.read_csv(
            path,
            dtype={c: "str" if text else float for c, text in is_text.items()},
            keep_default_na=False,
            na_values={c: [""] for c, text in is_text.items() if not text},
        )
    except ValueError as error:
        raise InputError(
            f"{path.parent.name}/{path.name} was changed outside Knockon and cannot be read. "
            f"Import its folder again under a new name: {path.parent}"
        ) from error
    table = table.assign(**{c: unguard(table[c]) for c, text in is_text.items() if text})
    return table.set_axis(unguard(header.to_series()).tolist(), axis=1)


def read_folder(folder: Path) -> Dataset:
    """A bundled or stored dataset. A folder that a person made goes through the readers instead."""
    tables = {}
    for what, declared in TABLES.items():
        table = read_table(folder / f"{what}.csv", schema.NUMBERS)
        for flag in names(declared, "flag"):
            if table is not None and flag in table:
                table[flag] = table[flag].str.lower() == "true"
        tables[what] = table
    return Dataset(*tables.values(), name=folder.name, **read_about(folder))


def filled_tables(dataset: Dataset) -> dict[str, pd.DataFrame]:
    """The dataset's tables, less the optional columns and tables that hold nothing."""
    tables = {}
    for what, table in dataset.tables.items():
        kept = [
            column.name
            for column in TABLES[what]
            if column.required or schema.is_given(table[column.name], column).any()
        ]
        if len(table) or what == "exposures":
            tables[what] = table[kept]
    return tables


def as_files(described: Dataset | Described, tables: Mapping[str, pd.DataFrame]) -> Files:
    """The files of a folder, for anything that has the attributes that `dataset.toml` holds."""
    import tomli_w

    about = {"format": FORMAT, **{name: getattr(described, name) for name in _TEXTS}}
    if described.title == described.name:
        del about["title"]  # so that it follows a renaming
    if described.findings:
        about["findings"] = [asdict(finding) for finding in described.findings]
    files = {f"{name}.csv": csv_bytes(table) for name, table in tables.items()}
    return {ABOUT: tomli_w.dumps(about).encode(), **files}


def with_choices(files: Files, choices: Iterable[tuple[str, str]]) -> Files:
    """The same files, with a table in `dataset.toml` of how their source was read."""
    import tomli_w

    table: dict[str, list[str]] = {}
    for name, value in choices:
        table.setdefault(name, []).append(value)
    if not table:
        return files
    return files | {ABOUT: files[ABOUT] + b"\n" + tomli_w.dumps({_CHOICES: table}).encode()}


def choices_in(folder: Path) -> list[tuple[str, str]]:
    """What `with_choices` wrote. A damaged folder has none, so that it can still be replaced."""
    try:
        table = tomllib.loads((folder / ABOUT).read_text(encoding="utf-8-sig")).get(_CHOICES)
    except (tomllib.TOMLDecodeError, UnicodeError, OSError):
        return []
    if not isinstance(table, dict):
        return []
    return [
        (name, str(value))
        for name, values in table.items()
        for value in (values if isinstance(values, list) else [values])
    ]


def dataset_files(dataset: Dataset) -> Files:
    return as_files(dataset, filled_tables(dataset))
