"""How unevenly are links and amounts spread between the nodes?"""

from netcore.analyses.answer import Answer, Column, Table
from netcore.analyses.question import Analysis, Question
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
        median = amount(rows.at["Single exposures", "p50"], network.provenance.unit)
        sentence = f"The median exposure is {median}."
    unit = network.provenance.unit
    table = Table(
        "Percentiles",
        rows,
        {name: Column(label, digits=2) for name, label in _LABELS.items()},
        read="Each row's values, in order: the 10th percentile is the value that a tenth of "
        "them do not exceed.",
        note=f"Amounts are in {unit}." if unit else "",
    )
    return Answer(sentence, network.provenance, None, tables={"percentiles": table})


PERCENTILES = Analysis("percentiles", _work)
