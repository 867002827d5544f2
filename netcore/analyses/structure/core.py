"""Is there a core of banks that stands between the others, and who is in it?"""

import numpy as np
import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import MONEY, Answer, Column, Picture, Table
from netcore.analyses.chance import beside, chance_table, compared, needs_job, verdict
from netcore.analyses.question import Analysis, Question
from netcore.network import Network
from netcore.parameters import SEED
from netcore.progress import Progress, silent
from netcore.structure.chance import AgainstChance, core_against_chance
from netcore.structure.core import FORGIVE, Core, fit_core
from netcore.structure.graph import Graph
from netcore.words import count, noun

_COLUMNS = {
    "name": Column("Name"),
    "core": Column("In the core"),
    "degree": Column("Counterparties"),
    "lending": Column("Lending", MONEY),
    "borrowing": Column("Borrowing", MONEY),
}
_CLEAR_BELOW = 0.4
_MOST_SIDE = 125
_READ = (
    "In a perfect tiering all core nodes lend to each other, the periphery deals only with "
    "the core, and each core node both lends to it and borrows from it."
)


def _work(question: Question) -> Answer[Core]:
    network = question.network
    forgive = question[FORGIVE]
    slow = costs.is_slow(costs.core_search(network))
    core = question.compute(_fitted, network, forgive, question[SEED], slow=slow)
    graph = Graph.of(network)
    rows = network.nodes[[]].assign(
        name=list(network.labels.values()),
        core=core.members,
        degree=graph.degree,
        lending=network.lending,
        borrowing=network.borrowing,
    )
    found = _against_chance(question)
    chance = None if found is None else found["core_error"]
    is_real = chance is not None and chance.beats_chance
    title = "Who is in the core" if is_real else "The best-fitting core, which may be an accident"
    ranked = rows.sort_values(["core", "degree"], ascending=False)
    scored = network.nodes[["name"]].assign(core=core.members.astype(int), error_score=core.score)
    return Answer(
        _sentence(network, core, chance),
        network.provenance,
        core,
        tables={
            "core": Table(title, ranked, _COLUMNS, read=_READ),
            "members": Table(title, scored, {}),
            "chance": chance_table(found),
        },
        pictures={"core-matrix": _matrix(network, graph, core, forgive)},
    )


CORE = Analysis("core", _work, (FORGIVE, SEED))


def _fitted(network: Network, forgive: str, seed: int, progress: Progress = silent) -> Core:
    return fit_core(Graph.of(network), forgive, seed)


def _against_chance(question: Question) -> dict[str, AgainstChance] | None:
    network = question.network
    if question[FORGIVE] == "none":
        return compared(question, "core_error")
    settings = (question[FORGIVE], question[SEED])
    found = question.if_ready(_forgiving, network, *settings, slow=needs_job(network))
    return None if found is None else {"core_error": found}


def _forgiving(
    network: Network, forgive: str, seed: int, progress: Progress = silent
) -> AgainstChance:
    return core_against_chance(Graph.of(network), forgive, seed, progress)


def _sentence(network: Network, core: Core, chance: AgainstChance | None) -> str:
    if not core.members.any():
        return "No core fits this network better than none."
    holds = f"holds {core.members.sum():,} of {count(len(network), noun(network))}"
    if chance is None:
        return "Whether there is a real core is still being checked against random networks."
    if not chance.beats_chance:
        return (
            f"The network is {verdict('core_error', chance)}. Its best-fitting core, which "
            f"{holds}, has an error score of {beside(chance)}; 0 is perfect."
        )
    if core.members.mean() > 0.5:
        return (
            f"The best core {holds}, so the periphery is small. Its error score is "
            f"{beside(chance)}: {verdict('core_error', chance)}."
        )
    tiering = "a clear tiering" if core.score < _CLEAR_BELOW else "a loose tiering"
    return (
        f"The core {holds}. Its error score is {beside(chance)}, where 0 is perfect: {tiering}, "
        "beyond chance."
    )


def _matrix(network: Network, graph: Graph, core: Core, forgive: str) -> Picture:
    """Lenders by borrowers: the core first, and within each tier those of one place together."""
    place, _ = pd.factorize(network.nodes["country" if forgive == "none" else forgive], sort=True)
    periphery = ~core.members
    chosen = np.lexsort((-graph.degree, periphery))[:_MOST_SIDE]
    order = chosen[np.lexsort((place[chosen], periphery[chosen]))]
    names = np.array(list(network.labels.values()))[order]
    links = pd.DataFrame(graph.links[order][:, order].toarray(), names, names)
    verb = "is" if core.errors == 1 else "are"
    note = (
        f"The core is the top left block. There {verb} {count(core.errors, 'error')} in "
        f"{count(graph.links.nnz, 'link')}."
    )
    if len(order) < len(network):
        note += f" Showing {len(order)} of {len(network):,} nodes."
    return Picture("Links, with the core first", links.replace(0, np.nan), read=_READ, note=note)
