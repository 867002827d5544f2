"""How do the claims among the largest nodes lie?"""

import numpy as np
import pandas as pd

from netcore.analyses.answer import Answer, Picture
from netcore.analyses.network.claims import network_sentence
from netcore.analyses.network.node import ESTIMATE_KEY, ESTIMATE_MARK
from netcore.analyses.network.strongest import busiest
from netcore.analyses.question import Analysis, Question

Marks = list[list[str]]
"""The text of each cell, or no rows if no cell needs any."""
_MOST_NODES = 32


def _work(question: Question) -> Answer[Marks]:
    network = question.network
    top = busiest(network.claims, _MOST_NODES)
    names = [network.labels[network.ids[position]] for position in top]
    amounts = network.claims[top][:, top].toarray()
    notes = []
    if len(top) < len(network):
        notes.append(f"The {len(top)} largest of {len(network):,} nodes.")
    marks: Marks = []
    # Where every claim is estimated, the provenance says so for all of them.
    if 0 < network.estimated.nnz < network.claims.nnz:
        is_estimated = network.estimated[top][:, top].toarray() > 0
        marks = np.where(is_estimated, ESTIMATE_MARK, "").tolist()
        notes.append(ESTIMATE_KEY)
    picture = Picture(
        "Claims of each on each",
        pd.DataFrame(np.where(amounts > 0, amounts, np.nan), names, names),
        axis=network.provenance.unit or "Amount",
        read="A row lends and a column borrows, the largest first. Darker is larger, on a "
        "logarithmic scale; a blank is no claim.",
        note=" ".join(notes),
    )
    sentence = network_sentence(network)
    return Answer(sentence, network.provenance, marks, pictures={"matrix": picture})


MATRIX = Analysis("matrix", _work)
