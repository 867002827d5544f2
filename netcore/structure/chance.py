"""Is a pattern stronger than in comparable random networks? One test serves every score."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice

import numpy as np
from scipy.special import stdtrit

from netcore.progress import Progress, silent
from netcore.structure import topology
from netcore.structure.communities import louvain, modularity
from netcore.structure.core import fit_core
from netcore.structure.graph import Graph, Undefined
from netcore.structure.random_networks import random_networks

MOST_DRAWS = 39
"""Noise beats every one of these once in 40 times."""
_FEWEST_DRAWS = 10
# A large network's scores hardly vary from one draw to the next, and each draw costs more.
_FEWEST_IF_LARGE = 4
_LARGE_LINKS = 3000
_BEYOND_DOUBT = 0.9995
_ROUNDING = 1e-9


@dataclass(frozen=True)
class AgainstChance:
    """A score of the data, and the same score of each random network.

    The value is NaN, and `random` empty, where the data have no such score. With `on_roots`,
    all the scores are of the amounts' square roots.
    """

    value: float
    random: tuple[float, ...] = ()
    lower_is_stronger: bool = False
    on_roots: bool = False

    @property
    def as_strong(self) -> int:
        """How many random networks do as well as the data. A tie counts."""
        lead = self.value - np.array(self.random)
        if self.lower_is_stronger:
            lead = -lead
        return int(np.count_nonzero(lead <= _ROUNDING))

    @property
    def beats_chance(self) -> bool:
        return bool(self.random) and not self.as_strong

    @property
    def typical(self) -> float:
        return float(np.median(self.random)) if self.random else np.nan


def against_chance(
    graph: Graph,
    score: Callable[[Graph], float],
    draws: Iterator[Graph],
    lower_is_stronger: bool = False,
    progress: Progress = silent,
) -> AgainstChance:
    """A Monte Carlo test: the data beat chance if they beat each of 39 random networks.

    Drawing stops sooner once the verdict is plain: when a random network has done as well, or when
    the data lie so far from them all that Student's t gives odds of under 1 in 2,000.

    Parameters
    ----------
    graph : Graph
    score : callable
        Of a graph. It must search the data no harder than it does a random network.
    draws : iterator of Graph
        From `random_networks`.
    lower_is_stronger : bool

    References
    ----------
    Besag and Clifford (1991), "Sequential Monte Carlo p-values", Biometrika 78(2).
    """
    try:
        graph.need_links()
        found = AgainstChance(float(score(graph)), (), lower_is_stronger)
    except Undefined:
        return AgainstChance(np.nan, (), lower_is_stronger)
    fewest = _FEWEST_IF_LARGE if graph.weights.nnz > _LARGE_LINKS else _FEWEST_DRAWS
    for done, random in enumerate(islice(draws, MOST_DRAWS)):
        progress(done / MOST_DRAWS, "Comparing with random networks")
        found = AgainstChance(found.value, (*found.random, float(score(random))), lower_is_stronger)
        if len(found.random) >= fewest and (found.as_strong or _is_beyond_doubt(found)):
            break
    return found


def _is_beyond_doubt(found: AgainstChance) -> bool:
    scores = np.array(found.random)
    draws = len(scores)
    if len(np.unique(scores.round(9))) <= draws / 2:
        return False  # scores that mostly tie are far from normal
    error = scores.std(ddof=1) * np.sqrt(1 + 1 / draws)
    return bool(abs(found.value - scores.mean()) > error * stdtrit(draws - 1, _BEYOND_DOUBT))


def core_against_chance(
    graph: Graph, forgive: str = "none", seed: int = 0, progress: Progress = silent
) -> AgainstChance:
    """The core's error score. The random networks have as many links that can be forgiven.

    Examples
    --------
    >>> from netcore import Network
    >>> claims = np.zeros((12, 12))
    >>> claims[:2] = claims[:, :2] = 1
    >>> np.fill_diagonal(claims, 0)
    >>> found = core_against_chance(Graph.of(Network.from_matrix(claims)))
    >>> found.value, found.beats_chance
    (0.0, True)
    """
    groups = None if forgive == "none" else graph.groups(forgive)
    score = partial(_core_error, forgive=forgive, seed=seed)
    return against_chance(graph, score, random_networks(graph, seed, groups), True, progress)


def modularity_against_chance(
    graph: Graph, seed: int = 0, progress: Progress = silent
) -> AgainstChance:
    """That of the Louvain communities, on the amounts."""
    score = partial(_modularity, seed=seed)
    return against_chance(graph, score, random_networks(graph, seed), progress=progress)


def clustering_against_chance(
    graph: Graph, seed: int = 0, progress: Progress = silent
) -> AgainstChance:
    """The share of connected triples that close."""
    if graph.degree.max(initial=0) < 2:
        return AgainstChance(np.nan)
    return against_chance(graph, _clustering, random_networks(graph, seed), progress=progress)


def _core_error(graph: Graph, forgive: str, seed: int) -> float:
    return fit_core(graph, forgive, seed).score


def _modularity(graph: Graph, seed: int) -> float:
    return modularity(graph.both_ways, louvain(graph.both_ways, seed))


def _clustering(graph: Graph) -> float:
    if graph.degree.max() < 2:
        return 0.0
    return topology.transitivity(graph.neighbours, topology.common_neighbours(graph.neighbours))
