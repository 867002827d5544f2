"""Does a pattern beat comparable random networks? The one job, table and wording that all share.

A verdict is None while a page waits for the job, and then nothing may be claimed.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from netcore.analyses import costs
from netcore.analyses.answer import Column, Table
from netcore.analyses.question import Question
from netcore.analyses.sweep import Sweep
from netcore.hashing import content_hash
from netcore.modules.checks import codelength_against_chance
from netcore.modules.search import has_infomap
from netcore.network import Network
from netcore.parameters import SEED
from netcore.progress import Progress, silent
from netcore.structure.chance import (
    MOST_DRAWS,
    AgainstChance,
    clustering_against_chance,
    core_against_chance,
    modularity_against_chance,
)
from netcore.structure.graph import Graph


@dataclass(frozen=True)
class Pattern:
    """A network with the pattern is more `quality` than chance."""

    label: str
    quality: str


PATTERNS = {
    "core_error": Pattern("Core error score", "tiered"),
    "codelength": Pattern("Relative code length", "modular"),
    "modularity": Pattern("Modularity", "modular"),
    "clustering": Pattern("Global clustering", "clustered"),
}
TITLE = "Against random networks"
PENDING = "The comparison with random networks is not ready yet."
READ = (
    "A search finds some core and some modules in any network. So the same search is run on random "
    "networks with the same members, as many links and the same amounts, in which large lenders "
    f"and borrowers stay large. The data beat chance only if they beat all {MOST_DRAWS}, which "
    "noise does once in 40 times. Fewer are drawn where the verdict is already plain. A lower "
    "error score or code length is stronger, and a higher modularity or clustering. The code "
    "length is relative to that without modules, with all in one or every node alone. A few huge "
    "claims can hide real modules, so these get a second try on the square roots of the amounts. "
    "Noise passes one of the two tries at most twice in 40 times."
)
_COLUMNS = {
    "label": Column("Score"),
    "value": Column("These data", digits=3),
    "random_median": Column("Random, typical", digits=3),
    "random_range": Column("Random, range"),
    "as_strong": Column("Random that do as well"),
    "verdict": Column("Verdict"),
}
_COMPARING = "Comparing with random networks"
_TINY_NODES = 6


def compared(
    question: Question, *patterns: str, network: Network | None = None
) -> dict[str, AgainstChance] | None:
    """Those `PATTERNS` of the question's network, or of another. None until a job is done."""
    network = question.network if network is None else network
    found = {}
    for name in patterns:
        if is_untested(name):
            found[name] = AgainstChance(np.nan)
            continue
        key = content_hash(name, network.claims, question[SEED])
        if question.shared.get(key) is None:
            call = (network.claims, name, question[SEED])
            question.shared[key] = question.if_ready(_compare, *call, slow=needs_job(network))
        found[name] = question.shared[key]
    return None if None in found.values() else found


def each_compared(
    question: Question, pattern: str, networks: Sequence[Network]
) -> list[AgainstChance] | None:
    """One pattern in many periods, side by side. Each is the very job that `compared` asks for."""
    calls = [(network.claims, pattern, question[SEED]) for network in networks]
    seconds = sum(map(costs.against_chance, networks))
    found = question.sweep_if_ready(Sweep(_compare, calls, seconds, _COMPARING))
    return None if isinstance(found, int) else found


def is_untested(pattern: str) -> bool:
    """Whether it needs Infomap, and that is missing."""
    return pattern == "codelength" and not has_infomap()


def needs_job(network: Network) -> bool:
    """All but the very smallest, so that no comparison delays a page."""
    return len(network) > _TINY_NODES and network.claims.nnz > 0


def _compare(
    claims: sparse.csr_array, pattern: str, seed: int, progress: Progress = silent
) -> AgainstChance:
    """Of the claims alone, so that no scenario or assumed capital starts another job."""
    graph = Graph(pd.DataFrame(index=range(claims.shape[0])), claims)
    tests = {
        "core_error": lambda: core_against_chance(graph, "none", seed, progress),
        "codelength": lambda: codelength_against_chance(graph, seed, progress),
        "modularity": lambda: modularity_against_chance(graph, seed, progress),
        "clustering": lambda: clustering_against_chance(graph, seed, progress),
    }
    return tests[pattern]()


def verdict(pattern: str, found: AgainstChance) -> str:
    """Such as "no more tiered than chance". A lead that is not decisive is not denied either."""
    quality = PATTERNS[pattern].quality
    if found.beats_chance:
        return f"more {quality} than chance"
    if found.as_strong < len(found.random) / 10:
        return f"not clearly more {quality} than chance"
    return f"no more {quality} than chance"


def beside(found: AgainstChance) -> str:
    """Such as "0.21, against 0.55 to 0.71 in random networks"."""
    return f"{found.value:.{_places(found)}f}, against {_range(found)} in random networks"


def chance_table(
    found: Mapping[str, AgainstChance] | None, labels: Mapping[str, str] | None = None
) -> Table:
    """A row for each pattern. With `labels`, the rows are several cores, each under its own key."""
    rows = []
    for name, one in (found or {}).items():
        pattern = "core_error" if labels else name
        row = {
            "measure": name,
            "label": labels[name] if labels else PATTERNS[name].label,
            "value": one.value,
            "verdict": "Needs Infomap" if is_untested(pattern) else "Undefined",
            "beats_chance": one.beats_chance,
        }
        if one.on_roots:
            row["label"] = f"{row['label']}, on square roots"
        if one.random:
            row |= {
                "random_median": one.typical,
                "random_range": _range(one, 3),
                "as_strong": f"{one.as_strong} of {len(one.random)}",
                "verdict": verdict(pattern, one).capitalize(),
            }
        rows.append(row)
    table = pd.DataFrame(rows, columns=["measure", *_COLUMNS, "beats_chance"])
    # Numbers even while there are none, since a grid keeps the format that it was first given.
    table = table.astype({"value": float, "random_median": float})
    note = PENDING if found is None else ""
    return Table(TITLE, table.set_index("measure"), _COLUMNS, read=READ, note=note)


def _range(found: AgainstChance, places: int = 0) -> str:
    places = places or _places(found)
    ends = (
        f"{round(end, places) + 0:.{places}f}" for end in (min(found.random), max(found.random))
    )
    return " to ".join(dict.fromkeys(ends))


def _places(found: AgainstChance) -> int:
    """Enough that a score which beats them all is not printed as one of them."""
    is_close = np.abs(found.value - np.array(found.random)).min() < 0.01
    return 3 if found.beats_chance and is_close else 2
