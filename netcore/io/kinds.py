"""The three kinds of data that can be imported: how each is read, and how it is written."""

from dataclasses import replace

from netcore.crises.panel import Panel
from netcore.dataset import Dataset, Finding
from netcore.errors import Way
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
        return _doubting_kind(read_dataset(sources, reading, progress), reading)
    paths = [path for path in (*sources.files, sources.nodes, sources.transfers) if path]
    if kind == "series":
        return read_series(paths, reading, values)
    return read_panel(paths, reading)


def _doubting_kind(found: Imported, reading: Reading) -> Imported:
    """A table of share prices can pass for a matrix whose banks are named 92.4 and 98.81."""
    dataset = found.dataset
    names = dataset.exposures["lender"].drop_duplicates()
    figures = names[names.str.fullmatch(r"-?\d+[.,]\d+")]
    if reading.ids == "text" or 2 * len(figures) <= len(names):
        return found
    doubt = Finding(
        "kind",
        f"The banks' names look like figures, such as {figures.iloc[0]}.",
        "These files may not hold exposures at all.",
        weight="doubt",
        ways=(
            Way("They are share prices or returns", "kind", "series"),
            Way("They are crisis dates or macro data", "kind", "panel"),
            Way("Those are the banks' codes", "ids", "text"),
        ),
    )
    return replace(found, dataset=dataset.changed(findings=(doubt, *dataset.findings)))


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
