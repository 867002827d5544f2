"""The search for the shortest map. The only module that imports `infomap`, which is GPL-3."""

import threading

import numpy as np
from scipy import sparse

UNLINKED = -1

_LINK_BUDGET = 60_000
_FEWEST_TRIALS = 5
_MOST_TRIALS = 100
_LARGEST_SEED = 2**31 - 1
_LOCK = threading.Lock()


def trials_for(graph: sparse.coo_array) -> int:
    """As many restarts as a small graph can afford, and a few for a large one."""
    if not graph.nnz:
        return _MOST_TRIALS
    affordable = _LINK_BUDGET // graph.nnz
    return int(np.clip(affordable, _FEWEST_TRIALS, _MOST_TRIALS))


def run_infomap(graph: sparse.coo_array, seed: int, trials: int) -> tuple[dict[int, int], float]:
    """Infomap's own module for each linked vertex, and its codelength."""
    import infomap

    # Rounding keeps a change of unit from breaking a tie another way.
    mantissa, exponent = np.frexp(graph.data / graph.data.max())
    weights = np.ldexp(mantissa.round(11), exponent)
    # A list, since Infomap would take an array of three links for a matrix.
    links = list(zip(graph.row.tolist(), graph.col.tolist(), weights.tolist(), strict=True))
    positive_seed = seed % _LARGEST_SEED + 1
    options = infomap.Options(
        two_level=True, flow_model="undirected", seed=positive_seed, num_trials=trials
    )
    with _LOCK:  # Infomap keeps some of its state in globals.
        result = infomap.run(links, options=options)
        return result.modules(), result.codelength


def search(graph: sparse.coo_array, seed: int = 0, trials: int | None = None) -> np.ndarray:
    """A module for each vertex of an undirected graph, or `UNLINKED` for one with no link."""
    modules = np.full(graph.shape[0], UNLINKED)
    if not graph.nnz:
        return modules
    if trials is None:
        trials = trials_for(graph)
    found, _ = run_infomap(graph, seed, trials)
    modules[list(found)] = list(found.values())
    return modules
