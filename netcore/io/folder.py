"""The dataset folder: `dataset.toml` beside CSV files. docs/data.md describes the format."""

import io
import tomllib
import zipfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any, cast

import pandas as pd

from netcore import disk, schema
from netcore.columns import TABLES, names
from netcore.dataset import About, Dataset, Described, Finding
from netcore.errors import InputError, Way
from netcore.io.sheets import csv_bytes, unguard

FORMAT = 1
"""Whole tables, as Knockon exports and bundles them."""
WITH_PARTS = 2
"""Imported exposures, with their versions. See `parts.py`."""
ABOUT = "dataset.toml"
_TEXTS = ("title", "description", "unit", "source", "quality")
_CHOICES = "reading"
Files = dict[str, bytes]
Settings = dict[str, Any]


def read_about(folder: Path) -> About:
    """The title, description, unit, source, quality and findings, as far as they are given."""
    return about_in(settings_in(folder / ABOUT))


def about_beside(path: Path) -> About:
    """`read_about` for a folder or a zip that has a `dataset.toml`; otherwise nothing."""
    if path.is_dir():
        return read_about(path) if (path / ABOUT).exists() else {}
    with suppress(zipfile.BadZipFile, OSError, RuntimeError), zipfile.ZipFile(path) as archive:
        for member in archive.infolist():
            if member.filename.split("/")[-1] == ABOUT and member.file_size < 10**7:
                settings = _parsed(archive.read(member), f"{path.name}/{ABOUT}")
                if settings.get("format") == WITH_PARTS:
                    raise InputError(
                        f"{path.name} holds a stored dataset with its versions. Unzip it into "
                        "KNOCKON_HOME/datasets, or import the unzipped folder."
                    )
                return about_in(settings)
    return {}


def settings_in(path: Path) -> Settings:
    """All that a `dataset.toml` holds."""
    return _parsed(disk.read(path), f"{path.parent.name}/{path.name}")


def _parsed(content: bytes, where: str) -> Settings:
    try:
        settings = tomllib.loads(content.decode("utf-8-sig"))
        if settings.get("format", FORMAT) in (FORMAT, WITH_PARTS):
            about_in(settings)
            return settings
    except (tomllib.TOMLDecodeError, UnicodeError, TypeError) as error:
        raise InputError(f"{where} cannot be read: {error}.") from error
    raise InputError(
        f"{where} has format {settings['format']!r}, and this version of Knockon reads formats "
        f"{FORMAT} and {WITH_PARTS}. Upgrade Knockon to open it."
    )


def about_in(settings: Settings) -> About:
    findings = tuple(_finding(**finding) for finding in settings.get("findings", ()))
    texts = {name: str(settings[name]) for name in _TEXTS if name in settings}
    return cast(About, texts | {"findings": findings})


def _finding(
    ways: Iterable[Mapping[str, str]] = (), periods: Iterable[str] = (), **rest: Any
) -> Finding:
    return Finding(ways=tuple(Way(**way) for way in ways), periods=tuple(periods), **rest)


def _written(finding: Finding) -> Settings:
    return {key: value for key, value in asdict(finding).items() if key != "periods" or value}


def read_table(
    path: Path,
    numbers: frozenset[str] | None = None,
    texts: tuple[str, ...] = (),
    content: bytes | None = None,
) -> pd.DataFrame | None:
    """A table exactly as Knockon wrote it. Give its columns of `numbers`, or else of `texts`.

    `content` is read in place of the file's own.
    """
    if not path.exists():
        return None
    try:
        header = pd.read_csv(path if content is None else io.BytesIO(content), nrows=0).columns
        is_text = {c: c in texts if numbers is None else c not in numbers for c in header}
        table = pd.read_csv(
            path if content is None else io.BytesIO(content),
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


def read_declared(path: Path, what: str, content: bytes | None = None) -> pd.DataFrame | None:
    """A file of exposures, nodes or transfers."""
    table = read_table(path, schema.NUMBERS, content=content)
    for flag in names(TABLES[what], "flag"):
        if table is not None and flag in table:
            table[flag] = table[flag].str.lower() == "true"
    return table


def read_folder(folder: Path) -> Dataset:
    """A dataset in format 1. A folder that a person made goes through the readers instead."""
    exposures, nodes, transfers = (read_declared(folder / f"{x}.csv", x) for x in TABLES)
    if exposures is None:
        raise FileNotFoundError(folder / "exposures.csv")
    return Dataset(exposures, nodes, transfers, name=folder.name, **read_about(folder))


def filled_columns(table: pd.DataFrame, what: str) -> pd.DataFrame:
    """Less the optional columns that hold nothing."""
    columns = TABLES[what]
    return table[[c.name for c in columns if c.required or schema.is_given(table[c.name], c).any()]]


def filled_tables(dataset: Dataset) -> dict[str, pd.DataFrame]:
    """The dataset's tables, less the optional columns and tables that hold nothing."""
    return {
        what: filled_columns(table, what)
        for what, table in dataset.tables.items()
        if len(table) or what == "exposures"
    }


def about_of(described: Dataset | Described) -> About:
    about = {name: getattr(described, name) for name in (*_TEXTS, "findings")}
    if described.title == described.name:
        del about["title"]  # so that it follows a renaming
    return cast(About, about)


def about_file(
    about: About, choices: Iterable[tuple[str, str]] = (), more: Settings | None = None
) -> bytes:
    import tomli_w

    settings: Settings = {"format": FORMAT, **about}
    if findings := settings.pop("findings", ()):
        settings["findings"] = [_written(finding) for finding in findings]
    return tomli_w.dumps(settings | _choices_table(choices) | (more or {})).encode()


def as_files(described: Dataset | Described, tables: Mapping[str, pd.DataFrame]) -> Files:
    """The files of a folder, for anything that has the attributes that `dataset.toml` holds."""
    files = {f"{name}.csv": csv_bytes(table) for name, table in tables.items()}
    return {ABOUT: about_file(about_of(described)), **files}


def with_choices(files: Files, choices: Iterable[tuple[str, str]]) -> Files:
    """The same files, with a table in `dataset.toml` of how their source was read."""
    import tomli_w

    if not (table := _choices_table(choices)):
        return files
    return files | {ABOUT: files[ABOUT] + b"\n" + tomli_w.dumps(table).encode()}


def _choices_table(choices: Iterable[tuple[str, str]]) -> Settings:
    table: dict[str, list[str]] = {}
    for name, value in choices:
        table.setdefault(name, []).append(value)
    return {_CHOICES: table} if table else {}


def choices_in(folder: Path) -> list[tuple[str, str]]:
    """How its source was read. A damaged folder has none, so that it can still be replaced."""
    try:
        return choices_of(settings_in(folder / ABOUT))
    except (InputError, OSError):
        return []


def choices_of(settings: Settings) -> list[tuple[str, str]]:
    table = settings.get(_CHOICES)
    if not isinstance(table, dict):
        return []
    return [
        (name, str(value))
        for name, values in table.items()
        for value in (values if isinstance(values, list) else [values])
    ]


def dataset_files(dataset: Dataset) -> Files:
    return as_files(dataset, filled_tables(dataset))
