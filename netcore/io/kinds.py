"""The three kinds of data that can be imported: how each is read, and how it is written."""

from contextlib import suppress
from dataclasses import replace

from netcore.crises.panel import Panel
from netcore.dataset import Dataset, Finding
from netcore.errors import AmbiguousError, InputError, KnockonError, Way
from netcore.io.corep.packages import is_corep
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
_MOST_TRIED_BYTES = 20 * 10**6


def read_kind(
    kind: str, sources: Sources, reading: Reading, values: str = "auto", progress: Progress = silent
) -> Found:
    if kind == "exposures":
        try:
            return _doubting_kind(read_dataset(sources, reading, progress), reading)
        except InputError as error:
            if isinstance(error, AmbiguousError) or not (way := _other_kind(sources, reading)):
                raise
            message = f"These look like {way.label.removeprefix('Read as ')}, not exposures."
            raise AmbiguousError(f"{message} If they are exposures: {error}", [way]) from error
    paths = [path for path in (*sources.files, sources.nodes, sources.transfers) if path]
    if kind == "series":
        return read_series(paths, reading, values)
    return read_panel(paths, reading)


def _other_kind(sources: Sources, reading: Reading) -> Way | None:
    """The kind that files which fail as exposures could be read as, if any."""
    paths = sources.files
    if any(map(is_corep, paths)):
        return None
    if not all(path.is_file() and path.stat().st_size < _MOST_TRIED_BYTES for path in paths):
        return None
    with suppress(KnockonError):
        days = read_series(paths, reading).values.index
        if len(days) >= 20 and days.to_series().diff().dt.days.median() <= 31:
            return Way("Read as share prices or returns", "kind", "series")
    with suppress(KnockonError):
        if read_panel(paths, reading).rows["year"].nunique() >= 5:
            return Way("Read as crisis dates or macro data", "kind", "panel")
    return None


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
