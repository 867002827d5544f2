"""The three kinds of data that can be imported: how each is read, and how it is written."""

from netcore.crises.panel import Panel
from netcore.dataset import Dataset
from netcore.io.exposures.importer import Imported, Sources, read_dataset
from netcore.io.folder import Files, dataset_files
from netcore.io.panels.panel import panel_files, read_panel
from netcore.io.prices.series import read_series, series_files
from netcore.io.reading import Reading
from netcore.markets.series import Series
from netcore.progress import Progress, silent

Stored = Dataset | Series | Panel
Found = Imported | Series | Panel
"""Exposures come with the record of how their sheets were understood."""


def read_kind(
    kind: str, sources: Sources, reading: Reading, values: str = "auto", progress: Progress = silent
) -> Found:
    if kind == "exposures":
        return read_dataset(sources, reading, progress)
    paths = [path for path in (*sources.files, sources.nodes, sources.transfers) if path]
    if kind == "series":
        return read_series(paths, reading, values)
    return read_panel(paths, reading)


def data_in(found: Found) -> Stored:
    return found.dataset if isinstance(found, Imported) else found


def kind_of(data: Stored) -> str:
    if isinstance(data, Dataset):
        return "exposures"
    return "series" if isinstance(data, Series) else "panel"


def files_of(data: Stored) -> Files:
    if isinstance(data, Dataset):
        return dataset_files(data)
    return series_files(data) if isinstance(data, Series) else panel_files(data)
