"""Cores, modules, clustering and small but central banks, in noise and where they are planted."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from benchmarks.claims import Trial
from netcore.analyses.chance import compared
from netcore.analyses.question import DATA, Question
from netcore.analyses.structure.against_size import against_size
from netcore.analyses.structure.measures import MEASURE
from netcore.dataset import Dataset
from netcore.network import Network
from netcore.structure.tables import node_measure

Maker = Callable[[int], Network]


def _banks(
    seed: int, odds: np.ndarray, gravity: float = 0, spread: float = 1, hub: float = 0
) -> Network:
    """Links at those odds. Amounts are lognormal, times both banks' sizes to the `gravity`."""
    rng = np.random.default_rng([seed, 18])
    sizes = rng.lognormal(size=len(odds))
    is_linked = rng.random(odds.shape) < odds
    dealing = sizes**gravity
    if hub:
        smallest = sizes.argmin()
        is_linked[smallest] = is_linked[:, smallest] = True
        dealing[smallest] = hub * dealing.max()
    claims = is_linked * rng.lognormal(0, spread, odds.shape) * np.outer(dealing, dealing)
    np.fill_diagonal(claims, 0)
    return Network.from_matrix(claims, capital=sizes)


def noise(seed: int, size: int = 25, density: float = 0.25, **amounts: float) -> Network:
    return _banks(seed, np.full((size, size), density), **amounts)


def tiered(seed: int) -> Network:
    """Five of 25 banks deal with each other, and with half of the rest."""
    in_core = (np.arange(25) < 5).astype(int)
    return _banks(seed, np.array([0.02, 0.5, 0.95])[np.add.outer(in_core, in_core)])


def grouped(seed: int, gravity: float = 0) -> Network:
    """Four groups of six banks deal mostly among themselves."""
    group = np.arange(24) // 6
    return _banks(seed, np.where(group[:, None] == group, 0.8, 0.02), gravity)


def asked_of(network: Network) -> Question:
    cells = network.claims.tocoo()
    ids = np.array(network.ids)
    exposures = pd.DataFrame(
        {"lender": ids[cells.row], "borrower": ids[cells.col], "amount": cells.data}
    )
    nodes = pd.DataFrame({"id": ids, "capital": network.capital})
    return Question({}, {DATA.name: Dataset(exposures, nodes)})


def _beats_chance(pattern: str, make: Maker, seed: int) -> bool:
    found = compared(asked_of(make(seed)), pattern)
    return found is not None and found[pattern].beats_chance


def _marks_small(make: Maker, seed: int, only_smallest: bool = False) -> bool:
    network = make(seed)
    scores = pd.Series(node_measure(network, MEASURE.default), network.nodes.index)
    rows = against_size(asked_of(network), MEASURE.default, scores, "").rows
    if only_smallest:
        rows = rows.nsmallest(1, "size_pct")
    return bool(rows["small_but_central"].any())


def _trial(name: str, pattern: str, make: Maker, planted: bool = False) -> Trial:
    return Trial(name, partial(_beats_chance, pattern, make), planted)


_BY_SIZE = partial(noise, gravity=1)
TRIALS = [
    _trial("Tiering: 8 banks, 40% dense", "core_error", partial(noise, size=8, density=0.4)),
    _trial("Tiering: a core of 5 in 25", "core_error", tiered, planted=True),
    Trial("Small but central: sizes drawn apart", partial(_marks_small, noise)),
    Trial("Small but central: amounts follow size", partial(_marks_small, _BY_SIZE)),
    Trial(
        "Small but central: the smallest deals most, with all",
        partial(_marks_small, partial(noise, hub=3), only_smallest=True),
        planted=True,
    ),
    _trial("Modules: 25 banks, 25% dense", "codelength", noise),
    _trial("Modules: the same, amounts follow size", "codelength", _BY_SIZE),
    _trial("Modules: 4 groups of 6", "codelength", grouped, planted=True),
    _trial(
        "Modules: the same, amounts follow the root of size",
        "codelength",
        partial(grouped, gravity=0.5),
        planted=True,
    ),
    _trial(
        "Modules: 4 groups of 6, amounts follow size",
        "codelength",
        partial(grouped, gravity=1),
        planted=True,
    ),
    _trial("Modularity: 25 banks, 25% dense", "modularity", noise),
    _trial("Modularity: 4 groups of 6", "modularity", grouped, planted=True),
    _trial("Clustering: 25 banks, 25% dense", "clustering", noise),
    _trial("Clustering: 4 groups of 6", "clustering", grouped, planted=True),
]
