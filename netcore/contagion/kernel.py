"""What the models share: products of many scenarios with one matrix, and who counts as failed."""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from functools import cache, cached_property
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

SURVIVED = -1
_BLOCK_CELLS = 1 << 20
_SHARED_CELLS = 1 << 17
_DENSE_CELLS = 1 << 22

# Measured: where a dense product overtakes a sparse one, as a share of cells that are not zero.
_DENSE_MATRIX_FROM = 1 / 50
_DENSE_ROWS_FROM = 1 / 25
_DENSE_ROWS_ON_SPARSE_FROM = 1 / 10


def cushion(network: Network) -> np.ndarray:
    """Capital as the models count it: zero if negative, and endless if unknown."""
    return np.where(np.isnan(network.capital), np.inf, network.capital.clip(0))


def known_capital(network: Network) -> np.ndarray:
    """Capital as a weight: zero if negative or unknown."""
    return np.nan_to_num(network.capital).clip(0)


def first_rounds(failed: np.ndarray) -> np.ndarray:
    """Rounds of failure at the start: 0 for the failed, and SURVIVED for the rest."""
    return failed.astype(np.int16) + np.int16(SURVIVED)


def blocks(rows: int, width: int) -> Iterator[slice]:
    """Slices of scenarios few enough that a dense array of them stays near 8 MB."""
    return _slices(rows, _rows_in_block(width))


def _rows_in_block(width: int) -> int:
    return max(1, _BLOCK_CELLS // max(width, 1))


def _slices(rows: int, step: int) -> Iterator[slice]:
    return (slice(start, min(start + step, rows)) for start in range(0, rows, step))


def on_each_block(work: Callable[[slice], T], rows: int, width: int) -> Iterator[T]:
    """`work` on each block of scenarios, in order. Many are shared between two threads.

    Most of the time goes outside BLAS, so this is quicker than leaving both cores to BLAS.
    """
    if rows * width < _SHARED_CELLS:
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


class Hits:
    """A matrix whose cell `[h, j]` is what `j` takes when `h` fails, ready for many products."""

    def __init__(self, matrix: sparse.sparray | np.ndarray) -> None:
        self.matrix = sparse.csr_array(matrix)
        cells = self.matrix.shape[0] * self.matrix.shape[1]
        self._use_dense = cells <= _DENSE_CELLS and self.matrix.nnz > _DENSE_MATRIX_FROM * cells

    def __reduce__(self) -> tuple[type, tuple[sparse.csr_array]]:
        return Hits, (self.matrix,)

    @cached_property
    def _dense(self) -> np.ndarray:
        return self.matrix.toarray()

    def of(self, failed: np.ndarray) -> np.ndarray:
        """For each scenario, a boolean row, the sum of the rows of those that failed in it."""
        if not self._use_dense:
            return (as_sparse(failed) @ self.matrix).toarray()
        failures = failed.view(np.uint8).sum(axis=1, dtype=np.uint16)
        many = failures > _DENSE_ROWS_FROM * failed.shape[1]
        if many.all():
            return failed.astype(float) @ self._dense
        total = as_sparse(failed & ~many[:, None]) @ self._dense
        if many.any():
            total[many] = failed[many].astype(float) @ self._dense
        return total

    def times(self, weights: np.ndarray) -> np.ndarray:
        """`weights @ matrix`, for rows of any numbers."""
        filled = weights != 0
        dense_from = _DENSE_ROWS_FROM if self._use_dense else _DENSE_ROWS_ON_SPARSE_FROM
        if np.count_nonzero(filled) < dense_from * weights.size:
            few = as_sparse(filled)
            few.data = weights[filled]
            if self._use_dense:
                return few @ self._dense
            return (few @ self.matrix).toarray()
        if self._use_dense:
            return weights @ self._dense
        return np.ascontiguousarray(weights @ self.matrix)
