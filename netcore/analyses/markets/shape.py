"""What shape has each sub-network, and where does each bank stand in the whole?"""

from functools import cache

import numpy as np
import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.markets.fitted import FIT_PARAMETERS, caveats_of, network_of
from netcore.analyses.markets.links import links_sentence
from netcore.analyses.question import Analysis, Question
from netcore.markets.network import graph_of
from netcore.markets.topology import bank_measures, shape_of, sub_networks
from netcore.structure.measures import NETWORK_MEASURES
from netcore.words import number

_BANK_COLUMNS = {
    "name": Column("Bank"),
    "country": Column("Country"),
    "degree": Column("Links"),
    "neighbour_degree": Column("Neighbour degree"),
    "clustering": Column("Clustering"),
    "betweenness": Column("Betweenness"),
    "eigenvector_gross": Column("Eigenvector"),
    "community": Column("Community"),
}
_READ_BANKS = "The measures of the Structure page, on the strength of each link whatever its sign."


def _work(question: Question) -> Answer[None]:
    network = network_of(question)

    @cache
    def banks() -> pd.DataFrame:
        return bank_measures(network)

    def most_linked_first() -> pd.DataFrame:
        return banks().sort_values("degree", ascending=False, kind="stable")

    def whole_network() -> pd.DataFrame:
        return shape_of(graph_of(network.nodes, network.edges)).to_frame("value")

    tables = {
        "sub-networks": measures_table("The shape of each sub-network", sub_networks(network)),
        "network": Table(
            "The shape of the network",
            whole_network,
            {"measure": Column("Measure"), "value": Column("Value")},
        ),
        "banks": Table(
            "Every bank", most_linked_first, _BANK_COLUMNS, read=_READ_BANKS, blank="undefined"
        ),
        "banks-by-id": Table("Every bank", banks, _BANK_COLUMNS),
    }
    mixing = Picture(
        "Degree against neighbour degree",
        most_linked_first,
        axis="Mean links of its neighbours",
        read="A rising cloud means that well-linked banks are linked to each other.",
    )
    return Answer(
        links_sentence(question),
        network.provenance,
        None,
        tables=tables,
        pictures={"mixing": mixing},
        caveats=caveats_of(question),
    )


SHAPE = Analysis("market-shape", _work, FIT_PARAMETERS, of="series")


def measures_table(title: str, values: pd.DataFrame) -> Table:
    """A row a measure and a column a network, in words. A file holds the figures."""
    measures = [NETWORK_MEASURES[name] for name in values.index]
    texts = values.map(lambda value: "undefined" if np.isnan(value) else number(value))
    rows = texts.add_prefix("of ").assign(
        label=[measure.label for measure in measures],
        meaning=[measure.meaning for measure in measures],
    )
    columns = {"label": Column("Measure")} | {f"of {name}": Column(name) for name in values}
    if values.shape[1] < 7:
        columns["meaning"] = Column("What it means")
    read = " ".join(f"{measure.label}: {measure.meaning}" for measure in measures)
    return Table(title, rows, columns, read=read, whole=values)
