"""How unevenly are links and amounts spread between the nodes?"""

import pandas as pd

from netcore.analyses.answer import Answer, Column, Table
from netcore.analyses.question import Analysis, Question
from netcore.network import Network
from netcore.structure.tables import percentiles
from netcore.words import amount

_LABELS = {
    "measure": "Of",
    "min": "Least",
    "p10": "10th",
    "p30": "30th",
    "p50": "Median",
    "p75": "75th",
    "p90": "90th",
    "max": "Most",
    "mean": "Mean",
    "sd": "Standard deviation",
}


def _work(question: Question) -> Answer[None]:
    network = question.network
    rows = percentiles(network)
    sentence = "There are no links."
    if network.claims.nnz:
        sentence = _sentence(network, rows.loc["Single exposures"])
    unit = network.provenance.unit
    table = Table(
        "Percentiles",
        rows,
        {name: Column(label, digits=2) for name, label in _LABELS.items()},
        read="Each row's values, in order: about a tenth of them lie below the 10th "
        "percentile, unless many are equal. Total degree is borrowers plus lenders.",
        note=f"Amounts are in {unit}." if unit else "",
    )
    return Answer(sentence, network.provenance, None, tables={"percentiles": table})


PERCENTILES = Analysis("percentiles", _work)


def _sentence(network: Network, exposures: pd.Series) -> str:
    median = amount(exposures["p50"], network.provenance.unit)
    if network.claims.nnz == 1:
        return f"The only exposure is {median}."
    if exposures["min"] == exposures["max"]:
        return f"Every exposure is {median}."
    return f"The median exposure is {median}."
