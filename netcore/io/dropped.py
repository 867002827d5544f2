"""What there is to read in a folder that was dropped on the Data page."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from netcore.dataset import Dataset, Finding
from netcore.errors import listed
from netcore.io.cells.files import files_in
from netcore.io.corep.packages import is_corep
from netcore.io.folder import ABOUT


def to_read(dropped: Iterable[Path]) -> tuple[Path, ...]:
    """Filings and Knockon's own exports stay folders. Any other gives its tables, at any depth."""
    paths = []
    for path in dropped:
        if not path.is_dir() or (path / ABOUT).exists() or is_corep(path):
            paths.append(path)
            continue
        for folder in (path, *sorted(filter(Path.is_dir, path.rglob("*")))):
            tables = [file.path for file in files_in(folder)]
            zips = [inner for inner in folder.iterdir() if inner.suffix.lower() == ".zip"]
            paths += sorted(filter(Path.is_file, [*tables, *zips]))
    return tuple(paths)


def doubting_folders(dataset: Dataset, paths: Iterable[Path]) -> Dataset:
    """A folder for each quarter, with one name for all their files, would add the quarters up."""
    twins = [name for name, times in Counter(path.name for path in paths).items() if times > 1]
    if not twins or len(dataset.periods) > 1:
        return dataset
    doubt = Finding(
        "folders",
        f"Several folders hold {listed(twins, 3)}, and a folder's name is not read.",
        "All are added up as one period. If they are several, put the period in each file's name.",
        weight="doubt",
    )
    return dataset.changed(findings=(doubt, *dataset.findings))
