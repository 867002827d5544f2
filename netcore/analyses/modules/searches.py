"""The search for modules, made once for each matrix of claims, whoever asks.

It is known by the claims and the seed alone. So the map, the overview, the changes, a bank's page
and the briefing all share it, and no scenario, assumed capital or new quarter repeats it.
"""

from collections.abc import Sequence

import numpy as np

from netcore.analyses import costs
from netcore.analyses.question import Question
from netcore.analyses.sweep import Sweep
from netcore.hashing import content_hash
from netcore.modules.map import ModuleMap, partitioned
from netcore.modules.search import NO_INFOMAP, has_infomap, require_infomap, search_arms
from netcore.network import Network
from netcore.parameters import SEED

WITHOUT_MODULES = f"Modules are left out. {NO_INFOMAP}"
SEARCHING = "Searching for the modules"


def left_out() -> tuple[str, ...]:
    """The caveat of an answer that does without modules where Infomap is missing."""
    return () if has_infomap() else (WITHOUT_MODULES,)


def searched(question: Question, network: Network) -> ModuleMap:
    """The map of one network, for an answer that needs no other period."""
    require_infomap()
    key = key_of(question, network)
    if key not in question.shared:
        slow = costs.is_slow(costs.module_search(network))
        call = (network.claims, question[SEED])
        question.shared[key] = question.compute(search_arms, *call, slow=slow)
    return question.compute(partitioned, network, question.shared[key])


def searched_if_ready(question: Question, network: Network) -> ModuleMap | None:
    """The same, but a page goes on with None while it is searched."""
    require_infomap()
    key = key_of(question, network)
    if key not in question.shared:
        slow = costs.is_slow(costs.module_search(network))
        found = question.if_ready(search_arms, network.claims, question[SEED], slow=slow)
        if found is None:
            return None
        question.shared[key] = found
    return searched(question, network)


def search_each(
    question: Question, networks: Sequence[Network], wait: bool
) -> list[np.ndarray] | int:
    """Each network's modules, as `partitioned` takes them, or else how many are done so far."""
    require_infomap()
    keys = [key_of(question, network) for network in networks]
    wanted = {k: one for k, one in zip(keys, networks, strict=True) if k not in question.shared}
    if wanted:
        # A search that is already shared costs nothing more, and keeps the count of periods true.
        asked = networks if question.uses_jobs else list(wanted.values())
        calls = [(network.claims, question[SEED]) for network in asked]
        sweep = Sweep(search_arms, calls, sum(map(costs.module_search, asked)), SEARCHING)
        found = question.sweep(sweep) if wait else question.sweep_if_ready(sweep)
        if isinstance(found, int):
            return found
        question.shared.update(zip(keys if question.uses_jobs else wanted, found, strict=True))
    return [question.shared[key] for key in keys]


def key_of(question: Question, network: Network) -> str:
    """That of a network's search in `Question.shared`."""
    return content_hash(search_arms.__name__, network.claims, question[SEED])
