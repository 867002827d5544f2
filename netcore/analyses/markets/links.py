"""Whose shares move together? The links that pass the test."""

import math
from dataclasses import dataclass

import pandas as pd
from scipy import sparse

from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.leaders import highest
from netcore.analyses.markets.fitted import (
    FIT_PARAMETERS,
    REGION,
    caveats_of,
    fit_of,
    network_of,
    region_of,
    series_of,
    signed,
    what_was_removed,
)
from netcore.analyses.question import Analysis, Question
from netcore.markets.network import PART, MarketNetwork, signed_matrix
from netcore.markets.power import detectable
from netcore.markets.series import VALUES
from netcore.markets.topology import recovery, within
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
    "days": Column("Days shared"),
    "noise": Column("In the noise band"),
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
    region = region_of(question)
    nodes, edges = within(network.nodes, network.part(question[PART]), region)
    note = part_note(question[PART], region)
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
    shown = strongest(nodes, edges)
    title = PART.options[question[PART]] + (f": {region}" if region else "")
    picture = Picture(title, read=READ, note=_what_is_shown(len(shown.edges), len(edges)))
    return Answer(
        links_sentence(question, region),
        network.provenance,
        shown,
        tables=tables,
        pictures={"market": picture},
        caveats=caveats_of(question),
    )


LINKS = Analysis("market-links", _work, (*FIT_PARAMETERS, PART, REGION), of="series")


def links_sentence(question: Question, region: str = "") -> str:
    network = network_of(question)
    nodes, edges = within(network.nodes, network.edges, region)
    if len(nodes) < 2:
        return f"{region} has only one bank, so no links of its own."
    banks = count(len(nodes), "bank") + (f" in {region}" if region else "")
    opening = f"With {_removed(fit_of(question).factors)} removed,"
    if edges.empty:
        return f"{opening} no link is found among {banks}. {_reach(network)}"
    verb = "is" if len(edges) == 1 else "are"
    return (
        f"{opening} {count(len(edges), 'link')} {verb} found among {banks}. "
        f"{_strongest_link(nodes['name'], edges)} {_reach(network)}"
    )


def _removed(factors: int | None) -> str:
    if factors is None:
        return "the averages"
    return count(factors, "common factor") if factors else "no common factor"


def _strongest_link(names: pd.Series, edges: pd.DataFrame) -> str:
    top = highest(edges["correlation"].abs())
    if top.is_tie:
        return f"{len(top.ids):,} are equally strong, at {top.value:.2f}."
    first = edges.iloc[0]
    subject = "It" if len(edges) == 1 else "The strongest"
    return (
        f"{subject} joins {names[first['a']]} and {names[first['b']]}, at "
        f"{signed(first['correlation'], 2)}."
    )


def _reach(network: MarketNetwork) -> str:
    """No link found is not no link: say what the sample could have shown."""
    if math.isinf(network.detectable):
        return "This sample is too small to be sure of finding even a strong link."
    return f"Links weaker than about {_rounded_up(network.detectable)} may be missed."


def _rounded_up(strength: float) -> str:
    if math.isinf(strength):
        return "none"
    return f"{math.ceil(100 * strength) / 100:.2f}"


def part_note(part: str, region: str) -> str:
    """The sentence counts every link, so a table or a picture of fewer has to say so."""
    notes = []
    if part == "tree":
        notes.append("This is the minimum spanning tree, whose links need not pass the test.")
    elif part != "all":
        notes.append(f"This is one sub-network only: {PART.options[part].lower()}.")
    if region:
        notes.append(f"Only links within {region} are shown.")
    return " ".join(notes)


def _what_is_shown(shown: int, links: int) -> str:
    if not links:
        return "There are no links to show."
    if shown == links:
        return "Showing the banks that have a link."
    return f"Showing the strongest {shown:,} of {links:,} links, and the banks that have one."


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
        "Found 19 times in 20, from": _rounded_up(network.detectable),
        "For the hardest pair, from": _rounded_up(detectable(fit, network.level).max()),
    }
    if network.nodes["country"].any():
        facts["Across countries"] = f"{len(network.part('cross-country')):,}"
    columns = {"fact": Column("Fact"), "value": Column("Value")}
    return Table("The whole network in brief", _as_rows(facts), columns, note=what_was_removed(fit))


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
