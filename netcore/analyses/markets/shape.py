"""What shape has each sub-network, and where does each bank stand in the whole?"""

from functools import cache

import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.markets.fitted import FIT_PARAMETERS, caveats_of, network_of
from netcore.analyses.markets.links import links_sentence
from netcore.analyses.question import Analysis, Question
from netcore.analyses.structure.measures import networks_table
from netcore.markets.network import graph_of
from netcore.markets.topology import bank_measures, shape_of, sub_networks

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
        "sub-networks": networks_table("The shape of each sub-network", sub_networks(network), {}),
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
