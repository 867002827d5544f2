"""Whose capital is thin beside its interbank lending? Sun and Chan-Lau's three ratios."""

import pandas as pd

from netcore.analyses.answer import Answer, Picture
from netcore.analyses.question import Analysis, Question
from netcore.analyses.structure.measures import (
    LABELS,
    MOST_BARS,
    SETTINGS,
    bars_of,
    node_table,
    structure,
    why_undefined,
)
from netcore.errors import listed
from netcore.network import Network
from netcore.structure.measures import NODE_MEASURES, WARNING_LEVELS
from netcore.words import count, noun

_RATIOS = ("total_capital_ratio_pct", "tier1_ratio_pct", "basic_capital_ratio_pct", *WARNING_LEVELS)


def _work(question: Question) -> Answer[None]:
    network = question.network
    shown = (*_RATIOS, "warnings", "assets_share_pct", "money_centre")
    table = node_table(question, "Capital ratios and warnings", shown, "re1", ascending=True)
    return Answer(
        _sentence(network, structure(question).nodes),
        network.provenance,
        None,
        tables={"ratios": table},
        pictures={ratio: _lowest(question, ratio) for ratio in WARNING_LEVELS},
        caveats=why_undefined(question, shown),
    )


CAPITAL = Analysis("capital-warnings", _work, SETTINGS, needs=("capital",))


def _sentence(network: Network, nodes: pd.DataFrame) -> str:
    cover = nodes.loc[nodes["lending"] > 0, "re1"]
    if cover.empty:
        return "Nobody lends, so there is nothing for capital to cover."
    unknown = cover.isna().sum()
    if unknown == len(cover):
        return "Capital is not known for any lender, so it cannot be set against lending."
    short = [network.labels[node] for node in cover.index[cover < WARNING_LEVELS["re1"]]]
    if short:
        sentence = (
            f"Capital does not cover interbank lending at {len(short):,} of "
            f"{count(len(nodes), noun(network))}: {listed(short, 5)}."
        )
    elif unknown:
        sentence = "Where a lender's capital is known, it covers all its interbank lending."
    else:
        sentence = "Every lender's capital covers all its interbank lending."
    if unknown:
        sentence += f" Capital is not known for {count(unknown, 'lender')}."
    return sentence


def _lowest(question: Question, ratio: str) -> Picture:
    """A picture with no rows is undefined, and `says` why."""
    found = structure(question)
    lowest = found.nodes[ratio].dropna().nsmallest(MOST_BARS)
    if lowest.empty:
        return Picture(LABELS[ratio], says=found.undefined[ratio])
    return Picture(
        f"Lowest {LABELS[ratio]}",
        bars_of(question, lowest, ratio),
        axis=LABELS[ratio],
        read="Bars that end before the dotted line are under the warning level.",
        note=NODE_MEASURES[ratio].meaning,
    )
