"""What the models share: products of many scenarios with one matrix, and who counts as failed."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager
from functools import cache, cached_property
from typing import Any, TypeVar

import numpy as np
from scipy import sparse

from netcore.network import Network

T = TypeVar("T")
TIE = 1e-9
"""A loss must exceed capital by this relative margin, so that rounding cannot break a tie."""

SURVIVED = -1
_BLOCK_CELLS = 1 << 20
_SHARED_CELLS = 1 << 17
_DENSE_CELLS = 1 << 22


def cushion(network: Network) -> np.ndarray:
    """Capital as the models count it: zero if negative, and endless if unknown."""
    return np.where(np.isnan(network.capital), np.inf, network.capital.clip(0))


def known_capital(network: Network) -> np.ndarray:
    """Capital as a weight: zero if negative or unknown."""
    return np.nan_to_num(network.capital).clip(0)


def blocks(rows: int, width: int) -> Iterator[slice]:
    """Slices of scenarios few enough that a dense array of them stays near 8 MB."""
    step = max(1, _BLOCK_CELLS // max(width, 1))
    return (slice(start, min(start + step, rows)) for start in range(0, rows, step))


def on_each_block(work: Callable[[slice], T], rows: int, width: int) -> Iterator[T]:
    """`work` on each block of scenarios, in order. Many are shared between two threads.

    Most of the time goes outside BLAS, so this is quicker than leaving both cores to BLAS.
    """
    if rows * width < _SHARED_CELLS:
        yield from map(work, blocks(rows, width))
        return
    step = min(max(1, _BLOCK_CELLS // width), -(-rows // 2))
    with one_blas_thread(), ThreadPoolExecutor(2) as pool:
        yield from pool.map(work, (slice(at, min(at + step, rows)) for at in range(0, rows, step)))


def one_blas_thread() -> AbstractContextManager[Any]:
    return _thread_pools().limit(limits=1)


@cache
def _thread_pools() -> Any:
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

    def __init__(self, matrix: Any) -> None:
        self.matrix = sparse.csr_array(matrix)
        cells = self.matrix.shape[0] * self.matrix.shape[1]
        self._use_dense = cells <= _DENSE_CELLS and self.matrix.nnz * 50 > cells

    def __reduce__(self) -> tuple[type, tuple[sparse.csr_array]]:
        return Hits, (self.matrix,)

    @cached_property
    def _dense(self) -> np.ndarray:
        return self.matrix.toarray()

    def of(self, failed: np.ndarray) -> np.ndarray:
        """For each scenario, a boolean row, the sum of the rows of those that failed in it."""
        if not self._use_dense:
            return (as_sparse(failed) @ self.matrix).toarray()
        # Adding a few rows beats BLAS; past one failure in 25 nodes, BLAS wins.
        many = failed.view(np.uint8).sum(axis=1, dtype=np.uint16) > failed.shape[1] // 25
        if many.all():
            return failed.astype(float) @ self._dense
        total = as_sparse(failed & ~many[:, None]) @ self._dense
        if many.any():
            total[many] = failed[many].astype(float) @ self._dense
        return total

    def times(self, weights: np.ndarray) -> np.ndarray:
        """`weights @ matrix`, for rows of any numbers."""
        filled = weights != 0
        if np.count_nonzero(filled) * (25 if self._use_dense else 10) < weights.size:
            few = as_sparse(filled)
            few.data = weights[filled]
            return few @ self._dense if self._use_dense else (few @ self.matrix).toarray()
        if self._use_dense:
            return weights @ self._dense
        return np.ascontiguousarray(weights @ self.matrix)
