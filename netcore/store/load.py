"""From a name or a path to a dataset."""

from pathlib import Path
from typing import TYPE_CHECKING

from netcore.dataset import Dataset
from netcore.errors import InputError
from netcore.io.reading import Reading
from netcore.store import catalogue, versions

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
    """Open a network of exposures, in all its periods.

    Parameters
    ----------
    data : str or Path
        The name of a bundled or imported dataset, a dataset folder, or a file of exposures in
        any shape that docs/reading.md lists. `NAME@VERSION` opens an earlier version.
    nodes : str or Path, optional
        A file of capital and other columns for each node.
    transfers : str or Path, optional
        A file of risk transfers.
    reading : Reading, optional
        How to read the files, where that cannot be worked out.

    Returns
    -------
    Dataset
        Its `findings` say what was found in the files, and what was done about it.

    Raises
    ------
    KnockonError
        If the name is unknown, or a file cannot be read or can be read in two ways. The message
        names the file, row and column.

    Examples
    --------
    >>> import netcore
    >>> dataset = netcore.load("imf-2007")
    >>> dataset.periods, dataset.quality
    (('2007Q4',), 'recovered')
    """
    opened = open_data(data, nodes, transfers, reading or Reading())
    return opened if isinstance(opened, Dataset) else opened.dataset


def open_data(
    data: Where, nodes: Where | None, transfers: Where | None, reading: Reading
) -> "Dataset | Imported":
    """Files, unlike names, come back with the record of how they were understood."""
    path = Path(data)
    if isinstance(data, str) and is_name(data):
        dataset = versions.open_dataset(data)
        if not nodes and not transfers and reading == Reading():
            return dataset
        if "@" in data:
            raise InputError(f"'{data}' is an earlier version, and cannot be read anew. Export it.")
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
