"""How has any measure moved, period by period?"""

import pandas as pd

from netcore.analyses import costs
from netcore.analyses.amounts import headed, unit_of
from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.question import LAYER, Analysis, Question
from netcore.analyses.refusals import PERIODS
from netcore.analyses.structure.centralities import FOLLOW, of_node
from netcore.analyses.structure.measures import LABELS, MEASURE, SETTINGS
from netcore.network import ASSUME_CAPITAL
from netcore.parameters import Choice
from netcore.provenance import Provenance
from netcore.structure.measures import NETWORK_MEASURES, NODE_MEASURES
from netcore.structure.tables import Structure, structure_history
from netcore.words import number

OVERALL = Choice(
    "overall",
    "Measure of the network",
    "density",
    options={name: measure.label for name, measure in NETWORK_MEASURES.items()},
)
_SECONDS_FOR_ALL = 15
"""Up to this cost every measure is taken at once, so that turning to another needs no wait."""
_GAP = "A gap is a period in which it is undefined, or that lacks the node."


def _work(question: Question) -> Answer[None]:
    network = question.network
    history = _history(question)
    now = history[network.period]
    measure = question[MEASURE]
    overall = question[OVERALL]
    node_label = LABELS[measure]
    network_label = OVERALL.options[overall]
    followed = list(question.nodes(FOLLOW) or now.nodes[measure].nlargest(5).index)
    by_period = {
        period: found.nodes[measure].reindex(followed) for period, found in history.items()
    }
    of_nodes = pd.DataFrame(by_period).T.rename_axis("period")
    of_network = pd.Series({period: found.overall[overall] for period, found in history.items()})
    nodes_picture = Picture(
        node_label,
        of_nodes.rename(columns=network.labels),
        axis=headed(node_label, measure, network.provenance),
        read=f"{NODE_MEASURES[measure].meaning} {_GAP}",
        note=now.undefined.get(measure, ""),
    )
    network_picture = Picture(
        network_label,
        of_network.to_frame(network_label),
        axis=network_label,
        read=f"{NETWORK_MEASURES[overall].meaning} {_GAP}",
        note=now.undefined.get(overall, ""),
    )
    columns = {"period": Column("Period"), "overall": Column(network_label)}
    columns |= {f"of {node}": Column(network.labels[node], unit_of(measure)) for node in followed}
    table = Table(
        f"{network_label}, and {node_label.lower()} by node",
        of_nodes.add_prefix("of ").assign(overall=of_network),
        columns,
        read=_GAP,
        blank="undefined",
    )
    four = of_node(question, followed[0] if followed else network.ids[0])
    sentence = _sentence(network_label, of_network)
    if len(followed) == 1 and question[FOLLOW]:
        (node,) = followed
        label = f"{network.labels[node]}: {nodes_picture.axis}"
        sentence = f"{_sentence(label, of_nodes[node])} {sentence}"
    return Answer(
        sentence,
        _provenance(question, history),
        None,
        tables={"history": table, **four.tables},
        pictures={
            "nodes-over-time": nodes_picture,
            "network-over-time": network_picture,
            **four.pictures,
        },
    )


HISTORY = Analysis(
    "structure-history", _work, (MEASURE, OVERALL, FOLLOW, *SETTINGS), needs=(PERIODS,)
)


def _history(question: Question) -> dict[str, Structure]:
    dataset = question.dataset
    settings = [question[parameter] for parameter in (LAYER, ASSUME_CAPITAL, *SETTINGS)]
    seconds = len(dataset.periods) * costs.structure(costs.typical_period(dataset))
    only = (question[MEASURE], question[OVERALL]) if seconds > _SECONDS_FOR_ALL else None
    slow = costs.is_slow(seconds)
    return question.compute(structure_history, dataset, *settings, only, slow=slow)


def _provenance(question: Question, history: dict[str, Structure]) -> Provenance:
    provenance = question.dataset.provenance_of(question[LAYER])
    percent = question[ASSUME_CAPITAL]
    for period, found in history.items():
        as_stored = question.dataset.network(period, question[LAYER]).interbank
        if found.provenance != as_stored.provenance:
            return provenance.assuming(f"capital of {percent:g}% of lending wherever it is unknown")
    return provenance


def _sentence(label: str, by_period: pd.Series) -> str:
    values = by_period.dropna()
    if values.empty:
        return f"{label} is undefined in every period."
    first = f"{number(values.iloc[0])} in {values.index[0]}"
    if len(values) == 1:
        return f"{label} is {first}, and undefined in every other period."
    last = number(values.iloc[-1])
    if values.map(number).nunique() == 1:
        where = "" if len(values) == len(by_period) else " in which it is defined"
        return f"{label} is {last} in every period{where}."
    if number(values.iloc[0]) == last:
        return (
            f"{label} is {first}, and again in {values.index[-1]}. In all it lies between "
            f"{number(values.min())} and {number(values.max())}."
        )
    return f"{label} went from {first} to {last} in {values.index[-1]}."
