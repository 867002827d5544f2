"""The search for the shortest map. The only module that imports `infomap`, which is GPL-3."""

import threading
from functools import cache
from importlib import import_module

import numpy as np
from scipy import sparse

from netcore.errors import KnockonError
from netcore.modules.flow import split_graph
from netcore.progress import Progress, silent

UNLINKED = -1
NO_INFOMAP = (
    "The search for modules needs the Infomap library, which is not installed or does not load. "
    "To add it, run “python -m pip install infomap” with Knockon's own Python, which is in its "
    ".venv folder, and start Knockon again. Intel Macs and macOS before 15 need a C++ compiler "
    "for that: see docs/installing.md."
)

_LINK_BUDGET = 60_000
_FEWEST_TRIALS = 5
_MOST_TRIALS = 100
_LARGEST_SEED = 2**31 - 1
_LOCK = threading.Lock()


@cache
def has_infomap() -> bool:
    """It has no wheel for some machines, so Knockon installs and runs without it."""
    try:
        import_module("infomap")
    except (ImportError, OSError):
        return False
    return True


def require_infomap() -> None:
    if not has_infomap():
        raise KnockonError(NO_INFOMAP)


def trials_for(graph: sparse.coo_array) -> int:
    """As many restarts as a small graph can afford, and a few for a large one."""
    if not graph.nnz:
        return _MOST_TRIALS
    affordable = _LINK_BUDGET // graph.nnz
    return int(np.clip(affordable, _FEWEST_TRIALS, _MOST_TRIALS))


def run_infomap(graph: sparse.coo_array, seed: int, trials: int) -> tuple[dict[int, int], float]:
    """Infomap's own module for each linked vertex, and its codelength."""
    require_infomap()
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


def search_arms(claims: sparse.csr_array, seed: int, progress: Progress = silent) -> np.ndarray:
    """The same for each arm of the split graph. It is all that is dear in a map."""
    progress(0, "Searching for the modules")
    return search(split_graph(claims), seed)
