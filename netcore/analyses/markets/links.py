"""Whose shares move together? The links that pass the test."""

from dataclasses import dataclass

import pandas as pd
from scipy import sparse

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.markets.fitted import (
    FIT_PARAMETERS,
    caveats_of,
    fit_of,
    network_of,
    series_of,
    signed,
    what_was_removed,
)
from netcore.analyses.question import Analysis, Question
from netcore.markets.network import PART, MarketNetwork, signed_matrix
from netcore.markets.series import VALUES
from netcore.markets.topology import recovery
from netcore.words import count, percent

READ = (
    "Two banks are linked if their returns still move together, or against each other, once the "
    "common factors are removed. A correlation is not an exposure, so no cascade runs on it."
)
_MOST_NODES = 120
_MOST_LINKS = 220
_LINKS_A_BANK = 2
_FIGURES = {
    "correlation": Column("Correlation", digits=3),
    "p_value": Column("p-value", digits=4),
    "noise": Column("Noise could give it"),
}


@dataclass(frozen=True, eq=False)
class Strongest:
    """As many links as one picture can hold, and the banks that have one."""

    nodes: pd.DataFrame
    edges: pd.DataFrame
    matrix: sparse.csr_array


def _work(question: Question) -> Answer[Strongest]:
    network = network_of(question)
    names = network.nodes["name"]
    edges = network.part(question[PART])
    note = part_note(question[PART])
    tables = {
        "edges": Table(
            "Every link",
            edges.assign(first=edges["a"].map(names), second=edges["b"].map(names)),
            {"first": Column("Bank"), "second": Column("With"), **_FIGURES},
            read=READ,
            note=note,
        ),
        "edges-by-id": Table(
            "Every link", edges, {"a": Column("Bank"), "b": Column("With"), **_FIGURES}, note=note
        ),
        "brief": _in_brief(question),
    }
    planted = series_of(question).planted
    if len(planted):
        tables["truth"] = _against_the_truth(network, planted)
    shown = strongest(network.nodes, edges)
    picture = Picture(
        PART.options[question[PART]],
        read=READ,
        note=f"Showing the strongest {len(shown.edges):,} of {count(len(edges), 'link')}, and the "
        "banks that have one.",
    )
    return Answer(
        links_sentence(question),
        network.provenance,
        shown,
        tables=tables,
        pictures={"market": picture},
        caveats=caveats_of(question),
    )


LINKS = Analysis("market-links", _work, (*FIT_PARAMETERS, PART), of="series")


def links_sentence(question: Question) -> str:
    network = network_of(question)
    factors = fit_of(question).factors
    names = network.nodes["name"]
    edges = network.edges
    removed = "the averages" if factors is None else count(factors, "common factor")
    words = f"With {removed} removed, {count(len(names), 'bank')} have {count(len(edges), 'link')}."
    if edges.empty:
        return words
    top = edges.iloc[0]
    return (
        f"{words} The strongest joins {names[top['a']]} and {names[top['b']]}, at "
        f"{signed(top['correlation'], 2)}."
    )


def part_note(part: str) -> str:
    """The sentence counts every link, so a table or a picture of fewer has to say so."""
    if part == "all":
        return ""
    if part == "tree":
        return "This is the minimum spanning tree, whose links need not pass the test."
    return f"This is one sub-network only: {PART.options[part].lower()}."


def strongest(nodes: pd.DataFrame, edges: pd.DataFrame) -> Strongest:
    """`edges` come strongest first. With none, the banks stand alone."""
    edges = edges.head(min(_LINKS_A_BANK * len(nodes), _MOST_LINKS))
    if len(edges):
        ends = pd.unique(edges[["a", "b"]].to_numpy().ravel())
        nodes = nodes[nodes.index.isin(ends[:_MOST_NODES])]
    nodes = nodes.head(_MOST_NODES)
    edges = edges[edges["a"].isin(nodes.index) & edges["b"].isin(nodes.index)]
    return Strongest(nodes, edges, signed_matrix(nodes, edges))


def _in_brief(question: Question) -> Table:
    network = network_of(question)
    fit = fit_of(question)
    facts = {
        "Read as": series_of(question).read_as(question[VALUES]),
        "Days": f"{fit.days:,}",
        "Positive links": f"{len(network.part('positive')):,}",
        "Negative links": f"{len(network.part('negative')):,}",
        "Noise alone could give": f"{network.edges['noise'].sum():,}",
    }
    if network.nodes["country"].any():
        facts["Across countries"] = f"{len(network.part('cross-country')):,}"
    columns = {"fact": Column("Fact"), "value": Column("Value")}
    return Table("In brief", _as_rows(facts), columns, note=what_was_removed(fit))


def _against_the_truth(network: MarketNetwork, planted: pd.DataFrame) -> Table:
    known = recovery(network, planted)
    facts = {"Planted": f"{known.planted:,}"}
    if known.planted:
        facts["Of those, found"] = percent(100 * known.found / known.planted)
    facts["Reported, but false"] = f"{known.false:,}"
    title = "Against the known truth"
    return Table(title, _as_rows(facts), {"fact": Column(title), "value": Column("Links")})


def _as_rows(facts: dict[str, str]) -> pd.DataFrame:
    return pd.DataFrame(list(facts.items()), columns=["fact", "value"])
