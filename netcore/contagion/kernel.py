"""What the models share: who counts as failed, and scenarios in blocks."""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from functools import cache
from typing import TYPE_CHECKING, TypeVar

import numpy as np
from scipy import sparse

from netcore.network import Network

if TYPE_CHECKING:
    from threadpoolctl import ThreadpoolController

T = TypeVar("T")
TIE = 1e-9
"""A loss must exceed capital by this relative margin, so that rounding cannot break a tie."""

TINY = 1e-150
"""Stands for a zero divisor, so that nothing over it is zero and anything else is huge."""

Nodes = slice | np.ndarray
"""Which nodes the last axis of an array runs over."""

EVERY_NODE = slice(None)
SURVIVED = -1
_BLOCK_CELLS = 1 << 20


def cushion(network: Network) -> np.ndarray:
    """Capital as the models count it: zero if negative, and endless if unknown."""
    return np.where(np.isnan(network.capital), np.inf, network.capital.clip(0))


def known_capital(network: Network) -> np.ndarray:
    """Capital as a weight: zero if negative or unknown."""
    return np.nan_to_num(network.capital).clip(0)


def first_rounds(failed: np.ndarray) -> np.ndarray:
    """Rounds of failure at the start: 0 for the failed, and SURVIVED for the rest."""
    return np.add(failed, SURVIVED, dtype=np.int16)


def flat(table: np.ndarray) -> np.ndarray:
    """The same cells in one row, to write to by their flat positions. It is quicker than `put`."""
    return table.reshape(-1, copy=False)


def count_in_rows(marked: np.ndarray) -> np.ndarray:
    """Several times quicker than `sum` on booleans."""
    narrowest = np.min_scalar_type(marked.shape[1])
    return marked.view(np.uint8).sum(axis=1, dtype=narrowest).astype(int)


def blocks(rows: int, width: int) -> Iterator[slice]:
    """Slices of scenarios few enough that a dense array of them stays near 8 MB."""
    return _slices(rows, _rows_in_block(width))


def _rows_in_block(width: int) -> int:
    return max(1, _BLOCK_CELLS // max(width, 1))


def _slices(rows: int, step: int) -> Iterator[slice]:
    return (slice(start, min(start + step, rows)) for start in range(0, rows, step))


def on_each_block(work: Callable[[slice], T], rows: int, width: int) -> Iterator[T]:
    """`work` on each block of scenarios, in order. Several are shared between two threads.

    Most of the time goes outside BLAS, so this is quicker than leaving both cores to BLAS. Halves
    of one block are not: their steps are so short that the threads mostly wait for each other.
    """
    if rows <= _rows_in_block(width):
        yield from map(work, blocks(rows, width))
        return
    step = min(_rows_in_block(width), math.ceil(rows / 2))
    with one_blas_thread(), ThreadPoolExecutor(2) as pool:
        yield from pool.map(work, _slices(rows, step))


def one_blas_thread() -> AbstractContextManager[object]:
    return _thread_pools().limit(limits=1)


@cache
def _thread_pools() -> "ThreadpoolController":
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def as_sparse(marked: np.ndarray) -> sparse.csr_array:
    """A boolean array as ones in a sparse one; several times quicker than SciPy's conversion."""
    count, width = marked.shape
    cells = np.flatnonzero(marked)
    starts = np.searchsorted(cells, np.arange(count + 1) * width)
    return sparse.csr_array((np.ones(len(cells)), cells % width, starts), shape=marked.shape)
