"""From a name or a path to a dataset."""

from pathlib import Path
from typing import TYPE_CHECKING

from netcore.dataset import Dataset
from netcore.errors import InputError
from netcore.io.reading import Reading
from netcore.store import catalogue

if TYPE_CHECKING:
    from netcore.io.exposures.importer import Imported

Where = str | Path


def load(
    data: Where,
    *,
    nodes: Where | None = None,
    transfers: Where | None = None,
    reading: Reading | None = None,
) -> Dataset:
    """A bundled or imported dataset by its name; or a dataset folder; or an exposures file.

    `reading` says how to read files, and the result's `findings` say what was done to them.
    """
    opened = open_data(data, nodes, transfers, reading or Reading())
    return opened if isinstance(opened, Dataset) else opened.dataset


def open_data(
    data: Where, nodes: Where | None, transfers: Where | None, reading: Reading
) -> "Dataset | Imported":
    """Files, unlike names, come back with the record of how they were understood."""
    path = Path(data)
    if isinstance(data, str) and is_name(data):
        dataset = catalogue.load_named(data)
        if not nodes and not transfers and reading == Reading():
            return dataset
        path = catalogue.folders()[data]
    from netcore.io.exposures.importer import Sources, read_dataset

    if not path.exists():
        raise InputError(f"There is no file or folder '{data}'.")
    extra = (Path(given) if given else None for given in (nodes, transfers))
    return read_dataset(Sources((path,), *extra), reading)


def is_name(data: str) -> bool:
    """Whether it names something bundled or imported, and not a file."""
    is_path = any(mark in data for mark in "./\\") or (0 < len(data) < 200 and Path(data).exists())
    return data in catalogue.folders() or not is_path
