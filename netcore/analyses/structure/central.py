"""Who is central, and who is more central than its size suggests?"""

import numpy as np
import pandas as pd

from netcore.analyses.amounts import headed, unit_of
from netcore.analyses.answer import Answer, Picture, Table
from netcore.analyses.question import Analysis, Question
from netcore.analyses.structure.against_size import against_size
from netcore.analyses.structure.measures import (
    LABELS,
    MEASURE,
    MOST_BARS,
    SETTINGS,
    bars_of,
    node_table,
    structure,
    unforgiving,
    why_undefined,
)
from netcore.errors import listed
from netcore.network import Network
from netcore.parameters import Choice
from netcore.structure.core import FORGIVE
from netcore.structure.graph import Undefined
from netcore.structure.measures import MAIN_MEASURES, NODE_MEASURES

COLUMNS = Choice(
    "columns",
    "Columns",
    "main",
    options={"main": "Main", "weighted": "By amounts", "links": "By links", "position": "Position"},
)
_GROUPS = {
    "main": MAIN_MEASURES,
    "weighted": (
        "eigenvector_gross",
        "eigenvector_net",
        "hub",
        "authority",
        "pagerank",
        "bonacich_alpha_weighted",
        "bonacich_beta_weighted",
        "barrat_clustering",
    ),
    "links": (
        "total_degree",
        "eigenvector_binary",
        "hub_binary",
        "authority_binary",
        "bonacich_alpha",
        "bonacich_beta",
        "clustering",
    ),
    "position": (
        "betweenness",
        "eccentricity",
        "mean_distance",
        "neighbour_degree",
        "community",
        "core",
    ),
}
_ROLES = {
    "eigenvector_gross": "most central overall",
    "hub": "the main lender to the big borrowers",
    "authority": "the main borrower from the big lenders",
}


def _central(question: Question) -> Answer[None]:
    """A picture with no rows is undefined, and `says` why."""
    network = question.network
    found = structure(question)
    measure = question[MEASURE]
    label = LABELS[measure]
    scores = found.nodes[measure]
    if scores.isna().all():
        pictures = {"ranking": Picture(label, says=found.undefined[measure])}
    else:
        highest = bars_of(question, scores.dropna().nlargest(MOST_BARS), label)
        meaning = NODE_MEASURES[measure].meaning
        axis = headed(label, measure, network.provenance)
        pictures = {
            "ranking": Picture(f"Highest by {label.lower()}", highest, axis=axis, read=meaning)
        }
        unit = network.provenance.unit if unit_of(measure) else ""
        try:
            pictures["size"] = against_size(question, measure, scores, unit)
        except Undefined as reason:
            pictures["size"] = Picture("The regression on size", says=str(reason))
    shown = _GROUPS[question[COLUMNS]]
    caveats = why_undefined(question, shown)
    if "core" in (measure, *shown):
        caveats += unforgiving(question)
    return Answer(
        _sentence(network, found.nodes),
        network.provenance,
        None,
        tables={"nodes": node_table(question, "Every node", shown, measure)},
        pictures=pictures,
        caveats=caveats,
    )


def _every_measure(question: Question) -> Answer[None]:
    network = question.network
    nodes = structure(question).nodes
    return Answer(
        _sentence(network, nodes),
        network.provenance,
        None,
        tables={"nodes": Table("Every node", nodes, {})},
        caveats=why_undefined(question, nodes.columns) + unforgiving(question),
    )


CENTRAL = Analysis("central", _central, (MEASURE, COLUMNS, *SETTINGS, FORGIVE))
EVERY_MEASURE = Analysis("node-measures", _every_measure, (*SETTINGS, FORGIVE))


def _sentence(network: Network, nodes: pd.DataFrame) -> str:
    """A role that several nodes share is given to none of them."""
    if not network.claims.nnz:
        return "There are no links, so nobody is central."
    roles: dict[str, list[str]] = {}
    for measure, role in _ROLES.items():
        scores = nodes[measure]
        leaders = scores.index[np.isclose(scores, scores.max(), rtol=1e-9, atol=0)]
        if len(leaders) == 1:
            roles.setdefault(network.labels[leaders[0]], []).append(role)
    if not roles:
        return "No one node is most central."
    return " ".join(f"{name} is {listed(held)}." for name, held in roles.items())
