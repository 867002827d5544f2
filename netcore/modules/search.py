"""The search for the shortest map. The only module that imports `infomap`, which is GPL-3."""

import threading

import numpy as np
from scipy import sparse

_LOCK = threading.Lock()


def trials_for(graph: sparse.coo_array) -> int:
    """As many restarts as a small graph can afford, and a few for a large one."""
    return int(np.clip(60_000 // max(graph.nnz, 1), 5, 100))


def run_infomap(graph: sparse.coo_array, seed: int, trials: int) -> tuple[dict[int, int], float]:
    """Infomap's own module for each linked vertex, and its codelength."""
    import infomap

    # Rounding keeps a change of unit from breaking a tie another way. A list, since Infomap
    # would take an array of three links for a matrix.
    fraction, power = np.frexp(graph.data / graph.data.max())
    weights = np.ldexp(fraction.round(11), power)
    links = list(zip(graph.row.tolist(), graph.col.tolist(), weights.tolist(), strict=True))
    options = infomap.Options(
        two_level=True, flow_model="undirected", seed=seed % (2**31 - 1) + 1, num_trials=trials
    )
    with _LOCK:  # it keeps some of its state in globals
        result = infomap.run(links, options=options)
        return result.modules(), result.codelength


def search(graph: sparse.coo_array, seed: int = 0, trials: int = 0) -> np.ndarray:
    """A module for each vertex of an undirected graph; -1 for one with no link."""
    labels = np.full(graph.shape[0], -1)
    if graph.nnz:
        found = run_infomap(graph, seed, trials or trials_for(graph))[0]
        labels[list(found)] = list(found.values())
    return labels
