"""Which banks form the core, with and without forgiving links between neighbours?"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.chance import beside, chance_table, verdict
from netcore.analyses.markets.fitted import (
    FIT_PARAMETERS,
    REGION,
    caveats_of,
    measured,
    network_of,
    region_of,
)
from netcore.analyses.question import Analysis, Question
from netcore.errors import listed
from netcore.markets.network import MarketNetwork, graph_of
from netcore.markets.topology import cores, cores_against_chance, regions_of, within
from netcore.parameters import SEED
from netcore.structure.chance import AgainstChance
from netcore.structure.core import FORGIVE
from netcore.structure.graph import Graph
from netcore.words import count

_Tests = dict[tuple[str, str], AgainstChance]
_LABELS = {
    "none": "Original",
    "country": "Forgiving links within a country",
    "region": "Forgiving links within a region",
}
_READ = (
    "In a tiered network, core banks are linked to each other and to a periphery with few links of "
    "its own. An error score of 0 is a perfect fit, and 1 is none. A search finds some core in "
    "almost any network, so it means something only if it beats chance."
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
    region = region_of(question)
    graph = graph_of(*within(network.nodes, network.edges, region))
    forgive = question[FORGIVE]
    rows = measured(question, cores, region, graphs=6, each=costs.core_search).copy()
    if forgive != "none":
        graph.groups(forgive)  # refuses if the banks have no such place
    tests = question.if_ready(
        cores_against_chance, network.nodes, network.edges, question[SEED], slow=True
    )
    here = None
    if tests is not None:
        here = {kind: found for (place, kind), found in tests.items() if place == region}
        rows["beats_chance"] = [here[kind].beats_chance for kind in rows["forgive"]]
    members = rows[rows["forgive"] == forgive]
    rows["verdict"] = [_verdict(tests, region, kind) for kind in rows["forgive"]]
    of_members = {**_OF_MEMBERS, "verdict": Column("Verdict")}
    tables = {
        "cores": Table(
            "Members of each best-fitting core, by community",
            rows.assign(core=rows["forgive"].map(_LABELS)),
            {"core": Column("Core"), **of_members},
            read="Communities are Louvain's, on the links within the core.",
        ),
        "cores-by-flag": Table(
            "Members of each core", rows, {"forgive": Column(FORGIVE.label), **of_members}
        ),
        "three-cores": _summary(rows),
        "chance": chance_table(here, _LABELS),
        "regional-cores": _by_region(question, tests),
    }
    return Answer(
        _sentence(members["name"], forgive, region, (here or {}).get(forgive)),
        network.provenance,
        ChosenCore(graph, graph.nodes.index.isin(members.index)),
        tables=tables,
        pictures={"core-network": Picture("The best-fitting core", read=_READ)},
        caveats=caveats_of(question),
    )


CORES = Analysis("market-cores", _work, (*FIT_PARAMETERS, FORGIVE, REGION), of="series")


def _sentence(names: pd.Series, forgive: str, region: str, found: AgainstChance | None) -> str:
    """It goes with a table of all three cores, so it says which one it means."""
    subject = f"the network within {region}" if region else "the network"
    if names.empty:
        words = f"no core fits {subject} better than none."
    elif found is None:
        words = f"it is not yet known whether {subject} is more tiered than chance."
    else:
        words = f"{subject} is {verdict('core_error', found)}: its error score is {beside(found)}."
        if found.beats_chance:
            words += f" The core holds {count(len(names), 'bank')}: {listed(names, 5)}."
    if forgive == "none":
        return words[0].upper() + words[1:]
    return f"{_LABELS[forgive]}, {words}"


def _verdict(tests: _Tests | None, region: str, forgive: str) -> str:
    if tests is None:
        return "Not ready yet"
    return verdict("core_error", tests[region, forgive]).capitalize()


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
    return Table("The best-fitting cores", summary, columns, read=_READ)


def _cores_by_region(network: MarketNetwork) -> dict[str, pd.DataFrame]:
    """Of the whole, under "", and of each region that has links of its own."""
    return {
        region: cores(network, region)
        for region in ["", *regions_of(network.nodes)]
        if len(within(network.nodes, network.edges, region)[1])
    }


def _by_region(question: Question, tests: _Tests | None) -> Table:
    """Table 3: a row for each community of each core, of the whole and of each region alone."""
    columns = {
        "network": Column("Network"),
        "core": Column("Core"),
        "verdict": Column("Verdict"),
        "community": Column("Community"),
        "members": Column("Members"),
    }

    def communities() -> pd.DataFrame:
        rows = []
        found = measured(question, _cores_by_region, graphs=18, each=costs.core_search)
        for region, members in found.items():
            groups = members.groupby(["forgive", "community"], sort=False)
            for (forgive, community), banks in groups:
                label = _LABELS[forgive]
                judged = _verdict(tests, region, forgive)
                names = ", ".join(banks["name"])
                rows.append((region or "All banks", label, judged, community, names))
        return pd.DataFrame(rows, columns=list(columns))

    read = "A region's core is fitted to the links among its own banks only."
    return Table("Each region's own best-fitting cores", communities, columns, read=read)
