"""What can be opened by name. A name never becomes a path, so a URL may choose it."""

import functools
import os
import threading
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar, cast

import pandas as pd

from netcore import disk
from netcore.dataset import Dataset
from netcore.errors import InputError, unknown
from netcore.io.folder import ABOUT, read_about
from netcore.io.parts import PARTS, read_stored
from netcore.paths import bundled_folder, home_folder

T = TypeVar("T")
KINDS = {"exposures": "dataset", "series": "series", "panel": "panel"}
"""Each kind of folder, named for the CSV file that marks it, with what messages call it."""
PREVIOUS = ".previous"
LATEST_LOSSES = "latest.json"
_Stamp = tuple[tuple[int, int, int], ...]
_reading: dict[tuple[object, Path], threading.Lock] = {}


def store_folder() -> Path:
    return home_folder() / "datasets"


def losses_folder(name: str) -> Path:
    """Apart from the dataset's own folder, which may be bundled, and is replaced as a whole."""
    return home_folder() / "losses" / name


def folders() -> dict[str, Path]:
    """Bundled, then imported. An import wins over a name that a later release came to bundle.

    While a dataset is being replaced, or if that was cut short, its old folder still serves.
    """
    found: dict[str, Path] = {}
    for root in _roots():
        for name in sorted(os.listdir(root)) if os.path.isdir(root) else ():
            if _is_listed(root, name):
                found[name] = root / name
    return found


def folder_named(name: str) -> Path | None:
    """`folders().get(name)`, without a look into every other folder."""
    for root in reversed(_roots()):
        # By the listing, since the name is no path, and a disk may be blind to case.
        if os.path.isdir(root) and name in os.listdir(root) and _is_listed(root, name):
            return root / name
    return None


def _roots() -> tuple[Path, ...]:
    store = store_folder()
    return bundled_folder(), store / PREVIOUS, store


def _is_listed(root: Path, name: str) -> bool:
    return not name.startswith(".") and os.path.exists(f"{root}/{name}/{ABOUT}")


def kind_of(folder: Path) -> str:
    if os.path.isdir(f"{folder}/{PARTS}"):
        return "exposures"
    return next((kind for kind in KINDS if os.path.exists(f"{folder}/{kind}.csv")), "")


def names(kind: str = "exposures") -> list[str]:
    return [name for name, folder in folders().items() if kind_of(folder) == kind]


def holds(name: str, kind: str = "exposures") -> bool:
    folder = folder_named(name)
    return folder is not None and kind_of(folder) == kind


def is_bundled(name: str) -> bool:
    folder = folder_named(name)
    if folder is None:
        raise KeyError(name)
    return folder.parent == bundled_folder()


def titles(kind: str = "exposures") -> dict[str, str]:
    return {name: _title(f, _stamp(f)) for name, f in folders().items() if kind_of(f) == kind}


def listing() -> pd.DataFrame:
    """A row for everything that can be opened. One that cannot be read says why in its title."""
    rows = []
    for name, folder in folders().items():
        try:
            about = read_about(folder)
        except InputError as error:
            about = {"title": str(error)}
        origin = "bundled" if folder.parent == bundled_folder() else "imported"
        rows.append(
            {"name": name, "kind": KINDS.get(kind_of(folder), ""), "origin": origin, "title": name}
            | dict(about)
        )
    return pd.DataFrame(
        rows, columns=["name", "kind", "origin", "title", "quality", "unit"]
    ).fillna("")


def open_named(name: str, kind: str, read: Callable[[Path], T]) -> T:
    """Read once for each version of the files, and again if they were replaced meanwhile."""
    for _ in range(5):
        folder = folder_named(name)
        if folder is None or kind_of(folder) != kind:
            raise _not_found(name, kind, folder)
        stamp = _stamp(folder)
        try:
            # Readers who come at once share one reading, and wait for no other folder's.
            with _reading.setdefault((read, folder), threading.Lock()):
                opened = disk.patiently(functools.partial(_read, read, folder, stamp))
        except PermissionError as error:
            held = Path(error.filename or name).name
            raise InputError(f"'{name}' cannot read {held}: {disk.cause(error)}") from error
        except FileNotFoundError as error:
            if stamp and _stamp(folder) == stamp:
                missing = Path(error.filename or str(error)).name
                raise InputError(f"'{name}' has lost its file {missing}. Restore it.") from error
            continue
        if _stamp(folder) == stamp:
            return cast(T, opened)
    raise InputError(f"'{name}' is being changed just now. Try again.")


def load_named(name: str) -> Dataset:
    return open_named(name, "exposures", read_stored)


def forget() -> None:
    _reading.clear()
    _read.cache_clear()
    _title.cache_clear()


def _not_found(name: str, kind: str, folder: Path | None) -> InputError:
    if folder and kind == "exposures" and kind_of(folder) == "series":
        return InputError(f"'{name}' holds share returns, and a correlation is not an exposure.")
    return unknown(KINDS[kind], name, names(kind))


def _stamp(folder: Path) -> _Stamp:
    try:
        stats = [os.stat(f"{folder}/{name}") for name in sorted(os.listdir(folder))]
    except (FileNotFoundError, PermissionError):  # Windows says the second of a file being removed
        return ()
    return tuple((stat.st_ino, stat.st_mtime_ns, stat.st_size) for stat in stats)


@functools.lru_cache(maxsize=24)
def _read(read: Callable[[Path], object], folder: Path, stamp: _Stamp) -> object:
    return read(folder)


@functools.lru_cache(maxsize=500)
def _title(folder: Path, stamp: _Stamp) -> str:
    try:
        return read_about(folder).get("title") or folder.name
    except (InputError, OSError):
        return folder.name
