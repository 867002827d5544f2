"""Products of many scenarios with one matrix, which is where the models spend their time."""

from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy import sparse

from netcore.contagion.kernel import count_in_rows, flat

_DENSE_CELLS = 1 << 22
_SMALL_PRODUCT = 1 << 19
_GATHERED_LINKS = 1 << 18
_LEAST_DIFFERENCE = 1e-3

# Measured, in the time that a dense product takes for one cell and one scenario.
_LINK_IN_PRODUCT = 11
_LINK_GATHERED = 40
_SETTING_UP_CELL = 14


class Hits:
    """A matrix whose cell `[h, j]` is what `j` takes when `h` fails, ready for many products.

    Where few fail in a scenario, only their rows are gathered and added up. Where many do, one
    product with the whole matrix is quicker, and where nearly all do, the survivors' rows are
    taken off the total. The sums are the same but for rounding, and a sum of nothing is zero.
    """

    def __init__(self, matrix: sparse.sparray | np.ndarray) -> None:
        given = sparse.csr_array(matrix)
        # Narrow indices leave a quarter less memory to read.
        parts = (given.data, given.indices.astype(np.int32), given.indptr.astype(np.int32))
        self.matrix = sparse.csr_array(parts, shape=given.shape, dtype=float)
        self._links = np.diff(given.indptr)
        self._cells = given.shape[0] * given.shape[1]
        whole_product = _LINK_IN_PRODUCT * given.nnz
        if self._cells <= _DENSE_CELLS:
            whole_product = min(whole_product, self._cells)
        self._many = whole_product / (_LINK_GATHERED * given.nnz) if given.nnz else 1.0
        """The share of the rows past which the whole product is quicker than gathering them."""

    def __reduce__(self) -> tuple[type, tuple[sparse.csr_array]]:
        return Hits, (self.matrix,)

    def of(self, failed: np.ndarray) -> np.ndarray:
        """For each scenario, a boolean row, the sum of the rows of those that failed in it."""
        if self._is_small(failed):
            return self._whole_product(failed)
        share = count_in_rows(failed) / failed.shape[1]
        few = share <= self._many
        if few.all():
            return self._sum_of_rows(failed)
        nearly_all = ~few & (1 - share <= self._many)
        many = ~few & ~nearly_all
        if many.all():
            return self._whole_product(failed)
        gathered = failed ^ nearly_all[:, None]
        gathered[many] = False
        total = self._sum_of_rows(gathered)
        if many.any():
            total[many] = self._whole_product(failed[many])
        if nearly_all.any():
            total[nearly_all] = self._all_but(total[nearly_all], failed[nearly_all])
        return total

    def times(self, weights: np.ndarray) -> np.ndarray:
        """`weights @ matrix`, for rows of any numbers."""
        if self._is_small(weights):
            return self._whole_product(weights)
        filled = weights != 0
        if np.count_nonzero(filled) > self._many * weights.size:
            return self._whole_product(weights)
        return self._sum_of_rows(filled, weights)

    def add(self, failures: np.ndarray, total: np.ndarray, touched: np.ndarray) -> None:
        """Add what these pass on to `total`, in place, and mark in `touched` where it goes.

        Both are scenarios by nodes, and `failures` are flat positions in them.
        """
        scenario, node = np.divmod(failures, total.shape[1])
        links = self._links[node]
        if self._is_small(total) or links.sum() > total.size / 4:
            failed = np.zeros(total.shape, dtype=bool)
            flat(failed)[failures] = True
            hit = failed.any(axis=1)
            rows = slice(None) if hit.mean() > 1 / 2 else hit
            more = self.of(failed[rows])
            total[rows] += more
            touched[rows] |= more != 0
            return
        hits = self.matrix[node]
        cells = np.repeat(scenario * total.shape[1], links) + hits.indices
        np.add.at(flat(total), cells, hits.data)
        flat(touched)[cells] = True

    def _is_small(self, rows: np.ndarray) -> bool:
        """Whether a dense product takes less time than setting up a sparse one."""
        return (len(rows) + _SETTING_UP_CELL) * self._cells <= _SMALL_PRODUCT

    def _sum_of_rows(self, chosen: np.ndarray, weights: np.ndarray | None = None) -> np.ndarray:
        count, width = chosen.shape
        cells = np.flatnonzero(chosen)
        nodes = cells % width
        first_cell = np.searchsorted(cells, np.arange(count + 1) * width)
        first_link = np.concatenate([[0], self._links[nodes].cumsum()])[first_cell]
        total = np.empty((count, self.matrix.shape[1]))
        # A few scenarios at a time, so that what is gathered stays small.
        breaks = np.flatnonzero(np.diff(first_link[:-1] // _GATHERED_LINKS)) + 1
        for start, stop in pairwise([0, *breaks, count]):
            some = slice(first_cell[start], first_cell[stop])
            rows = self.matrix[nodes[some]]
            if weights is not None:
                rows.data *= np.repeat(weights.take(cells[some]), np.diff(rows.indptr))
            # Each scenario's rows, end to end, are read as one row, whose repeats SciPy adds up.
            ends = (first_link[start : stop + 1] - first_link[start]).astype(np.int32)
            joined = sparse.csr_array((rows.data, rows.indices, ends), total[start:stop].shape)
            joined.toarray(out=total[start:stop])
        return total

    def _all_but(self, on_survivors: np.ndarray, failed: np.ndarray) -> np.ndarray:
        """A small difference of two large sums is mostly rounding, so it is added up anew."""
        total = self._on_everybody - on_survivors
        doubtful = np.flatnonzero((total < _LEAST_DIFFERENCE * self._on_everybody).any(axis=0))
        if len(doubtful):
            total[:, doubtful] = failed.astype(float) @ self.matrix[:, doubtful]
        return total

    def _whole_product(self, weights: np.ndarray) -> np.ndarray:
        as_dense = (len(weights) + _SETTING_UP_CELL) * self._cells
        as_sparse = len(weights) * _LINK_IN_PRODUCT * self.matrix.nnz
        if self._cells <= _DENSE_CELLS and as_dense <= max(as_sparse, _SMALL_PRODUCT):
            return weights.astype(float, copy=False) @ self._dense
        # With a column for each scenario, each link is read once for all of them.
        by_node = np.ascontiguousarray(weights.T, dtype=float)
        return np.ascontiguousarray((self.matrix.T @ by_node).T)

    @cached_property
    def _on_everybody(self) -> np.ndarray:
        return self.matrix.sum(axis=0)

    @cached_property
    def _dense(self) -> np.ndarray:
        return self.matrix.toarray()
