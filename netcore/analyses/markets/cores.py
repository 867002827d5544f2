"""Which banks form the core, with and without forgiving links between neighbours?"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.markets.fitted import FIT_PARAMETERS, caveats_of, network_of
from netcore.analyses.question import Analysis, Question
from netcore.errors import listed
from netcore.markets.network import graph_of
from netcore.markets.topology import cores
from netcore.structure.core import FORGIVE
from netcore.structure.graph import Graph
from netcore.words import count

_LABELS = {
    "none": "Original",
    "country": "Forgiving links within a country",
    "region": "Forgiving links within a region",
}
_READ = (
    "Core banks are linked to each other and to the periphery, which has few links of its own. An "
    "error score of 0 is a perfect fit, and 1 is none."
)
_OF_MEMBERS = {
    "community": Column("Community"),
    "name": Column("Bank"),
    "country": Column("Country"),
    "region": Column("Region"),
}


@dataclass(frozen=True, eq=False)
class ChosenCore:
    """`members` is true for each node of the graph that is in the core."""

    graph: Graph
    members: np.ndarray


def _work(question: Question) -> Answer[ChosenCore]:
    network = network_of(question)
    graph = graph_of(network.nodes, network.edges)
    forgive = question[FORGIVE]
    rows = cores(network)
    if forgive != "none":
        graph.groups(forgive)  # refuses if the banks have no such place
    members = rows[rows["forgive"] == forgive]
    tables = {
        "cores": Table(
            "Members of each core, by community",
            rows.assign(core=rows["forgive"].map(_LABELS)),
            {"core": Column("Core"), **_OF_MEMBERS},
            read="Communities are Louvain's, on the links within the core.",
        ),
        "cores-by-flag": Table(
            "Members of each core", rows, {"forgive": Column(FORGIVE.label), **_OF_MEMBERS}
        ),
        "three-cores": _summary(rows),
    }
    return Answer(
        _sentence(members["name"], forgive),
        network.provenance,
        ChosenCore(graph, graph.nodes.index.isin(members.index)),
        tables=tables,
        pictures={"core-network": Picture("Core and periphery", read=_READ)},
        caveats=caveats_of(question),
    )


CORES = Analysis("market-cores", _work, (*FIT_PARAMETERS, FORGIVE), of="series")


def _sentence(names: pd.Series, forgive: str) -> str:
    """It goes with a table of all three cores, so it says which one it means."""
    if names.empty:
        words = "no core fits this network better than none."
    else:
        words = f"the core holds {count(len(names), 'bank')}: {listed(names, 5)}."
    if forgive == "none":
        return words[0].upper() + words[1:]
    return f"{_LABELS[forgive]}, {words}"


def _summary(rows: pd.DataFrame) -> Table:
    summary = rows.groupby("forgive", sort=False).agg(
        banks=("community", "size"),
        communities=("community", "nunique"),
        error_score=("error_score", "first"),
    )
    columns = {
        "core": Column("Core"),
        "banks": Column("Banks"),
        "communities": Column("Communities"),
        "error_score": Column("Error", digits=2),
    }
    summary["core"] = summary.index.map(_LABELS)
    return Table("The three cores", summary, columns, read=_READ)
