"""From a name or a path to a dataset."""

import tomllib
from pathlib import Path

import pandas as pd

from netcore import schema
from netcore.dataset import Dataset
from netcore.errors import unknown
from netcore.paths import bundled_folder


def dataset_names() -> list[str]:
    """The exposure datasets that can be opened by name."""
    return sorted(path.parent.name for path in bundled_folder().glob("*/exposures.csv"))


def load_named(name: str) -> Dataset:
    """A bundled or imported dataset. It never reads a path, so a URL may choose the name."""
    if name not in dataset_names():
        raise unknown("dataset", name, dataset_names())
    return _read_folder(bundled_folder() / name)


def load(
    data: str | Path, *, nodes: str | Path | None = None, transfers: str | Path | None = None
) -> Dataset:
    """A dataset by its name or its folder."""
    return _read_folder(Path(data)) if Path(data).is_dir() else load_named(str(data))


def _read_folder(folder: Path) -> Dataset:
    about = tomllib.loads((folder / "dataset.toml").read_text(encoding="utf-8"))
    del about["format"]
    tables = [_read_table(folder / f"{name}.csv") for name in ("exposures", "nodes", "transfers")]
    return Dataset(*tables, name=folder.name, **about)


def _read_table(path: Path) -> pd.DataFrame | None:
    if not path.exists():
        return None
    text = (set(schema.EXPOSURES) | set(schema.NODES) | set(schema.TRANSFERS)) - schema.NUMBERS
    types = dict.fromkeys(text - {"estimated"}, str)
    return pd.read_csv(path, dtype=types, keep_default_na=False, na_values=[""])
