"""A caller's vectors and matrices, checked and put in the order of the nodes.

pandas objects are matched by their labels, as text. Everything else is taken by position.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import sparse

from netcore.errors import InputError, listed

Matrix: TypeAlias = ArrayLike | pd.DataFrame | sparse.sparray | sparse.spmatrix
Values: TypeAlias = ArrayLike | pd.Series | Mapping[str, object]
Ids: TypeAlias = Collection[str] | Collection[int]


def labels_of(values: object) -> list[str]:
    """The labels of a Series, or of a DataFrame's rows or else its columns. Empty if none."""
    if isinstance(values, Mapping):
        return _texts(values)
    if not isinstance(values, pd.Series | pd.DataFrame):
        return []
    for axis in values.axes:
        if not _is_default(axis):
            return _texts(axis)
    return []


def node_order(size: int, ids: Ids | None, *given: object) -> tuple[list[str], list[str]]:
    """The ids of the nodes, and the labels by which `given` knows the same nodes.

    The two differ only where `ids` shares no label with what is given, and so renames it.
    """
    labels = next((found for found in map(labels_of, given) if found), [])
    numbers = _texts(range(size))
    if ids is None:
        names = labels or numbers
        if set(names) == set(numbers) and any(map(_has_default_axis, given)):
            names = numbers
        return names, names
    names = _texts(ids)
    if len(names) != size or len(set(names)) != size:
        raise InputError(f"A matrix of {size} rows needs {size} different ids.")
    if labels and set(labels).isdisjoint(names):
        return names, labels
    return names, names


def vector(values: Values, ids: Iterable[str], what: str) -> np.ndarray:
    """One value for each id. A single value stands for all."""
    ids = list(ids)
    if isinstance(values, Mapping):
        values = pd.Series(dict(values))
    if isinstance(values, pd.Series) and not _is_row_numbers(values.index, ids):
        return values.to_numpy()[_positions(values.index, ids, f"The labels of '{what}'")]
    array = np.asarray(values, dtype=None if isinstance(values, np.ndarray) else object)
    if array.ndim == 0:
        return np.full(len(ids), array)
    if array.shape != (len(ids),):
        shape = " by ".join(map(str, array.shape))
        raise InputError(f"'{what}' needs {len(ids)} values, not {shape}.")
    return array


def matrix(values: Matrix, ids: Iterable[str], what: str) -> Matrix:
    """With its rows and columns in the order of the ids. An unlabelled axis follows the other."""
    if not isinstance(values, pd.DataFrame) or not labels_of(values):
        return values
    ids = list(ids)
    positions = []
    for side, axis in (("row", values.index), ("column", values.columns)):
        labels = _texts(axis)
        if _is_default(axis) and set(labels) != set(labels_of(values)):
            labels = labels_of(values)
        positions.append(_positions(labels, ids, f"The {side} labels of {what}"))
    return values.iloc[positions[0], positions[1]]


def beside(
    claims: Matrix, ids: Ids | None, labels: list[str], columns: Mapping[str, Values]
) -> dict[str, np.ndarray]:
    """Node columns that come with a matrix, in its order.

    Where nothing names the matrix's rows, the first labelled column is taken to be in their order.
    """
    if ids is None and not labels_of(claims):
        own = next((found for found in map(labels_of, columns.values()) if found), labels)
        if len(own) == len(labels) and set(own) != set(labels):
            labels = own
    ordered = {}
    for name, values in columns.items():
        if isinstance(ids, pd.Series) and _is_column_beside(values, ids):
            values = np.asarray(values)
        if ids is not None and set(labels_of(values)) == set(_texts(ids)):
            ordered[name] = vector(values, _texts(ids), name)
        else:
            ordered[name] = vector(values, labels, name)
    return ordered


def side_of(values: Matrix, what: str) -> int:
    """The number of rows of a square matrix."""
    try:
        shape = np.shape(values)
    except ValueError:
        shape = ()
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"{what} must be a square matrix.")
    return shape[0]


def checked_claims(claims: Matrix) -> sparse.csr_array:
    try:
        result = sparse.csr_array(claims, dtype=float, copy=True)
    except (TypeError, ValueError) as error:
        raise InputError("The claims must be numbers.") from error
    result.eliminate_zeros()
    if not np.isfinite(result.data).all() or (result.data < 0).any():
        raise InputError("Claims must be finite and not negative.")
    if result.diagonal().any():
        raise InputError("A node cannot lend to itself: the diagonal must be zero.")
    return result


def _positions(axis: Iterable[object], ids: list[str], subject: str) -> list[int]:
    labels = _texts(axis)
    if twice := [label for label, uses in Counter(labels).items() if uses > 1]:
        raise InputError(f"{subject} name {listed(twice, 5)} more than once.")
    place = {label: position for position, label in enumerate(labels)}
    faults = []
    if missing := [node for node in ids if node not in place]:
        faults.append(f"lack {listed(missing, 5)}")
    if strangers := sorted(place.keys() - set(ids)):
        faults.append(f"also name {listed(strangers, 5)}")
    if faults:
        raise InputError(
            f"{subject} do not match the nodes: they {', and '.join(faults)}. Give one for each "
            "node or, to go by position, use .to_numpy()."
        )
    return [place[node] for node in ids]


def _is_column_beside(values: object, ids: pd.Series) -> bool:
    """Two columns of one table are in one order, whatever its index says."""
    return isinstance(values, pd.Series) and values.index.equals(ids.index)


def _is_default(axis: pd.Index) -> bool:
    """pandas numbers an axis from 0 when nobody has labelled it."""
    return isinstance(axis, pd.RangeIndex) and axis.equals(pd.RangeIndex(len(axis)))


def _has_default_axis(values: object) -> bool:
    return isinstance(values, pd.Series | pd.DataFrame) and any(map(_is_default, values.axes))


def _is_row_numbers(index: pd.Index, ids: list[str]) -> bool:
    """The column of a sorted or filtered table keeps its row numbers, which name no node."""
    if _is_default(index):
        return True
    return index.dtype.kind == "i" and index.name is None and set(_texts(index)).isdisjoint(ids)


def _texts(labels: Iterable[object]) -> list[str]:
    return [str(label) for label in labels]
