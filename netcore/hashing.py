"""Content hashes: equal inputs give equal keys, and one changed cell gives another."""

import hashlib
from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass
from datetime import date
from pathlib import PurePath

import numpy as np
import pandas as pd
from scipy import sparse


def content_hash(*values: object) -> str:
    digest = hashlib.sha256()
    for part in _parts(values):
        digest.update(len(part).to_bytes(8, "little"))
        digest.update(part)
    return digest.hexdigest()


def _parts(value: object) -> Iterator[bytes]:
    """Refuses what it cannot see into, since a `repr` may hide the cell that differs."""
    yield type(value).__name__.encode()
    if value is None or isinstance(value, str | int | float | np.generic | date | PurePath):
        yield repr(value).encode()
    elif isinstance(value, bytes):
        yield value
    elif isinstance(value, pd.DataFrame | pd.Series | pd.Index):
        yield from _table_parts(value)
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype}{value.shape}".encode()
        yield repr(value.tolist()).encode() if value.dtype == object else value.tobytes()
    elif sparse.issparse(value):
        matrix = sparse.csr_array(value)
        yield from _parts((matrix.shape, matrix.indptr, matrix.indices, matrix.data))
    elif hasattr(type(value), "content_hash"):
        yield getattr(value, "content_hash").encode()  # noqa: B009
    elif is_dataclass(value):
        yield from _parts([getattr(value, field.name) for field in fields(value)])
    elif isinstance(value, Mapping):
        yield from _parts(sorted(value.items(), key=lambda item: repr(item[0])))
    elif isinstance(value, set | frozenset):
        yield from _parts(sorted(value, key=repr))
    elif isinstance(value, list | tuple):
        yield str(len(value)).encode()
        for item in value:
            yield from _parts(item)
    else:
        raise TypeError(f"Cannot hash the content of a {type(value).__name__}")


def _table_parts(table: pd.DataFrame | pd.Series | pd.Index) -> Iterator[bytes]:
    names = list(table.columns) if isinstance(table, pd.DataFrame) else table.name
    yield repr(names).encode()
    yield pd.util.hash_pandas_object(table).to_numpy().tobytes()
