"""What there is to read in a folder that was dropped on the Data page."""

from collections.abc import Iterable
from pathlib import Path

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
