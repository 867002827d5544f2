"""What shape has each sub-network, and where does each bank stand in the whole?"""

import pandas as pd

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.markets.fitted import (
    FIT_PARAMETERS,
    caveats_of,
    fit_of,
    measured,
    network_of,
    series_of,
)
from netcore.analyses.markets.links import links_sentence
from netcore.analyses.question import Analysis, Question
from netcore.markets.network import MarketNetwork, graph_of
from netcore.markets.topology import (
    LAST_ROWS,
    bank_measures,
    sample_by_country,
    shape_of,
    sub_networks,
)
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

# The Structure page words these for loans, which have a direction.
_OF_SHARES = {
    "nodes": ("Banks", "Those across borders hold only the banks with such a link."),
    "links": ("Links", "Pairs that pass the test; those of the spanning tree need not."),
    "mean_degree": ("Mean links", "Of a bank."),
    "max_degree": ("Most links", "Of any bank."),
    "assortativity": ("Assortativity", "Positive if well-linked banks are linked to each other."),
    "mean_clustering": ("Mean clustering", "Over banks with two links or more."),
}
_SAMPLE_COLUMNS = {
    "region": Column("Region"),
    "country": Column("Country"),
    "banks": Column("Banks"),
    "still_listed": Column("Still listed at the end"),
    "median_days": Column("Days of returns, median", digits=0),
}


def _work(question: Question) -> Answer[None]:
    network = network_of(question)

    def banks() -> pd.DataFrame:
        return measured(question, bank_measures)

    def most_linked_first() -> pd.DataFrame:
        return banks().sort_values("degree", ascending=False, kind="stable")

    def whole_network() -> pd.DataFrame:
        return measured(question, _whole_shape).to_frame("value")

    tables = {
        "sub-networks": _shapes(measured(question, sub_networks, graphs=4)),
        "sample": _sample(question),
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


def _whole_shape(network: MarketNetwork) -> pd.Series:
    return shape_of(graph_of(network.nodes, network.edges))


def _shapes(values: pd.DataFrame) -> Table:
    """Table 2: a row a measure, and a column a sub-network."""
    words = {name: (m.label, m.meaning) for name, m in (NETWORK_MEASURES | LAST_ROWS).items()}
    words |= _OF_SHARES
    about = [words[name] for name in values.index]
    rows = values.map(number).where(values.notna(), "undefined").add_prefix("of ")
    rows["label"] = [label for label, _ in about]
    columns = {"label": Column("Measure")}
    columns |= {f"of {network}": Column(str(network)) for network in values}
    return Table(
        "The shape of each sub-network",
        rows,
        columns,
        read=" ".join(f"{label}: {meaning}" for label, meaning in about),
        note="The tail exponent does not show a power law, nor a best-fitting core a tiering.",
        whole=values,
    )


def _sample(question: Question) -> Table:
    fit = fit_of(question)
    banks = series_of(question).nodes.reindex(fit.fitted).assign(days=fit.days_of_banks)
    rows = sample_by_country(banks.replace("", "Not given"), fit.nodes.index)
    read = "Every bank helps to fit the factors. Only those still listed enter the network."
    return Table("The sample", rows, _SAMPLE_COLUMNS, read=read)
