"""Do the links follow borders? The signed matrix, by region and country."""

import numpy as np
import pandas as pd

from netcore.analyses.answer import Answer, Picture
from netcore.analyses.markets.fitted import (
    FIT_PARAMETERS,
    REGION,
    caveats_of,
    network_of,
    region_of,
)
from netcore.analyses.markets.links import READ, links_sentence, part_note
from netcore.analyses.question import Analysis, Question
from netcore.markets.network import PART, signed_matrix
from netcore.markets.topology import within

# A side holds many banks if it is labelled by place, and few if each needs a label of its own.
_MOST_BY_PLACE = 150
_MOST_BY_ID = 36
_MOST_COUNTRIES = 14


def _work(question: Question) -> Answer[pd.Series]:
    """The detail is the place that labels each bank of the matrix."""
    network = network_of(question)
    part = question[PART]
    region = region_of(question)
    nodes, edges = within(network.nodes, network.part(part), region)
    cells = most_linked(nodes, edges)
    banks = network.nodes.loc[cells.index]
    notes = [part_note(part, region)]
    if len(banks) < len(nodes):
        which = "most linked" if len(edges) else "listed first"
        notes.append(f"The {len(banks)} {which} of {len(nodes):,} banks.")
    subject = "Correlations in the tree" if part == "tree" else "Correlations that pass the test"
    picture = Picture(
        f"{subject}, by region and country" if banks["country"].any() else subject,
        cells,
        axis="Correlation",
        read=f"Blue is positive and orange negative. {READ}",
        note=" ".join(notes).strip(),
    )
    place = "region" if banks["country"].nunique() > _MOST_COUNTRIES else "country"
    return Answer(
        links_sentence(question, region),
        network.provenance,
        banks[place],
        pictures={"signed": picture},
        caveats=caveats_of(question),
    )


MATRIX = Analysis("market-matrix", _work, (*FIT_PARAMETERS, PART, REGION), of="series")


def most_linked(nodes: pd.DataFrame, edges: pd.DataFrame) -> pd.DataFrame:
    """The matrix among the banks with the most weight on their links. No link is a gap."""
    matrix = signed_matrix(nodes, edges)
    most = _MOST_BY_PLACE if nodes["country"].any() else _MOST_BY_ID
    strength = abs(matrix).sum(axis=1)
    chosen = np.argsort(-strength, kind="stable")[:most]
    banks = nodes.assign(position=range(len(nodes))).iloc[chosen]
    banks = banks.sort_values(["region", "country", "position"])
    positions = banks["position"].to_numpy()
    cells = matrix[positions][:, positions].toarray()
    return pd.DataFrame(cells, banks.index, banks.index).replace(0, np.nan)
