"""What shape has the network as a whole, and each of its layers?"""

import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import Answer, Picture, Table
from netcore.analyses.question import LAYER, Analysis, Question
from netcore.analyses.structure.distances import DISTANCES
from netcore.analyses.structure.measures import (
    SETTINGS,
    networks_table,
    structure,
    unforgiving,
    why_undefined,
)
from netcore.analyses.structure.patterns import AGAINST_CHANCE
from netcore.analyses.structure.percentiles import PERCENTILES
from netcore.parameters import SEED
from netcore.structure.core import FORGIVE
from netcore.structure.graph import Graph
from netcore.structure.tables import by_layer
from netcore.structure.topology import rich_club
from netcore.words import percent

_TITLE = "The network as a whole"
_MOST_POINTS = 1000


def _overall(question: Question) -> Answer[None]:
    overall = structure(question).overall
    return Answer(
        _sentence(overall),
        question.network.provenance,
        None,
        tables={"network": Table(_TITLE, overall.to_frame(), {})},
        caveats=why_undefined(question, overall.index) + unforgiving(question),
    )


def _shape(question: Question) -> Answer[None]:
    network = question.network
    found = structure(question)
    tables = {"overall": networks_table(_TITLE, _by_layer(question), found.undefined)}
    patterns = question.answer(AGAINST_CHANCE)
    tables |= {**patterns.tables, **question.answer(PERCENTILES).tables}
    sentence = _sentence(found.overall)
    pictures = {}
    if network.claims.nnz:
        sentence = f"{sentence} {patterns.sentence}"
        distances = question.answer(DISTANCES)
        tables["distance-table"] = distances.tables["distance-table"]
        pictures = {**_pictures(question), **distances.pictures}
    return Answer(
        sentence,
        network.provenance,
        None,
        tables=tables,
        pictures=pictures,
        caveats=unforgiving(question),
    )


NETWORK = Analysis("network-measures", _overall, (*SETTINGS, FORGIVE))
SHAPE = Analysis("shape", _shape, NETWORK.parameters)


def _by_layer(question: Question) -> pd.DataFrame:
    overall = structure(question).overall
    if question[LAYER] or not question.dataset.layers:
        return overall.to_frame(question[LAYER] or "Value")
    network = question.network
    slow = costs.is_slow(len(question.dataset.layers) * costs.structure(network))
    layers = question.compute(by_layer, question.dataset, network.period, question[SEED], slow=slow)
    return pd.concat([overall.rename("All layers"), layers], axis=1)


def _sentence(overall: pd.Series) -> str:
    if not overall["links"]:
        return "There are no links."
    return (
        f"{percent(100 * overall['density']).capitalize()} of all possible links exist, and "
        f"{percent(100 * overall['reciprocity'])} of them are returned. Connected nodes are "
        f"{overall['mean_path']:.2f} links apart on average."
    )


def _pictures(question: Question) -> dict[str, Picture]:
    network = question.network
    best_linked = structure(question).nodes.nlargest(_MOST_POINTS, "degree")
    mixing = Picture(
        "Degree against neighbour degree",
        best_linked.assign(name=best_linked.index.map(network.labels)),
        read="A falling cloud means that well-linked nodes deal mostly with poorly linked ones.",
    )
    club = Picture(
        "Rich club",
        lambda: rich_club(Graph.of(network)).to_frame("density"),
        read="A line that rises to 1 means that the best-linked nodes all deal with each other. "
        "It rises in random networks too, since they have most links.",
    )
    return {"mixing": mixing, "rich-club": club}
